package org.mfg.experiments.internal.paper;

import java.util.List;
import java.util.Locale;
import org.mfg.core.internal.Numbers;

/** A number of a run's summary that the comparison shows. */
enum Measure {
    LAMBDA("lambda", "λ", "lambda"),
    ERROR_M("error-m", "error of m", "inverse.errors.m"),
    ERROR_U("error-u", "error of u", "inverse.errors.u"),
    ERROR_V("error-V", "error of V", "inverse.errors.V"),
    ERROR_LAMBDA("error-lambda", "error of λ", "inverse.errors.lambda"),
    ITERATIONS("iterations", "iterations", "inverse.iterations"),
    SECONDS("seconds", "seconds", "seconds");

    static final List<Measure> FIELD_ERRORS = List.of(ERROR_M, ERROR_U, ERROR_V);

    final String id;
    final String label;
    final String summaryKey;

    Measure(String id, String label, String summaryKey) {
        this.id = id;
        this.label = label;
        this.summaryKey = summaryKey;
    }

    String format(double value) {
        return switch (this) {
            case LAMBDA -> String.format(Locale.ROOT, "%.12g", value);
            case ITERATIONS -> Numbers.brief(value);
            case SECONDS -> String.format(Locale.ROOT, "%.2f", value);
            default -> Numbers.scientific(value);
        };
    }

    /** With fewer digits, for the ends of a range. */
    String brief(double value) {
        return switch (this) {
            case LAMBDA, ITERATIONS -> Numbers.brief(value);
            case SECONDS -> format(value);
            default -> String.format(Locale.ROOT, "%.1e", value);
        };
    }
}
