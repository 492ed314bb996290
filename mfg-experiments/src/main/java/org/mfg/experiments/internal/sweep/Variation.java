package org.mfg.experiments.internal.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Spelling;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.Shapes;
import org.mfg.experiments.internal.yaml.YamlReader;

/**
 * One {@code --vary}: a key and the values that it takes.
 *
 * @param values YAML as it was typed, with ranges spelled out
 */
public record Variation(String key, List<String> values) {
    private static final Pattern RANGE = Pattern.compile("(-?\\d{1,18}) *\\.\\. *(-?\\d{1,18})");
    private static final Pattern LIKE_A_RANGE = Pattern.compile("-?\\d[-+.e\\d]* *\\.\\. *-?\\d[-+.e\\d]*");
    private static final Set<String> SEEDS = Set.of("seed", "start.random");

    /** Reads each {@code key.path=a,b,c}. They are applied in turn after the {@code settings}, and may undo none. */
    public static List<Variation> parse(List<String> flags, List<String> settings) {
        List<Variation> variations = new ArrayList<>();
        for (String flag : flags) {
            Variation later = parse(flag);
            settings.forEach(setting -> later.requireToKeep("--set", CaseFile.keyOf(setting)));
            variations.forEach(earlier -> later.requireToKeep("--vary", earlier.key()));
            variations.add(later);
        }
        return List.copyOf(variations);
    }

    private static Variation parse(String flag) {
        String place = "--vary " + Spelling.quote(flag);
        String key = CaseFile.keyOf(flag);
        if (!CaseFile.isKey(key)) {
            throw Failure.badInput(place + ": expected key.path=a,b,c");
        }
        List<String> values = new ArrayList<>();
        for (String item : Commas.split(flag.substring(flag.indexOf('=') + 1), place)) {
            values.addAll(spelledOut(item, Sweep.MOST_RUNS - values.size(), place));
        }
        Set<String> seen = new HashSet<>();
        for (String value : values) {
            if (!seen.add(value)) {
                throw Failure.badInput(place + ": the value " + Spelling.quote(value) + " is repeated");
            }
        }
        return new Variation(key, List.copyOf(values));
    }

    private static List<String> spelledOut(String item, int room, String place) {
        if (item.isEmpty()) {
            throw Failure.badInput(place + ": a value is empty; write null to leave the key out");
        }
        if (!LIKE_A_RANGE.matcher(item).matches()) {
            return List.of(item);
        }
        Matcher range = RANGE.matcher(item);
        if (!range.matches() || Long.parseLong(range.group(1)) > Long.parseLong(range.group(2))) {
            throw Failure.badInput(place + ": a range counts up in whole numbers, as in 1..100; list other values");
        }
        long first = Long.parseLong(range.group(1));
        long last = Long.parseLong(range.group(2));
        if (last - first >= room) {
            throw Sweep.tooLarge(place);
        }
        return LongStream.rangeClosed(first, last).mapToObj(Long::toString).toList();
    }

    private void requireToKeep(String flag, String earlierKey) {
        if (Collections.indexOfSubList(Node.path(earlierKey), Node.path(key)) == 0) {
            throw Failure.badInput("--vary " + key + " would replace what " + flag + " " + earlierKey + " gives");
        }
    }

    /** Whether its values are amounts, which a line may join: numbers, or lists of them such as a grid's points. */
    boolean isAmount() {
        return values.stream()
                .flatMap(value -> Stream.of(value.replaceAll("^\\[|]$", "").split(",", -1)))
                .allMatch(item -> Shapes.isDecimal(item.strip()));
    }

    /** Whether its runs differ only by chance, so that they are repeats of one experiment. */
    boolean isSeed() {
        return SEEDS.contains(key);
    }

    /** The case with one of the values; errors in it will name this flag. */
    Node apply(Node root, String value) {
        return root.with(Node.path(key), YamlReader.value(value, "--vary " + Spelling.quote(key + "=" + value)));
    }
}
