package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;

/**
 * Looks for one kernel's length scale and roughness of least deviance. The roughness is the nugget as a share of the
 * variance, or 0 for the prior's own nugget. It stands for detail that the kernel is too smooth for, which would
 * otherwise pass for noise and be missing from the error bars.
 */
final class ScaleSearch {
    private static final double STRIDE = 1.3;
    private static final double LEAST_ROUGHNESS = 1e-6;
    private static final double MOST_ROUGHNESS = 0.11;

    /** The scan of lengths goes on over a hump of the deviance up to this height. */
    private static final double HUMP = 12;

    /** What a nugget must gain. It is small, since error bars that are too narrow are the worse fault. */
    private static final double NUGGET_PRICE = 0.6;

    private static final double RULED_OUT = 2;

    private static final int MOST_TURNS = 3;

    private final Fitter fitter;
    private final DoublePredicate allowed;
    private final double worth;
    private final Map<List<Long>, Trial> tried = new HashMap<>();
    private Trial best;

    @FunctionalInterface
    interface Fitter {
        Regression.Variances fit(double length, double roughness, double[] start);
    }

    record Trial(double length, double roughness, Regression.Variances variances) {
        double score() {
            return variances.deviance() + (roughness > 0 ? NUGGET_PRICE : 0);
        }
    }

    /** From {@code start}, which need not be fitted yet, over the {@code allowed} lengths, by moves that gain {@code worth}. */
    ScaleSearch(Fitter fitter, DoublePredicate allowed, double worth, Trial start) {
        this.worth = worth;
        this.fitter = fitter;
        this.allowed = allowed;
        best = trial(start.length(), start.roughness(), start);
    }

    Trial best() {
        return best;
    }

    /** The least score that was found without a nugget. */
    double smoothScore() {
        return tried.values().stream()
                .filter(trial -> trial.roughness() == 0)
                .mapToDouble(Trial::score)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Walks downhill until it has a minimum between two neighbours, and then tries the parabola's. */
    void refineLength() {
        Trial from;
        double above;
        double below;
        do {
            from = best;
            above = tryLength(from.length() * STRIDE);
            below = best.equals(from) ? tryLength(from.length() / STRIDE) : Double.NaN;
        } while (!best.equals(from));
        double bend = above + below - 2 * from.score();
        double strides = (below - above) / (2 * bend);
        if (Math.abs(strides) < 1 && bend * strides * strides / 2 > worth) {
            tryLength(from.length() * Math.pow(STRIDE, strides));
        }
    }

    /** Its score; NaN if it is not allowed. */
    private double tryLength(double length) {
        if (!allowed.test(length)) {
            return Double.NaN;
        }
        Trial next = trial(length, best.roughness(), best);
        keep(next);
        return next.score();
    }

    /** A long scale can be a local minimum, at which the fine part of the cost passes for noise. */
    void scanShorterLengths(UnaryOperator<Trial> quieter) {
        Trial quiet = quieter.apply(best);
        for (double length = best.length() / 2; allowed.test(length); length /= STRIDE * STRIDE) {
            Trial next = trial(length, best.roughness(), quiet);
            if (!keep(next) && next.score() > best.score() + HUMP) {
                break;
            }
        }
        refineLength();
    }

    void refineRoughness() {
        for (int turn = 0; turn < MOST_TURNS && scanRoughness(); turn++) {
            refineLength();
        }
    }

    private boolean scanRoughness() {
        Trial from = best;
        boolean moved = keep(trial(from.length(), 0, from));
        for (double roughness = Math.max(LEAST_ROUGHNESS, from.roughness() / 10);
                roughness < MOST_ROUGHNESS;
                roughness *= Math.sqrt(10)) {
            Trial next = trial(from.length(), roughness, from);
            moved |= keep(next);
            if (roughness > from.roughness() && next.score() > best.score() + RULED_OUT) {
                break;
            }
        }
        return moved;
    }

    /** The best trial, and those at this stride on either side of it, as far as the first whose score passes {@code most}. */
    List<Trial> near(double most, double stride) {
        List<Trial> trials = new ArrayList<>(List.of(best));
        for (double factor : new double[] {stride, 1 / stride}) {
            Trial last = best;
            while (last.score() < most && allowed.test(factor * last.length())) {
                last = trial(factor * last.length(), last.roughness(), last);
                trials.add(last);
            }
        }
        return trials;
    }

    private boolean keep(Trial next) {
        boolean better = next.score() < best.score() - worth;
        best = better ? next : best;
        return better;
    }

    private Trial trial(double length, double roughness, Trial start) {
        return tried.computeIfAbsent(
                List.of(Math.round(1e6 * Math.log(length)), Math.round(1e3 * Math.log(roughness))),
                unused -> new Trial(
                        length,
                        roughness,
                        fitter.fit(length, roughness, start.variances().values())));
    }
}
