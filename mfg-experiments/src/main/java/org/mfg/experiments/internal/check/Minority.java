package org.mfg.experiments.internal.check;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Goal;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;

/** A game's scales are those of its largest population, against which a tiny one's errors pass. */
record Minority(DiscreteMfgSystem system, State state) {
    /** A population is tiny that has under this share of the game's density. */
    private static final double TINY = 1e-3;

    Optional<String> doubt() {
        Layout layout = system.layout();
        if (layout.populations().size() == 1) {
            return Optional.empty();
        }
        State pure = system.scales().toPure(state);
        double[] residual = system.dimensionless().residual(pure);
        return IntStream.range(0, layout.populations().size())
                .filter(p -> own(pure, residual, p) > Goal.ROUNDED)
                .mapToObj(p -> "the population " + layout.populations().get(p).name()
                        + " is so small beside the others that its residual is still "
                        + Numbers.scientific(own(pure, residual, p))
                        + " of its own scales. Lower solver.tolerance, or count it in smaller units")
                .findFirst();
    }

    private double own(State pure, double[] residual, int p) {
        double density = Vectors.mean(part(pure.density(), p));
        return density < TINY
                ? Vectors.rms(part(residual, system.layout().populations().size() + p)) / density
                : 0;
    }

    private double[] part(double[] all, int block) {
        return Arrays.copyOfRange(
                all, system.layout().start(block, 0), system.layout().start(block + 1, 0));
    }
}
