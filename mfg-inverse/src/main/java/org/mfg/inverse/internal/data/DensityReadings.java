package org.mfg.inverse.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.inverse.Measurements;

/** The linear map from a game's densities to some measurements, each of one population or of their total. */
public final class DensityReadings {
    private final Layout layout;
    private final int count;
    private final List<Part> parts = new ArrayList<>();

    /** The measurements that read the same populations. */
    private record Part(int[] populations, int[] rows, Readings readings) {
        double[] of(double[] all) {
            double[] own = new double[rows.length];
            for (int i = 0; i < rows.length; i++) {
                own[i] = all[rows[i]];
            }
            return own;
        }

        void add(double[] own, double[] all) {
            for (int i = 0; i < rows.length; i++) {
                all[rows[i]] += own[i];
            }
        }
    }

    public DensityReadings(Layout layout, Measurements data) {
        this.layout = layout;
        count = data.values().length;
        IntStream.range(0, count).forEach(i -> Points.require(layout, data.points()[i], i));
        IntStream.range(0, count).mapToObj(data::population).distinct().forEach(name -> {
            int[] rows = IntStream.range(0, count)
                    .filter(i -> data.population(i).equals(name))
                    .toArray();
            double[][] points =
                    IntStream.of(rows).mapToObj(i -> data.points()[i]).toArray(double[][]::new);
            parts.add(new Part(
                    members(name, data.name(rows[0])),
                    rows,
                    data.isCounts() ? Readings.ofCells(layout, points) : Readings.ofDensity(layout, points)));
        });
    }

    private int[] members(String name, String measurement) {
        List<String> names =
                layout.populations().stream().map(Layout.Population::name).toList();
        if (!name.isEmpty() && !names.contains(name)) {
            throw new InvalidInputException(
                    "",
                    measurement + " is of an unknown population '" + name + "'; "
                            + (names.contains("")
                                    ? "this game has no populations"
                                    : "the populations are " + String.join(", ", names)));
        }
        return IntStream.range(0, names.size())
                .filter(p -> name.isEmpty() || names.get(p).equals(name))
                .toArray();
    }

    /** The given time levels, which come before the unknown ones. */
    private int given() {
        return layout.isStationary() ? 0 : 1;
    }

    /** Of the given densities and of the unknown ones, which begin the second array. Either may be empty for zero. */
    public double[] read(double[] initial, double[] density) {
        double[] values = new double[count];
        for (Part part : parts) {
            for (int p : part.populations()) {
                if (initial.length > 0) {
                    part.add(part.readings().read(initial, p * layout.grid().size(), 0, given()), values);
                }
                if (density.length > 0) {
                    part.add(
                            part.readings().read(density, layout.start(p, 0), given(), given() + layout.slices()),
                            values);
                }
            }
        }
        return values;
    }

    /** The transpose of {@link #read} in the unknown densities, as a vector of all unknowns. */
    public double[] spread(double[] values) {
        double[] all = new double[layout.unknowns()];
        for (Part part : parts) {
            double[] own = part.of(values);
            for (int p : part.populations()) {
                part.readings().spread(own, all, layout.start(p, 0), given());
            }
        }
        return all;
    }
}
