package org.mfg.discretization.internal.terms;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.mfg.core.Coupling;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;

/** A function of the density at the same node. */
public record LocalCoupling(
        @Option(help = "a formula in m, and perhaps t, the axes, m_NAME and the aggregates")
        Formula formula) implements Term.Source {

    /** A divisor in brackets, a negative power, or a tangent. */
    private static final Pattern POLE = Pattern.compile("/\\s*\\w*\\s*\\(|(\\^|\\*\\*)[\\s(]*-|\\btan\\b");

    public static final class Provider extends Plugin<Coupling, LocalCoupling> {
        public Provider() {
            super(Coupling.class, "local", "a function of the density at the same place", LocalCoupling.class);
        }

        @Override
        public Coupling create(LocalCoupling options) {
            return options;
        }
    }

    @Override
    public Term in(Setting setting) {
        return term("formula", formula, setting);
    }

    /** The term of a formula that stands at {@code key}. */
    public static Term term(String key, Formula formula, Setting setting) {
        GridFormula f = GridFormula.of(key, formula, setting);
        return new Term() {
            @Override
            public void addValue(int slice, Map<String, double[]> crowd, double[] out) {
                Vectors.axpy(1, f.values(slice, crowd), out);
            }

            @Override
            public Map<String, Coupling.Derivative> derivatives(int slice, Map<String, double[]> crowd) {
                Map<String, Coupling.Derivative> all = new LinkedHashMap<>();
                f.inputs().forEach(name -> all.put(name, new Diagonal(f.derivatives(name, slice, crowd))));
                return all;
            }

            @Override
            public boolean mayHavePole() {
                return !f.inputs().isEmpty() && POLE.matcher(formula.toString()).find();
            }

            @Override
            public List<String> inputs() {
                return f.inputs();
            }
        };
    }
}
