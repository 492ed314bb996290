package org.mfg.experiments.internal.cases;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.files.DoorLine;
import org.mfg.experiments.internal.yaml.Settings;

/** Rates and doors are read at the end of each time step, which may miss or multiply a short burst or opening. */
record Timetable(Settings root, DiscreteMfgSystem system) {
    /** So many times the steps stand for all of time. */
    private static final int FINER = 64;

    private static final double MISCOUNT = 0.1;

    /** So many of a door's faces stand for all. */
    private static final int MOST_FACES = 16;

    Stream<String> warnings() {
        return Stream.concat(
                items("entrances").flatMap(entrance -> ofEntrance(entrance.getKey(), entrance.getValue()).stream()),
                items("exits").flatMap(exit -> ofExit(exit.getKey(), exit.getValue()).stream()));
    }

    private Stream<Map.Entry<String, Settings>> items(String name) {
        return system.layout().populations().stream()
                .map(kind -> Cases.key(root, "populations." + kind.name(), name))
                .distinct()
                .flatMap(list -> Cases.items(root, list).entrySet().stream());
    }

    private Optional<String> ofEntrance(String key, Settings entrance) {
        return timed(entrance.text("rate"))
                .flatMap(rate -> miscount(
                        times -> Vectors.mean(rate.values(system.parameters(), Map.of("t", times), times.length)),
                        key + ".rate lets in %s people on these time steps, where its integral is %s"));
    }

    private Optional<String> ofExit(String key, Settings exit) {
        return Optional.of(exit.text("where"))
                .filter(where -> !DoorLine.isWkt(where))
                .flatMap(this::timed)
                .flatMap(where -> miscount(
                        times -> shareOpen(Cases.exitName(key, exit), where, times),
                        key + ".where is open for a time of %s on these time steps, and for %s as written"));
    }

    /** Of these times, at any of the door's faces. */
    private double shareOpen(String name, Formula where, double[] times) {
        int[] faces = system.capability(Observables.class).orElseThrow().doors().stream()
                .filter(door -> door.name().equals(name))
                .flatMapToInt(door -> IntStream.of(door.faces()))
                .toArray();
        double[] open = new double[times.length];
        for (int f = 0; f < faces.length; f += 1 + faces.length / MOST_FACES) {
            double[] level = where.values(at(faces[f]), Map.of("t", times), times.length);
            Arrays.setAll(open, k -> level[k] > 0 ? 1 : open[k]);
        }
        return Vectors.mean(open);
    }

    /** The parameters, and the axes just outside a face, where its wall holds whatever the rounding. */
    private Map<String, Double> at(int face) {
        Grid grid = system.layout().grid();
        int across = face / 2 % grid.dimension();
        double[] place = grid.position(face / 2 / grid.dimension());
        place[across] +=
                (face % 2 == 0 ? 1 : -1) * (0.5 + 1e-9) * grid.axis(across).spacing();
        Map<String, Double> constants = new HashMap<>(system.parameters());
        IntStream.range(0, place.length)
                .forEach(a -> constants.put(grid.axisNames().get(a), place[a]));
        return constants;
    }

    /** Empty unless it uses t, and nothing that only a population knows. */
    private Optional<Formula> timed(String text) {
        return Optional.of(Formula.parse(text))
                .filter(formula -> formula.uses("t")
                        && formula.variables().stream()
                                .allMatch(name -> "t".equals(name)
                                        || system.parameters().containsKey(name)
                                        || system.layout().grid().axisNames().contains(name)));
    }

    /** Of an integral over time, from its {@code mean} at some times; {@code text} takes the steps' and the true one. */
    private Optional<String> miscount(ToDoubleFunction<double[]> mean, String text) {
        Layout layout = system.layout();
        IntToDoubleFunction total = steps -> layout.horizon()
                * mean.applyAsDouble(IntStream.rangeClosed(1, steps)
                        .mapToDouble(k -> k * (layout.horizon() / steps))
                        .toArray());
        double counted = total.applyAsDouble(layout.slices());
        double meant = total.applyAsDouble(FINER * layout.slices());
        return Math.abs(counted - meant) > MISCOUNT * meant
                ? Optional.of(text.formatted(Numbers.digits(counted, 3), Numbers.digits(meant, 3))
                        + "; it is read at the end of each step, so take more steps")
                : Optional.empty();
    }
}
