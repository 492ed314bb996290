package org.mfg.experiments.internal.sweep;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.experiments.internal.report.Figure;
import org.mfg.experiments.internal.yaml.Shapes;

/**
 * The values of a varied key along the axis of a figure.
 *
 * @param places where each value lies
 */
record Scale(Variation varied, Kind kind, double[] places) {
    /** Longer values do not fit a figure, and go by their numbers. */
    private static final int LONGEST_LABEL = 24;

    private static final int MOST_LABELS = 7;

    /** Labels closer than this part of the axis would touch. */
    private static final double LEAST_GAP = 0.09;

    enum Kind {
        LINEAR,
        LOGARITHMIC,
        /** One step from each value to the next, in the order given. */
        STEPS
    }

    /** Numbers go on whichever scale keeps them further apart. A few that crowd on both, as 0, 1e-3, 1, go in steps. */
    static Scale of(Variation varied) {
        if (!varied.values().stream().allMatch(Shapes::isDecimal)) {
            return inSteps(varied);
        }
        double[] numbers =
                varied.values().stream().mapToDouble(Double::parseDouble).toArray();
        double linear = leastGap(DoubleStream.of(numbers));
        double logarithmic = DoubleStream.of(numbers).allMatch(number -> number > 0)
                ? leastGap(DoubleStream.of(numbers).map(Math::log))
                : 0;
        if (numbers.length <= MOST_LABELS && !(Math.max(linear, logarithmic) > LEAST_GAP)) {
            return inSteps(varied);
        }
        return new Scale(varied, logarithmic > linear ? Kind.LOGARITHMIC : Kind.LINEAR, numbers);
    }

    static Scale inSteps(Variation varied) {
        return new Scale(
                varied,
                Kind.STEPS,
                IntStream.range(0, varied.values().size()).asDoubleStream().toArray());
    }

    private static double leastGap(DoubleStream places) {
        double[] sorted = places.sorted().toArray();
        double gap = IntStream.range(1, sorted.length)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .min()
                .orElse(0);
        return gap / (sorted[sorted.length - 1] - sorted[0]);
    }

    static boolean isNumbered(Variation varied) {
        return varied.values().stream().anyMatch(value -> value.length() > LONGEST_LABEL);
    }

    /** A value as figures name it. */
    static String label(Variation varied, int index) {
        return isNumbered(varied) ? "#" + (index + 1) : varied.values().get(index);
    }

    Map<String, Object> axis() {
        Map<String, Object> axis = kind == Kind.LOGARITHMIC ? Figure.logAxis(varied.key()) : Figure.axis(varied.key());
        if (kind == Kind.STEPS) {
            axis.put("range", List.of(-0.5, places.length - 0.5));
            axis.put("showgrid", false);
        }
        if (kind == Kind.STEPS || places.length <= MOST_LABELS) {
            int stride = (places.length - 1) / (2 * MOST_LABELS) + 1;
            List<Integer> labelled = IntStream.iterate(0, i -> i < places.length, i -> i + stride)
                    .boxed()
                    .toList();
            axis.put("tickvals", labelled.stream().map(i -> places[i]).toList());
            axis.put("ticktext", labelled.stream().map(i -> label(varied, i)).toList());
        }
        return axis;
    }
}
