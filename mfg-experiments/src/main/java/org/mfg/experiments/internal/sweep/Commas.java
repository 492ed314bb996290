package org.mfg.experiments.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import org.mfg.experiments.internal.Failure;

/** Splits a list of YAML values and formulas at the commas that belong to none of them. */
final class Commas {
    private static final String OPENING = "[{(";
    private static final String CLOSING = "]})";

    private Commas() {}

    /** The items without the space around them; {@code place} starts an error's message. */
    static List<String> split(String text, String place) {
        List<String> items = new ArrayList<>();
        StringBuilder awaited = new StringBuilder();
        int start = 0;
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            if (opensQuote(text, at)) {
                at = closingQuote(text, at, place);
            } else if (OPENING.indexOf(c) >= 0) {
                awaited.append(CLOSING.charAt(OPENING.indexOf(c)));
            } else if (CLOSING.indexOf(c) >= 0) {
                if (awaited.isEmpty() || awaited.charAt(awaited.length() - 1) != c) {
                    throw Failure.badInput(place + ": the " + c + " closes nothing");
                }
                awaited.setLength(awaited.length() - 1);
            } else if (c == ',' && awaited.isEmpty()) {
                items.add(text.substring(start, at).strip());
                start = at + 1;
            }
            at++;
        }
        if (!awaited.isEmpty()) {
            throw Failure.badInput(place + ": a closing " + awaited.charAt(awaited.length() - 1) + " is missing");
        }
        items.add(text.substring(start).strip());
        return items;
    }

    /** As in YAML, a quote within a word, such as a file's name, is a letter like any other. */
    private static boolean opensQuote(String text, int at) {
        if (text.charAt(at) != '"' && text.charAt(at) != '\'') {
            return false;
        }
        String before = text.substring(0, at).stripTrailing();
        return before.isEmpty() || "[{,:".indexOf(before.charAt(before.length() - 1)) >= 0;
    }

    private static int closingQuote(String text, int opening, String place) {
        char quote = text.charAt(opening);
        String escape = quote == '"' ? "\\" : "''";
        int at = opening + 1;
        while (at < text.length()) {
            if (text.startsWith(escape, at)) {
                at += 2;
            } else if (text.charAt(at) == quote) {
                return at;
            } else {
                at++;
            }
        }
        throw Failure.badInput(place + ": a closing " + quote + " is missing");
    }
}
