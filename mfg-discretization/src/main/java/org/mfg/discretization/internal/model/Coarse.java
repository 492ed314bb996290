package org.mfg.discretization.internal.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Resampling;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Field;

/** A model on a grid of half as many points an axis, or of half as many time steps, or both. */
public final class Coarse {
    /** With fewer points or steps than twice these, an axis or the time stays as it is. */
    private static final int LEAST_POINTS = 8;

    private static final int LEAST_STEPS = 8;

    private final Grid fine;
    private final Layout layout;

    /** For each fine node, the coarse one that it lies in; -1 if that is solid. */
    private final int[] parents;

    private Coarse(Layout given, boolean inSpace) {
        fine = given.grid();
        Grid box = Grid.of(IntStream.range(0, fine.dimension())
                .mapToObj(fine::axis)
                .map(axis ->
                        inSpace && axis.points() >= 2 * LEAST_POINTS ? axis.withPoints((axis.points() + 1) / 2) : axis)
                .toArray(Axis[]::new));
        Grid whole = Grid.of(
                IntStream.range(0, fine.dimension()).mapToObj(fine::axis).toArray(Axis[]::new));
        // A cell that is half solid is solid, so that a thin wall stays.
        double[] solid = Vectors.filled(box.size(), 0.5);
        IntStream.of(parents(whole, box)).forEach(node -> solid[node]++);
        int[] cells = parents(fine, box);
        IntStream.of(cells).forEach(node -> solid[node] -= 2);
        Grid grid = fine.size() == fine.boxSize() ? box : box.withObstacle(Passages.kept(fine, box, cells, solid));
        parents = parents(fine, grid);
        layout = given.isStationary()
                ? Layout.stationary(grid)
                : Layout.inTime(
                        grid,
                        given.horizon(),
                        given.slices() >= 2 * LEAST_STEPS ? (given.slices() + 1) / 2 : given.slices());
    }

    /** Throws an {@link InvalidInputException} if the coarser grid falls in pieces. */
    public static Coarse of(Layout fine, boolean inSpace) {
        return new Coarse(fine, inSpace);
    }

    private static int[] parents(Grid from, Grid to) {
        int[] indices = new int[from.dimension()];
        int[] parents = new int[from.size()];
        for (int node = 0; node < parents.length; node++) {
            for (int a = 0; a < indices.length; a++) {
                indices[a] = (int) ((long) from.index(node, a)
                        * to.axis(a).points()
                        / from.axis(a).points());
            }
            parents[node] = to.node(indices);
        }
        return parents;
    }

    public Layout layout() {
        return layout;
    }

    /** The mean of a fine field on each coarse cell. */
    public Field mean(double[] field) {
        double[] sums = new double[layout.grid().size()];
        double[] counts = new double[sums.length];
        for (int node = 0; node < parents.length; node++) {
            if (parents[node] >= 0) {
                sums[parents[node]] += field[node];
                counts[parents[node]]++;
            }
        }
        Arrays.setAll(sums, i -> sums[i] / counts[i]);
        return Field.of(layout.grid().toBox(sums, 0));
    }

    /** It holds only at the parameters of {@code terms}, whose fields it takes over. */
    public Model model(Model model, Terms terms) {
        return new Model(
                layout,
                model.scheme(),
                IntStream.range(0, model.species().size())
                        .mapToObj(p -> {
                            Species kind = model.species().get(p);
                            Agents agents = terms.agents().get(p);
                            return new Species(
                                    kind.name(),
                                    kind.own(),
                                    kind.viscosity(),
                                    kind.discount(),
                                    kind.hamiltonian(),
                                    kind.couplings(),
                                    kind.cost().map(cost -> new Species.Given(mean(agents.cost()), cost.formula())),
                                    kind.mass(),
                                    kind.initialDensity().map(unused -> mean(agents.initialDensity())),
                                    layout.isStationary()
                                            ? kind.terminalValue()
                                            : new Species.Given(
                                                    mean(agents.terminalValue()),
                                                    kind.terminalValue().formula()),
                                    kind.terminalCouplings(),
                                    kind.exits(),
                                    kind.entrances(),
                                    kind.switches());
                        })
                        .toList(),
                model.aggregates(),
                Optional.of(new Finer(fine, homes(), model.finer())));
    }

    private int[] homes() {
        double[] known = IntStream.of(parents)
                .mapToDouble(parent -> parent < 0 ? Double.NaN : parent)
                .toArray();
        return DoubleStream.of(Resampling.filled(fine, known))
                .mapToInt(home -> (int) home)
                .toArray();
    }
}
