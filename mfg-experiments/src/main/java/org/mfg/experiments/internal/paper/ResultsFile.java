package org.mfg.experiments.internal.paper;

import java.util.LinkedHashMap;
import java.util.Map;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.yaml.Settings;

/** The content of {@code results.json}. */
record ResultsFile(Results results) {

    Map<String, Object> values() {
        Map<String, Object> experiments = new LinkedHashMap<>();
        results.experiments().forEach(experiment -> experiments.put(experiment.id, experiment(experiment)));
        return Settings.map(
                "format", RunFolder.FORMAT,
                "status", results.status(),
                "seeds", results.seeds(),
                "seconds", results.seconds(),
                "paper", Printed.SOURCE,
                "remarks",
                        new Remarks(results)
                                .all().stream().map(Remarks.Remark::text).toList(),
                "experiments", experiments);
    }

    private Map<String, Object> experiment(Experiment experiment) {
        Map<String, Object> rows = new LinkedHashMap<>();
        experiment.variants().forEach(variant -> rows.put(variant.name(), row(variant)));
        Map<String, Object> values = new LinkedHashMap<>();
        Printed.of(experiment).stream().findFirst().ifPresent(printed -> values.put("table", printed.table()));
        values.put("rows", rows);
        return values;
    }

    private Map<String, Object> row(Variant variant) {
        Map<String, Object> printed = new LinkedHashMap<>();
        Map<String, Object> ours = new LinkedHashMap<>();
        for (Measure measure : Measure.values()) {
            Printed.find(variant, measure).ifPresent(value -> printed.put(measure.id, value));
            results.spread(variant, measure)
                    .ifPresent(spread -> ours.put(
                            measure.id,
                            Settings.map(
                                    "median",
                                    spread.median(),
                                    "min",
                                    spread.min(),
                                    "max",
                                    spread.max(),
                                    "count",
                                    spread.count())));
        }
        return Settings.map(
                "printed", printed,
                "ours", ours,
                "runs", results.of(variant).stream().map(ResultsFile::run).toList());
    }

    private static Map<String, Object> run(Run run) {
        return Settings.map(
                "seed",
                run.seed(),
                "folder",
                run.folder(),
                "status",
                run.summary().text("status"));
    }
}
