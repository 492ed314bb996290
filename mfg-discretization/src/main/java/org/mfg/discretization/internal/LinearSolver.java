package org.mfg.discretization.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Layout;
import org.mfg.core.internal.BoxTransform;
import org.mfg.core.internal.Vectors;

/**
 * Solves with Jacobians by GMRES, choosing the preconditioner as it goes.
 *
 * <p>Each method has a price: the work that a digit of accuracy cost when it was last used. The cheapest runs until it
 * is clearly dearer than the next, which then continues from the same iterate. A new LU has a known price, so it steps
 * in when iterating would cost more, and afterward its factors compete as one more method. Work is counted from sizes,
 * never timed, so that a run repeats exactly.
 */
public final class LinearSolver {
    /** Rough nanoseconds for one unknown in one iteration, and for one stored number in a solve with LU factors. */
    private static final double ITERATION_COST = 15;

    private static final double FILL_COST = 1.5;

    /** A factorization of more than about a minute is not attempted. */
    private static final double AFFORDABLE = 6e10;

    /** When no method gains a digit in the time of this many plain iterations, they all get another chance. */
    private static final double DEAR = 12;

    private static final double CLEARLY = 1.5;
    private static final int FAIR_TRIAL = 10;
    private static final int MOST_ITERATIONS_A_DIGIT = 200;

    /** Multigrid's residual often stays level before it falls, so each further trial of a method is longer. */
    private static final int MULTIGRID_TRIAL = 40;

    private static final int TRIAL_GROWTH = 4;

    /**
     * A step of the flow can be shortened, which makes its system easy. So with a shift above this, and an LU that costs
     * more than so many iterations, a slow solve is given up early; until giving up has cost as much as the LU.
     */
    private static final double FLOW_SHIFT = 1e-9;

    private static final int DEAR_FACTORS = 2000;
    private static final int IMPATIENT_ITERATIONS_A_DIGIT = 60;

    private final Layout layout;
    private final Stencil stencil;
    private final int reach;
    private final Gmres gmres;
    private final List<Method> methods = new ArrayList<>();
    private final double factorizationCost;
    private @Nullable Dissection order;
    private @Nullable Adjacency adjacency;
    private @Nullable GridLevel levels;
    private @Nullable Method factored;
    private final boolean mayGiveUp;
    private double givenUp;
    private long iterations;

    /** One way to precondition; {@code cost} is for one iteration. */
    private static final class Method {
        final Function<Jacobian, Preconditioner> build;
        final double cost;
        final int fairTrial;
        final double firstPrice;
        double price;

        Method(Function<Jacobian, Preconditioner> build, double cost, int fairTrial, double iterationsADigit) {
            this.build = build;
            this.cost = cost;
            this.fairTrial = fairTrial;
            firstPrice = cost * iterationsADigit;
            price = firstPrice;
        }

        /** A bad record fades, since a method that failed on one Jacobian may be the best for a later one. */
        void forgive() {
            price = firstPrice > 0 ? Math.min(price, Math.sqrt(price * firstPrice)) : price;
        }
    }

    LinearSolver(Layout layout, Stencil stencil) {
        this.layout = layout;
        this.stencil = stencil;
        reach = stencil.isCentered() ? 2 : 1;
        gmres = new Gmres(layout.unknowns());
        factorizationCost = DirectPreconditioner.cost(layout, reach);
        double cost = ITERATION_COST * layout.unknowns();
        if (layout.grid().dimension() > 1 || !layout.isStationary()) {
            BoxTransform transform = Waves.transform(layout.grid());
            methods.add(new Method(j -> new SpectralPreconditioner(j, transform), cost, FAIR_TRIAL, 3));
        }
        boolean multigrid = !layout.isStationary() && !stencil.isCentered();
        mayGiveUp = multigrid && factorizationCost > DEAR_FACTORS * cost;
        if (multigrid) {
            methods.add(new Method(j -> new MultigridPreconditioner(j, levels()), 2.5 * cost, MULTIGRID_TRIAL, 1.8));
        }
        if (!layout.isStationary()) {
            methods.add(new Method(j -> new SweepPreconditioner(j, adjacency()), 1.5 * cost, FAIR_TRIAL, 6));
        }
    }

