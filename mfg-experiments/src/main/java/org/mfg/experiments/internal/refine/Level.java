package org.mfg.experiments.internal.refine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.run.Outcome;

/** What is kept of a solved level; {@code widths} are those of its doors. */
record Level(
        CaseFile file,
        String grid,
        Map<String, Headlines.Sized> numbers,
        List<Huddle> huddles,
        boolean freeEdge,
        List<String> rushed,
        Map<String, Double> widths,
        List<String> warnings) {
    static Level of(CaseFile file, DiscreteMfgSystem system, Outcome outcome) {
        Layout layout = system.layout();
        Map<String, Double> widths = new LinkedHashMap<>();
        system.capability(Observables.class)
                .ifPresent(game -> game.doors().forEach(door -> widths.put(door.name(), door.width())));
        return new Level(
                file,
                shape(layout),
                Headlines.of(layout, system.scales(), outcome),
                Huddle.of(layout, outcome.fields()),
                Edges.isFree(system, outcome.summary().number("min-density")),
                Rush.doors(system, outcome.fields()),
                widths,
                outcome.summary().list("warnings").stream()
                        .map(Object::toString)
                        .toList());
    }

    static String shape(Layout layout) {
        return IntStream.concat(
                        IntStream.of(layout.grid().shape()),
                        layout.isStationary() ? IntStream.empty() : IntStream.of(layout.slices()))
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(" x "));
    }
}
