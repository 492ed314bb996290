package org.mfg.inverse.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Unknown;

/** What is fitted to what: the game as a function of the raw variables {@code [V; z]}, and the data. */
public final class Fit {
    final Layout layout;
    final Measurements densityData;

    /** Less the prior's mean, as V is in the raw variables. */
    final Measurements costData;

    final Readings densityReadings;
    final List<Coordinate> coordinates;

    private final DiscreteMfgSystem system;
    private final ForwardSolver solver;
    private final Control control;
    private final double mean;

    int solves;

    /** Why the latest forward solve failed; empty if it did not. */
    String failure = "";

    public Fit(
            DiscreteMfgSystem system,
            ForwardSolver solver,
            Control control,
            Measurements densityData,
            Measurements costData,
            double mean,
            List<Unknown> unknowns) {
        if (densityData.values().length == 0) {
            throw new InvalidInputException("density-data", "has no measurements");
        }
        this.system = system;
        this.solver = solver;
        this.control = control;
        this.densityData = densityData;
        this.mean = mean;
        this.costData = Measurements.of(costData.points(), raised(-mean, costData.values()));
        layout = system.layout();
        densityReadings =
                InvalidInputException.under("density-data", () -> Readings.ofDensity(layout, densityData.points()));
        coordinates = unknowns.stream().map(Coordinate::new).toList();
    }

    DiscreteMfgSystem game(double[] raw) {
        int nodes = layout.grid().size();
        Map<String, Double> parameters = new HashMap<>();
        for (int i = 0; i < coordinates.size(); i++) {
            parameters.put(
                    coordinates.get(i).unknown().name(), coordinates.get(i).value(raw[nodes + i]));
        }
        return system.withParameters(parameters).withCost(withMean(Arrays.copyOf(raw, nodes)));
    }

    double[] withMean(double[] costs) {
        return raised(mean, costs);
    }

    private static double[] raised(double by, double[] values) {
        return Arrays.stream(values).map(value -> value + by).toArray();
    }

    /** Solves, and takes the solver's word for nothing. */
    ForwardResult solve(DiscreteMfgSystem game, State start) {
        solves++;
        ForwardResult result = solver.solve(game, start, control).verified(game, control);
        failure = result.isConverged() ? "" : result.reason();
        return result;
    }

    double[] readDensity(DiscreteMfgSystem game, State state) {
        return densityReadings.read(Vectors.concat(game.initialDensity(), state.density()));
    }
}
