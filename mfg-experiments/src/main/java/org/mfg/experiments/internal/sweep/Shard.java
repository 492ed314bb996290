package org.mfg.experiments.internal.sweep;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Spelling;

/** Every {@code count}-th run of a sweep, so that each shard gets its share of the slow ones. It counts from 1. */
public record Shard(int number, int count) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

    /** Reads {@code I/N}. */
    public static Shard parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (form.matches()) {
            Shard shard = new Shard(Integer.parseInt(form.group(1)), Integer.parseInt(form.group(2)));
            if (shard.number >= 1 && shard.number <= shard.count) {
                return shard;
            }
        }
        throw Failure.badInput("--shard " + Spelling.quote(text) + ": expected I/N with I from 1 to N, as in 1/4");
    }

    boolean has(int run) {
        return run % count == number - 1;
    }
}
