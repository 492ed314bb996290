package org.mfg.inverse.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;

/**
 * Looks for the length scale and the roughness of least deviance. The roughness is the nugget as a share of the variance,
 * or 0 for the prior's own nugget. It stands for detail that the kernel is too smooth for, which would otherwise pass for
 * noise and be missing from the error bars.
 */
final class ScaleSearch {
    private static final double STRIDE = 1.4;
    private static final double FINEST_STRIDE = 1.02;
    private static final double LEAST_ROUGHNESS = 1e-6;
    private static final double MOST_ROUGHNESS = 0.11;

    /** The scan of lengths goes on over a hump of the deviance up to this height. */
    private static final double HUMP = 12;

    /** What a nugget must gain. It is small, since error bars that are too narrow are the worse fault. */
    private static final double NUGGET_PRICE = 0.2;

    private static final double RULED_OUT = 2;
    private static final double WORTH_A_MOVE = 0.01;
    private static final int MOST_TURNS = 5;

    private final Fitter fitter;
    private final DoublePredicate allowed;
    private final Map<List<Long>, Trial> tried = new HashMap<>();
    private Trial best;

    @FunctionalInterface
    interface Fitter {
        Regression.Variances fit(double length, double roughness, Regression.Variances start);
    }

    record Trial(double length, double roughness, Regression.Variances variances) {
        double score() {
            return variances.deviance() + (roughness > 0 ? NUGGET_PRICE : 0);
        }
    }

    /** From {@code start}, which need not be fitted yet, over the {@code allowed} lengths. */
    ScaleSearch(Fitter fitter, DoublePredicate allowed, Trial start) {
        this.fitter = fitter;
        this.allowed = allowed;
        best = trial(start.length(), start.roughness(), start.variances());
    }

    /** A {@code wide} search also looks beyond the nearest minimum. */
    Trial run(boolean wide) {
        refineLength();
        if (wide) {
            scanShorterLengths();
            refineLength();
        }
        for (int turn = 0; turn < MOST_TURNS && scanRoughness(); turn++) {
            refineLength();
        }
        return best;
    }

    /** Walks downhill until it has a minimum between two neighbours, then shortens the stride a few times. */
    private void refineLength() {
        double stride = STRIDE;
        while (stride > FINEST_STRIDE) {
            if (!tryLength(best.length() * stride) && !tryLength(best.length() / stride)) {
                stride = Math.cbrt(stride);
            }
        }
    }

    private boolean tryLength(double length) {
        return allowed.test(length) && keep(trial(length, best.roughness(), best.variances()));
    }

    /** A long scale can be a local minimum, at which the fine part of the cost passes for noise. */
    private void scanShorterLengths() {
        Regression.Variances quiet = best.variances().quieter();
        for (double length = best.length() / 2; allowed.test(length); length /= STRIDE) {
            Trial next = trial(length, best.roughness(), quiet);
            if (!keep(next) && next.score() > best.score() + HUMP) {
                return;
            }
        }
    }

    private boolean scanRoughness() {
        Trial from = best;
        boolean moved = keep(trial(from.length(), 0, from.variances()));
        for (double roughness = Math.max(LEAST_ROUGHNESS, from.roughness() / 10);
                roughness < MOST_ROUGHNESS;
                roughness *= Math.sqrt(10)) {
            Trial next = trial(from.length(), roughness, from.variances());
            moved |= keep(next);
            if (roughness > from.roughness() && next.score() > best.score() + RULED_OUT) {
                break;
            }
        }
        return moved;
    }

    private boolean keep(Trial next) {
        boolean better = next.score() < best.score() - WORTH_A_MOVE;
        best = better ? next : best;
        return better;
    }

    private Trial trial(double length, double roughness, Regression.Variances start) {
        return tried.computeIfAbsent(
                List.of(Math.round(1e6 * Math.log(length)), Math.round(1e3 * Math.log(roughness))),
                unused -> new Trial(length, roughness, fitter.fit(length, roughness, start)));
    }
}
