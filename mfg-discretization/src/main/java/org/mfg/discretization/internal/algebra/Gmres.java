package org.mfg.discretization.internal.algebra;

import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Stop;
import org.mfg.core.internal.Vectors;

/**
 * Restarted GMRES, preconditioned on the right so that it minimizes the true residual. Each cycle begins and ends with
 * that residual in double precision, whichever its {@link Basis} has.
 *
 * <p>It orthogonalizes block by block, on all threads, and keeps its vectors between solves; that makes it twice as
 * fast as MTJ's (see the benchmarks).
 */
public final class Gmres {
    private static final int BLOCK = DoubleBasis.BLOCK;

    /** The basis holds about this many numbers, within the two bounds on its length. */
    private static final int BASIS_ENTRIES = 12_000_000;

    private static final int SHORTEST_CYCLE = 20;
    private static final int SHORTEST_FLEXIBLE_CYCLE = 12;
    private static final int LONGEST_CYCLE = 100;

    private static final int LARGE = 500_000;
    private static final int FAST_CYCLE = 6;
    private static final double FAST_REDUCTION = 0.07;

    /** So near its goal, a cycle ends in an iteration or two. */
    private static final double NEARLY = 2;

    /** A preconditioner may be blind to what it leaves, so it is believed only this far. */
    private static final double LEAST_WEIGHT = 0.03;

    private final int length;

    /** Between solves, the collector may take the vectors back when the heap runs short. */
    private SoftReference<@Nullable Store> kept = new SoftReference<>(null);

    private final class Store {
        /** The first two also hold the residual, and a cycle's result. */
        final Shelf<double[]> vectors = new Shelf<>(() -> new double[length]);

        final Shelf<double[]> directions = new Shelf<>(() -> new double[length]);
        FloatBasis.@Nullable Store floats;
    }

    /** A linear map. */
    @FunctionalInterface
    public interface Operator {
        void apply(double[] in, double[] out);
    }

    /**
     * Stop at the residual norm {@code target}, after {@code most} iterations, or, once {@code least} are done, when
     * they have averaged more than {@code pace} a digit. A residual's norm counts with a weight from {@code leastWeight} to 1.
     */
    public record Budget(double target, int most, int least, double pace, double leastWeight) {
        public Budget(double target, int most, int least, double pace) {
            this(target, most, least, pace, 1);
        }

        /** The weight is then how far the preconditioner says that the residual moves the solution, against the first one of its size. */
        public Budget byEffect() {
            return new Budget(target, most, least, pace, LEAST_WEIGHT);
        }
    }

    /** The true residual norm reached, times its weight, and the digits gained on the way. */
    public record Outcome(double residual, double digits, int iterations) {}

    public Gmres(int length) {
        this.length = length;
    }

    /** The most iterations between restarts, for vectors of this length. */
    public static int cycle(double length) {
        return (int) Math.max(SHORTEST_CYCLE, Math.min(LONGEST_CYCLE, BASIS_ENTRIES / length));
    }

    /** The same where the preconditioner's images are kept too. */
    static int flexibleCycle(double length) {
        return Math.max(SHORTEST_FLEXIBLE_CYCLE, cycle(length) / 2);
    }

    /** Improves {@code x} in place. It never gets worse: a cycle that rounding has spoilt is undone. */
    public Outcome improve(Operator matrix, Operator preconditioner, double[] rhs, double[] x, Budget budget) {
        return improve(matrix, preconditioner, false, rhs, x, budget);
    }

    /** The same for a preconditioner that is linear only to single precision. It keeps all its images, in shorter cycles. */
    public Outcome improveFlexibly(Operator matrix, Operator preconditioner, double[] rhs, double[] x, Budget budget) {
        return improve(matrix, preconditioner, true, rhs, x, budget);
    }

    private Outcome improve(
            Operator matrix, Operator preconditioner, boolean flexible, double[] rhs, double[] x, Budget budget) {
        Store store = store();
        // The heap need hold only one kind of cycle's vectors.
        store.floats = null;
        DoubleBasis basis = new DoubleBasis(matrix, preconditioner, flexible, store.vectors, store.directions);
        return improve(matrix, basis, store, rhs, x, budget);
    }

