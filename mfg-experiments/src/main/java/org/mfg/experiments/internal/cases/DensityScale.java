package org.mfg.experiments.internal.cases;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/** Notices density data that cannot have mass 1, such as raw counts. */
final class DensityScale {
    /** Sensors may favour a crowd or its absence, so the mean over them may miss the true one by this factor. */
    private static final double UNEVEN = 5;

    private static final double NOISY_MASS = 1.3;

    private DensityScale() {}

    static Optional<String> doubt(Layout layout, Measurements data, double scale) {
        Grid grid = layout.grid();
        double mass = Vectors.mean(data.values()) * grid.size() * grid.cellVolume();
        if (mass < UNEVEN && mass > 1 / UNEVEN && massSeen(layout, data) < NOISY_MASS) {
            return Optional.empty();
        }
        String remedy =
                mass > 0 ? "add 'scale: " + Numbers.digits(scale / mass, 3) + "' beside 'file'" : "check their sign";
        return Optional.of(
                "the values suggest a total mass near " + Numbers.digits(mass, 3) + ", but a density has mass 1."
                        + " For raw counts, scale is 1 / (people in all x the volume that one count covers); if the points are"
                        + " evenly spread, " + remedy);
    }

    /** The most mass that the measured cells alone hold at one time. */
    private static double massSeen(Layout layout, Measurements data) {
        Grid grid = layout.grid();
        Map<List<Long>, DoubleSummaryStatistics> cells = new HashMap<>();
        for (int i = 0; i < data.values().length; i++) {
            double[] point = data.points()[i];
            List<Long> cell = new ArrayList<>();
            cell.add(layout.isStationary() ? 0 : Math.round(point[grid.dimension()] / layout.timeStep()));
            for (int a = 0; a < grid.dimension(); a++) {
                cell.add(Math.round(grid.axis(a).index(point[a])) % grid.axis(a).points());
            }
            cells.computeIfAbsent(cell, unused -> new DoubleSummaryStatistics()).accept(data.values()[i]);
        }
        Map<Long, Double> byTime = new HashMap<>();
        cells.forEach(
                (cell, values) -> byTime.merge(cell.get(0), values.getAverage() * grid.cellVolume(), Double::sum));
        return Collections.max(byTime.values());
    }
}
