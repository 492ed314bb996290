package org.mfg.experiments.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Control;
import org.mfg.core.ForwardResult;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.Cases;
import org.mfg.experiments.internal.cases.DensityData;
import org.mfg.experiments.internal.cases.Ensemble;
import org.mfg.experiments.internal.cases.InverseCase;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.report.Comparison;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Estimate;
import org.mfg.inverse.InverseResult;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.Weights;

/** Turns the result of an inversion into an {@link Outcome}. Only here does the truth meet the estimate. */
record InverseOutcome(Case loaded, InverseCase inverse, DensityData data, Optional<State> truth, InverseResult result) {
    Outcome outcome(Table history, Journal journal, Control control) {
        Estimate estimate = result.estimate();
        ForwardResult solved = estimate.solution();
        Layout layout = loaded.system().layout();
        Solution solution = new Solution(estimate.system(), solved.state());
        List<Uncertainty.Draw> draws = result.uncertainty()
                .map(bars -> bars.draws(Ensemble.size(layout.grid())))
                .orElse(List.of());
        Optional<Bands> bands = data.crowd()
                .filter(unused -> solution.headcount().isPresent() && !draws.isEmpty())
                .map(unused -> Bands.of(solution, draws, loaded.solver(), control, journal::show));
        boolean cut = !draws.isEmpty() && control.observer().stopRequested();
        Status status = cut ? Status.INTERRUPTED : result.status();
        Map<String, Object> summary = Outcome.summary(
                loaded,
                solution,
                status,
                cut ? "stopped on request" : result.reason(),
                solved,
                solved.iterations(),
                journal.seconds());
        Map<String, NdArray> fields = solution.fields();
        List<String> warnings = new ArrayList<>(Outcome.warnings(loaded, solution, solved));
        warnings.addAll(result.warnings());
        underfit(estimate).ifPresent(warnings::add);
        bands.ifPresent(found -> warnings.addAll(found.addTo(summary, fields)));
        Map<String, Object> section = section(estimate);
        data.heldOut()
                .filter(unused -> solved.isConverged())
                .map(held -> new Validation(
                        estimate, data.survey().data(), held, data.tracks().isPresent()))
                .ifPresent(validation -> {
                    section.put("validation", validation.summary());
                    warnings.addAll(validation.warnings());
                });
        summary.put("warnings", warnings);
        summary.put("inverse", section);
        addFields(draws, fields);
        return new Outcome(status, new Settings(summary), fields, history, comparisons(estimate), data.crowd());
    }

    private void addFields(List<Uncertainty.Draw> draws, Map<String, NdArray> fields) {
        Layout layout = loaded.system().layout();
        if (!draws.isEmpty()) {
            fields.putAll(Ensemble.arrays(draws, layout.grid(), recoversCost()));
        }
        data.crowd().ifPresent(crowd -> fields.put("inside_seen", NdArray.of(crowd.inside())));
        result.uncertainty().filter(unused -> recoversCost()).ifPresent(bars -> {
            fields.put("V_std", Solution.boxes(layout.grid(), bars.cost()));
            fields.put("V_shape_std", Solution.boxes(layout.grid(), bars.costShape()));
        });
        truth.ifPresent(state -> fields.putAll(new Solution(loaded.system(), state).unknowns("_true")));
    }

    private Map<String, Comparison> comparisons(Estimate estimate) {
        Layout layout = loaded.system().layout();
        Map<String, Comparison> fits = new LinkedHashMap<>();
        fits.put(
                "density",
                new Comparison(
                        layout,
                        data.survey(),
                        estimate.fittedDensity(),
                        estimate.individuals().orElse(1)));
        if (hasCostData()) {
            fits.put(
                    "cost",
                    new Comparison(Layout.stationary(layout.grid()), inverse.costData(), estimate.fittedCost(), 1));
        }
        return fits;
    }

