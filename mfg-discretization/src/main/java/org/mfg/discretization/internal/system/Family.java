package org.mfg.discretization.internal.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.Coupling;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.equations.Equations;
import org.mfg.discretization.internal.jacobian.SliceJacobian;
import org.mfg.discretization.internal.stencil.Adjacency;

/** Populations that switch into one another, or a lone one: the linear problems of their frozen policy on a slice. */
final class Family {
    private static final double DENSITY_TOLERANCE = 1e-13;

    /** Stands for a density that is too small to represent. Nearer to the least number, its products would be subnormal, which is very slow on some processors. */
    private static final double EMPTY = 1e-250;

    /** Of the peak: the centered scheme swings about zero in a tail this thin, where the residual does not see the sign. */
    private static final double TAIL = 1e-11;

    static final double VALUE_TOLERANCE = 1e-7;

    /** One implicit step this long takes a density to the stationary one, but for slower trickles and a share of its inverse. */
    private static final double LONG = 1e8;

    private static final int ROUNDS = 2;

    private final Equations equations;
    private final Layout layout;
    private final int[] members;
    private final Adjacency places;
    private final ChainSolver solver;
    private final int n;

    /** The policy of a state on one slice, with the residual of its HJB equations. */
    record Policy(List<SliceJacobian> slices, double[] residual) {}

    private Family(Equations equations, int[] members) {
        this.equations = equations;
        this.members = members;
        places = equations.stencil().adjacency();
        layout = equations.layout();
        n = layout.grid().size();
        solver = new ChainSolver(layout.grid(), members.length);
    }

    static List<Family> all(Equations equations) {

        return equations.terms().families().stream()
                .map(members -> new Family(equations, members))
                .toList();
    }

    int[] members() {
        return members;
    }

    double[] load(double[] all, int k) {
        return GridSystem.joined(IntStream.of(members)
                .mapToObj(p -> Arrays.copyOfRange(all, layout.start(p, k), layout.start(p, k + 1))));
    }

    void store(double[] fields, double[] all, int k) {
        for (int i = 0; i < members.length; i++) {
            System.arraycopy(fields, i * n, all, layout.start(members[i], k), n);
        }
    }

    Policy policy(State state, int k, double[] cost) {
        Policy policy = new Policy(new ArrayList<>(), new double[members.length * n]);
        equations.onSlice(k, (slice, w) -> {
            for (int i = 0; i < members.length; i++) {
                policy.slices().add(SliceJacobian.frozen(equations, members[i], k, state, w));
                equations.hjb(members[i], k, state, cost, w);
                Vectors.store(w.r, policy.residual(), i * n);
            }
        });
        return policy;
    }

    /** Solves {@code (K + damping) du = rhs}; with a lambda, its change follows du. {@code density} is the state's. */
    Optional<double[]> valueStep(Policy policy, double[] rhs, double[] density, double damping, double tolerance) {
        boolean floats = equations.has(Layout.Scalar.Kind.LAMBDA, members[0]);
        // K is then singular on constants, and is anchored at the densest node.
        int node = floats ? densest(density) : 0;
        double anchor = floats
                ? 1 + 4 * policy.slices().get(node / n).terrain().diffusion().rate(node % n, 0)
                : 0;
        Chain chain = new Chain(policy.slices(), members, places, false, (sink, member) -> {
            addConstant(damping, sink);
            sink.add(node % n, node % n, member == node / n ? anchor : 0);
        });
        double lambda = floats ? -Vectors.dot(density, rhs) / Vectors.sum(density, 0, density.length) : 0;
        double[] balanced = Vectors.plus(rhs, lambda, Vectors.filled(rhs.length, 1));
        double[] step = new double[rhs.length];
        if (!solver.solve(chain, balanced, step, Vectors.norm(balanced), tolerance)) {
            return Optional.empty();
        }
        // That change of lambda is right if the density is the policy's own. If not, the anchor has taken up the
        // difference.
        if (anchor * Math.abs(step[node]) > ChainSolver.ACCEPTABLE * Vectors.norm(balanced)) {
            double[] response = new double[rhs.length];
            if (!solver.solve(chain, Vectors.filled(rhs.length, 1), response, Math.sqrt(rhs.length), tolerance)) {
                return Optional.empty();
            }
            double more = -step[node] / response[node];
            lambda += more;
            Vectors.axpy(more, response, step);
        }
        return Optional.of(floats ? Vectors.concat(step, new double[] {lambda}) : step);
    }