    /** The same with cycles on a copy of the matrix in single precision. */
    public Outcome improve(Operator matrix, FloatSystem copy, double[] rhs, double[] x, Budget budget) {
        Store store = store();
        if (store.floats == null || !store.floats.suits(copy)) {
            store.vectors.keepOnly(2);
            store.directions.keepOnly(0);
            store.floats = FloatBasis.Store.of(copy.rows(), copy.rowLength());
        }
        return improve(matrix, new FloatBasis(copy, store.floats), store, rhs, x, budget);
    }

    private Store store() {
        Store store = kept.get();
        if (store == null) {
            store = new Store();
            store.vectors.reserve(1);
            kept = new SoftReference<>(store);
        }
        return store;
    }

    private Outcome improve(Operator matrix, Basis basis, Store store, double[] rhs, double[] x, Budget budget) {
        Shelf<double[]> vectors = store.vectors;
        double first = residual(matrix, rhs, x, vectors.get(0));
        double residual = first;
        int iterations = 0;
        boolean slow = false;
        double firstEffect = 0;
        double weight = 1;
        while (weight * residual > budget.target() && !slow) {
            Hessenberg small = new Hessenberg(basis.capacity(), residual);
            double goal = Math.max(budget.target(), residual * basis.reach());
            basis.start(vectors.get(0), residual);
            while (small.size() < basis.capacity()
                    && small.residual() > goal
                    && weight * small.residual() > budget.target()
                    && !slow
                    && !isWorthRestarting(small, residual, goal)) {
                Stop.check();
                small.append(basis.extend(small.size() + 1));
                if (budget.leastWeight() < 1) {
                    double effect = basis.effect(small.size() - 1);
                    firstEffect = iterations == 0 ? effect : firstEffect;
                    weight = effect < firstEffect ? Math.max(budget.leastWeight(), effect / firstEffect) : 1;
                }
                iterations++;
                slow = iterations >= budget.most()
                        || (iterations >= budget.least()
                                && iterations > budget.pace() * Math.log10(first / (weight * small.residual())));
            }
            double[] candidate = vectors.get(1);
            basis.advance(small.solve(), x, candidate);
            double reached = residual(matrix, rhs, candidate, vectors.get(0));
            if (!(reached < residual)) {
                weight = 1;
                break;
            }
            Parallel.forRanges(
                    length, 4 * BLOCK, 1, (from, to) -> System.arraycopy(candidate, from, x, from, to - from));
            // Far above its own estimate and hardly better: it has met the rounding errors.
            slow |= reached > 2 * small.residual() && reached > residual / 2;
            residual = reached;
        }
        return new Outcome(weight * residual, Math.log10(first / (weight * residual)), iterations);
    }

    /** A solve that converges fast learns little from a long basis, which costs much once it has outgrown the cache. */
    private boolean isWorthRestarting(Hessenberg small, double first, double goal) {
        return small.size() == FAST_CYCLE
                && length > LARGE
                && small.residual() < FAST_REDUCTION * first
                && small.residual() > NEARLY * goal;
    }

    /** Leaves {@code rhs - A x} in {@code r}, and returns its norm. */
    private double residual(Operator matrix, double[] rhs, double[] x, double[] r) {
        boolean zero = Vectors.isZero(x);
        if (!zero) {
            matrix.apply(x, r);
        }
        double[] squares = new double[(length + BLOCK - 1) / BLOCK];
        Parallel.forRanges(length, BLOCK, 1, (from, to) -> {
            if (zero) {
                System.arraycopy(rhs, from, r, from, to - from);
            } else {
                subtractFrom(rhs, r, from, to);
            }
            squares[from / BLOCK] = Vectors.dot(r, r, from, to);
        });
        return Math.sqrt(Vectors.sum(squares, 0, squares.length));
    }

    private static void subtractFrom(double[] rhs, double[] r, int from, int to) {
        for (int i = from; i < to; i++) {
            r[i] = rhs[i] - r[i];
        }
    }
}
