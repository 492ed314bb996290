package org.mfg.inverse.internal.evidence;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mfg.core.Observer;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.internal.evidence.Sections.Trial;

/** The way of one unknown out from a minimum, each trial starting from the one before. */
record Walk(Sections sections, int index, Pace pace, Observer observer) {
    /** The trials on one side that the data do not rule out. It sets out along a {@code ridge} of the unknowns. */
    List<Trial> along(double[] ridge, int sign, double error) {
        List<Trial> kept = new ArrayList<>();
        Trial last = sections.minimum();
        double centre = last.parameters()[index];
        double[] heading = ridge;
        double distance = pace.first(error);
        boolean falling = false;
        for (int count = 0; count < pace.trials() && !observer.stopRequested(); count++) {
            double[] from = last.parameters();
            double here = last.rise();
            double[] values = sections.moved(from, heading, index, centre + sign * distance - from[index]);
            double step = values[index] - from[index];
            double reached = Math.abs(values[index] - centre);
            Optional<Trial> next =
                    pace.isWorth(step, reached) ? sections.across(last, values, index) : Optional.empty();
            if (falling
                    && pace.crossesRidges()
                    && next.filter(trial -> trial.rise() > here).isPresent()) {
                sections.bottom(last).filter(Trial::isPlausible).ifPresent(kept::add);
            }
            if (next.isEmpty() || pace.ends(here, next.get().rise())) {
                break;
            }
            last = next.get();
            next.filter(Trial::isPlausible).ifPresent(kept::add);
            falling = last.rise() < here;
            heading = Vectors.times(1 / step, Vectors.plus(last.parameters(), -1, from));
            distance = pace.next(reached, last.rise());
        }
        return kept;
    }
}
