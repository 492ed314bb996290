package org.mfg.discretization.internal.system;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Coupling;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.BandedLu;
import org.mfg.discretization.internal.algebra.Dissection;
import org.mfg.discretization.internal.algebra.Gmres;
import org.mfg.discretization.internal.algebra.SparseLu;

/** Solves with the {@link Chain}s of one family of populations: on a line by elimination; otherwise by GMRES, and by a sparse LU once that has proved slow. */
final class ChainSolver {
    /** What a solve must reach where rounding bars its tolerance; the residual of the game still decides. */
    static final double ACCEPTABLE = 1e-6;

    private static final int MOST_ITERATIONS = 3000;

    /** Basins that exchange agents at a lower rate than this keep their own. */
    private static final double LEAK = 1e-200;

    /** A rate under this is the rounding of a flat u, which would herd a crowd at rest into single nodes. */
    private static final double STILL = 1e-10;

    /** Rough nanoseconds: the most for an exact density, and those of an iteration for each unknown. */
    private static final double MOST_TO_SETTLE = 2e9;

    private static final double ITERATION_COST = 40;

    private final Grid grid;
    private final Gmres gmres;

    /** Of a sparse LU, in nanoseconds. */
    private final double effort;

    /** On an unbroken line, the places that put a node's members side by side; otherwise none. */
    private final int[] onLine;

    private @Nullable Dissection order;

    /** The iterations by which GMRES is ahead of an LU for each solve so far. */
    private int saved;

    ChainSolver(Grid grid, int members) {
        this.grid = grid;
        int n = grid.size();
        gmres = new Gmres(members * n);
        effort = Dissection.effort(Layout.stationary(grid), members, 1, 1).nanoseconds(members * n);
        onLine = BandedLu.suits(grid) ? BandedLu.sideBySide(members, n) : new int[0];
    }

    boolean eliminates(Chain chain) {
        return onLine.length > 0 && chain.isMonotone();
    }

    /**
     * Takes a density to where a monotone chain and a source leave it in the end, with the right shares even in basins that
     * hardly exchange anyone. False if the grid is too large for that.
     */
    boolean settle(Chain chain, double[] source, double[] density) {
        double[] rhs = Vectors.plus(source, LEAK, density);
        double[] leaks = leaks(chain, density.length);
        if (onLine.length > 0) {
            BandedLu factors = new BandedLu(chain.members(), onLine);
            chain.entries(beyondRounding(factors));
            factors.factorChain(leaks);
            factors.solve(rhs, density);
            return true;
        }
        if (effort > MOST_TO_SETTLE) {
            return false;
        }
        SparseLu.Assembly matrix = new SparseLu.Assembly(Dissection.of(Layout.stationary(grid), chain.members(), 1, 1));
        chain.entries(beyondRounding(matrix));
        return matrix.factorChain(leaks)
                .map(factors -> {
                    double[] found = Arrays.copyOf(rhs, rhs.length + 1);
                    factors.solve(found, found, false);
                    System.arraycopy(found, 0, density, 0, density.length);
                    return true;
                })
                .orElse(false);
    }

    /** The rates at which agents leave the game. A column's sum gives them, where it is more than its own rounding. */
    private static double[] leaks(Chain chain, int size) {
        double[] sums = new double[size];
        double[] sizes = new double[size];
        chain.entries((row, column, value) -> {
            sums[column] += value;
            sizes[column] += Math.abs(value);
        });
        Arrays.setAll(sums, j -> sums[j] > 1e-13 * sizes[j] ? sums[j] : LEAK);
        return sums;
    }

    /** Switches are given, and so count however slow they are. */
    private Coupling.Entries beyondRounding(Coupling.Entries sink) {
        int n = grid.size();
        return (row, column, value) ->
                sink.add(row, column, Math.abs(value) > STILL || row / n != column / n ? value : 0);
    }

    /** Improves x until the residual is under {@code tolerance size}. */
    boolean solve(Chain chain, double[] rhs, double[] x, double size, double tolerance) {
        if (size == 0) {
            Arrays.fill(x, 0);
            return true;
        }
        if (eliminates(chain)) {
            chain.banded(onLine).solve(rhs, x);
            return Double.isFinite(Vectors.maxAbs(x));
        }
        double acceptable = Math.max(ACCEPTABLE, tolerance) * size;
        if (order == null) {
            double worth = effort / (ITERATION_COST * x.length);
            int most = (int) Math.min(MOST_ITERATIONS, worth + saved);
            Gmres.Outcome outcome = gmres.improve(
                    chain::apply, chain::precondition, rhs, x, new Gmres.Budget(tolerance * size, most, most, 0));
            saved = most - outcome.iterations();
            if (worth > MOST_ITERATIONS || (outcome.iterations() < most && outcome.residual() <= acceptable)) {
                return outcome.residual() <= acceptable;
            }
            order = Dissection.of(Layout.stationary(grid), chain.members(), 1, 0);
        }
        SparseLu.Assembly matrix = new SparseLu.Assembly(order);
        chain.entries(matrix);
        return matrix.factor()
                .filter(factors -> {
                    Gmres.Outcome outcome = gmres.improve(
                            chain::apply,
                            (in, out) -> factors.solve(in, out, false),
                            rhs,
                            x,
                            new Gmres.Budget(tolerance * size, 4, 4, 0));
                    return outcome.residual() <= Math.max(acceptable, 1e-12 * chain.size(x));
                })
                .isPresent();
    }
}
