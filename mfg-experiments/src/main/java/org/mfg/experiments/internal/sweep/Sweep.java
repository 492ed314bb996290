package org.mfg.experiments.internal.sweep;

import java.util.List;
import java.util.stream.Collectors;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.yaml.Node;

/**
 * A case and what varies in it. Its runs count from 0 here and from 1 for users, and the last key changes fastest.
 *
 * @param forward whether to leave out the inverse problem
 */
public record Sweep(CaseFile base, List<Variation> variations, boolean forward) {
    static final int MOST_RUNS = 1_000_000;

    public Sweep {
        long size = 1;
        for (Variation varied : variations) {
            size *= varied.values().size();
            if (size > MOST_RUNS) {
                throw tooLarge("--vary " + varied.key());
            }
        }
    }

    static Failure tooLarge(String place) {
        return Failure.badInput(place + ": a sweep has at most " + MOST_RUNS + " runs");
    }

    int size() {
        return variations.stream().mapToInt(varied -> varied.values().size()).reduce(1, (a, b) -> a * b);
    }

    List<String> keys() {
        return variations.stream().map(Variation::key).toList();
    }

    /** The name of a run's folder; all have one length, so that they sort. */
    String name(int run) {
        String number = Integer.toString(run + 1);
        return "run-" + "0".repeat(Integer.toString(size()).length() - number.length()) + number;
    }

    /** Which of a key's values a run has. */
    int index(int run, Variation varied) {
        int rest = run;
        for (int i = variations.size() - 1; !variations.get(i).key().equals(varied.key()); i--) {
            rest /= variations.get(i).values().size();
        }
        return rest % varied.values().size();
    }

    String value(int run, Variation varied) {
        return varied.values().get(index(run, varied));
    }

    List<String> values(int run) {
        return variations.stream().map(varied -> value(run, varied)).toList();
    }

    /** A run as messages name it. */
    String describe(int run) {
        return name(run) + " (" + describe(run, variations) + ")";
    }

    String describe(int run, List<Variation> some) {
        return some.stream()
                .map(varied -> varied.key() + "=" + value(run, varied))
                .collect(Collectors.joining(", "));
    }

    CaseFile caseFile(int run) {
        Node root = base.root();
        for (Variation varied : variations) {
            root = varied.apply(root, value(run, varied));
        }
        return new CaseFile(base.name(), base.folder(), root);
    }
}
