package org.example.mfg;

import java.util.Map;
import org.mfg.core.Coupling;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.discretization.Field;
import org.mfg.discretization.Formula;

/** {@code f[m] = weight g(x) integral(g m)}: agents meet only through one statistic of the crowd, as through a price. */
public record MomentCoupling(
        @Option(help = "g, a formula in the axes") Formula of,

        @Option(help = "a factor; monotone if not negative", byDefault = "1")
        double weight)
        implements Coupling {

    /** Gives the coupling its name. */
    public static final class Provider extends Plugin<Coupling, MomentCoupling> {
        public Provider() {
            super(Coupling.class, "moment", "weight * g * (the integral of g m)", MomentCoupling.class);
        }

        @Override
        public Coupling create(MomentCoupling options) {
            return options;
        }
    }

    @Override
    public Coupling.Discrete on(Layout layout, Map<String, Double> parameters) {
        double[] g = InvalidInputException.under("of", () -> Field.of(of).on(layout.grid(), parameters));
        return new RankOne(g, weight * layout.grid().cellVolume());
    }

    /** The term is linear and symmetric, so it is its own derivative and its own transpose. */
    private record RankOne(double[] g, double scale) implements Coupling.Discrete, Coupling.Derivative {
        @Override
        public void addValue(int slice, double[] density, double[] out) {
            addProduct(density, out);
        }

        @Override
        public Coupling.Derivative derivative(int slice, double[] density) {
            return this;
        }

        @Override
        public void addProduct(double[] change, double[] out) {
            double moment = 0;
            for (int i = 0; i < g.length; i++) {
                moment += g[i] * change[i];
            }
            for (int i = 0; i < g.length; i++) {
                out[i] += scale * moment * g[i];
            }
        }

        @Override
        public void addTransposedProduct(double[] weights, double[] out) {
            addProduct(weights, out);
        }
    }
}
