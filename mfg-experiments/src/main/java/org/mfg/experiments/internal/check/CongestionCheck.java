package org.mfg.experiments.internal.check;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Layout;
import org.mfg.core.Linearization;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;

/**
 * Lions's condition on a Hamiltonian that depends on a density: the Jacobian's symmetric part must not be negative along any mix of scaling one population's m and one's u. It is tested where u is so steep that no coupling makes up for a fault, and where it is so gentle that no control is on a bound.
 */
record CongestionCheck(DiscreteMfgSystem system) {
    private static final double STEEP = 1e4;
    private static final double ROUNDING = 1e-6;

    /** Of the mean density, and the steps up to it. */
    private static final double DENSEST = 10;

    private static final int RUNGS = 7;

    /** True proves that the game is not monotone; false does not prove that it is. */
    boolean isViolated() {
        Layout layout = system.layout();
        State uniform = State.uniform(layout);
        double[] rough = State.random(layout, 1).value();
        // A discount then adds nothing.
        for (int start = 0; start < rough.length; start += layout.grid().size()) {
            Vectors.removeMean(rough, start, start + layout.grid().size());
        }
        BiFunction<Double, Double, List<Form>> at = (crowd, slope) -> forms(
                State.of(Vectors.times(crowd, uniform.density()), Vectors.times(slope, rough), uniform.scalars()));
        List<Form> ends = Stream.of(
                        at.apply(0.1, STEEP),
                        at.apply(1.0, STEEP),
                        at.apply(DENSEST, STEEP),
                        at.apply(1.0, layout.grid().axis(0).spacing()))
                .flatMap(List::stream)
                .toList();
        // A speed that levels off at a jam density is at fault only in a narrow range under it.
        return ends.stream().anyMatch(Form::falls)
                || (ends.stream().anyMatch(Form::isCongested)
                        && IntStream.range(1, RUNGS)
                                .mapToObj(rung -> at.apply(Math.pow(DENSEST, (double) rung / RUNGS), STEEP))
                                .flatMap(List::stream)
                                .anyMatch(Form::falls));
    }

    private List<Form> forms(State state) {
        Linearization jacobian = system.linearize(state);
        int count = system.layout().populations().size();
        List<double[]> scalings = IntStream.range(0, 2 * count)
                .mapToObj(block -> {
                    double[] step = new double[system.layout().unknowns()];
                    Vectors.store(
                            Vectors.part(block < count ? state.density() : state.value(), block % count, count),
                            step,
                            system.layout().start(block, 0));
                    return step;
                })
                .toList();
        List<double[]> images = scalings.stream().map(jacobian::apply).toList();
        return IntStream.range(0, count * count)
                .mapToObj(pair -> Form.of(
                        scalings.get(pair / count),
                        images.get(pair / count),
                        scalings.get(count + pair % count),
                        images.get(count + pair % count)))
                .toList();
    }

    /** The symmetric part on the plane of one m and one u. */
    private record Form(double coupling, double mixed, double convexity, double noise) {
        static Form of(double[] m, double[] ofM, double[] u, double[] ofU) {
            return new Form(
                    Vectors.dot(m, ofM),
                    (Vectors.dot(u, ofM) + Vectors.dot(m, ofU)) / 2,
                    Vectors.dot(u, ofU),
                    1e-10 * (Vectors.norm(u) * Vectors.norm(ofM) + Vectors.norm(m) * Vectors.norm(ofU)));
        }

        boolean isCongested() {
            return Math.abs(mixed) > noise;
        }

        boolean falls() {
            return isCongested() && convexity > noise && coupling - mixed * mixed / convexity < -ROUNDING * convexity;
        }
    }
}