    /** Solves {@code (K + diag(hold)) du = rhs}, and leaves any lambda as it is. */
    Optional<double[]> heldStep(Policy policy, double[] rhs, double[] hold, double tolerance) {
        Chain chain = new Chain(policy.slices(), members, places, false, (sink, member) -> {
            for (int i = 0; i < n; i++) {
                sink.add(i, i, hold[member * n + i]);
            }
        });
        double[] step = new double[rhs.length];
        return solver.solve(chain, rhs, step, Vectors.norm(rhs), tolerance) ? Optional.of(step) : Optional.empty();
    }

    static boolean isRounding(double[] step, double[] value) {
        return Vectors.maxAbs(step) <= 1e-12 * Vectors.maxAbs(value);
    }

    private static int densest(double[] density) {
        return IntStream.range(0, density.length)
                .reduce((a, b) -> density[b] > density[a] ? b : a)
                .orElseThrow();
    }

    private void addConstant(double value, Coupling.Entries sink) {
        for (int i = 0; i < n && value != 0; i++) {
            sink.add(i, i, value);
        }
    }

    /** Adds a {@link #valueStep} to a slice of these values, and to their scalars. */
    void advance(double[] step, int k, double[] value, double[] scalars) {
        double[] fields = load(value, k);
        Vectors.axpy(1, step, fields);
        store(fields, value, k);
        if (step.length > fields.length) {
            scalars[equations.multiplier(members[0])] += step[fields.length];
        }
    }

    /** Replaces a slice of {@code density} by what the policy makes of the slice before; if stationary and {@code forEver}, by all that the slowest trickle does to it. */
    boolean moveDensity(Policy policy, int k, double[] density, boolean forEver) {
        double[] m = load(density, k);
        double[] source = GridSystem.joined(IntStream.of(members).mapToObj(p -> {
            double[] field = layout.isStationary()
                    ? new double[n]
                    : Vectors.times(
                            equations.rate(),
                            k == 0
                                    ? equations.agents().get(p).initialDensity()
                                    : Arrays.copyOfRange(density, layout.start(p, k - 1), layout.start(p, k)));
            equations.addSource(1, p, k, field);
            return field;
        }));
        if (!((forEver && layout.isStationary() && settle(policy, source, m)) || step(policy, source, m))) {
            return false;
        }
        store(m, density, k);
        return Vectors.min(m) > 0;
    }

    private boolean settle(Policy policy, double[] source, double[] m) {
        Chain chain = new Chain(policy.slices(), members, places, true, (sink, member) -> {});
        if (!chain.isMonotone() || !solver.settle(chain, source, m)) {
            return false;
        }
        // A market's search could not return from a room that is filled without end.
        double most = ROUNDS * LONG * Vectors.sum(source, 0, source.length);
        double mass = Vectors.sum(m, 0, m.length);
        if (most > 0 && mass > most && !equations.terms().isUncoupled()) {
            Arrays.setAll(m, i -> m[i] / mass * most);
        }
        keepPositive(m);
        return true;
    }

    private static void keepPositive(double[] m) {
        Vectors.addConstant(EMPTY, m, 0, m.length);
    }

    private boolean step(Policy policy, double[] source, double[] m) {
        double rate = layout.isStationary() ? 1 / LONG : 0;
        Chain chain = new Chain(policy.slices(), members, places, true, (sink, member) -> addConstant(rate, sink));
        for (int round = 0; round < (layout.isStationary() ? ROUNDS : 1); round++) {
            // A room that fills for ever must not hold more with every response.
            double[] rhs = Vectors.plus(source, round == 0 && !Vectors.isZero(source) ? 0 : rate, m);
            if (!solver.solve(
                    chain,
                    rhs,
                    m,
                    layout.isStationary() ? 1e-2 * chain.size(m) : Vectors.norm(rhs),
                    DENSITY_TOLERANCE)) {
                return false;
            }
            if (chain.isMonotone()) {
                // Krylov steps leave rounding of either sign in a vacuum; sweeps from a positive start cannot.
                Arrays.setAll(m, i -> Math.abs(m[i]));
                if (!solver.eliminates(chain)) {
                    chain.relax(rhs, m);
                }
                keepPositive(m);
            } else if (Vectors.min(m) > -TAIL * Vectors.maxAbs(m)) {
                Arrays.setAll(m, i -> Math.abs(m[i]) + EMPTY);
            }
        }
        return true;
    }
}
