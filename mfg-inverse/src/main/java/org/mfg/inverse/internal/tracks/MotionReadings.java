package org.mfg.inverse.internal.tracks;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.State;
import org.mfg.core.internal.Sides;
import org.mfg.core.internal.Vectors;

/** The passages and velocities of {@link Tracks} in a game. They are sums of quantities that each read one node and its neighbours on one slice. */
public final class MotionReadings {
    private static final double STEP = 1e-6;

    /** Under this share of the usual density, populations count alike in a mean velocity. */
    private static final double VACUUM = 1e-4;

    private final Layout layout;
    private final int count;
    private final List<Piece> pieces = new ArrayList<>();

    /** Nodes of one colour share no neighbour, so they can all be moved at once. */
    private final int[] colours;

    /** One term of a reading: a face of a door, or with a door of -1 the velocity along the axis {@code index}. */
    private record Piece(int row, int slice, int node, int door, int index, double weight) {}

    /** A sparse matrix from a dimensionless step to the readings. */
    public record Derivative(int[] rows, int[] columns, double[] values) {
        /** {@code out += factor} times the product, from the row {@code offset} on. */
        public void addProduct(double factor, double[] step, double[] out, int offset) {
            for (int e = 0; e < rows.length; e++) {
                out[offset + rows[e]] += factor * values[e] * step[columns[e]];
            }
        }

        public void addTransposedProduct(double factor, double[] weights, int offset, double[] out) {
            for (int e = 0; e < rows.length; e++) {
                out[columns[e]] += factor * values[e] * weights[offset + rows[e]];
            }
        }
    }

    public MotionReadings(DiscreteMfgSystem system, Optional<Tracks> tracks) {
        layout = system.layout();
        Grid grid = layout.grid();
        int row = 0;
        for (Tracks.Passage passage : tracks.map(found -> found.passages).orElse(List.of())) {
            int[] faces = system.capability(Observables.class)
                    .orElseThrow()
                    .doors()
                    .get(passage.door())
                    .faces();
            for (int i = 0; i < faces.length * passage.times().length; i++) {
                int k = passage.first() + i / faces.length;
                pieces.add(new Piece(
                        row,
                        k,
                        faces[i % faces.length] / (2 * grid.dimension()),
                        passage.door(),
                        k * faces.length + i % faces.length,
                        passage.times()[i / faces.length]));
            }
            row++;
        }
        for (Tracks.Speed speed : tracks.map(found -> found.speeds).orElse(List.of())) {
            pieces.add(new Piece(row++, speed.cell() / grid.size(), speed.cell() % grid.size(), -1, speed.axis(), 1));
        }
        count = row;
        colours = new int[pieces.isEmpty() ? 0 : grid.size()];
        for (int node = 0; node < colours.length; node++) {
            int here = node;
            BitSet taken = new BitSet();
            around(node)
                    .flatMap(this::around)
                    .filter(other -> other < here)
                    .forEach(other -> taken.set(colours[other]));
            colours[node] = taken.nextClearBit(0);
        }
    }

    private IntStream around(int node) {
        Grid grid = layout.grid();
        return IntStream.concat(
                IntStream.of(node),
                IntStream.range(0, 2 * grid.dimension()).map(face -> Sides.across(grid, node, face)));
    }

    public int count() {
        return count;
    }

    public double[] read(DiscreteMfgSystem game, State state) {
        double[] terms = terms(game, state);
        double[] readings = new double[count];
        for (int i = 0; i < terms.length; i++) {
            readings[pieces.get(i).row()] += terms[i];
        }
        return readings;
    }

    private double[] terms(DiscreteMfgSystem game, State state) {
        if (pieces.isEmpty()) {
            return new double[0];
        }
        Observables.Values values =
                game.capability(Observables.class).orElseThrow().at(state);
        double floor = VACUUM * game.scales().density();
        return pieces.stream()
                .mapToDouble(piece -> piece.weight()
                        * (piece.door() >= 0
                                ? values.faceFlows(piece.door())[piece.index()]
                                : velocity(piece, values, state.density(), floor)))
                .toArray();
    }

    /** The mean over the populations. */
    private double velocity(Piece piece, Observables.Values values, double[] density, double floor) {
        double sum = 0;
        double mass = 0;
        for (int p = 0; p < layout.populations().size(); p++) {
            int at = layout.start(p, piece.slice()) + piece.node();
            sum += (density[at] + floor) * values.velocity(piece.index())[at];
            mass += density[at] + floor;
        }
        return sum / mass;
    }

    /** By central differences, so that a plugin's Hamiltonian needs nothing more. */
    public Derivative derivative(DiscreteMfgSystem game, State state) {
        Entries entries = new Entries(game, game.scales().toPure(state));
        int n = layout.grid().size();
        double slope = STEP / IntStream.of(layout.grid().shape()).max().orElseThrow();
        int palette = IntStream.of(colours).max().orElse(-1) + 1;
        for (int population = 0; population < layout.populations().size() && count > 0; population++) {
            int p = population;
            entries.probe(
                    IntStream.range(layout.start(p, 0), layout.start(p + 1, 0)),
                    i -> STEP * Math.max(entries.state.density()[i], VACUUM),
                    piece -> layout.start(p, piece.slice()) + piece.node());
            IntStream.range(0, palette)
                    .forEach(colour -> entries.probe(
                            IntStream.range(layout.start(p, 0), layout.start(p + 1, 0))
                                    .filter(i -> colours[i % n] == colour)
                                    .map(i -> layout.size() + i),
                            i -> slope,
                            piece -> around(piece.node())
                                    .filter(node -> colours[node] == colour)
                                    .map(node -> layout.size() + layout.start(p, piece.slice()) + node)
                                    .findFirst()
                                    .orElse(-1)));
        }
        for (int z = 0; z < layout.scalars().size() && count > 0; z++) {
            int first = 2 * layout.size() + z * layout.slices();
            entries.probe(IntStream.range(first, first + layout.slices()), i -> slope, piece -> first + piece.slice());
        }
        return new Derivative(
                entries.rows.build().toArray(),
                entries.columns.build().toArray(),
                entries.values.build().toArray());
    }

    private final class Entries {
        final IntStream.Builder rows = IntStream.builder();
        final IntStream.Builder columns = IntStream.builder();
        final DoubleStream.Builder values = DoubleStream.builder();
        final DiscreteMfgSystem game;
        final State state;

        Entries(DiscreteMfgSystem game, State pure) {
            this.game = game;
            state = pure;
        }

        /** Moves some unknowns at once; {@code cause} says which of them a piece feels, or -1. */
        void probe(IntStream unknowns, IntToDoubleFunction size, ToIntFunction<Piece> cause) {
            double[] step = new double[layout.unknowns()];
            unknowns.forEach(i -> step[i] = size.applyAsDouble(i));
            double[] change = Vectors.plus(
                    terms(game, game.scales().fromPure(state.plus(1, step))),
                    -1,
                    terms(game, game.scales().fromPure(state.plus(-1, step))));
            for (int i = 0; i < change.length; i++) {
                int column = change[i] == 0 ? -1 : cause.applyAsInt(pieces.get(i));
                if (column >= 0) {
                    rows.add(pieces.get(i).row());
                    columns.add(column);
                    values.add(change[i] / (2 * step[column]));
                }
            }
        }
    }
}
