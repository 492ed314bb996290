package org.mfg.core;

import org.mfg.core.internal.Vectors;

/**
 * Where the unknowns of a game sit. Immutable.
 *
 * <p>A game in time has one slice a time step: slice k holds the density at {@code t = (k + 1) dt} and the value at
 * {@code t = k dt}, since the initial density and the terminal value are given. A stationary game has one slice. An
 * array over slices holds them end to end, {@link #size()} numbers in all.
 */
public final class Layout {
    /** Keeps every vector's length within an int. */
    static final int MOST_NODES = 500_000_000;

    private final Grid grid;
    private final double horizon;
    private final int slices;

    private Layout(Grid grid, double horizon, int slices) {
        this.grid = grid;
        this.horizon = horizon;
        this.slices = slices;
    }

    /** The layout of a stationary game. */
    public static Layout stationary(Grid grid) {
        return new Layout(grid, 0, 1);
    }

    /** The layout of a game over {@code [0, horizon]} in equal time steps. */
    public static Layout inTime(Grid grid, double horizon, int steps) {
        InvalidInputException.requirePositive("steps", steps);
        if ((long) steps * grid.boxSize() > MOST_NODES) {
            throw new InvalidInputException("steps", "more than " + MOST_NODES + " nodes in space and time");
        }
        return new Layout(grid, InvalidInputException.requirePositive("horizon", horizon), steps);
    }

    /** The grid of every slice. */
    public Grid grid() {
        return grid;
    }

    /** Whether the game has no time, and so has the constant lambda. */
    public boolean isStationary() {
        return horizon == 0;
    }

    /** The final time; 0 if stationary. */
    public double horizon() {
        return horizon;
    }

    /** The time step dt; 0 if stationary. */
    public double timeStep() {
        return horizon / slices;
    }

    /** The time of a slice's density, at which its equations take any coefficient that depends on t. */
    public double time(int slice) {
        return (slice + 1) * timeStep();
    }

    /** The number of unknown slices. */
    public int slices() {
        return slices;
    }

    /** The number of unknown densities, and of unknown values. */
    public int size() {
        return slices * grid.size();
    }

    /** The length of a residual or a step: {@code 2 size()}, and one more if stationary. */
    public int unknowns() {
        return 2 * size() + (isStationary() ? 1 : 0);
    }

    /** The mass of one slice of a density. */
    public double mass(double[] density, int slice) {
        return Vectors.sum(density, slice * grid.size(), (slice + 1) * grid.size()) * grid.cellVolume();
    }

    /** The largest distance of a slice's mass from 1. */
    public double massError(double[] density) {
        double worst = 0;
        for (int k = 0; k < slices; k++) {
            worst = Math.max(worst, Math.abs(mass(density, k) - 1));
        }
        return worst;
    }

    /** Scales each slice of {@code density} to mass 1, in place, and returns it. */
    public double[] normalize(double[] density) {
        for (int k = 0; k < slices; k++) {
            Vectors.scale(1 / mass(density, k), density, k * grid.size(), (k + 1) * grid.size());
        }
        return density;
    }

    /** What decides convergence: the larger of the root mean squares of the two parts of a residual. */
    public double residualNorm(double[] residual) {
        double hjb = Vectors.dot(residual, residual, 0, size());
        double fokkerPlanck = Vectors.dot(residual, residual, size(), 2 * size());
        return Math.sqrt(Math.max(hjb, fokkerPlanck) / size());
    }
}
