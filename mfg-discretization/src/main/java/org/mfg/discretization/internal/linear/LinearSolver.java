package org.mfg.discretization.internal.linear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Layout;
import org.mfg.core.internal.BoxTransform;
import org.mfg.discretization.internal.algebra.BandedLu;
import org.mfg.discretization.internal.algebra.Dissection;
import org.mfg.discretization.internal.algebra.Gmres;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.algebra.Pricing;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;
import org.mfg.discretization.internal.stencil.GridLevel;
import org.mfg.discretization.internal.stencil.Stencil;
import org.mfg.discretization.internal.stencil.Waves;

/** Solves with Jacobians by GMRES, with the preconditioners that suit a layout, among which {@link Pricing} chooses. */
public final class LinearSolver {
    /** Rough nanoseconds for one unknown in one iteration, and for one stored number in a solve with LU factors. */
    private static final double ITERATION_COST = 15;

    private static final double FILL_COST = 1.5;

    /** Of iterations in single precision, as shares of that: with waves, and with multigrid. */
    private static final double FLOAT_COST = 0.4;

    private static final double COLOURED_COST = 1;

    /** With waves in a game in time that has links, whose products take as long whatever the preconditioner. */
    private static final double LINKED_COST = 1.8;

    /** The latter where waves suit the game, since multigrid must then also repay its set-up and the compiling of its loops. */
    private static final double RIVAL_COLOURED_COST = 1.7;

    /** The factor on the first prices of methods that allow for a coupling, in a game without one. */
    private static final double BEHIND_SWEEP = 10;

    /** Behind a full door, multigrid's residual can stay level for some 60 iterations, and then fall at once. */
    private static final int TOLLS_TRIAL = 100;

    /** In iterations a digit. */
    private static final double SLOW_AT_DOORS = 6;

    /** The iterations a digit that stationary multigrid is expected to take, and the same if it is blind to a coupling. */
    private static final double STEADY_PACE = 2;

    private static final double BLIND_PACE = 10;

    /** A shift above this is that of a step of the flow, which can turn to an easier system. */
    private static final double FLOW_SHIFT = 1e-9;

    private final Layout layout;
    private final int reach;
    private final Gmres gmres;
    private final Pricing pricing;
    private final Map<Pricing.Method, Function<Jacobian, Iteration>> builders = new HashMap<>();
    private @Nullable Dissection order;

    private @Nullable GridLevel levels;
    private @Nullable GridLevel cells;
    private @Nullable FloatGame floats;
    private Pricing.@Nullable Method spectral;
    private Pricing.@Nullable Method coloured;
    private Pricing.@Nullable Method steady;
    private Pricing.@Nullable Method factored;
    private @Nullable Doors doors;
    private boolean slowAtDoors;
    private final LongAdder iterations = new LongAdder();

    /** Multigrid without {@link Doorsteps} and with them. They take over for good once it is slow, since only then do they repay their set-up. */
    private record Doors(Pricing.Method plain, Pricing.Method mended) {}

    /** Unless the agents {@code feelDensity}, the sweep is blind to nothing, and goes first beyond the plain game. */
    public LinearSolver(Layout layout, Stencil stencil, boolean feelDensity) {
        this.layout = layout;
        reach = stencil.isCentered() ? 2 : 1;
        gmres = new Gmres(layout.unknowns());
        double cost = ITERATION_COST * layout.unknowns();
        pricing = new Pricing(cost, DirectPreconditioner.cost(layout, reach), Gmres.cycle(layout.unknowns()));
        boolean triangular = !feelDensity && !layout.isPlain();
        boolean sweepFirst = triangular && !layout.isStationary();
        double behind = sweepFirst ? BEHIND_SWEEP : 1;
        if (layout.grid().dimension() > 1 || !layout.isStationary()) {
            BoxTransform transform = Waves.transform(layout.grid());
            // Waves know nothing of doors, or of the vacuum that an emptying room leaves.
            boolean open = !layout.isStationary() && layout.isOpen();
            spectral = pricing.add("waves", spectralCost(), Pricing.SHORT_TRIAL, behind * (open ? 30 : 3));
            Function<Jacobian, Iteration> inDoubles = blockwise(j -> new SpectralPreconditioner(j, transform));
            builders.put(
                    spectral,
                    j -> FloatGame.holds(j) ? new Iteration.OnCopy(floats().new Copy(j)::system) : inDoubles.apply(j));
        }
        if (layout.isStationary() && triangular && !stencil.isCentered() && BandedLu.suits(layout.grid())) {
            builders.put(
                    pricing.add("bands", 2 * cost, Pricing.SHORT_TRIAL / 2, 1),
                    j -> new Iteration.Preconditioned(new TriangularPreconditioner(j), false));
        }
        if (SteadyMultigrid.suits(layout) && !stencil.isCentered()) {
            steady = pricing.add("multigrid", 2.5 * cost, Pricing.LONG_TRIAL, STEADY_PACE);
            add(steady, withTolls((own, tolls) -> new SteadyMultigrid(own, tolls, levels())));
        }
        if (!layout.isStationary() && !stencil.isCentered()) {
            coloured = pricing.add("colours", COLOURED_COST * cost, Pricing.LONG_TRIAL / 2, behind * 1.8);
            builders.put(coloured, this::byColours);
            addMultigrid(cost, behind);
        }
        if (!layout.isStationary()) {
            builders.put(
                    pricing.add("sweep", 1.5 * cost, Pricing.SHORT_TRIAL, sweepFirst ? 2 : feelDensity ? 10 : 6),
                    blockwise(j -> new SweepPreconditioner(j, stencil.adjacency(), sweepFirst)));
        }
    }