    private Map<String, Object> section(Estimate estimate) {
        Map<String, Object> parameters = new LinkedHashMap<>();
        inverse.unknowns()
                .forEach(unknown -> parameters.put(
                        unknown.name(), estimate.system().parameters().get(unknown.name())));
        Weights weights = estimate.weights();
        Map<String, Object> section = Settings.map(
                "optimizer", loaded.settings().text("inverse.optimizer.type"),
                "iterations", estimate.iteration(),
                "objective", estimate.objective(),
                "gradient-norm", estimate.gradientNorm(),
                "forward-solves", estimate.forwardSolves(),
                "parameters", parameters,
                "weights", Settings.map("alpha", weights.alpha(), "beta", weights.beta(), "gamma", weights.gamma()));
        if (recoversCost()) {
            section.put("prior", prior(estimate.prior()));
        }
        estimate.individuals()
                .ifPresent(count -> section.put(
                        "individuals", count * estimate.system().layout().totalMass()));
        if (result.hasChosenWeights()) {
            noise(weights, section);
        }
        result.uncertainty().ifPresent(bars -> {
            Map<String, Object> deviations = recoversCost() ? Settings.map("V-mean", bars.costMean()) : Settings.map();
            deviations.putAll(
                    Settings.map("parameters", bars.parameters(), "informed-directions", bars.informedDirections()));
            section.put("uncertainty", deviations);
        });
        truth.ifPresent(state -> section.put("errors", errors(estimate, state)));
        return section;
    }

    /** Automatic weights are not told the noise of a sample, and would take a false minimum's misfit for it. */
    private Optional<String> underfit(Estimate estimate) {
        double added = loaded.settings().has("inverse.density-data.sample")
                ? loaded.settings().number("inverse.density-data.noise")
                : 0;
        double found = 1 / Math.sqrt(estimate.weights().beta());
        return Optional.of("the noise found is " + Numbers.digits(found / Math.max(added, Double.MIN_NORMAL), 2)
                        + " times that of the sample, so this may be a false minimum; try other guesses")
                .filter(unused -> result.hasChosenWeights() && added > 0 && found > 2 * added);
    }

    private boolean recoversCost() {
        return Cases.recoversCost(loaded.settings());
    }

    private boolean hasCostData() {
        return inverse.costData().data().values().length > 0;
    }

    private void noise(Weights weights, Map<String, Object> section) {
        Map<String, Object> noise = data.survey().data().isCounts()
                ? Settings.map("overdispersion", 1 / weights.beta())
                : Settings.map("density", 1 / Math.sqrt(weights.beta()));
        if (hasCostData()) {
            noise.put("cost", 1 / Math.sqrt(weights.gamma()));
        }
        section.put("noise", noise);
        List<String> given = Stream.of("density", "cost")
                .filter(name -> ("cost".equals(name) ? inverse.costData() : data.survey())
                        .data()
                        .noiseLevel()
                        .isPresent())
                .toList();
        if (!given.isEmpty()) {
            section.put("noise-given", given);
        }
    }

    /** With the kernel and its options, so that it can replace the case's. */
    private Map<String, Object> prior(Prior chosen) {
        Map<String, Object> prior =
                new LinkedHashMap<>(loaded.settings().section("inverse.prior").values());
        if (!inverse.prior().hasKernel()) {
            prior.put("kernel", "gaussian");
            DoubleStream.of(1.5, 2.5)
                    .filter(smoothness -> Kernels.matern(smoothness).equals(chosen.kernel()))
                    .forEach(smoothness -> prior.putAll(Settings.map("kernel", "matern", "smoothness", smoothness)));
        }
        prior.put("length-scale", chosen.lengthScale().orElseThrow());
        if (!chosen.aspect().equals(inverse.prior().aspect())) {
            prior.put("aspect", chosen.aspect());
        }
        prior.put("mean", chosen.mean().orElseThrow());
        prior.put("variance", chosen.variance());
        prior.put("nugget", chosen.nugget());
        return prior;
    }

    /** Discrete L2 norms; in time, over the unknown slices with weight dt. */
    private Map<String, Object> errors(Estimate estimate, State exact) {
        Layout layout = loaded.system().layout();
        State state = estimate.solution().state();
        double cell = layout.grid().cellVolume();
        double weight = layout.isStationary() ? cell : cell * layout.timeStep();
        Map<String, Object> errors = Settings.map(
                "m", distance(state.density(), exact.density(), weight),
                "u", distance(state.value(), exact.value(), weight));
        if (recoversCost()) {
            errors.put("V", distance(estimate.system().cost(), loaded.system().cost(), cell));
        }
        if (layout.has(Layout.Scalar.Kind.LAMBDA)) {
            errors.put(
                    "lambda",
                    IntStream.range(0, layout.scalars().size())
                            .filter(z -> layout.scalars().get(z).kind() == Layout.Scalar.Kind.LAMBDA)
                            .mapToDouble(z -> Math.abs(state.scalars()[z] - exact.scalars()[z]))
                            .max()
                            .orElseThrow());
        }
        return errors;
    }

    private static double distance(double[] a, double[] b, double weight) {
        return Vectors.norm(Vectors.plus(a, -1, b)) * Math.sqrt(weight);
    }
}
