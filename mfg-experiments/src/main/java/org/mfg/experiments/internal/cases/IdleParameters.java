package org.mfg.experiments.internal.cases;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mfg.experiments.internal.yaml.Settings;

/** Finds the parameters that nothing reads. A mistyped one in a {@code --set} would otherwise change nothing, in silence. */
final class IdleParameters {
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

    private IdleParameters() {}

    static List<String> warnings(Settings root) {
        Set<String> read = names(root.values()).collect(Collectors.toSet());
        return root.section("model.parameters").values().keySet().stream()
                .filter(name -> !read.contains(name))
                .map(name -> "model.parameters." + name + " is used by no formula")
                .toList();
    }

    private static Stream<String> names(Object value) {
        if (value instanceof Map<?, ?> map) {
            return names(map.values());
        }
        return value instanceof Collection<?> items
                ? items.stream().flatMap(IdleParameters::names)
                : NAME.matcher(String.valueOf(value)).results().map(MatchResult::group);
    }
}