    private void addMultigrid(double cost, double behind) {
        Function<Jacobian, Preconditioner> cycle =
                withTolls((own, tolls) -> MultigridPreconditioner.of(own, tolls, levels()));
        boolean tolled = Doorsteps.suit(layout);
        Pricing.Method plain =
                pricing.add("multigrid", 2.5 * cost, tolled ? TOLLS_TRIAL : Pricing.LONG_TRIAL, behind * 1.8);
        add(plain, cycle);
        add(
                pricing.add("lines", 2 * cost, Pricing.SHORT_TRIAL, behind * 6),
                withTolls((own, tolls) -> MultigridPreconditioner.smoother(own, tolls, levels())));
        if (tolled) {
            doors = new Doors(plain, pricing.add("doorsteps", 2.5 * cost, TOLLS_TRIAL, 1.8));
            add(doors.mended(), j -> Doorsteps.after(cycle.apply(j), j));
        }
    }

    private double spectralCost() {
        return ITERATION_COST
                * layout.unknowns()
                * BoxTransform.slowness(layout.grid().shape());
    }

    private Iteration byColours(Jacobian jacobian) {
        return ColouredJacobian.holds(jacobian)
                ? new Iteration.OnCopy(
                        ColouredJacobian.of(jacobian.populations().get(0), cells()))
                : new Iteration.Preconditioned(
                        BlockPreconditioner.of(
                                jacobian, Optional.empty(), own -> new ColouredPreconditioner(own, cells())),
                        true);
    }

    private static Function<Jacobian, Iteration> blockwise(Function<PopulationJacobian, Preconditioner> own) {
        return jacobian -> new Iteration.Preconditioned(BlockPreconditioner.of(jacobian, Optional.empty(), own), false);
    }

    private static Function<Jacobian, Preconditioner> withTolls(
            BiFunction<PopulationJacobian, Tolls, Preconditioner> build) {
        return jacobian -> {
            Tolls tolls = new Tolls(jacobian);
            return BlockPreconditioner.of(jacobian, Optional.of(tolls), own -> build.apply(own, tolls));
        };
    }

    private void add(Pricing.Method method, Function<Jacobian, Preconditioner> build) {
        builders.put(method, build.andThen(built -> new Iteration.Preconditioned(built, false)));
    }

    private synchronized GridLevel levels() {
        if (levels == null) {
            levels = GridLevel.withinWalls(layout.grid());
        }
        return levels;
    }

    private synchronized GridLevel cells() {
        if (cells == null) {
            cells = layout.grid().size() < layout.grid().boxSize() ? GridLevel.ofCells(layout.grid()) : levels();
        }
        return cells;
    }

    private FloatGame floats() {
        if (floats == null) {
            floats = new FloatGame(layout);
        }
        return floats;
    }

    /** Spares the trials of what has failed in the same game on a coarser grid. */
    public void learnFrom(LinearSolver coarse) {
        pricing.learnFrom(coarse.pricing);
        slowAtDoors = coarse.slowAtDoors;
    }

    /** The Krylov iterations of all solves so far. */
    public long iterations() {
        return iterations.sum();
    }

    void count(int more) {
        iterations.add(more);
    }

    public LinearProblem problem(Jacobian jacobian) {
        return new LinearProblem(this, jacobian, gmres);
    }

    Pricing.Account account(Jacobian jacobian) {
        boolean floatWaves = FloatGame.holds(jacobian);
        if (spectral != null) {
            boolean linked = !layout.isStationary() && !jacobian.isOnFaces();
            spectral.costs((floatWaves ? FLOAT_COST : linked ? LINKED_COST : 1) * spectralCost());
        }
        if (steady != null && !jacobian.hasLocalCouplings()) {
            steady.expects(BLIND_PACE);
        }
        if (coloured == null) {
            return pricing.account(false, Set.of());
        }
        boolean suits = FloatMultigrid.suits(jacobian);
        boolean rival =
                (floatWaves && suits) || layout.grid().size() == layout.grid().boxSize();
        coloured.costs((rival ? RIVAL_COLOURED_COST : COLOURED_COST) * ITERATION_COST * layout.unknowns());
        Set<Pricing.Method> unfit = new HashSet<>(suits ? Set.of() : Set.of(coloured));
        if (doors != null) {
            slowAtDoors |= doors.plain().iterationsADigit() > SLOW_AT_DOORS;
            unfit.add(slowAtDoors ? doors.plain() : doors.mended());
        }
        return pricing.account(jacobian.shift() > FLOW_SHIFT, unfit);
    }

    Iteration build(Pricing.Method method, Jacobian jacobian) {
        return requireNonNull(builders.get(method)).apply(jacobian);
    }

    void factor(Jacobian jacobian) {
        builders.remove(factored);
        if (order == null) {
            order = DirectPreconditioner.order(layout, reach);
        }
        DirectPreconditioner.of(jacobian, order).ifPresent(lu -> {
            factored = pricing.addFactors(ITERATION_COST / 2 * layout.unknowns()
                    + FILL_COST * lu.factors().fill());
            builders.put(
                    factored,
                    j -> new Iteration.Preconditioned(
                            (in, out, mirrored) -> {
                                lu.apply(in, out, mirrored);
                                j.gauge(out);
                            },
                            false));
        });
    }
}
