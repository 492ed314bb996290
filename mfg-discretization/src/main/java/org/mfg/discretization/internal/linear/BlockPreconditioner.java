package org.mfg.discretization.internal.linear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mfg.core.Layout;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.algebra.Complement;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.algebra.SparseLu;
import org.mfg.discretization.internal.jacobian.Blocks;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.PopulationJacobian;

/**
 * Block Gauss-Seidel over the populations, each of which has a preconditioner of its own, with the border eliminated by its
 * Schur {@link Complement} under those.
 */
final class BlockPreconditioner implements Preconditioner {
    private final Jacobian jacobian;
    private final Layout layout;
    private final Blocks blocks;
    private final List<Preconditioner> own;
    private final Optional<Tolls> tolls;
    private final int[] border;
    private final double[] linked;
    private final double[] part;
    private final double[] answer;
    private final Map<Boolean, Optional<SparseLu>> complements = new HashMap<>();

    private BlockPreconditioner(Jacobian jacobian, Optional<Tolls> tolls, List<Preconditioner> own) {
        this.tolls = tolls;
        this.jacobian = jacobian;
        this.own = own;
        layout = jacobian.layout();
        blocks = jacobian.blocks();
        border = IntStream.of(blocks.scalars(blocks.border()))
                .filter(z -> tolls.isEmpty() || !tolls.get().has(z))
                .toArray();
        linked = new double[layout.unknowns()];
        part = new double[layout.plain().unknowns()];
        answer = new double[part.length];
    }

    /** With {@code tolls}, the populations' preconditioners have eliminated those, and they are no part of the border. */
    static Preconditioner of(
            Jacobian jacobian, Optional<Tolls> tolls, Function<PopulationJacobian, Preconditioner> build) {
        List<Preconditioner> own = jacobian.populations().stream().map(build).toList();
        return own.size() == 1
                        && jacobian.blocks().scalars(1).length == 0
                        && jacobian.layout().unknowns()
                                == jacobian.layout().plain().unknowns()
                ? own.get(0)
                : new BlockPreconditioner(jacobian, tolls.filter(found -> found.scalars().length > 0), own);
    }

    @Override
    public void apply(double[] in, double[] out, boolean mirrored) {
        if (border.length > 0) {
            double[] scalars = gather(in);
            Arrays.fill(out, 2 * layout.size(), out.length, 0);
            interior(in, out, mirrored);
            Arrays.fill(linked, 2 * layout.size(), linked.length, 0);
            jacobian.addLinks(block -> true, blocks.border(), out, linked, mirrored);
            Vectors.axpy(-1, gather(linked), scalars);
            complements
                    .computeIfAbsent(mirrored, this::complement)
                    .ifPresent(factors -> factors.solve(scalars, scalars, false));
            scatter(scalars, out);
        }
        interior(in, out, mirrored);
    }

    /** Sets the rest of {@code out}, given its border. */
    private void interior(double[] in, double[] out, boolean mirrored) {
        tolls.ifPresent(found -> forEachToll(found, (at, pivot) -> out[at] = in[at] / pivot));
        populations(in, out, mirrored);
        tolls.ifPresent(found -> {
            Arrays.fill(linked, 2 * layout.size(), linked.length, 0);
            jacobian.addLinks(block -> block < blocks.border(), blocks.border(), out, linked, mirrored);
            forEachToll(found, (at, pivot) -> out[at] -= linked[at] / pivot);
        });
    }

    private void forEachToll(Tolls found, BiConsumer<Integer, Double> task) {
        for (int z : found.scalars()) {
            for (int k = 0; k < layout.slices(); k++) {
                task.accept(blocks.at(z, k), found.pivot(z, k));
            }
        }
    }

    private void populations(double[] in, double[] out, boolean mirrored) {
        int size = layout.start(1, 0);
        for (int p = 0; p < own.size(); p++) {
            int population = p;
            int[] starts = {p * size, layout.size() + p * size};
            int[] lambda = blocks.scalars(p);
            Parallel.forEach(2, size, half -> Arrays.fill(linked, starts[half], starts[half] + size, 0));
            jacobian.addLinks(block -> block < population || block == blocks.border(), p, out, linked, mirrored);
            Parallel.forEach(2, size, half -> takeLinked(in, starts[half], half * size, size));
            for (int z : lambda) {
                part[2 * size] = in[blocks.at(z, 0)];
            }
            own.get(p).apply(part, answer, mirrored);
            Parallel.forEach(2, size, half -> System.arraycopy(answer, half * size, out, starts[half], size));
            for (int z : lambda) {
                out[blocks.at(z, 0)] = answer[2 * size];
            }
        }
    }

    private void takeLinked(double[] in, int from, int to, int count) {
        for (int i = 0; i < count; i++) {
            part[to + i] = in[from + i] - linked[from + i];
        }
    }

    /** Empty if it is singular. */
    private Optional<SparseLu> complement(boolean mirrored) {
        double[] nothing = new double[layout.unknowns()];
        double[] probe = new double[nothing.length];
        Complement complement = new Complement(border.length, layout.slices(), scalars -> {
            Arrays.fill(probe, 2 * layout.size(), probe.length, 0);
            scatter(scalars, probe);
            interior(nothing, probe, mirrored);
            Arrays.fill(linked, 2 * layout.size(), linked.length, 0);
            jacobian.addLinks(block -> true, blocks.border(), probe, linked, mirrored);
            return gather(linked);
        });
        return IntStream.of(border).anyMatch(z -> layout.scalars().get(z).kind() == Layout.Scalar.Kind.TOLL)
                ? complement.byCombs()
                : complement.byShifts();
    }

    /** The border slice by slice, which keeps its matrix banded. */
    private double[] gather(double[] vector) {
        double[] scalars = new double[border.length * layout.slices()];
        Arrays.setAll(scalars, i -> vector[blocks.at(border[i % border.length], i / border.length)]);
        return scalars;
    }

    private void scatter(double[] scalars, double[] vector) {
        for (int i = 0; i < scalars.length; i++) {
            vector[blocks.at(border[i % border.length], i / border.length)] = scalars[i];
        }
    }
}
