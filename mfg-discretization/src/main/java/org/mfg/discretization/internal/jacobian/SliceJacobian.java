package org.mfg.discretization.internal.jacobian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Coupling;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.equations.Motion;
import org.mfg.discretization.internal.equations.SliceWork;
import org.mfg.discretization.internal.equations.Terrain;
import org.mfg.discretization.internal.stencil.Slope;
import org.mfg.discretization.internal.terms.Diagonal;

/**
 * One slice of a population's own part {@code [[C, -K], [F, E]]} of the Jacobian. With {@code A = sum of diag(velocity) D}:
 *
 * <pre>
 * C = f' + diag(crowding)                          K = 1 / dt - L + fading + A
 * F = 1 / dt - L^T + leaving + A^T diag(carry)     E = sum of D^T diag(stiffness) D + A^T diag(cross) A
 * </pre>
 *
 * Without congestion or a discount, F is the transpose of K. A quadratic Hamiltonian has no {@code cross}. A shift adds
 * {@code 1 / density} to C and {@code valueMetric} to E. The latter is 1, but fades with the density in a vacuum, where
 * it would outweigh E and freeze u.
 *
 * @param rate {@code 1 / dt}
 */
public record SliceJacobian(
        double rate,
        Terrain terrain,
        double[] density,
        double[] valueMetric,
        Motion.Response response,
        List<Coupling.Derivative> couplings) {
    /** A density below this share of the mean is a vacuum. */
    private static final double VACUUM = 1e-3;

    /** Beyond the plain game a density can be exactly zero, where the flow's metric would never let it grow. */
    private static final double EMPTY = 1e-8;

    /** Without its couplings, which are then added to the list. It leaves the slice evaluated in {@code w}. */
    public static SliceJacobian at(Equations equations, int p, int k, State state, SliceWork w) {
        equations.evaluate(p, k, state, w, true);
        Terrain terrain = equations.terrain(p, k);
        double[] density = w.m.clone();
        double vacuum = VACUUM * Vectors.mean(density);
        double[] metric = Vectors.min(density) < vacuum ? fading(density, vacuum) : w.ones;
        if (!equations.layout().isPlain()) {
            Arrays.setAll(density, i -> Math.max(EMPTY, density[i]));
        }
        return new SliceJacobian(
                equations.rate(),
                terrain,
                density,
                metric,
                equations.agents().get(p).motion().response(k, terrain.slopes(), w),
                new ArrayList<>());
    }

    /** Right after {@link #at}: see {@link org.mfg.core.internal.Chords}. The slice's earlier u begins at {@code start}. */
    void lean(Motion motion, double[] before, int start, SliceWork w) {
        Vectors.difference(1, w.u, Vectors.load(before, start, w.flux), w.flux);
        motion.lean(
                response,
                j -> {
                    double[] change = new double[density.length];
                    terrain.slopes().get(j).apply(w.flux, change, w.scratch);
                    return change;
                },
                w);
    }

    private static double[] fading(double[] density, double vacuum) {
        double[] metric = new double[density.length];
        Arrays.setAll(metric, i -> Math.min(1, density[i] / vacuum));
        return metric;
    }

    /** That of the state's policy held fixed, which is enough for K. It leaves the slice evaluated in {@code w}. */
    public static SliceJacobian frozen(Equations equations, int p, int k, State state, SliceWork w) {
        equations.evaluate(p, k, state, w, false);
        double[] none = new double[w.m.length];
        double[][] stiffness = new double[w.velocity.length][];
        Arrays.fill(stiffness, none);
        return new SliceJacobian(
                equations.rate(),
                equations.terrain(p, k),
                w.m.clone(),
                none,
                new Motion.Response(w.keptVelocity(), stiffness, null, List.of(), null, null, List.of()),
                List.of());
    }

    public double[][] velocity() {
        return response.velocity();
    }

    /** Whether it is a weight on each node and three on each face: no term reads a further node. */
    public boolean isOnFaces() {
        return new Faces(terrain, response).suffice() && hasLocalCouplings();
    }

    boolean hasLocalCouplings() {
        return couplings.stream().allMatch(Diagonal.class::isInstance);
    }

    /** Whether F is the transpose of K. */
    public boolean isAdjoint() {
        return response.carry() == null && !terrain.isDiscounted();
    }

    /**
     * Adds this slice's blocks times {@code w.m} and {@code w.u} to {@code w.r} and {@code w.s}, but for the shift and
     * {@code 1 / dt}. Mirrored, the blocks are {@code [[C^T, -F^T], [K^T, E]]}.
     */
    void addProduct(boolean mirrored, SliceWork w) {
        double[] crowding = response.crowding();
        double[] carry = response.carry();
        Terrain.addDecay(-1, mirrored ? terrain.leaving() : terrain.fading(), w.u, w.r);
        Terrain.addDecay(1, mirrored ? terrain.fading() : terrain.leaving(), w.m, w.s);
        if (crowding != null) {
            Vectors.addProduct(crowding, w.m, w.r);
        }
        for (Coupling.Derivative coupling : couplings) {
            if (mirrored) {
                coupling.addTransposedProduct(w.m, w.r);
            } else {
                coupling.addProduct(w.m, w.r);
            }
        }
        double[] carried = w.m;
        if (response.cross() != null || (carry != null && !mirrored)) {
            carried = Vectors.load(w.m, 0, w.square);
            if (carry != null && !mirrored) {
                Vectors.multiply(carry, carried, carried);
            }
        }
        Faces faces = new Faces(terrain, response);
        if (faces.suffice()) {
            faces.add(carried, mirrored ? carry : null, w);
            return;
        }
        terrain.diffusion().add(1, false, w.u, w.r, w.room);
        terrain.diffusion().add(-1, true, w.m, w.s, w.room);
        addTransport(carried, w);
        if (carry != null && mirrored) {
            Vectors.multiply(carry, w.along, w.along);
        }
        Vectors.axpy(-1, w.along, w.r);
    }

    /** {@code w.s += A^T carried + E w.u} and {@code w.along = A w.u}. With {@code cross}, it changes carried. */
    public void addTransport(double[] carried, SliceWork w) {
        List<Slope> slopes = terrain.slopes();
        double[][] velocity = velocity();
        double[] cross = response.cross();
        Arrays.fill(w.along, 0);
        for (int j = 0; j < velocity.length; j++) {
            slopes.get(j).apply(w.u, w.slopes[j], w.scratch);
            Vectors.addProduct(velocity[j], w.slopes[j], w.along);
        }
        if (cross != null) {
            Vectors.addProduct(cross, w.along, carried);
        }
        for (int j = 0; j < velocity.length; j++) {
            flux(velocity[j], carried, response.stiffness()[j], w.slopes[j], w.flux);
            for (Motion.Mixed pair : response.mixed()) {
                if (pair.first() == j || pair.second() == j) {
                    Vectors.addProduct(pair.weight(), w.slopes[pair.first() + pair.second() - j], w.flux);
                }
            }
            slopes.get(j).addTransposed(w.flux, w.s, w.scratch, w.moreScratch);
        }
    }

    /** {@code w.s += shift valueMetric w.u}. */
    public void addValueShift(double shift, SliceWork w) {
        double[] u = w.u;
        double[] s = w.s;
        for (int i = 0; i < s.length; i++) {
            s[i] += shift * valueMetric[i] * u[i];
        }
    }

    private static void flux(double[] velocity, double[] m, double[] stiffness, double[] slope, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = velocity[i] * m[i] + stiffness[i] * slope[i];
        }
    }

    /** The sparse part of C, shifted. */
    void densityEntries(double shift, Coupling.Entries sink) {
        double[] crowding = response.crowding();
        for (int i = 0; i < density.length; i++) {
            sink.add(i, i, shift / density[i] + (crowding == null ? 0 : crowding[i]));
        }
        for (Coupling.Derivative coupling : couplings) {
            coupling.entries(sink);
        }
    }

    /** Sets {@code out} to the diagonal of that. */
    public void densityDiagonal(double shift, double[] out) {
        double[] crowding = response.crowding();
        for (int i = 0; i < out.length; i++) {
            out[i] = shift / density[i];
        }
        if (crowding != null) {
            Vectors.axpy(1, crowding, out);
        }
        for (Coupling.Derivative coupling : couplings) {
            if (coupling instanceof Diagonal local) {
                Vectors.axpy(1, local.slope(), out);
            } else {
                coupling.entries((i, j, value) -> out[i] += i == j ? value : 0);
            }
        }
    }

    /** For each slope and node: the weight of that slope's square in E. Not to be changed. */
    public double[][] stiffnessAlong() {
        double[] cross = response.cross();
        double[][] along = response.stiffness().clone();
        for (int j = 0; j < along.length && cross != null; j++) {
            double[] square = new double[cross.length];
            Vectors.multiply(velocity()[j], velocity()[j], square);
            along[j] = along[j].clone();
            Vectors.addProduct(cross, square, along[j]);
        }
        return along;
    }

    /** The entries of K, or with {@code carried} those of the transpose of F. */
    public void hjbEntries(boolean carried, Coupling.Entries sink) {
        transportEntries(carried ? terrain.leaving() : terrain.fading(), carried ? response.carry() : null, sink);
    }

    /** Those of K without the discount: the transpose of what moves the density under a frozen policy. */
    public void policyEntries(Coupling.Entries sink) {
        transportEntries(terrain.leaving(), null, sink);
    }

    private void transportEntries(double[] decay, double @Nullable [] carry, Coupling.Entries sink) {
        terrain.diffusion().entries(rate, sink);
        for (int i = 0; i < decay.length; i++) {
            sink.add(i, i, decay[i]);
        }
        for (int j = 0; j < velocity().length; j++) {
            double[] weights = velocity()[j];
            if (carry != null) {
                weights = weights.clone();
                Vectors.multiply(carry, weights, weights);
            }
            terrain.slopes().get(j).entries(weights, sink);
        }
    }

    /** The entries of E. */
    void stiffnessEntries(Coupling.Entries sink) {
        List<Slope> slopes = terrain.slopes();
        boolean full = response.cross() != null || !response.mixed().isEmpty();
        for (int j = 0; j < slopes.size(); j++) {
            for (int l = 0; l < slopes.size(); l++) {
                for (int i = 0; i < density.length && (j == l || full); i++) {
                    double weight = response.curvature(j, l, i);
                    if (weight != 0) {
                        outerProduct(slopes.get(j), slopes.get(l), i, weight, sink);
                    }
                }
            }
        }
    }

    private static void outerProduct(Slope left, Slope right, int node, double weight, Coupling.Entries sink) {
        double ahead = weight * left.aheadWeight(node);
        double behind = weight * left.behindWeight(node);
        sink.add(left.ahead(node), right.ahead(node), ahead * right.aheadWeight(node));
        sink.add(left.ahead(node), right.behind(node), ahead * right.behindWeight(node));
        sink.add(left.behind(node), right.ahead(node), behind * right.aheadWeight(node));
        sink.add(left.behind(node), right.behind(node), behind * right.behindWeight(node));
    }
}
