package org.mfg.discretization.internal.jacobian;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mfg.core.Coupling;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.terms.Diagonal;

/**
 * The shifted Jacobian over all slices, in the form that the linear solvers see: each population's own part, and the
 * links among them and the scalars, weighed as {@link Blocks} says.
 *
 * <p>Its transpose is handled <em>mirrored</em>, with the sign of the second block flipped on both sides. That has the
 * same block structure as the Jacobian itself, and equals it in a potential game, so one preconditioner serves both.
 */
public final class Jacobian {
    /** Makes the stationary Jacobian regular: it is singular on constants, checkerboards and flat u. */
    private static final double REGULARIZATION = 1e-9;

    private final Equations equations;
    private final Blocks blocks;
    private final List<SliceLinks> slices;
    private final boolean linked;
    private final double shift;
    private final double valueShift;
    private final List<PopulationJacobian> populations;

    /** A toll's row: {@code own} times the toll, less {@code weight} times the flow through its door. */
    public record TollRow(double own, double weight) {}

    private Jacobian(Equations equations, Blocks blocks, List<SliceLinks> slices, double shift, double valueShift) {
        this.equations = equations;
        this.blocks = blocks;
        this.slices = slices;
        this.shift = shift;
        this.valueShift = valueShift;
        linked = slices.stream().anyMatch(slice -> !slice.links().isEmpty());
        populations = IntStream.range(0, blocks.border())
                .mapToObj(p -> new PopulationJacobian(
                        equations, p, slices.stream().map(slice -> slice.own(p)).toList(), shift, valueShift))
                .toList();
    }

    public static Jacobian at(Equations equations, State state) {
        return at(equations, state, new double[0]);
    }

    /** With {@link org.mfg.core.internal.Chords}, unless {@code before} is empty. */
    public static Jacobian at(Equations equations, State state, double[] before) {
        Blocks blocks = new Blocks(equations);
        SliceLinks[] slices = new SliceLinks[equations.layout().slices()];
        equations.forEachSlice((k, w) -> slices[k] = new SliceLinks(equations, blocks, state, before, k, w));
        return new Jacobian(equations, blocks, List.of(slices), 0, 0);
    }

    /** With one more local coupling of this slope. Only for a new Jacobian, whose slices it changes. */
    public Jacobian coupled(double[] slope) {
        for (PopulationJacobian own : populations) {
            for (int k = 0; k < slices.size(); k++) {
                own.slices()
                        .get(k)
                        .couplings()
                        .add(new Diagonal(Arrays.copyOfRange(
                                slope, layout().start(own.population(), k), layout().start(own.population(), k + 1))));
            }
        }
        return this;
    }

    public Jacobian shifted(double ofDensity, double ofValue) {
        return new Jacobian(equations, blocks, slices, shift + ofDensity, valueShift + ofValue);
    }

    public Jacobian regularized() {
        return layout().isStationary() ? shifted(0, REGULARIZATION) : this;
    }

    public Layout layout() {
        return equations.layout();
    }

    public Blocks blocks() {
        return blocks;
    }

    public TollRow toll(int scalar, int slice) {
        return slices.get(slice).toll(scalar);
    }

    /** Whether it is one population without scalars, whose equations link only adjacent nodes. */
    public boolean isOnFaces() {
        return layout().unknowns() == layout().plain().unknowns()
                && !linked
                && populations.get(0).slices().stream().allMatch(SliceJacobian::isOnFaces);
    }

    /** Whether each population's couplings read its own density only on the same node. */
    public boolean hasLocalCouplings() {
        return populations.stream().flatMap(own -> own.slices().stream()).allMatch(SliceJacobian::hasLocalCouplings);
    }

    public double shift() {
        return shift;
    }

    public List<PopulationJacobian> populations() {
        return populations;
    }

    /** The populations of each group that has a lambda, and so does not feel a constant in u. */
    public List<int[]> floating() {
        return layout().scalars().stream()
                .filter(scalar -> scalar.kind() == Layout.Scalar.Kind.LAMBDA)
                .map(scalar -> IntStream.range(0, populations.size())
                        .filter(p -> layout().populations().get(p).group() == scalar.group())
                        .toArray())
                .toList();
    }

    public void apply(double[] step, double[] out, boolean mirrored) {
        List<int[]> floating = floating();
        double[] in = floating.isEmpty() ? step : step.clone();
        // Keeps the shift blind to a constant in u, as the equations are.
        floating.forEach(
                group -> removeMeanValue(in, group, p -> slices.get(0).own(p).valueMetric()));
        populations.forEach(own -> own.apply(in, out, mirrored));
        Arrays.fill(out, 2 * layout().size(), out.length, 0);
        addLinks(link -> true, in, out, mirrored);
    }

    /** Makes the second block's mean over a group zero, under these weights for each population. */
    private void removeMeanValue(double[] vector, int[] group, IntFunction<double[]> weights) {
        int n = layout().grid().size();
        double sum = 0;
        double total = 0;
        for (int p : group) {
            double[] own = weights.apply(p);
            for (int i = 0; i < n; i++) {
                sum += own[i] * vector[layout().size() + p * n + i];
                total += own[i];
            }
        }
        for (int p : group) {
            Vectors.addConstant(-sum / total, vector, layout().size() + p * n, layout().size() + (p + 1) * n);
        }
    }

    /** Takes the constants that nothing feels out of a vector's second block, in place. */
    public double[] gauge(double[] vector) {
        floating()
                .forEach(group -> removeMeanValue(
                        vector, group, p -> Vectors.filled(layout().grid().size(), 1)));
        return vector;
    }

    /** Adds to block {@code to} of {@code out} what the links bring it from the blocks of {@code in} that pass a test. */
    public void addLinks(IntPredicate from, int to, double[] in, double[] out, boolean mirrored) {
        addLinks(
                link -> (mirrored ? link.columns() : link.rows()) == to
                        && from.test(mirrored ? link.rows() : link.columns()),
                in,
                out,
                mirrored);
    }

    private void addLinks(Predicate<Link> chosen, double[] in, double[] out, boolean mirrored) {
        Parallel.forEach(linked ? slices.size() : 0, layout().grid().size(), k -> {
            for (Link link : slices.get(k).links()) {
                if (chosen.test(link)) {
                    link.add(in, out, mirrored);
                }
            }
        });
    }

    /** Every entry but those of couplings that are not sparse. */
    public void entries(Coupling.Entries sink) {
        populations.forEach(own -> own.entries(sink));
        slices.forEach(slice -> slice.links().forEach(link -> link.entries(sink)));
    }
}
