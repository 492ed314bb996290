package org.mfg.experiments.internal.report;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Layout;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.yaml.Settings;

/** The arrays that a page carries, thinned and in single precision, as {@code fields.js} reads them. */
final class ShownArrays {
    /** In base64 these take 5.3 MB, beside Plotly's 2.7. */
    private static final int MOST_VALUES = 1_000_000;

    private static final int MOST_ON_A_LINE = 4000;
    private static final int MOST_ACROSS_A_MAP = 400;

    /** Recovered, true and error; the same less the mean; two deviations. Without a truth, half as many. */
    private static final int MOST_COSTS = 8;

    private final Layout layout;
    private final Map<String, NdArray> fields;
    private final List<String> axes = new ArrayList<>();
    private final Thinning thinning;
    private final Map<String, Object> arrays = new LinkedHashMap<>();

    ShownArrays(Layout layout, Map<String, NdArray> fields) {
        this.layout = layout;
        this.fields = fields;
        if (!layout.isStationary()) {
            axes.add("t");
        }
        axes.addAll(layout.grid().axisNames());
        int[] shape = field("m").shape();
        double costs = fields.containsKey("m_true") ? MOST_COSTS : MOST_COSTS / 2.0;
        // The cost has no time, so it weighs less the more times are shown; thinning leaves at least ten if there are.
        double share = (fields.containsKey("m_true") ? 6 : 2)
                + (layout.isStationary() ? costs : costs / Math.min(10, shape[0]));
        thinning = Thinning.of(
                shape,
                !layout.isStationary(),
                (int) (MOST_VALUES / share),
                shape.length == 1 ? MOST_ON_A_LINE : MOST_ACROSS_A_MAP);
    }

    /** Shows a field of the run under its own name. */
    String show(String name, boolean centred) {
        return add(name + (centred ? " less its mean" : ""), name, values(name, centred));
    }

    /** Shows the distance of a field from its truth, taken before either is rounded. */
    String showError(String name, boolean centred) {
        return add("error of " + name + (centred ? " less its mean" : ""), name, error(name, centred));
    }

    IntToDoubleFunction error(String name, boolean centred) {
        IntToDoubleFunction found = values(name, centred);
        IntToDoubleFunction truth = values(name + "_true", centred);
        return i -> Math.abs(found.applyAsDouble(i) - truth.applyAsDouble(i));
    }

    /** Over the nodes that are not solid. */
    double mean(String name) {
        return DoubleStream.of(field(name).values())
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    Layout layout() {
        return layout;
    }

    NdArray field(String name) {
        return Objects.requireNonNull(fields.get(name), name);
    }

    private IntToDoubleFunction values(String name, boolean centred) {
        double[] values = field(name).values();
        double level = centred ? mean(name) : 0;
        return i -> values[i] - level;
    }

    /** Several figures may show one array, which is packed once. */
    private String add(String name, String shapedLike, IntToDoubleFunction value) {
        arrays.computeIfAbsent(name, unused -> packed(shapedLike, value));
        return name;
    }

    private Map<String, Object> packed(String shapedLike, IntToDoubleFunction value) {
        int rank = field(shapedLike).shape().length;
        int[] positions = thinning.positions(rank);
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * positions.length).order(ByteOrder.LITTLE_ENDIAN);
        for (int position : positions) {
            bytes.putFloat((float) value.applyAsDouble(position));
        }
        return Map.of(
                "axes",
                axes.subList(axes.size() - rank, axes.size()),
                "float32",
                Base64.getEncoder().encodeToString(bytes.array()));
    }

    /** The axes, and a view of the arrays that also holds those shown later. */
    Map<String, Object> content() {
        Map<String, Object> described = new LinkedHashMap<>();
        for (int a = 0; a < axes.size(); a++) {
            double[] nodes = field(axes.get(a)).values();
            Map<String, Object> one = Settings.map(
                    "nodes",
                    IntStream.of(thinning.kept()[a]).mapToDouble(i -> nodes[i]).toArray());
            int inSpace = layout.grid().axisNames().indexOf(axes.get(a));
            if (inSpace >= 0) {
                Axis axis = layout.grid().axis(inSpace);
                one.putAll(Settings.map("from", axis.origin(), "to", axis.origin() + axis.size()));
                one.put("walled", !axis.isPeriodic());
            }
            described.put(axes.get(a), one);
        }
        return Settings.map("axes", described, "arrays", arrays);
    }

    /** What was left out, if anything. */
    Optional<String> omission() {
        return Arrays.equals(thinning.counts(), thinning.shape())
                ? Optional.empty()
                : Optional.of("The figures show " + size(thinning.counts()) + " of the " + size(thinning.shape())
                        + " nodes in " + String.join(", ", axes)
                        + ", so they may miss a narrow peak or a thin obstacle; fields.npz has them all.");
    }

    private static String size(int[] counts) {
        return IntStream.of(counts).mapToObj(Integer::toString).collect(Collectors.joining(" × "));
    }
}
