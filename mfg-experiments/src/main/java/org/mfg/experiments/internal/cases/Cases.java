package org.mfg.experiments.internal.cases;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.Settings;

/** What a case's keys say of its kind. */
public final class Cases {
    private Cases() {}

    /** Their names; none in a case with only a model. */
    public static List<String> populations(Settings root) {
        List<String> names = root.find("populations")
                .map(all -> List.copyOf(Settings.of(all).values().keySet()))
                .orElse(List.of());
        if (names.isEmpty() && root.has("populations")) {
            throw new InvalidInputException("populations", "names none; remove the key, or add one");
        }
        return names;
    }

    /** The keys of each population: the model's, replaced by its own. A lone one has the name "". */
    public static Map<String, Settings> models(Settings root) {
        Map<String, Settings> models = new LinkedHashMap<>();
        for (String name : root.has("populations") ? populations(root) : List.of("")) {
            Map<String, Object> keys = new LinkedHashMap<>(root.section("model").values());
            root.find("populations." + name)
                    .ifPresent(own -> keys.putAll(Settings.of(own).values()));
            models.put(name, new Settings(keys));
        }
        return models;
    }

    /** The populations that a parameter such as {@code speed_fast} may belong to, each with the name that it has there. */
    static Map<String, String> owners(Settings root, String parameter) {
        return populations(root).stream()
                .filter(own -> parameter.endsWith("_" + own))
                .collect(Collectors.toMap(
                        own -> own, own -> parameter.substring(0, parameter.length() - own.length() - 1)));
    }

    public static boolean recoversCost(Settings root) {
        return root.has("inverse") && !root.find("inverse.recover-cost").equals(Optional.of(false));
    }

    /** Whether densities are in people a volume. A total mass of 1 or less is a share, as is one that is not given; one that is fitted is not. */
    static boolean countsPeople(Settings root, Layout layout) {
        Collection<Settings> models = models(root).values();
        return fitsMass(root)
                || models.stream()
                        .anyMatch(keys ->
                                keys.has("entrances") && !keys.list("entrances").isEmpty())
                || (models.stream().anyMatch(keys -> keys.has("mass")) && layout.totalMass() > 1 + 1e-9);
    }

    /** Whether some population's mass is a formula in an unknown. */
    static boolean fitsMass(Settings root) {
        return root.section("inverse.unknowns").values().keySet().stream()
                .anyMatch(unknown -> models(root).entrySet().stream()
                        .anyMatch(model -> List.of(String.valueOf(
                                                model.getValue().find("mass").orElse(""))
                                        .split("\\W+", -1))
                                .contains(owners(root, unknown).getOrDefault(model.getKey(), unknown))));
    }

    /** Whether the model of an inverse case is the truth, against which errors are measured. */
    static boolean hasTruth(Settings root) {
        return recoversCost(root) ? root.has("model.cost") : root.has("inverse.density-data.sample");
    }

    /** The whole key at which a population's key is written: in its own section, or else under model. */
    static String key(Settings root, String section, String name) {
        return (root.has(section + "." + name) ? section : "model") + "." + name;
    }

    /** Those of a list that may be absent, by their whole keys. */
    static Map<String, Settings> items(Settings root, String key) {
        Map<String, Settings> items = new LinkedHashMap<>();
        for (Object item : root.has(key) ? root.list(key) : List.of()) {
            items.put(key + "[" + items.size() + "]", Settings.of(item));
        }
        return items;
    }

    /** One without a name is known by its place in the list. */
    static String exitName(String key, Settings exit) {
        List<String> path = Node.path(key);
        return exit.find("name")
                .orElse("exit" + (Integer.parseInt(path.get(path.size() - 1)) + 1))
                .toString();
    }
}
