package org.mfg.discretization.internal.system;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Layout;
import org.mfg.core.Observables;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.control.Steering;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.SliceWork;
import org.mfg.discretization.internal.equations.Terrain;
import org.mfg.discretization.internal.equations.Units;
import org.mfg.discretization.internal.model.Agents;
import org.mfg.discretization.internal.model.Terms;

/** The {@link Observables} of a game, in the user's units, as is {@code cost}. */
record Readout(Equations equations, double[] cost) implements Observables {
    @Override
    public List<Observables.Door> doors() {
        return List.copyOf(equations.terms().doors());
    }

    @Override
    public Observables.Values at(State state) {
        return new Reading(equations, cost, equations.units().scales().toPure(state));
    }

    private static final class Reading implements Observables.Values {
        private final Equations equations;
        private final Layout layout;
        private final double[] cost;
        private final double[][] velocity;
        private final int[][] faces;
        private final double[][] flows;
        private final double[] finalValue;
        private final List<Map<String, double[]>> controls;

        Reading(Equations equations, double[] cost, State state) {
            this.equations = equations;
            this.cost = cost;
            layout = equations.layout();
            velocity = new double[layout.grid().dimension()][layout.size()];
            faces = equations.terms().doors().stream()
                    .map(Observables.Door::faces)
                    .toArray(int[][]::new);
            flows = Stream.of(faces)
                    .map(own -> new double[own.length * layout.slices()])
                    .toArray(double[][]::new);
            finalValue = new double[layout.isStationary() ? 0 : layout.size() / layout.slices()];
            controls = equations.terms().agents().stream()
                    .map(agents -> {
                        Map<String, double[]> own = new LinkedHashMap<>();
                        if (agents.hamiltonian() instanceof Steering steering) {
                            steering.controls().forEach(name -> own.put(name, new double[layout.start(1, 0)]));
                        }
                        return own;
                    })
                    .toList();
            equations.forEachSlice((k, w) -> read(k, state, w));
        }

        private void read(int k, State state, SliceWork w) {
            Units units = equations.units();

            int n = w.m.length;
            for (int p = 0; p < controls.size(); p++) {
                equations.evaluate(p, k, state, w, false);
                for (Terrain.Gate gate : equations.terrain(p, k).gates()) {
                    int[] own = faces[gate.door()];
                    flows[gate.door()][
                                    k * own.length
                                            + Arrays.binarySearch(
                                                    own, gate.node() * w.velocity.length + gate.face())] +=
                            units.flow() * layout.grid().cellVolume() * gate.flow(w);
                }
                for (int axis = 0; axis < velocity.length; axis++) {
                    Arrays.fill(w.along, 0);
                    for (int j = 0; j < w.velocity.length; j++) {
                        if (equations.stencil().slopes().get(j).axis() == axis) {
                            Vectors.axpy(-units.speed(axis), w.velocity[j], w.along);
                        }
                    }
                    Vectors.store(w.along, velocity[axis], layout.start(p, k));
                }
                Map<String, double[]> own = controls.get(p);
                w.choice()
                        .ifPresent(choice -> choice.controls()
                                .forEach(
                                        (name, values) -> Vectors.store(values, requireNonNull(own.get(name)), k * n)));
                if (!layout.isStationary() && k == layout.slices() - 1) {
                    Agents agents = equations.terms().agents().get(p);
                    double[] last = agents.terminalValue().clone();
                    agents.terminalTerms().forEach(term -> term.addValue(k, w.crowd, last));
                    Vectors.store(last, finalValue, p * n);
                }
            }
        }

        @Override
        public double[] velocity(int axis) {
            return velocity[axis];
        }

        @Override
        public Map<String, double[]> controls(int population) {
            return controls.get(population);
        }

        @Override
        public double[] finalValue() {
            return finalValue;
        }

        @Override
        public double[] costs() {
            return GridSystem.joined(
                    equations.terms().agents().stream().map(agents -> agents.sharesCost() ? cost : agents.cost()));
        }

        @Override
        public double[] flow(int door) {
            int count = faces[door].length;
            return IntStream.range(0, layout.slices())
                    .mapToDouble(k -> Vectors.sum(flows[door], k * count, (k + 1) * count))
                    .toArray();
        }

        @Override
        public double[] faceFlows(int door) {
            return flows[door];
        }

        @Override
        public double[] arrivals() {
            Terms terms = equations.terms();
            return IntStream.range(0, layout.slices())
                    .mapToDouble(k -> terms.agents().stream()
                            .mapToDouble(agents -> agents.grounds()
                                    .get(k)
                                    .arrivals(terms.layout().grid()))
                            .sum())
                    .toArray();
        }
    }
}
