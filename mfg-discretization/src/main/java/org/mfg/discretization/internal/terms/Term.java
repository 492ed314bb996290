package org.mfg.discretization.internal.terms;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.mfg.core.Coupling;
import org.mfg.core.Layout;

/** A {@link Coupling} on a grid that may read the whole crowd: the fields that its {@link Setting} names. */
public interface Term {
    void addValue(int slice, Map<String, double[]> crowd, double[] out);

    /** In each field that it reads. They do not keep the crowd's arrays. */
    Map<String, Coupling.Derivative> derivatives(int slice, Map<String, double[]> crowd);

    /** Those fields. */
    default List<String> inputs() {
        return List.of(Setting.OWN);
    }

    /** False if it surely has none at a positive density. */
    default boolean mayHavePole() {
        return false;
    }

    /** A coupling that makes such a term. */
    interface Source extends Coupling {
        Term in(Setting setting);

        @Override
        default Coupling.Discrete on(Layout layout, Map<String, Double> parameters) {
            Term term = in(Setting.lone(layout, parameters));
            return new Coupling.Discrete() {
                @Override
                public void addValue(int slice, double[] density, double[] out) {
                    term.addValue(slice, Map.of(Setting.OWN, density), out);
                }

                @Override
                public Coupling.Derivative derivative(int slice, double[] density) {
                    return term.derivatives(slice, Map.of(Setting.OWN, density))
                            .getOrDefault(Setting.OWN, new Diagonal(new double[density.length]));
                }
            };
        }
    }

    /** Any other coupling sees its population's own density. */
    static Term of(Coupling coupling, Setting setting) {
        if (coupling instanceof Source source) {
            return source.in(setting);
        }
        Coupling.Discrete discrete = coupling.on(setting.layout(), setting.parameters());
        return new Term() {
            @Override
            public void addValue(int slice, Map<String, double[]> crowd, double[] out) {
                discrete.addValue(slice, requireNonNull(crowd.get(Setting.OWN)), out);
            }

            @Override
            public Map<String, Coupling.Derivative> derivatives(int slice, Map<String, double[]> crowd) {
                return Map.of(
                        Setting.OWN,
                        discrete.derivative(
                                slice, requireNonNull(crowd.get(Setting.OWN)).clone()));
            }
        };
    }
}
