package org.mfg.discretization.internal.linear;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Lanes;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Gmres;
import org.mfg.discretization.internal.algebra.Pricing;
import org.mfg.discretization.internal.jacobian.Jacobian;

/** One Jacobian, with what has been built for it so far. */
public final class LinearProblem implements Solves {
    /** A larger solve keeps the threads busy alone, and a copy of its vectors for each would take much memory. */
    private static final int MOST_IN_LANES = 100_000;

    /** Up to so many unknowns, what a method has built in double precision is kept while another runs. */
    private static final int MOST_KEEPING_ALL = 1_000_000;

    /** The most bytes for an unknown in one lane, and the share of the heap that all but the first may take. */
    private static final double LANE_BYTES = 1200;

    private static final double LANES_SHARE = 0.15;

    private final LinearSolver solver;
    private final Jacobian jacobian;
    private final Lane own;
    private final Semaphore room;
    private final Pool<Lane> lanes;

    /** Opened by the first solve, since many Jacobians are only multiplied with or shifted. */
    private Pricing.@Nullable Account account;

    /** The method of the latest iterations, and those of them in other lanes that the account has yet to hear of. */
    private Pricing.@Nullable Method latest;

    private final LongAdder unbooked = new LongAdder();

    /** What one thread iterates with: the vectors of GMRES, and what each method has built. */
    private record Lane(Gmres gmres, Map<Pricing.Method, Iteration> built) {}

    LinearProblem(LinearSolver solver, Jacobian jacobian, Gmres gmres) {
        this.solver = solver;
        this.jacobian = jacobian;
        int unknowns = jacobian.layout().unknowns();
        own = new Lane(gmres, new HashMap<>());
        room = new Semaphore(1
                + (int) Math.min(
                        LANES_SHARE * Runtime.getRuntime().maxMemory() / (LANE_BYTES * unknowns), Parallel.threads()));
        lanes = new Pool<>(() -> new Lane(new Gmres(unknowns), new HashMap<>()));
        lanes.give(own);
    }

    /** Up to date with the lanes. */
    private Pricing.Account account() {
        if (account == null) {
            account = solver.account(jacobian);
        }
        if (latest != null) {
            account.spend(latest, unbooked.sumThenReset());
        }
        return account;
    }

    @Override
    public Optional<double[]> solve(double[] rhs, double tolerance, boolean mirrored) {
        return solve(rhs, tolerance, mirrored, false);
    }

    /** See {@link Lanes#byEffect}. */
    public Solves byEffect() {
        return (rhs, tolerance, mirrored) -> solve(rhs, tolerance, mirrored, true);
    }

    private Optional<double[]> solve(double[] rhs, double tolerance, boolean mirrored, boolean byEffect) {
        double[] x = new double[rhs.length];
        Pricing.Worker worker = new Pricing.Worker() {
            @Override
            public Gmres.Outcome iterate(Pricing.Method method, Gmres.Budget budget) {
                latest = method;
                // The heap need hold only the copy that is in use.
                own.built()
                        .entrySet()
                        .removeIf(other -> !other.getKey().equals(method)
                                && (other.getValue().inFloats() || rhs.length > MOST_KEEPING_ALL));
                return improve(own, built(own, method), rhs, x, mirrored, byEffect ? budget.byEffect() : budget);
            }

            @Override
            public void factor() {
                solver.factor(jacobian);
            }
        };
        return account().solve(Vectors.norm(rhs), tolerance, worker) ? Optional.of(x) : Optional.empty();
    }

    /** See {@link Lanes#sideBySide}. */
    public Optional<Solves> sideBySide(double tolerance) {
        return account()
                .cheapest(-Math.log10(tolerance))
                .filter(method -> method.equals(latest) && jacobian.layout().unknowns() <= MOST_IN_LANES)
                .map(method -> {
                    Optional<Iteration> shared =
                            Optional.ofNullable(own.built().get(method)).filter(Iteration.OnCopy.class::isInstance);
                    return (rhs, accuracy, mirrored) -> solveBeside(method, shared, rhs, accuracy, mirrored);
                });
    }

    private Optional<double[]> solveBeside(
            Pricing.Method method, Optional<Iteration> shared, double[] rhs, double tolerance, boolean mirrored) {
        double[] x = new double[rhs.length];
        int most = method.patience(-Math.log10(tolerance));
        Gmres.Budget budget = new Gmres.Budget(tolerance * Vectors.norm(rhs), most, most, 0).byEffect();
        room.acquireUninterruptibly();
        Lane lane = lanes.take();
        try {
            Gmres.Outcome outcome =
                    improve(lane, shared.orElseGet(() -> built(lane, method)), rhs, x, mirrored, budget);
            unbooked.add(outcome.iterations());
            return Optional.of(x)
                    .filter(unused -> outcome.residual() <= budget.target() && Double.isFinite(budget.target()));
        } finally {
            lanes.give(lane);
            room.release();
        }
    }

    private Iteration built(Lane lane, Pricing.Method method) {
        return lane.built().computeIfAbsent(method, unused -> solver.build(method, jacobian));
    }

    private Gmres.Outcome improve(
            Lane lane, Iteration iteration, double[] rhs, double[] x, boolean mirrored, Gmres.Budget budget) {
        Gmres.Outcome outcome = iteration.improve(
                lane.gmres(), (in, out) -> jacobian.apply(in, out, mirrored), mirrored, rhs, x, budget);
        solver.count(outcome.iterations());
        return outcome;
    }
}
