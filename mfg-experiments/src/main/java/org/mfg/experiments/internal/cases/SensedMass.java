package org.mfg.experiments.internal.cases;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Sides;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;

/**
 * The mass that density values show if each sensor stands for the ground nearest to it.
 *
 * @param error its standard error, from the differences between neighbouring sensors
 */
record SensedMass(double total, double error) {
    private static final int FEWEST_SENSORS = 8;

    /** The least worth of the sensors, as a share of that of as many evenly spread ones. Random places have about 0.7. */
    private static final double SPREAD = 0.45;

    /** Empty unless the sensors are spread over the whole domain. */
    static Optional<SensedMass> of(Grid grid, Measurements data) {
        double[] means = new double[grid.size()];
        int[] rows = new int[grid.size()];
        for (int i = 0; i < data.values().length; i++) {
            double[] point = data.points()[i];
            int node = grid.node(IntStream.range(0, grid.dimension())
                    .map(a -> (int) Math.round(grid.axis(a).index(point[a])))
                    .toArray());
            // A sensor on the very face of a wall may round into it.
            if (node >= 0) {
                rows[node]++;
                means[node] += (data.values()[i] - means[node]) / rows[node];
            }
        }
        int[] sensors =
                IntStream.range(0, grid.size()).filter(node -> rows[node] > 0).toArray();
        if (sensors.length < FEWEST_SENSORS) {
            return Optional.empty();
        }
        int[] nearest = nearest(grid, sensors);
        double[] ground = new double[grid.size()];
        IntStream.of(nearest).forEach(sensor -> ground[sensor] += grid.cellVolume());
        double worth = Math.pow(grid.size() * grid.cellVolume(), 2) / Vectors.dot(ground, ground);
        double[] doubt = steepest(grid, nearest, means);
        Vectors.multiply(ground, doubt, doubt);
        return Optional.of(new SensedMass(Vectors.dot(ground, means), Vectors.norm(doubt) / 2))
                .filter(unused -> worth >= SPREAD * sensors.length);
    }

    /** For each node, by the way round any walls. */
    private static int[] nearest(Grid grid, int[] sensors) {
        int[] nearest = new int[grid.size()];
        Arrays.fill(nearest, -1);
        Deque<Integer> front = new ArrayDeque<>();
        for (int sensor : sensors) {
            nearest[sensor] = sensor;
            front.add(sensor);
        }
        while (!front.isEmpty()) {
            int node = front.remove();
            for (int next : neighbours(grid, node)) {
                if (nearest[next] < 0) {
                    nearest[next] = nearest[node];
                    front.add(next);
                }
            }
        }
        return nearest;
    }

    /** At each sensor, the largest difference from one whose ground borders on its own. */
    private static double[] steepest(Grid grid, int[] nearest, double[] means) {
        double[] steepest = new double[nearest.length];
        for (int node = 0; node < nearest.length; node++) {
            int own = nearest[node];
            for (int next : neighbours(grid, node)) {
                steepest[own] = Math.max(steepest[own], Math.abs(means[own] - means[nearest[next]]));
            }
        }
        return steepest;
    }

    private static int[] neighbours(Grid grid, int node) {
        int[] all = new int[2 * grid.dimension()];
        Arrays.setAll(all, face -> Sides.across(grid, node, face));
        return all;
    }
}
