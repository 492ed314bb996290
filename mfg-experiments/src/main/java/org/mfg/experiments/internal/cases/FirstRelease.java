package org.mfg.experiments.internal.cases;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mfg.experiments.internal.yaml.Settings;

/** A case's keys as the first release filled them in, by which the folders that it wrote are known again. */
public final class FirstRelease {
    /** The keys whose default was a fixed value before it was {@code auto}. */
    private static final Map<String, Object> DEFAULTS = Map.of(
            "solver.tolerance",
            1e-9,
            "inverse.prior.kernel",
            "gaussian",
            "inverse.prior.variance",
            1.0,
            "inverse.prior.nugget",
            1e-8);

    private FirstRelease() {}

    public static Object settings(Settings present) {
        return convert("", present.values());
    }

    private static Object convert(String key, Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(item -> convert(key, item)).toList();
        }
        if (!(value instanceof Map)) {
            return CaseSchema.AUTO.equals(value) ? DEFAULTS.getOrDefault(key, value) : value;
        }
        Map<String, Object> converted = new LinkedHashMap<>();
        Settings.of(value)
                .values()
                .forEach((name, entry) -> converted.put(name, convert(key.isEmpty() ? name : key + "." + name, entry)));
        if ("model.coupling".equals(key) && "smoothing".equals(converted.get("type"))) {
            converted.remove("length", 1L);
        }
        return converted;
    }
}
