package org.mfg.experiments.internal.cases;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Plugin;
import org.mfg.experiments.internal.Plugins;
import org.mfg.experiments.internal.Spelling;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.Section;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.experiments.internal.yaml.Shape;
import org.mfg.experiments.internal.yaml.Shapes;

/**
 * A map that names a plugin at {@code selector} and holds its options beside the {@code common} keys. The name alone
 * stands for a map with nothing else.
 */
record PluginChoice<T>(Plugins plugins, Class<T> kind, String selector, String byDefault, List<Section.Key> common)
        implements Shape {

    @Override
    public Object read(Node given) {
        Node node = given instanceof Node.Scalar ? new Node.Mapping(Map.of(selector, given), given.place()) : given;
        if (!(node instanceof Node.Mapping map)) {
            throw Shape.expected("a map with " + selector, node);
        }
        Node named = Optional.ofNullable(node.child(selector))
                .filter(found -> !found.isNull())
                .orElse(null);
        Set<String> names = choices().keySet();
        if (named == null && byDefault.isEmpty()) {
            throw new InvalidInputException(selector, "is required: one of " + String.join(", ", names));
        }
        String name = named == null
                ? byDefault
                : InvalidInputException.under(
                        selector, () -> Shapes.TEXT.read(named).toString());
        Plugin<?, ?> plugin = choices().get(name);
        if (plugin == null) {
            throw new InvalidInputException(
                    selector,
                    "unknown " + Plugins.noun(kind) + " " + Spelling.quote(name) + "; " + Spelling.hint(name, names)
                            + ". If a plugin offers it, add --plugins FOLDER_OF_ITS_JAR");
        }
        return section(plugin, name).read(named != null && named.isSet() ? withoutLeftovers(map, plugin) : map);
    }

    /** A stored case has all of its plugin's defaults filled in, and one that is set in its place would refuse them. */
    private Node withoutLeftovers(Node.Mapping map, Plugin<?, ?> chosen) {
        Map<String, Node> kept = new LinkedHashMap<>(map.entries());
        List<String> own =
                section(chosen, "").keys().stream().map(Section.Key::name).toList();
        for (Plugin<?, ?> other : choices().values()) {
            for (Section.Key key : PluginOptions.keys(other)) {
                Node value = map.child(key.name());
                if (value != null && !own.contains(key.name()) && !value.isSet() && key.isDefault(value)) {
                    kept.remove(key.name());
                }
            }
        }
        kept.keySet().stream()
                .filter(key ->
                        !own.contains(key) && !requireNonNull(kept.get(key)).isSet())
                .findFirst()
                .ifPresent(key -> {
                    throw new InvalidInputException(
                            key,
                            "unknown key for " + chosen.name() + "; to drop it, set the whole section to "
                                    + chosen.name() + ", without ." + selector);
                });
        return new Node.Mapping(kept, map.place());
    }

    /** The plugins, and {@code auto} where that is the default. */
    private Map<String, Plugin<?, ?>> choices() {
        Map<String, Plugin<?, ?>> choices = new TreeMap<>(plugins.of(kind));
        if (CaseSchema.AUTO.equals(byDefault)) {
            choices.putIfAbsent(
                    byDefault,
                    new Plugin<>(
                            kind,
                            byDefault,
                            "chosen from the data with automatic weights, and otherwise gaussian",
                            Plugin.NoOptions.class) {
                        @Override
                        public T create(Plugin.NoOptions options) {
                            throw new IllegalStateException("auto leaves the choice to the data");
                        }
                    });
        }
        return choices;
    }

    private Section section(Plugin<?, ?> plugin, String implied) {
        List<Section.Key> keys = new ArrayList<>();
        keys.add(Section.key(
                selector,
                Shapes.word(plugin.name()),
                implied.isEmpty() ? "" : "'" + implied + "'",
                plugin.description()));
        common.stream().filter(key -> !hasOption(plugin, key.name())).forEach(keys::add);
        keys.addAll(PluginOptions.keys(plugin));
        return new Section(keys);
    }

    /** Whether the plugin chosen by these values has this option. It then hides a common key, which may be younger than the plugin. */
    boolean hides(Settings values, String key) {
        return hasOption(requireNonNull(choices().get(values.text(selector))), key);
    }

    private static boolean hasOption(Plugin<?, ?> plugin, String name) {
        return PluginOptions.keys(plugin).stream().anyMatch(key -> key.name().equals(name));
    }

    @Override
    public Map<String, Object> schema() {
        List<Object> forms = new ArrayList<>();
        forms.add(Settings.map("enum", choices().keySet()));
        choices()
                .forEach((name, plugin) -> forms.add(
                        section(plugin, name.equals(byDefault) ? name : "").schema()));
        return Settings.map("anyOf", forms);
    }

    /** What the chosen plugin makes of values that {@link #read} returned; errors are placed under {@code key}. */
    T create(String key, Object values) {
        return kind.cast(createAny(key, values));
    }

    /** The same where plugins of another kind are listed with this one. */
    Object createAny(String key, Object values) {
        Settings options = Settings.of(values);
        Plugin<?, ?> plugin = requireNonNull(choices().get(options.text(selector)));
        return InvalidInputException.under(key, () -> PluginOptions.create(plugin, options));
    }
}