    private Adjacency adjacency() {
        if (adjacency == null) {
            adjacency = Adjacency.of(stencil);
        }
        return adjacency;
    }

    private GridLevel levels() {
        if (levels == null) {
            levels = new GridLevel(layout.grid());
        }
        return levels;
    }

    /** The Krylov iterations of all solves so far. */
    public long iterations() {
        return iterations;
    }

    Problem problem(Jacobian jacobian) {
        return new Problem(jacobian);
    }

    /** One Jacobian, with the preconditioners built for it so far. */
    final class Problem {
        private final Jacobian jacobian;
        private final Map<Method, Preconditioner> built = new HashMap<>();
        private final boolean impatient;
        private boolean mayFactor;

        /** The work spent iterating with this Jacobian, which its own LU would have spared. */
        private double spent;

        private Problem(Jacobian jacobian) {
            this.jacobian = jacobian;
            impatient = mayGiveUp && jacobian.shift() > FLOW_SHIFT && givenUp < factorizationCost;
            mayFactor = !impatient && factorizationCost < AFFORDABLE;
        }

        Optional<double[]> solve(double[] rhs, double tolerance, boolean mirrored) {
            double[] x = new double[rhs.length];
            double residual = Vectors.norm(rhs);
            double target = tolerance * residual;
            int left = (int) ((impatient ? IMPATIENT_ITERATIONS_A_DIGIT : MOST_ITERATIONS_A_DIGIT)
                    * Math.max(1, -Math.log10(tolerance)));
            Set<Method> stalled = new HashSet<>();
            Map<Method, Integer> trials = new HashMap<>();
            if (built.isEmpty()
                    && methods.stream().allMatch(method -> method.price > DEAR * ITERATION_COST * rhs.length)) {
                methods.forEach(Method::forgive);
            }
            while (residual > target) {
                List<Method> ranked = methods.stream()
                        .filter(method -> !stalled.contains(method))
                        .sorted(Comparator.comparingDouble(method -> method.price))
                        .toList();
                double lu = mayFactor
                        ? Math.max(factorizationCost - spent / 2, 0) / Math.max(1, Math.log10(residual / target))
                        : Double.POSITIVE_INFINITY;
                if (mayFactor && (ranked.isEmpty() || left <= 0 || lu < ranked.get(0).price)) {
                    factor();
                    left = Math.max(left, MOST_ITERATIONS_A_DIGIT);
                    continue;
                }
                if (ranked.isEmpty() || left <= 0) {
                    givenUp += spent;
                    return Optional.empty();
                }
                Method method = ranked.get(0);
                double rival = ranked.size() > 1 ? Math.min(lu, ranked.get(1).price) : lu;
                Preconditioner preconditioner = built.computeIfAbsent(method, m -> m.build.apply(jacobian));
                int trial = trials.merge(
                        method,
                        method.fairTrial,
                        (last, first) -> Math.min(TRIAL_GROWTH * last, MOST_ITERATIONS_A_DIGIT));
                Gmres.Outcome outcome = gmres.improve(
                        (in, out) -> jacobian.apply(in, out, mirrored),
                        (in, out) -> preconditioner.apply(in, out, mirrored),
                        rhs,
                        x,
                        new Gmres.Budget(target, left, trial, CLEARLY * rival / method.cost));
                double work = Math.max(1, outcome.iterations()) * method.cost;
                method.price = work / Math.max(outcome.digits(), 1e-2);
                if (!(outcome.digits() > 1e-3) && (trial > MULTIGRID_TRIAL || outcome.iterations() < trial)) {
                    stalled.add(method);
                }
                spent += work;
                left -= outcome.iterations();
                iterations += outcome.iterations();
                residual = outcome.residual();
            }
            return Double.isFinite(residual) ? Optional.of(x) : Optional.empty();
        }

        private void factor() {
            mayFactor = false;
            givenUp = 0;
            methods.remove(factored);
            if (order == null) {
                order = Dissection.of(layout, 2, reach, layout.isStationary() ? 1 : 0);
            }
            DirectPreconditioner.of(jacobian, order).ifPresent(lu -> {
                double cost = ITERATION_COST / 2 * layout.unknowns()
                        + FILL_COST * lu.factors().fill();
                factored = new Method(j -> lu, cost, 2, 0);
                methods.add(factored);
            });
        }
    }
}
