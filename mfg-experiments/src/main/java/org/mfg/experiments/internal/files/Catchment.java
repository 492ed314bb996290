package org.mfg.experiments.internal.files;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.inverse.Measurements;

/** The floor from which each node draws its individuals. Along a wall that is more or less than a cell, which a fit would take for a cost. */
public record Catchment(Grid grid, FloorPlan plan) {
    /** A Fibonacci lattice, which measures a strip along either axis to one part in its number of points. */
    private static final int POINTS = 233;

    private static final int STRIDE = 144;

    /** Just short of a cell's side, so that a wall on it does not count. */
    private static final double CORNER = 0.499;

    /** A share of the floor by which the grid's may differ unremarked. */
    private static final double SAME = 0.01;

    /** The game's mass is spread over the grid's floor, and measured densities over the plan's. */
    public Optional<String> mismatch() {
        double ofPlan = DoubleStream.of(areas()).sum();
        double ofGrid = grid.size() * grid.cellVolume();
        return Optional.of(
                        "the free cells have an area of " + Numbers.digits(ofGrid, 3) + " and the floor plan one of "
                                + Numbers.digits(ofPlan, 3) + ", so a crowd that fills it is "
                                + Numbers.digits(100 * Math.abs(ofPlan / ofGrid - 1), 2)
                                + "% " + (ofPlan > ofGrid ? "denser" : "thinner")
                                + " in the game than in these data, which the fit takes for a cost; choose cells that fit the plan better")
                .filter(unused -> Math.abs(ofPlan / ofGrid - 1) > SAME);
    }

    /** The counts of all free cells, once or several times over, with these areas as their volumes. */
    Measurements of(Measurements cells) {
        double[] areas = areas();
        int count = cells.values().length;
        return Measurements.counts(
                        cells.points(),
                        cells.values(),
                        IntStream.range(0, count)
                                .mapToDouble(i -> areas[i % areas.length])
                                .toArray())
                .named(cells::name)
                .ofPopulations(
                        IntStream.range(0, count).mapToObj(cells::population).toList());
    }

    private double[] areas() {
        Placement placement = new Placement(Layout.stationary(grid), Optional.of(plan));
        double[] points = new double[grid.size()];
        for (int i = 0; i < grid.axis(0).points(); i++) {
            for (int j = 0; j < grid.axis(1).points(); j++) {
                int node = grid.node(i, j);
                int corners = corners(i, j);
                if (node >= 0 && corners == 4) {
                    points[node] += POINTS;
                } else if (node >= 0 || (corners > 0 && !holds(place(i, j)))) {
                    sample(i, j, placement, points);
                }
            }
        }
        // Every free node lies in the plan, however thin a sliver that is.
        return IntStream.range(0, points.length)
                .mapToDouble(node -> Math.max(1, points[node]) / POINTS * grid.cellVolume())
                .toArray();
    }

    private int corners(int i, int j) {
        return (int) IntStream.range(0, 4)
                .filter(c -> holds(place(i + (c < 2 ? CORNER : -CORNER), j + (c % 2 == 0 ? CORNER : -CORNER))))
                .count();
    }

    private void sample(int i, int j, Placement placement, double[] points) {
        for (int k = 0; k < POINTS; k++) {
            double[] place = place(i + (k + 0.5) / POINTS - 0.5, j + (k * STRIDE % POINTS + 0.5) / POINTS - 0.5);
            if (holds(place)) {
                double[] placed = placement.placed(place);
                int across = (int) Math.round(grid.axis(0).index(placed[0]));
                int up = (int) Math.round(grid.axis(1).index(placed[1]));
                // Floor that is far from every free node lies under an obstacle, where nobody is.
                if (isBeside(0, i, across) && isBeside(1, j, up) && grid.node(across, up) >= 0) {
                    points[grid.node(across, up)]++;
                }
            }
        }
    }

    private boolean isBeside(int axis, int index, int other) {
        int apart = Math.abs(index - other);
        return apart <= 1
                || (grid.axis(axis).isPeriodic() && apart >= grid.axis(axis).points() - 1);
    }

    private boolean holds(double[] place) {
        return plan.contains(place[0], place[1]);
    }

    private double[] place(double i, double j) {
        return new double[] {coordinate(grid.axis(0), i), coordinate(grid.axis(1), j)};
    }

    private static double coordinate(Axis axis, double index) {
        return axis.coordinate(0) + (axis.isPeriodic() && index < 0 ? index + axis.points() : index) * axis.spacing();
    }
}
