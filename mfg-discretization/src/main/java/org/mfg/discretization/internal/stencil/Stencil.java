package org.mfg.discretization.internal.stencil;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Grid;
import org.mfg.discretization.Scheme;

/** The differences of a scheme on a grid of any number of axes, with walls and obstacles. */
public final class Stencil {
    private final Grid grid;
    private final Scheme scheme;
    private final List<Neighbours> next = new ArrayList<>();
    private final List<Neighbours> previous = new ArrayList<>();
    private final List<Slope> slopes = new ArrayList<>();

    private @Nullable Adjacency adjacency;

    public Stencil(Grid grid, Scheme scheme) {
        this.grid = grid;
        this.scheme = scheme;
        for (int a = 0; a < grid.dimension(); a++) {
            next.add(new Neighbours(grid, a, 1));
            previous.add(new Neighbours(grid, a, -1));
            double h = grid.axis(a).spacing();
            if (scheme == Scheme.CENTERED) {
                slopes.add(new Slope(a, next.get(a), previous.get(a), 0.5 / h));
            } else {
                slopes.add(new Slope(a, next.get(a), null, 1 / h));
                slopes.add(new Slope(a, null, previous.get(a), 1 / h));
            }
        }
    }

    public Grid grid() {
        return grid;
    }

    public boolean isCentered() {
        return scheme == Scheme.CENTERED;
    }

    public List<Slope> slopes() {
        return slopes;
    }

    /** Found when it is first asked for. */
    public synchronized Adjacency adjacency() {
        if (adjacency == null) {
            adjacency = Adjacency.of(this);
        }
        return adjacency;
    }

    /** The neighbour across one of a node's faces, numbered two an axis; the node itself if that face is closed. */
    int across(int node, int face) {
        return (face % 2 == 0 ? next : previous).get(face / 2).of(node);
    }

    /** {@code out += weight} times the second derivative of a field along one axis. */
    void addCurvature(int axis, double weight, double[] field, double[] out, double[] scratch, double[] moreScratch) {
        next.get(axis).pull(field, scratch);
        previous.get(axis).pull(field, moreScratch);
        addSecondDifference(weight * inverseSquare(axis), moreScratch, field, scratch, out);
    }

    private static void addSecondDifference(double weight, double[] left, double[] mid, double[] right, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += weight * (right[i] - mid[i] + (left[i] - mid[i]));
        }
    }

    /** {@code 1 / h^2} on an axis. */
    public double inverseSquare(int axis) {
        double h = grid.axis(axis).spacing();
        return 1 / (h * h);
    }
}
