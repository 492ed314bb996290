package org.mfg.experiments.internal.cases;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mfg.core.InvalidInputException;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.Spelling;
import org.mfg.experiments.internal.yaml.Settings;

/** How a case's formulas read its parameters. It only warns, since a plugin may read one that no formula names. */
final class ParameterUse {
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

    private ParameterUse() {}

    /** A mistyped parameter in a {@code --set} would otherwise change nothing, in silence. */
    static List<String> idle(Settings root) {
        Set<String> read = texts(root.values()).flatMap(ParameterUse::names).collect(Collectors.toSet());
        return Stream.concat(Stream.of(""), Cases.populations(root).stream())
                .flatMap(owner -> {
                    String key = (owner.isEmpty() ? "model" : "populations." + owner) + ".parameters";
                    return root.find(key).stream()
                            .flatMap(own -> Settings.of(own).values().keySet().stream())
                            .filter(name -> !read.contains(name) && !read.contains(name + "_" + owner))
                            .map(name -> key + "." + name + " is used by no formula");
                })
                .toList();
    }

    /** The populations whose formulas read a parameter; none if the grid or an aggregate does too. */
    static List<String> soleReaders(Settings root, String parameter) {
        Predicate<Object> reads =
                part -> texts(part).flatMap(ParameterUse::names).anyMatch(parameter::equals);
        return Stream.of("grid", "aggregates")
                        .flatMap(key -> root.find(key).stream())
                        .anyMatch(reads)
                ? List.of()
                : Cases.models(root).entrySet().stream()
                        .filter(model -> !model.getKey().isEmpty()
                                && reads.test(model.getValue().values()))
                        .map(Map.Entry::getKey)
                        .toList();
    }

    /** Why a fit cannot find this unknown among the game's parameters, if the formulas show it. */
    static Optional<String> doubt(Settings root, String unknown, Set<String> parameters) {
        List<String> texts = Stream.of("model", "populations", "aggregates")
                .flatMap(key -> root.find(key).stream())
                .flatMap(ParameterUse::texts)
                .toList();
        List<String> spellings = Stream.concat(Stream.of(unknown), Cases.owners(root, unknown).values().stream())
                .toList();
        List<String> readers = texts.stream()
                .filter(text -> names(text).anyMatch(spellings::contains))
                .toList();
        if (readers.isEmpty()) {
            Set<String> used = new TreeSet<>(parameters);
            used.retainAll(texts.stream().flatMap(ParameterUse::names).toList());
            return Optional.of(
                    "no formula uses it, so the data cannot tell its value; " + Spelling.hint(unknown, used));
        }
        return Optional.of("it stands only in conditions, which have no slope for a fit to follow; write x > " + unknown
                        + " as (1 + tanh((x - " + unknown + ")/width))/2, with a width of about a cell")
                .filter(unused -> readers.stream().allMatch(text -> isFlat(text, spellings)));
    }

    private static boolean isFlat(String text, List<String> variables) {
        try {
            Formula formula = Formula.parse(text);
            return variables.stream()
                    .map(formula::derivative)
                    .allMatch(slope -> slope.variables().isEmpty() && slope.value(Map.of()) == 0);
        } catch (InvalidInputException e) {
            // Not a formula, so a plugin's own business.
            return false;
        }
    }

    private static Stream<String> texts(Object value) {
        if (value instanceof Map<?, ?> map) {
            return texts(map.values());
        }
        return value instanceof Collection<?> items
                ? items.stream().flatMap(ParameterUse::texts)
                : Stream.of(String.valueOf(value));
    }

    private static Stream<String> names(String text) {
        return NAME.matcher(text).results().map(MatchResult::group);
    }
}
