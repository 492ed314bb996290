package org.mfg.discretization.internal.equations;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Doorways;
import org.mfg.discretization.internal.model.Ground;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.stencil.Diffusion;
import org.mfg.discretization.internal.stencil.Slope;
import org.mfg.discretization.internal.stencil.Stencil;

/**
 * A population's {@link Ground} on one slice, in pure numbers. An empty field stands for zero.
 *
 * @param slopes the stencil's, open at the exits
 * @param leaving the rate at which an agent leaves by diffusion or a switch
 * @param fading that plus the discount
 */
public record Terrain(
        List<Slope> slopes,
        Diffusion diffusion,
        List<Gate> gates,
        double[] leaving,
        double[] fading,
        double[][] switches,
        boolean isDiscounted) {
    /**
     * One face of an exit.
     *
     * @param toll the index of its door's toll among the scalars, or -1
     * @param weight that of the value beyond it in the face's slope
     * @param rate at which diffusion takes an agent through it, over half a cell
     */
    public record Gate(int node, int face, int door, int toll, double value, double weight, double rate) {
        /** The density that it takes from its node in a unit of time, on an evaluated slice. */
        public double flow(SliceWork w) {
            return w.m[node] * (rate - weight * w.velocity[face][node]);
        }
    }

    static Terrain of(Ground ground, Terms terms, Units units, Stencil stencil) {
        int n = stencil.grid().size();
        int faces = 2 * stencil.grid().dimension();
        double time = units.scales().time();
        Diffusion diffusion = new Diffusion(
                stencil,
                IntStream.range(0, faces / 2)
                        .mapToObj(a -> DoubleStream.of(ground.viscosity()[a])
                                .map(own -> (own * units.ruler().inverseSquare(a) + terms.extraViscosity())
                                        / units.diffusivity())
                                .toArray())
                        .toArray(double[][]::new));
        Doorways ways = ground.doorways();
        int[] tolls = IntStream.range(0, terms.doors().size()).map(terms::toll).toArray();
        List<Gate> gates = IntStream.range(0, ways.slots().length)
                .mapToObj(f -> {
                    int node = ways.slots()[f] / faces;
                    Slope slope = stencil.slopes().get(ways.slots()[f] % faces);
                    return new Gate(
                            node,
                            ways.slots()[f] % faces,
                            ways.doors()[f],
                            tolls[ways.doors()[f]],
                            ways.values()[f] / units.value(),
                            -slope.upwind() * slope.scale(),
                            2 * diffusion.rate(node, slope.axis()));
                })
                .toList();
        List<Slope> slopes = gates.isEmpty()
                ? stencil.slopes()
                : IntStream.range(0, faces)
                        .mapToObj(face -> stencil.slopes()
                                .get(face)
                                .withExits(gates.stream()
                                        .filter(gate -> gate.face() == face)
                                        .mapToInt(Gate::node)
                                        .toArray()))
                        .toList();

        double[][] switches = Stream.of(ground.switches())
                .map(rate -> Vectors.times(time, rate))
                .toArray(double[][]::new);
        double[] leaving =
                new double[gates.isEmpty() && Stream.of(switches).allMatch(rate -> rate.length == 0) ? 0 : n];
        gates.forEach(gate -> leaving[gate.node()] += gate.rate());
        Stream.of(switches).forEach(rate -> Vectors.axpy(1, rate, leaving, 0, rate.length));
        boolean discounted = ground.discount().length > 0;
        return new Terrain(
                slopes,
                diffusion,
                gates,
                leaving,
                discounted ? Vectors.plus(Arrays.copyOf(leaving, n), time, ground.discount()) : leaving,
                switches,
                discounted);
    }

    /** {@code out += sign rate field}, where the rate may be empty. */
    public static void addDecay(double sign, double[] rate, double[] field, double[] out) {
        for (int i = 0; i < rate.length; i++) {
            out[i] += sign * rate[i] * field[i];
        }
    }
}
