package org.mfg.experiments.internal.yaml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A map of plain values whose types are known, read by dotted keys such as {@code grid.points}. */
public record Settings(Map<String, Object> values) {

    /** An ordered, changeable map of alternating keys and values. */
    public static Map<String, Object> map(Object... pairs) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            map.put((String) pairs[i], pairs[i + 1]);
        }
        return map;
    }

    /** A view of a value that is a map. */
    @SuppressWarnings("unchecked")
    public static Settings of(Object map) {
        return new Settings((Map<String, Object>) map);
    }

    public Optional<Object> find(String key) {
        Object value = values;
        for (String step : key.split("\\.", -1)) {
            value = value instanceof Map<?, ?> map ? map.get(step) : null;
        }
        return Optional.ofNullable(value);
    }

    public boolean has(String key) {
        return find(key).isPresent();
    }

    public Object get(String key) {
        return find(key).orElseThrow(() -> new IllegalArgumentException("no key " + key));
    }

    public Settings section(String key) {
        return of(get(key));
    }

    public double number(String key) {
        return ((Number) get(key)).doubleValue();
    }

    public int integer(String key) {
        return ((Number) get(key)).intValue();
    }

    public String text(String key) {
        return get(key).toString();
    }

    public List<?> list(String key) {
        return (List<?>) get(key);
    }
}
