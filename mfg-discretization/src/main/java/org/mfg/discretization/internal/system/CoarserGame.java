package org.mfg.discretization.internal.system;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Coarsening;
import org.mfg.core.internal.Resampling;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Coarse;
import org.mfg.discretization.internal.model.Model;
import org.mfg.discretization.internal.model.Terms;

/**
 * A game's {@link Coarsening}, in the user's units. The values of one that {@code isHard} are worth fitting to each finer
 * grid; for a smooth one, or a plain stationary one, that costs more than it spares.
 */
record CoarserGame(UnitSystem fine, UnitSystem coarser, boolean isHard) implements Coarsening {
    /** A game of fewer nodes is solved as fast from its own start. */
    private static final int LEAST_NODES = 2000;

    /** The same behind a door with a capacity, where the end of a queue is slow to settle. */
    private static final int LEAST_QUEUING = 200;

    private static final int LEAST_STATIONARY = 5000;
    private static final int LEAST_ON_A_LINE = 300;

    /** The same for a stationary crowd with doors, controls or a discount. The watershed between two ways moves about a cell a step. */
    private static final int LEAST_WATERSHED = 50;

    /** A smooth game is spared only a step or two. */
    private static final int LEAST_SMOOTH = 100_000;

    /** A viscosity under this share of a cell times the typical speed. */
    private static final double SHARP = 0.1;

    /** A front that is sharp on so many cells has far to move on any finer grid. */
    private static final double FEW_CELLS = 3;

    /** Empty for a small game, for one whose own start solves it, and for one whose doors and passages would not survive. */
    static Optional<Coarsening> of(UnitSystem fine, Model model, Terms terms) {
        Layout layout = terms.layout();
        if (layout.size() < leastNodes(terms)
                || (terms.isUncoupled() && Responses.areNeeded(terms) && !layout.isStationary())) {
            return Optional.empty();
        }
        boolean hard = Responses.areNeeded(terms)
                || (!layout.isStationary() && isSharp(terms, fine.scales(), Double.POSITIVE_INFINITY));
        if (!hard
                && !isSharp(terms, fine.scales(), FEW_CELLS)
                && (layout.isStationary() || layout.size() < LEAST_SMOOTH)) {
            return Optional.empty();
        }
        return attempt(fine, model, terms, true)
                .or(() -> attempt(fine, model, terms, false))
                .map(coarser -> new CoarserGame(fine, coarser, hard));
    }

    private static int leastNodes(Terms terms) {
        if (!terms.layout().isStationary()) {
            return terms.layout().has(Layout.Scalar.Kind.TOLL) ? LEAST_QUEUING : LEAST_NODES;
        }
        if (!Responses.areNeeded(terms)) {
            return terms.layout().grid().dimension() == 1 ? LEAST_ON_A_LINE : LEAST_STATIONARY;
        }
        return terms.feelsDensity() ? LEAST_WATERSHED : LEAST_STATIONARY;
    }

    /** A front that little viscosity smooths moves about a cell a step, so it is best put in place on few cells. */
    private static boolean isSharp(Terms terms, Scales scales, double mostCells) {
        Grid grid = terms.layout().grid();
        double length = terms.ruler().length();
        double cell = Math.max(Math.pow(grid.cellVolume(), 1.0 / grid.dimension()), length / mostCells);
        return terms.agents().stream()
                .allMatch(agents ->
                        terms.ruler().viscosity(agents.grounds().get(0)) < SHARP * cell * length / scales.time());
    }

    private static Optional<UnitSystem> attempt(UnitSystem fine, Model model, Terms terms, boolean inSpace) {
        try {
            Coarse coarse = Coarse.of(model.layout(), inSpace);
            return coarse.layout().size() == model.layout().size()
                    ? Optional.empty()
                    : Optional.of(
                            UnitSystem.of(coarse.model(model, terms), terms.parameters(), coarse.mean(fine.cost())));
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    @Override
    public State refine(State coarse) {

        fine.linearSolver().learnFrom(coarser.linearSolver());
        Layout from = coarser.layout();
        Layout to = fine.layout();
        Grid grid = from.grid();
        List<double[]> axes = new ArrayList<>();
        if (!from.isStationary()) {
            axes.add(IntStream.rangeClosed(0, from.slices())
                    .mapToDouble(k -> k * from.timeStep())
                    .toArray());
        }
        IntStream.range(0, grid.dimension())
                .mapToObj(grid::axis)
                .forEach(axis -> axes.add(IntStream.range(0, axis.points())
                        .mapToDouble(axis::coordinate)
                        .toArray()));
        Resampling resampling = new Resampling(axes, to);
        double[] first = coarser.initialDensity();
        double[] last =
                coarser.capability(Observables.class).orElseThrow().at(coarse).finalValue();
        double[] density = new double[to.size()];
        double[] value = new double[to.size()];
        int count = to.populations().size();
        for (int p = 0; p < count; p++) {
            Vectors.store(
                    resampling.field(
                            grid.toBox(
                                    Vectors.concat(
                                            Vectors.part(first, p, count), Vectors.part(coarse.density(), p, count)),
                                    Double.NaN),
                            1),
                    density,
                    to.start(p, 0));
            Vectors.store(
                    resampling.field(
                            grid.toBox(
                                    Vectors.concat(
                                            Vectors.part(coarse.value(), p, count), Vectors.part(last, p, count)),
                                    Double.NaN),
                            0),
                    value,
                    to.start(p, 0));
        }
        int scalars = to.scalars().size();
        State carried = State.of(
                to.normalize(density),
                value,
                GridSystem.joined(IntStream.range(0, scalars)
                        .mapToObj(z -> resampling.series(Vectors.part(coarse.scalars(), z, scalars)))));
        return isHard ? fine.polished(carried) : carried;
    }
}
