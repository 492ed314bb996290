package org.mfg.experiments.internal.cases;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Numbers;
import org.mfg.experiments.internal.yaml.Settings;

/** An error of u that is small along a long axis moves a crowd right across a far shorter one, unless diffusion evens it out. */
final class Slender {
    /** At this ratio of two axes' sizes, the twelfth digit of u shows in the fourth of m. */
    private static final double MOST = 1e4;

    private Slender() {}

    static Optional<String> warning(Settings root, Grid grid) {
        DoubleSummaryStatistics sizes = IntStream.range(0, grid.dimension())
                .mapToDouble(a -> grid.axis(a).size())
                .summaryStatistics();
        double ratio = sizes.getMax() / sizes.getMin();
        return ratio > MOST && Cases.models(root).values().stream().anyMatch(Slender::isExposed)
                ? Optional.of(
                        "grid.size: one axis is " + Numbers.digits(ratio, 2)
                                + " times as long as another, and the power Hamiltonian has one unit of length for both."
                                + " The residual may then miss a wrong density along the short one; rescale it, or give each axis a control")
                : Optional.empty();
    }

    private static boolean isExposed(Settings model) {
        Object viscosity = model.get("viscosity");
        return "power".equals(model.text("hamiltonian.type"))
                && (viscosity instanceof List || viscosity.toString().matches("0(\\.0*)?"));
    }
}
