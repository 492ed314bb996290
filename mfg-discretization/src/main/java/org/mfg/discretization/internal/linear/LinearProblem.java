package org.mfg.discretization.internal.linear;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Gmres;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.algebra.Pricing;
import org.mfg.discretization.internal.jacobian.Jacobian;

/** One Jacobian, with what has been built for it so far. */
public final class LinearProblem implements Solves {
    /** A larger solve keeps the threads busy alone, and a copy of its vectors for each would take much memory. */
    private static final int MOST_IN_LANES = 100_000;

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

    private Set<Pricing.Method> inFloats = Set.of();
    private FloatGame.@Nullable Copy copy;
    private final Map<Boolean, ColouredJacobian> coloured = new HashMap<>();

    /** The method of the latest iterations, and those of them in other lanes that the account has yet to hear of. */
    private Pricing.@Nullable Method latest;

    private final LongAdder unbooked = new LongAdder();

    /** What one thread iterates with: the vectors of GMRES, and the preconditioners that it has built. */
    private record Lane(Gmres gmres, Map<Pricing.Method, Preconditioner> built) {}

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
            inFloats = solver.inFloats(jacobian);
            account = solver.account(jacobian, inFloats);
        }
        if (latest != null) {
            account.spend(latest, unbooked.sumThenReset());
        }
        return account;
    }

    @Override
    public Optional<double[]> solve(double[] rhs, double tolerance, boolean mirrored) {
        double[] x = new double[rhs.length];
        Pricing.Worker worker = new Pricing.Worker() {
            @Override
            public Gmres.Outcome iterate(Pricing.Method method, Gmres.Budget budget) {
                latest = method;
                // The heap need hold only the copy that is in use.
                copy = solver.isSpectral(method) ? copy : null;
                if (solver.isSpectral(method) || !inFloats.contains(method)) {
                    coloured.clear();
                    own.built().keySet().removeIf(other -> inFloats.contains(other) && !other.equals(method));
                }
                return improve(own, method, rhs, x, mirrored, budget);
            }

            @Override
            public void factor() {
                solver.factor(jacobian);
            }
        };
        return account().solve(Vectors.norm(rhs), tolerance, worker) ? Optional.of(x) : Optional.empty();
    }

    /** See {@link org.mfg.core.internal.Lanes}. */
    public Optional<Solves> sideBySide(double tolerance) {
        return account()
                .cheapest(-Math.log10(tolerance))
                .filter(method -> method.equals(latest) && jacobian.layout().unknowns() <= MOST_IN_LANES)
                .map(method -> (rhs, accuracy, mirrored) -> solveBeside(method, rhs, accuracy, mirrored));
    }

    private Optional<double[]> solveBeside(Pricing.Method method, double[] rhs, double tolerance, boolean mirrored) {
        double[] x = new double[rhs.length];
        int most = method.patience(-Math.log10(tolerance));
        Gmres.Budget budget = new Gmres.Budget(tolerance * Vectors.norm(rhs), most, most, 0);
        room.acquireUninterruptibly();
        Lane lane = lanes.take();
        try {
            Gmres.Outcome outcome = improve(lane, method, rhs, x, mirrored, budget);
            unbooked.add(outcome.iterations());
            return Optional.of(x)
                    .filter(unused -> outcome.residual() <= budget.target() && Double.isFinite(budget.target()));
        } finally {
            lanes.give(lane);
            room.release();
        }
    }

    private Gmres.Outcome improve(
            Lane lane, Pricing.Method method, double[] rhs, double[] x, boolean mirrored, Gmres.Budget budget) {
        Gmres.Operator matrix = (in, out) -> jacobian.apply(in, out, mirrored);
        Gmres.Outcome outcome;
        boolean floats = inFloats.contains(method);
        if (floats && solver.isSpectral(method)) {
            outcome = lane.gmres().improve(matrix, copy().system(mirrored), rhs, x, budget);
        } else if (floats && ColouredJacobian.holds(jacobian)) {
            outcome = lane.gmres().improve(matrix, coloured(mirrored), rhs, x, budget);
        } else {
            Preconditioner preconditioner = lane.built().computeIfAbsent(method, key -> solver.build(key, jacobian));
            Gmres.Operator inverse = (in, out) -> preconditioner.apply(in, out, mirrored);
            outcome = floats
                    ? lane.gmres().improveFlexibly(matrix, inverse, rhs, x, budget)
                    : lane.gmres().improve(matrix, inverse, rhs, x, budget);
        }
        solver.count(outcome.iterations());
        return outcome;
    }

    private synchronized ColouredJacobian coloured(boolean mirrored) {
        return coloured.computeIfAbsent(
                mirrored && !jacobian.populations().get(0).isAdjoint(),
                transposed -> new ColouredJacobian(jacobian, solver.levels(), transposed));
    }

    private FloatGame.Copy copy() {
        if (copy == null) {
            copy = solver.floats().new Copy(jacobian);
        }
        return copy;
    }
}
