package org.mfg.discretization.internal.control;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.discretization.internal.terms.GridFormula;
import org.mfg.discretization.internal.terms.Names;
import org.mfg.discretization.internal.terms.Setting;

/** {@code H = max over the controls of -(velocity . p + running cost)}. Walls are constraints on the state. */
public record ControlHamiltonian(
        @Option(help = "each control's name, with its min and max if it has them")
        Map<String, Bounds> controls,

        @Option(help = "one formula an axis, affine in at most one control")
        List<Formula> velocity,

        @Option(help = "a sum of strictly convex terms, one for each control")
        Formula runningCost)
        implements GeneralHamiltonian {
    /** A control without a bound is stopped at so many times a typical speed, so that a poor u still has a policy. */
    private static final double FAR = 1e6;

    public record Bounds(
            @Option(help = "the least value") Optional<Formula> min,
            @Option(help = "the largest value") Optional<Formula> max) {}

    public static final class Provider extends Plugin<GeneralHamiltonian, ControlHamiltonian> {
        public Provider() {
            super(
                    GeneralHamiltonian.class,
                    "control",
                    "bounded controls, a velocity and a running cost",
                    ControlHamiltonian.class);
        }

        @Override
        public GeneralHamiltonian create(ControlHamiltonian options) {
            return options;
        }
    }

    @Override
    public Steering on(Layout layout, Map<String, Double> parameters, Map<String, Double> crowd) {
        Setting setting = new Setting(layout, parameters, crowd);
        GridFormula.requireOneAnAxis("velocity", velocity, layout.grid());
        controls.keySet().forEach(name -> requireSeparate(name, setting));
        Map<String, Formula> formulas = formulas();
        formulas.forEach((key, formula) -> requireKnownNames(key, formula, setting));
        List<Lever> levers = IntStream.range(0, velocity.size())
                .mapToObj(a -> lever(a, setting))
                .toList();
        Steering steering = new Steering(
                setting,
                levers,
                new Calculation(runningCost),
                crowd.keySet().stream()
                        .filter(name -> formulas.values().stream().anyMatch(formula -> formula.uses(name)))
                        .toList());
        ControlCheck check = new ControlCheck(steering, setting);
        IntStream.of(0, layout.slices() / 2, layout.slices() - 1)
                .distinct()
                .limit(formulas.values().stream().anyMatch(formula -> formula.uses("t")) ? 3 : 1)
                .forEach(check::run);
        return steering;
    }

    private Map<String, Formula> formulas() {
        Map<String, Formula> all = new LinkedHashMap<>();
        controls.forEach((name, bounds) -> {
            bounds.min().ifPresent(min -> all.put("controls." + name + ".min", min));
            bounds.max().ifPresent(max -> all.put("controls." + name + ".max", max));
        });
        IntStream.range(0, velocity.size()).forEach(a -> all.put("velocity[" + a + "]", velocity.get(a)));
        all.put("running-cost", runningCost);
        return all;
    }

    private void requireKnownNames(String key, Formula formula, Setting setting) {
        Map<String, Double> known = setting.constants(0);
        known.putAll(setting.crowd());
        setting.layout().grid().axisNames().forEach(axis -> known.put(axis, 0.0));
        if (!key.startsWith("controls")) {
            controls.keySet().forEach(name -> known.put(name, 0.0));
        }
        InvalidInputException.under(key, () -> {
            setting.requireKnownPopulations(formula);
            return formula.values(known, Map.of(), 1);
        });
    }

    private void requireSeparate(String name, Setting setting) {
        String key = "controls." + name;
        Names.requireFree(key, name, "control");
        if (setting.parameters().containsKey(name) || setting.crowd().containsKey(name)) {
            throw new InvalidInputException(key, "is also the name of a parameter, a density or an aggregate");
        }
        long axes = velocity.stream().filter(formula -> formula.uses(name)).count();
        if (axes != 1) {
            throw new InvalidInputException(key, "must be in the velocity of exactly one axis, but is in " + axes);
        }
        controls.keySet().stream()
                .filter(other ->
                        !other.equals(name) && runningCost.derivative(name).uses(other))
                .findFirst()
                .ifPresent(other -> {
                    throw new InvalidInputException(
                            "running-cost",
                            "must be a sum of terms with one control each, but mixes " + name + " and " + other);
                });
    }

    private Lever lever(int axis, Setting setting) {
        String key = "velocity[" + axis + "]";
        Formula formula = velocity.get(axis);
        List<String> used = controls.keySet().stream().filter(formula::uses).toList();
        if (used.isEmpty()) {
            return new Lever(new Calculation(formula), "", Optional.empty(), Optional.empty(), 0, 0);
        }
        String control = used.get(0);
        if (used.size() > 1) {
            throw new InvalidInputException(
                    key,
                    "may use one control, but uses " + String.join(" and ", used)
                            + "; where one is a function of the other at the optimum, as hours worked are of consumption, put that function in its place");
        }
        if (formula.derivative(control).uses(control)) {
            throw new InvalidInputException(
                    key,
                    "must be affine in " + control
                            + "; take the term that it enters by as the control, and change the running cost to match");
        }
        Layout layout = setting.layout();
        Map<String, Double> idle = new HashMap<>(setting.parameters());
        idle.put(control, 0.0);
        double[] drift = GridFormula.of(key, formula, new Setting(layout, idle, setting.crowd()))
                .values(0, setting.typicalCrowd());
        double length = layout.grid().axis(axis).size();
        double speed = Vectors.rms(drift) + (layout.isStationary() ? 0 : length / layout.horizon());
        Bounds bounds = requireNonNull(controls.get(control));
        // A stationary game has no time here, and its drift may be tiny or mere rounding.
        double boundless = FAR * FAR * length;
        boolean free = speed == 0
                || (layout.isStationary()
                        && (bounds.min().isPresent() || isSteep(control, -boundless, setting))
                        && (bounds.max().isPresent() || isSteep(control, boundless, setting)));
        return new Lever(
                new Calculation(formula),
                control,
                bounds.min().map(Calculation::new),
                bounds.max().map(Calculation::new),
                speed > 0 ? speed : length,
                Math.max(FAR * speed, free ? boundless : 0));
    }

    /** Whether the marginal cost still grows as far out as this value, so that the control cannot run away on that side. */
    private boolean isSteep(String control, double value, Setting setting) {
        Grid grid = setting.layout().grid();
        Map<String, double[]> fields = GridFormula.coordinates(grid);
        fields.putAll(setting.typicalCrowd());
        DoubleFunction<double[]> marginal = at -> {
            Map<String, Double> constants = setting.constants(0);
            constants.put(control, at);
            return Vectors.times(
                    Math.signum(at), runningCost.derivative(control).values(constants, fields, grid.size()));
        };
        double[] near = marginal.apply(value / 1e3);
        double[] far = marginal.apply(value);
        return IntStream.range(0, far.length).allMatch(i -> near[i] > 0 && far[i] >= 2 * near[i]);
    }
}
