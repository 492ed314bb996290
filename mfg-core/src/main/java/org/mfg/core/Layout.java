package org.mfg.core;

import java.util.List;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Residual;
import org.mfg.core.internal.Vectors;

/**
 * Which unknowns a game has, where they sit, and what is conserved. Immutable.
 *
 * <p>A game in time has one slice a time step: slice k holds the density at {@code t = (k + 1) dt} and the value at
 * {@code t = k dt}, since the initial density and the terminal value are given. A stationary game has one slice.
 *
 * <p>A step or a residual has three blocks: the densities, the values, and the scalars. Each of the first two holds
 * all slices of the first population, then those of the next. The third holds all slices of one scalar after another.
 */
public final class Layout {
    /** The group of a population whose mass is not conserved, and of a scalar that belongs to no group. */
    public static final int OPEN = -1;

    /** Keeps every vector's length within an int. */
    static final int MOST_NODES = 500_000_000;

    private static final List<Population> LONE = List.of(new Population("", 1, 0));
    private static final List<Scalar> LAMBDA = List.of(new Scalar(Scalar.Kind.LAMBDA, "", 0, 0));

    private final Grid grid;
    private final double horizon;
    private final int slices;
    private final List<Population> populations;
    private final List<Scalar> scalars;

    /**
     * One kind of agent.
     *
     * @param name empty for a lone one
     * @param mass its part of the mass that its group conserves; if {@link #OPEN}, a typical mass
     * @param group the index of the first population with which it conserves a mass, itself included; or {@link #OPEN}
     */
    public record Population(String name, double mass, int group) {}

    /**
     * An unknown with one value a slice.
     *
     * @param kind what it stands for
     * @param name of the exit or the aggregate; otherwise of its group's first population
     * @param group the one whose mass is its equation, or {@link #OPEN}
     * @param guess its value at a start
     */
    public record Scalar(Kind kind, String name, int group, double guess) {
        /** What a scalar stands for. */
        public enum Kind {
            /** The constant in the HJB equation of a closed stationary game without discount. */
            LAMBDA,
            /** With a discount: a constant in the Fokker-Planck equation, which is zero at a solution. */
            SOURCE,
            /** The price of passing an exit, which holds its flow to the capacity. */
            TOLL,
            /** A number that the model defines, such as a mean or a price. */
            AGGREGATE
        }
    }

    private Layout(Grid grid, double horizon, int slices, List<Population> populations, List<Scalar> scalars) {
        this.grid = grid;
        this.horizon = horizon;
        this.slices = slices;
        this.populations = populations;
        this.scalars = scalars;
    }

    /** The {@linkplain #isPlain plain} layout of a stationary game. */
    public static Layout stationary(Grid grid) {
        return new Layout(grid, 0, 1, LONE, LAMBDA);
    }

    /** The {@linkplain #isPlain plain} layout of a game over {@code [0, horizon]} in equal time steps. */
    public static Layout inTime(Grid grid, double horizon, int steps) {
        InvalidInputException.requirePositive("steps", steps);
        if ((long) steps * grid.boxSize() > MOST_NODES) {
            throw new InvalidInputException("steps", "more than " + MOST_NODES + " nodes in space and time");
        }
        return new Layout(grid, InvalidInputException.requirePositive("horizon", horizon), steps, LONE, List.of());
    }

    /** The same grid and time steps with these blocks. A game's builder finds them itself. */
    public Layout with(List<Population> populations, List<Scalar> scalars) {
        if (populations.isEmpty() || (long) populations.size() * slices * grid.boxSize() > MOST_NODES) {
            throw new InvalidInputException(
                    "populations", "there must be one at least, and at most " + MOST_NODES + " nodes in all");
        }
        return new Layout(grid, horizon, slices, List.copyOf(populations), List.copyOf(scalars));
    }

    /** The {@linkplain #isPlain plain} layout on the same grid and time steps. */
    public Layout plain() {
        return new Layout(grid, horizon, slices, LONE, isStationary() ? LAMBDA : List.of());
    }

    /** Whether it has one population, of a conserved mass of 1, and no scalar but a stationary game's lambda. */
    public boolean isPlain() {
        return populations.size() == 1
                && populations.get(0).mass() == 1
                && populations.get(0).group() == 0
                && scalars.stream().allMatch(scalar -> scalar.kind() == Scalar.Kind.LAMBDA);
    }

    /** The populations, in the order of their densities and values. */
    public List<Population> populations() {
        return populations;
    }

    /** The scalars, in their order. */
    public List<Scalar> scalars() {
        return scalars;
    }

    /** Whether it has a scalar of this kind. */
    public boolean has(Scalar.Kind kind) {
        return scalars.stream().anyMatch(scalar -> scalar.kind() == kind);
    }

    /** Whether the mass of some population is not conserved. */
    public boolean isOpen() {
        return populations.stream().anyMatch(kind -> kind.group() == OPEN);
    }

    /** The grid of every slice. */
    public Grid grid() {
        return grid;
    }

    /** Whether the game has no time. */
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
        return populations.size() * slices * grid.size();
    }

    /** The length of a residual or a step: {@code 2 size()}, and then the scalars. */
    public int unknowns() {
        return 2 * size() + scalars.size() * slices;
    }

    /** Where one slice of a population begins, among the densities or among the values. */
    public int start(int population, int slice) {
        return (population * slices + slice) * grid.size();
    }

    /** The sum of the populations' stated masses. */
    public double totalMass() {
        return populations.stream().mapToDouble(Population::mass).sum();
    }

    /** The mass of one slice of a density, over all populations. */
    public double mass(double[] density, int slice) {
        double mass = 0;
        for (int p = 0; p < populations.size(); p++) {
            mass += mass(density, p, slice);
        }
        return mass;
    }

    /** The same of one population. */
    public double mass(double[] density, int population, int slice) {
        return Vectors.sum(density, start(population, slice), start(population, slice + 1)) * grid.cellVolume();
    }

    /** The mass of a group on one slice, over the mass that it conserves. */
    public double massRatio(double[] density, int group, int slice) {
        double held = 0;
        double wanted = 0;
        for (int p = group; p < populations.size(); p++) {
            if (populations.get(p).group() == group) {
                held += mass(density, p, slice);
                wanted += populations.get(p).mass();
            }
        }
        return held / wanted;
    }

    /** The largest relative error of a conserved mass on any slice; 0 if none is conserved. */
    public double massError(double[] density) {
        double[] errors = new double[slices];
        Parallel.forEach(slices, grid.size(), k -> {
            for (int group = 0; group < populations.size(); group++) {
                if (populations.get(group).group() == group) {
                    errors[k] = Math.max(errors[k], Math.abs(massRatio(density, group, k) - 1));
                }
            }
        });
        return Vectors.maxAbs(errors);
    }

    /** Scales each slice of {@code density} to the masses that are conserved, in place, and returns it. */
    public double[] normalize(double[] density) {
        Parallel.forEach(slices, grid.size(), k -> {
            double[] factors = new double[populations.size()];
            for (int p = 0; p < factors.length; p++) {
                int group = populations.get(p).group();
                if (group != OPEN) {
                    factors[p] = group == p ? 1 / massRatio(density, group, k) : factors[group];
                    Vectors.scale(factors[p], density, start(p, k), start(p, k + 1));
                }
            }
        });
        return density;
    }

    /**
     * What decides convergence: the largest root mean square of a population's HJB or Fokker-Planck equation, or of a
     * toll's or an aggregate's.
     */
    public double residualNorm(double[] residual) {
        return Vectors.maxAbs(Residual.parts(this, residual));
    }
}
