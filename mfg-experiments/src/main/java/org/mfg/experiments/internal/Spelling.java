package org.mfg.experiments.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggestions for a name that was not recognized. */
public final class Spelling {
    private static final int LONGEST = 60;

    private Spelling() {}

    /** "did you mean ...?" if a known name is close, and the known names in any case. */
    public static String hint(String given, Collection<String> known) {
        String word = given.substring(0, Math.min(given.length(), LONGEST)).toLowerCase(Locale.ROOT);
        String nearest = known.stream()
                .min(Comparator.comparingInt(name -> distance(word, name)))
                .filter(name -> distance(word, name) <= Math.max(2, name.length() / 2))
                .or(() -> known.stream()
                        .filter(name -> name.contains(word) || word.contains(name))
                        .findFirst())
                .map(name -> "did you mean '" + name + "'? ")
                .orElse("");
        return nearest + "(known: " + (known.isEmpty() ? "none" : String.join(", ", known)) + ")";
    }

    /** Users' text in a message: in quotes, on one line, and not too long. */
    public static String quote(String text) {
        String shown = text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
