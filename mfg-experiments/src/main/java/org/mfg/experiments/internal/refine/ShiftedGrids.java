package org.mfg.experiments.internal.refine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Status;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.cases.CaseLoader;
import org.mfg.experiments.internal.run.Outcome;

/** The finest grid with its nodes shifted by a third and two thirds of a cell, against a {@link Huddle} that has not spread since the grid before. */
record ShiftedGrids(CaseLoader loader, CaseFile finest, List<Huddle> before, List<Huddle> huddles) {
    /** Widens the errors by what these grids change; false if one of them was not solved. {@code solve} takes a run's name. */
    boolean widen(Map<String, Limit> limits, BiFunction<String, Case, Outcome> solve) {
        List<Map<String, Headlines.Sized>> found = new ArrayList<>();
        for (CaseFile file : files()) {
            Case loaded = loader.load(file);
            Outcome outcome = solve.apply("shifted-" + (found.size() + 1), loaded);
            if (outcome.status() != Status.CONVERGED) {
                return false;
            }
            found.add(Headlines.of(loaded.system().layout(), loaded.system().scales(), outcome));
        }
        if (!found.isEmpty()) {
            limits.replaceAll((name, limit) -> limit.shaken(found.stream()
                    .filter(level -> level.containsKey(name))
                    .mapToDouble(level -> requireNonNull(level.get(name)).value())
                    .toArray()));
        }
        return true;
    }

    /** A periodic axis is simply turned. */
    private List<CaseFile> files() {
        Grid grid = loader.load(finest).system().layout().grid();
        int[] moved = IntStream.range(0, grid.dimension())
                .filter(a -> huddles.get(a).stays(before.get(a)))
                .toArray();
        return DoubleStream.of(1.0 / 3, 2.0 / 3)
                .filter(unused -> moved.length > 0)
                .mapToObj(shift -> {
                    int[] points = grid.shape();
                    double[] origin = IntStream.range(0, points.length)
                            .mapToDouble(a -> grid.axis(a).origin())
                            .toArray();
                    for (int a : moved) {
                        if (grid.axis(a).isPeriodic()) {
                            origin[a] += shift * grid.axis(a).spacing();
                        } else {
                            points[a] += huddles.get(a).cellsToShift(shift);
                        }
                    }
                    return finest.with(List.of(
                            "grid.points=" + Arrays.toString(points), "grid.origin=" + Arrays.toString(origin)));
                })
                .toList();
    }
}
