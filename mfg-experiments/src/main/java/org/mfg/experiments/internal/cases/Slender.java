package org.mfg.experiments.internal.cases;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.internal.Numbers;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.yaml.Settings;

/** An error of u that is small along a long axis moves a crowd right across a far shorter one, unless diffusion evens it out. */
final class Slender {
    /** At this ratio of two axes' sizes, the twelfth digit of u shows in the fourth of m. */
    private static final double MOST = 1e4;

    private Slender() {}

    static Optional<String> warning(Settings root, DiscreteMfgSystem system) {
        Grid grid = system.layout().grid();
        List<Double> sizes = IntStream.range(0, grid.dimension())
                .mapToObj(a -> grid.axis(a).size())
                .toList();
        double shortest = Collections.min(sizes);
        double ratio = Collections.max(sizes) / shortest;
        double evening = shortest * shortest / system.scales().time();
        return ratio > MOST
                        && Cases.models(root).values().stream()
                                .anyMatch(model -> "power".equals(model.text("hamiltonian.type"))
                                        && !(viscosity(model, sizes.indexOf(shortest), system.parameters()) > evening))
                ? Optional.of(
                        "grid.size: one axis is " + Numbers.digits(ratio, 2)
                                + " times as long as another, and the power Hamiltonian has one unit of length for both."
                                + " The residual may then miss a wrong density along the short one; rescale it, or give each axis a control")
                : Optional.empty();
    }

    /** NaN if it varies. */
    private static double viscosity(Settings model, int axis, Map<String, Double> parameters) {
        Object given = model.get("viscosity");
        Formula formula =
                Formula.parse((given instanceof List<?> each ? each.get(axis % each.size()) : given).toString());
        return parameters.keySet().containsAll(formula.variables()) ? formula.value(parameters) : Double.NaN;
    }
}
