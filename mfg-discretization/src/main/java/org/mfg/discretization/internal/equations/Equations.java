package org.mfg.discretization.internal.equations;

import java.util.Arrays;
import java.util.List;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.State;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.stencil.Stencil;
import org.mfg.discretization.internal.terms.Setting;
import org.mfg.discretization.internal.terms.Term;

/**
 * The discrete equations, of which those of section 2.2 of the paper are a case. For each population, slice k couples
 * {@code U_k} with {@code M_(k+1)}:
 *
 * <pre>
 * r = (U_next - U) / dt + L U - fading U + what leaving is worth - H(slopes, crowd) + f[crowd] + V + lambda
 * s = (M - M_previous) / dt - L^T M + leaving M - who joins + sum of D^T (M dH/dslope)
 * </pre>
 *
 * so that the Fokker-Planck operator is the transpose of the linearized HJB operator, but for the discount.
 * {@link Balances} has the scalars' equations. All is in pure numbers.
 */
public record Equations(
        Stencil stencil, Layout layout, Terms terms, Units units, List<PureAgents> agents, Pool<SliceWork> work) {
    /** The relative cost of a node in a pass over slices, for deciding whether threads are worth it. */
    private static final int WEIGHT = 4;

    /** {@code 1 / dt}; 0 if stationary. */
    public double rate() {
        return layout.isStationary() ? 0 : 1 / layout.timeStep();
    }

    public Terrain terrain(int population, int slice) {
        return agents.get(population).terrains().get(slice);
    }

    @FunctionalInterface
    public interface SliceTask {
        void run(int slice, SliceWork work);
    }

    public void forEachSlice(SliceTask task) {
        Parallel.forEach(layout.slices(), (long) WEIGHT * layout.grid().size(), k -> onSlice(k, task));
    }

    public void onSlice(int slice, SliceTask task) {
        SliceWork w = work.take();
        task.run(slice, w);
        work.give(w);
    }

    /** One slice of a scalar. */
    public double scalar(State state, int index, int slice) {
        int at = index * layout.slices() + slice;
        return at < state.scalars().length ? state.scalars()[at] : 0;
    }

    public double[] residual(State state, double[] cost) {
        double[] residual = new double[layout.unknowns()];
        forEachSlice((k, w) -> {
            Balances balances = new Balances(this, state, k);
            for (int p = 0; p < agents.size(); p++) {
                evaluate(p, k, state, w, false);
                hjb(p, k, state, cost, w);
                fokkerPlanck(p, k, state, w);
                Vectors.store(w.r, residual, layout.start(p, k));
                Vectors.store(w.s, residual, layout.size() + layout.start(p, k));
                balances.add(p, w);
            }
            for (int z = 0; z < layout.scalars().size(); z++) {
                residual[2 * layout.size() + z * layout.slices() + k] = balances.residual(z);
            }
        });
        return residual;
    }

    /** Loads a population's slice and the crowd that it sees. */
    public void load(int p, int k, State state, SliceWork w) {
        Scales scales = units.scales();
        Vectors.load(state.density(), layout.start(p, k), w.m);
        Vectors.load(state.value(), layout.start(p, k), w.u);
        Vectors.times(scales.density(), w.m, w.field(Setting.OWN));
        for (int q = 0; q < agents.size() && !layout.populations().get(q).name().isEmpty(); q++) {
            Vectors.times(
                    scales.density(),
                    Vectors.load(state.density(), layout.start(q, k), w.scratch),
                    w.field("m_" + layout.populations().get(q).name()));
        }
        for (int z = terms.firstAggregate(); z < layout.scalars().size(); z++) {
            Arrays.fill(w.field(layout.scalars().get(z).name()), scales.scalar(z) * scalar(state, z, k));
        }
    }

    /** Loads a slice, and finds its slopes and the Hamiltonian at them. */
    public void evaluate(int p, int k, State state, SliceWork w, boolean derivatives) {
        load(p, k, state, w);
        Terrain terrain = terrain(p, k);
        for (int j = 0; j < w.slopes.length; j++) {
            terrain.slopes().get(j).apply(w.u, w.slopes[j], w.scratch);
        }
        for (Terrain.Gate gate : terrain.gates()) {
            w.slopes[gate.face()][gate.node()] += gate.weight() * beyond(gate, k, state);
        }
        w.choice = null;
        agents.get(p).motion().evaluate(k, terrain.slopes(), w, derivatives);
    }

    private double beyond(Terrain.Gate gate, int k, State state) {
        return gate.value() + (gate.toll() < 0 ? 0 : scalar(state, gate.toll(), k));
    }

    /** Sets {@code w.r}, after {@link #evaluate}. */
    public void hjb(int p, int k, State state, double[] cost, SliceWork w) {
        PureAgents kind = agents.get(p);
        Terrain terrain = terrain(p, k);
        Vectors.difference(1, kind.given().sharesCost() ? cost : kind.cost(), w.h, w.r);
        add(kind.given().couplings(), 1 / units.scales().cost(), k, w, w.r);
        terrain.diffusion().add(1, false, w.u, w.r, w.room);
        Terrain.addDecay(-1, terrain.fading(), w.u, w.r);
        for (Terrain.Gate gate : terrain.gates()) {
            w.r[gate.node()] += gate.rate() * beyond(gate, k, state);
        }
        for (int q = 0; q < agents.size(); q++) {
            if (terrain.switches()[q].length > 0) {
                Vectors.addProduct(
                        terrain.switches()[q], Vectors.load(state.value(), layout.start(q, k), w.scratch), w.r);
            }
        }
        if (layout.isStationary()) {
            addMultiplier(Layout.Scalar.Kind.LAMBDA, p, state, w.r);
        } else {
            double[] next = k == layout.slices() - 1
                    ? finalValue(p, w)
                    : Vectors.load(state.value(), layout.start(p, k + 1), w.moreScratch);
            Vectors.addDifference(rate(), next, w.u, w.r);
        }
    }

    /** V and the couplings, after {@link #load}. */
    double[] costs(int p, int k, double[] cost, SliceWork w) {
        PureAgents kind = agents.get(p);
        double[] costs = (kind.given().sharesCost() ? cost : kind.cost()).clone();
        add(kind.given().couplings(), 1 / units.scales().cost(), k, w, costs);
        return costs;
    }

    /** u at the horizon, with the last slice loaded. It is in {@code w.moreScratch}. */
    private double[] finalValue(int p, SliceWork w) {
        Vectors.load(agents.get(p).terminalValue(), 0, w.moreScratch);
        add(agents.get(p).given().terminalTerms(), 1 / units.value(), layout.slices() - 1, w, w.moreScratch);
        return w.moreScratch;
    }

    private static void add(List<Term> terms, double factor, int k, SliceWork w, double[] out) {
        for (Term term : terms) {
            Arrays.fill(w.scratch, 0);
            term.addValue(k, w.crowd, w.scratch);
            Vectors.axpy(factor, w.scratch, out);
        }
    }

    /** The index of the scalar whose equation is a population's mass; -1 if there is none. */
    public int multiplier(int p) {
        int group = layout.populations().get(p).group();
        for (int z = 0; z < layout.scalars().size() && group != Layout.OPEN; z++) {
            if (layout.scalars().get(z).group() == group) {
                return z;
            }
        }
        return -1;
    }

    public boolean has(Layout.Scalar.Kind multiplier, int p) {
        int z = multiplier(p);
        return z >= 0 && layout.scalars().get(z).kind() == multiplier;
    }

    private void addMultiplier(Layout.Scalar.Kind kind, int p, State state, double[] out) {
        if (has(kind, p)) {
            Vectors.addConstant(scalar(state, multiplier(p), 0), out, 0, out.length);
        }
    }

    private void fokkerPlanck(int p, int k, State state, SliceWork w) {
        Terrain terrain = terrain(p, k);
        Arrays.fill(w.s, 0);
        for (int j = 0; j < w.slopes.length; j++) {
            Vectors.multiply(w.m, w.velocity[j], w.flux);
            terrain.slopes().get(j).addTransposed(w.flux, w.s, w.scratch, w.moreScratch);
        }
        terrain.diffusion().add(-1, true, w.m, w.s, w.room);
        Terrain.addDecay(1, terrain.leaving(), w.m, w.s);
        addSource(-1, p, k, w.s);
        for (int q = 0; q < agents.size(); q++) {
            double[] joining = terrain(q, k).switches()[p];
            if (joining.length > 0) {
                Terrain.addDecay(-1, joining, Vectors.load(state.density(), layout.start(q, k), w.scratch), w.s);
            }
        }
        if (layout.isStationary()) {
            addMultiplier(Layout.Scalar.Kind.SOURCE, p, state, w.s);
        } else {
            double[] previous = k == 0
                    ? agents.get(p).initialDensity()
                    : Vectors.load(state.density(), layout.start(p, k - 1), w.scratch);
            Vectors.addDifference(rate(), w.m, previous, w.s);
        }
    }

    /** Adds the density that enters in a unit of time, with a sign. */
    public void addSource(double sign, int p, int k, double[] out) {
        double[] source = agents.get(p).given().grounds().get(k).source();
        Vectors.axpy(sign * units.scales().time() / units.scales().density(), source, out, 0, source.length);
    }
}
