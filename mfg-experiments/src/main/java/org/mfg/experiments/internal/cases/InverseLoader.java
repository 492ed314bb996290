package org.mfg.experiments.internal.cases;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.State;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Refusal;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.Spelling;
import org.mfg.experiments.internal.files.FloorPlan;
import org.mfg.experiments.internal.files.Survey;
import org.mfg.experiments.internal.yaml.Settings;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.Weights;

/** Builds the {@link InverseCase} of the {@code inverse} keys. */
record InverseLoader(
        CaseSchema schema,
        Settings root,
        Inputs inputs,
        DiscreteMfgSystem system,
        Optional<FloorPlan> plan,
        TrackLoader tracks,
        List<String> warnings) {
    InverseCase load() {
        if (Cases.recoversCost(root)) {
            Refusal.ofCost(system).ifPresent(why -> {
                throw new InvalidInputException("inverse", why);
            });
        } else {
            withoutCost();
        }
        if (Cases.recoversCost(root)
                && (Boolean) root.get("inverse.uncertainty")
                && Cases.models(root).values().stream().anyMatch(keys -> keys.has("hamiltonian.max-speed"))) {
            warnings.add(
                    "where agents move at max-speed, the data only show that the cost is high enough for that; the error bars there can be far too narrow");
        }
        DataLoader data = new DataLoader(root, inputs, system, plan, tracks, warnings);
        List<Unknown> unknowns = root.section("inverse.unknowns").values().entrySet().stream()
                .map(entry -> InvalidInputException.under(
                        "inverse.unknowns." + entry.getKey(),
                        () -> unknown(entry.getKey(), Settings.of(entry.getValue()))))
                .toList();
        Function<Supplier<State>, DensityData> density = data.density(atGuesses(unknowns));
        Survey cost = data.cost();
        if (root.get("inverse.weights") instanceof Map) {
            if (root.has(DataLoader.DENSITY + ".file")) {
                weigh(
                        "beta",
                        density.apply(() -> State.uniform(system.layout()))
                                .survey()
                                .data());
            }
            if (root.has(DataLoader.COST + ".file")) {
                weigh("gamma", cost.data());
            }
            doubtLengthScale();
        }
        return new InverseCase(
                schema.optimizer.create("inverse.optimizer", root.get("inverse.optimizer")),
                CaseLoader.control(root, "inverse.optimizer", "objective-tolerance"),
                root.has("inverse.prior") ? prior(root.section("inverse.prior")) : Prior.ofAnyKernel(),
                weights(),
                density,
                cost,
                unknowns,
                (Boolean) root.get("inverse.uncertainty"),
                Cases.hasTruth(root));
    }

    /** An unknown's value in the model is only the truth of a sample, which a file's data must not feel. */
    private DiscreteMfgSystem atGuesses(List<Unknown> unknowns) {
        return unknowns.isEmpty()
                ? system
                : InvalidInputException.under(
                        "inverse.unknowns",
                        () -> system.withParameters(
                                unknowns.stream().collect(Collectors.toMap(Unknown::name, Unknown::guess))));
    }

    /** Where only parameters are fitted, their standard errors cost next to nothing. */
    private void withoutCost() {
        for (String key : List.of("inverse.prior", DataLoader.COST)) {
            if (inputs.isGiven(key)) {
                throw new InvalidInputException(
                        key, "is about the cost, which is known with recover-cost: false; remove one of the two");
            }
        }
        if (root.section("inverse.unknowns").values().isEmpty()) {
            throw new InvalidInputException(
                    "inverse.recover-cost", "is false and there are no unknowns, so nothing is left to fit");
        }
        root.section("inverse").values().remove("prior");
        if (!inputs.isGiven("inverse.uncertainty")) {
            root.section("inverse").values().put("uncertainty", true);
        }
    }

    /** A kernel with an option of that name leaves no key by which a chosen aspect could be stated. */
    private Prior prior(Settings keys) {
        Prior prior = prior(schema, keys);
        return schema.kernel.hides(keys, "aspect")
                ? prior.withAspect(Collections.nCopies(system.layout().grid().dimension(), 1.0))
                : prior;
    }

    static Prior prior(CaseSchema schema, Settings keys) {
        Prior bare = CaseSchema.AUTO.equals(keys.text("kernel"))
                ? Prior.ofAnyKernel()
                : Prior.of(schema.kernel.create("inverse.prior", keys.values()));
        return InvalidInputException.under("inverse.prior", () -> {
            Prior prior = keys.get("variance") instanceof Double variance ? bare.withVariance(variance) : bare;
            prior = keys.get("nugget") instanceof Double nugget ? prior.withNugget(nugget) : prior;
            prior = keys.has("mean") ? prior.withMean(keys.number("mean")) : prior;
            prior = (keys.has("aspect") && !schema.kernel.hides(keys, "aspect"))
                    ? prior.withAspect(
                            keys.list("aspect").stream().map(Double.class::cast).toList())
                    : prior;
            return keys.has("length-scale") ? prior.withLengthScale(keys.number("length-scale")) : prior;
        });
    }

    /** A known noise sets a fixed weight that the case leaves out. One that it gives stands, so a clash is pointed out. */
    private void weigh(String name, Measurements data) {
        String key = "inverse.weights." + name;
        OptionalDouble level = data.noiseLevel();
        if (level.isEmpty()) {
            return;
        }
        double fitting = Math.pow(level.getAsDouble(), -2);
        if (!inputs.isGiven(key)) {
            root.section("inverse.weights").values().put(name, fitting);
        } else if (Math.abs(Math.log(root.number(key) / fitting)) > Math.log(2)) {
            warnings.add(key + " is used as given, though the data's noise of " + Numbers.digits(level.getAsDouble(), 3)
                    + " would make it " + Numbers.digits(fitting, 3) + "; leave it out to take that");
        }
    }

    /** This default of fixed weights is a length in the axes' unit, and suits a domain of about 1. */
    private void doubtLengthScale() {
        Grid grid = system.layout().grid();
        double longest = IntStream.range(0, grid.dimension())
                .mapToDouble(a -> grid.axis(a).size())
                .max()
                .orElseThrow();
        if (Cases.recoversCost(root) && !root.has("inverse.prior.length-scale") && (longest < 0.2 || longest > 5)) {
            warnings.add("with fixed weights the prior's length scale defaults to 0.2, in a domain of length "
                    + Numbers.brief(longest) + "; give inverse.prior.length-scale, or use weights: auto");
        }
    }

    private Optional<Weights> weights() {
        if (root.get("inverse.weights") instanceof String) {
            return Optional.empty();
        }
        Settings keys = root.section("inverse.weights");
        return Optional.of(InvalidInputException.under(
                "inverse.weights", () -> Weights.of(keys.number("alpha"), keys.number("beta"), keys.number("gamma"))));
    }

    private Unknown unknown(String name, Settings keys) {
        List<String> owners = Cases.populations(root).stream()
                .filter(own -> root.has("populations." + own + ".parameters." + name))
                .map(own -> name + "_" + own)
                .toList();
        if (!owners.isEmpty() && owners.size() == Cases.populations(root).size()) {
            throw new InvalidInputException(
                    "", "has its own value in each population; name one of " + String.join(", ", owners));
        }
        if (!system.parameters().containsKey(name)) {
            throw new InvalidInputException(
                    "",
                    "is not in model.parameters; "
                            + Spelling.hint(name, system.parameters().keySet()));
        }
        if (!(root.get("grid.obstacle") instanceof Map)
                && Formula.parse(root.text("grid.obstacle")).uses(name)) {
            throw new InvalidInputException("", "shapes the obstacle, which cannot be recovered");
        }
        ParameterUse.doubt(root, name, system.parameters().keySet())
                .ifPresent(why -> warnings.add("inverse.unknowns." + name + ": " + why));
        Unknown unknown = Unknown.of(name, keys.number("guess"))
                .within(
                        keys.has("min") ? keys.number("min") : Double.NEGATIVE_INFINITY,
                        keys.has("max") ? keys.number("max") : Double.POSITIVE_INFINITY);
        try {
            system.withParameters(Map.of(name, unknown.guess()));
        } catch (InvalidInputException e) {
            throw (InvalidInputException) new InvalidInputException(
                            "guess", "makes the model invalid, so try another. There, " + e.getMessage())
                    .initCause(e);
        }
        return keys.has("prior") ? unknown.withPrior(keys.number("prior.mean"), keys.number("prior.std")) : unknown;
    }
}
