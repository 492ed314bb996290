package org.mfg.experiments.internal.yaml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Spelling;

/** A YAML value that remembers where it was written. Immutable. */
public sealed interface Node {
    /** The file and line, or the flag, that it came from. */
    String place();

    /** {@code plain} is false for quoted text, which is never null or a boolean. */
    record Scalar(String text, boolean plain, String place) implements Node {}

    record Sequence(List<Node> items, String place) implements Node {}

    record Mapping(Map<String, Node> entries, String place) implements Node {}

    /** The flag that changes a value, which begins that value's place. */
    String SET = "--set";

    /** Whether that flag gave it, or some part of it. */
    default boolean isSet() {
        return place().startsWith(SET + " ")
                || (this instanceof Mapping m && m.entries().values().stream().anyMatch(Node::isSet))
                || (this instanceof Sequence s && s.items().stream().anyMatch(Node::isSet));
    }

    default boolean isNull() {
        return this instanceof Scalar s
                && s.plain()
                && List.of("", "~", "null", "Null", "NULL").contains(s.text());
    }

    default Node at(String where) {
        if (this instanceof Scalar s) {
            return new Scalar(s.text(), s.plain(), where);
        }
        return this instanceof Sequence s
                ? new Sequence(s.items(), where)
                : new Mapping(((Mapping) this).entries(), where);
    }

    /** The steps of a key such as {@code model.coupling[0].formula}. */
    static List<String> path(String key) {
        return Stream.of(key.split("[.\\[\\]]", -1))
                .filter(step -> !step.isEmpty())
                .toList();
    }

    /** Where {@code key} was written or, if it was not, the nearest key above it. */
    default String placeOf(String key) {
        Node node = this;
        for (String step : path(key)) {
            Node next = node.child(step);
            if (next == null) {
                break;
            }
            node = next;
        }
        return node.place();
    }

    default @Nullable Node child(String step) {
        if (this instanceof Sequence s
                && step.matches("\\d{1,9}")
                && Integer.parseInt(step) < s.items().size()) {
            return s.items().get(Integer.parseInt(step));
        }
        return this instanceof Mapping m ? m.entries().get(step) : null;
    }

    /** A copy with the whole value at {@code path} replaced. */
    default Node with(List<String> path, Node value) {
        if (path.isEmpty()) {
            return value;
        }
        String step = path.get(0);
        Node child = child(step);
        Node changed = (child == null ? new Mapping(Map.of(), value.place()) : child)
                .with(path.subList(1, path.size()), value);
        if (this instanceof Sequence s) {
            if (child == null) {
                throw Failure.badInput(value.place() + ": the list has no item " + Spelling.quote(step) + "; its "
                        + s.items().size() + " items count from 0");
            }
            List<Node> items = new ArrayList<>(s.items());
            items.set(Integer.parseInt(step), changed);
            return new Sequence(items, place());
        }
        Map<String, Node> entries = new LinkedHashMap<>(this instanceof Mapping m ? m.entries() : Map.of());
        entries.put(step, changed);
        return new Mapping(entries, this instanceof Mapping ? place() : value.place());
    }
}
