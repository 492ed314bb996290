package org.mfg.experiments.internal.yaml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.mfg.core.InvalidInputException;
import org.mfg.experiments.internal.Spelling;

/** A map with known keys. Any other key is an error. */
public record Section(List<Key> keys) implements Shape {
    private static final Map<String, Node> DEFAULTS = new ConcurrentHashMap<>();

    /** {@code byDefault} is YAML; where it is empty, the key is {@code required} or simply absent. */
    public record Key(String name, Shape shape, String byDefault, boolean required, String help) {
        public boolean isDefault(Node value) {
            return !byDefault.isEmpty()
                    && InvalidInputException.under(name, () -> shape.read(value))
                            .equals(shape.read(defaultNode()));
        }

        private Node defaultNode() {
            return DEFAULTS.computeIfAbsent(byDefault, text -> YamlReader.value(text, ""))
                    .at("the default of " + name);
        }
    }

    public static Section of(Key... keys) {
        return new Section(List.of(keys));
    }

    public static Key required(String name, Shape shape, String help) {
        return new Key(name, shape, "", true, help);
    }

    public static Key optional(String name, Shape shape, String help) {
        return new Key(name, shape, "", false, help);
    }

    public static Key key(String name, Shape shape, String byDefault, String help) {
        return new Key(name, shape, byDefault, byDefault.isEmpty(), help);
    }

    @Override
    public Map<String, Object> read(Node node) {
        List<String> names = keys.stream().map(Key::name).toList();
        if (!(node instanceof Node.Mapping map)) {
            throw Shape.expected("a map of " + String.join(", ", names), node);
        }
        for (String name : map.entries().keySet()) {
            if (!names.contains(name)) {
                String hint = name.contains(")")
                        ? "a formula with a comma needs quotes inside { }"
                        : Spelling.hint(name, names);
                throw new InvalidInputException(name, "unknown key; " + hint);
            }
        }
        Map<String, Object> values = new LinkedHashMap<>();
        for (Key key : keys) {
            Node given = map.entries().get(key.name());
            // An explicit null asks for the default; a value that was just left out is more likely a slip.
            if (given instanceof Node.Scalar scalar
                    && scalar.isNull()
                    && !scalar.text().isEmpty()) {
                given = null;
            }
            if (given == null && key.required()) {
                throw new InvalidInputException(key.name(), "is required: " + key.help());
            }
            if (given != null || !key.byDefault().isEmpty()) {
                Node value = given == null ? key.defaultNode() : given;
                values.put(
                        key.name(),
                        InvalidInputException.under(
                                key.name(), () -> key.shape().read(value)));
            }
        }
        return values;
    }

    @Override
    public Map<String, Object> schema() {
        Map<String, Object> properties = new LinkedHashMap<>();
        for (Key key : keys) {
            String help = key.help() + (key.byDefault().isEmpty() ? "" : " (default " + key.byDefault() + ")");
            Map<String, Object> property = Settings.map("description", help);
            property.putAll(
                    key.required() ? key.shape().schema() : orNull(key.shape().schema()));
            properties.put(key.name(), property);
        }
        List<String> required =
                keys.stream().filter(Key::required).map(Key::name).toList();
        return Settings.map(
                "type", "object", "properties", properties, "required", required, "additionalProperties", false);
    }

    private static Map<String, Object> orNull(Map<String, Object> schema) {
        Map<String, Object> wider = new LinkedHashMap<>(schema);
        if (schema.containsKey("type")) {
            Object type = schema.get("type");
            wider.put(
                    "type",
                    Stream.concat(type instanceof List<?> types ? types.stream() : Stream.of(type), Stream.of("null"))
                            .toList());
            return wider;
        }
        return Settings.map(
                "anyOf",
                Stream.concat(
                                schema.get("anyOf") instanceof List<?> forms ? forms.stream() : Stream.of(schema),
                                Stream.of(Settings.map("type", "null")))
                        .toList());
    }
}
