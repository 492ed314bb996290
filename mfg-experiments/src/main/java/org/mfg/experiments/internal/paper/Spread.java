package org.mfg.experiments.internal.paper;

import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.mfg.experiments.internal.yaml.Settings;

/** One measure over the seeds. */
record Spread(double median, double min, double max, int count) {

    static Optional<Spread> of(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        int n = sorted.length;
        return n == 0
                ? Optional.empty()
                : Optional.of(new Spread((sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[0], sorted[n - 1], n));
    }

    Map<String, Object> values() {
        return Settings.map("median", median, "min", min, "max", max, "count", count);
    }
}
