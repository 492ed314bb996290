package org.mfg.discretization.internal.equations;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Scales;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.model.Agents;
import org.mfg.discretization.internal.model.Ground;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.terms.CrowdPath;
import org.mfg.discretization.internal.terms.Radial;
import org.mfg.discretization.internal.terms.Term;

/**
 * Finds one population's cost and time by probing its terms in a uniform crowd, so that it serves plugins too.
 *
 * <p>The cost's scale is that of the largest thing that drives the game. Constants drive nothing, and do not count,
 * unless there is an exit at which they end. The time is the shortest of the horizon, that of the discount, and the
 * times to cross the domain: by diffusion, and at the speed that this cost pays for.
 */
final class ScaleProbe {
    private static final int SLICES_PROBED = 4;

    /** Under this share of what it costs to cross the domain, those may have caught only the tails of a pulse, and all are probed. */
    private static final double MISSED = 1e-4;

    /** A variation under this share of a field's size is the rounding of a constant. */
    private static final double FLAT = 1e-13;

    /** The share of the typical crowd that is surely under any jam density. */
    private static final double THIN = 1e-4;

    /** The least speed at which an integrand is tried, as a share of the length over the time. */
    private static final double SLOWEST = 0.01;

    private static final int MOST_ROUNDS = 40;
    private static final double LONGEST_STRIDE = 20;

    private final Agents agents;
    private final Terms game;
    private final int population;
    private final Layout layout;
    private final Map<String, double[]> crowd;
    private final HamiltonianProbe hamiltonian;
    private final boolean leaks;
    private final int n;
    private final double length;

    /** The fastest rate, and the largest cost, that do not depend on V. */
    private final double rate;

    private final double drive;
    private final double terminalDrive;

    /** The Hamiltonian counts up to a {@code ceiling}. */
    ScaleProbe(Terms terms, int population, double ceiling) {
        agents = terms.agents().get(population);
        layout = terms.layout();
        game = terms;
        this.population = population;
        crowd = terms.typicalCrowd(population);
        hamiltonian = new HamiltonianProbe(terms, population, crowd);
        leaks = layout.populations().get(population).group() == Layout.OPEN
                && !terms.doors().isEmpty();
        n = layout.grid().size();
        length = terms.ruler().length();
        Ground ground = agents.grounds().get(layout.slices() / 2);
        rate = Math.max(
                Math.max(layout.isStationary() ? 0 : 1 / layout.horizon(), Vectors.rms(ground.discount())),
                (terms.ruler().viscosity(ground) + terms.extraViscosity()) / (length * length));
        double[] wave = wave(layout.grid());
        double running = running(SLICES_PROBED, wave, ceiling);
        if (running > 0 && layout.slices() > SLICES_PROBED && running < MISSED * crossing()) {
            running = running(layout.slices(), wave, ceiling);
        }
        terminalDrive = drive(agents.terminalTerms(), layout.slices() - 1, wave);
        // However stiff a terminal coupling is, it moves nobody further than across the domain.
        double ofCoupling = terminalDrive == 0 ? 0 : Math.min(terminalDrive * rate, crossing());
        double largest = Vectors.maxAbs(
                new double[] {ofValue(spread(agents.terminalValue())), ofExits(ground), ofCoupling, running});
        drive = Double.isFinite(largest) ? largest : 0;
    }

    /** What the couplings and the Hamiltonian put at stake, on so many slices at most. */
    private double running(int most, double[] wave, double ceiling) {
        int probes = Math.min(most, layout.slices());
        return Vectors.rms(IntStream.rangeClosed(1, probes)
                .map(i -> i * layout.slices() / probes - 1)
                .mapToDouble(k -> Math.max(
                        drive(agents.couplings(), k, wave),
                        Math.min(ceiling, hamiltonian.energy(k, leaks, length * rate))))
                .toArray());
    }

    private double ofValue(double variation) {
        return variation == 0 ? 0 : variation * fastest(hamiltonian.speed(variation / length));
    }

    private double ofExits(Ground ground) {
        double[] values = ground.doorways().values();
        if (values.length == 0) {
            return 0;
        }
        return layout.isStationary()
                ? Math.max(ofValue(spread(values)), Vectors.rms(ground.discount()) * Vectors.rms(values))
                : rate
                        * Vectors.rms(Vectors.plus(
                                values, -1, Vectors.filled(values.length, Vectors.mean(agents.terminalValue()))));
    }

    private double fastest(double speed) {
        double most = agents.hamiltonian() instanceof Radial || rate == 0
                ? Double.POSITIVE_INFINITY
                : agents.grounds().get(0).discount().length > 0 ? rate : HamiltonianProbe.MOST_BY_CONTROL * rate;
        return Math.max(rate, Math.min(most, speed / length));
    }

    /** 0 if nothing drives this population. */
    double cost(double[] shared) {
        return Math.max(drive, size(agents.sharesCost() ? shared : agents.cost()));
    }

    /** What it costs to cross the domain in the shortest of its times: a scale that is the same in all units. */
    double crossing() {
        double slope = rate > 0 ? slopeAt(hamiltonian::speed, length * rate) : 1;
        return slope * hamiltonian.speed(slope);
    }

    /** A cost that surely matters to these agents: that of {@link #crossing}, or their couplings' answer to a wave. */
    double stir() {
        double crossing = rate > 0 ? crossing() : 0;
        return Math.max(
                Double.isFinite(crossing) ? crossing : 0,
                answer(agents.couplings(), layout.slices() / 2, wave(layout.grid())));
    }

    double rate(double cost) {
        return fastest(hamiltonian.speed(slopeAt(slope -> slope * hamiltonian.speed(slope), cost)));
    }

    /** Whether this crowd is at a jam density or beyond. */
    boolean isJammed() {
        int slice = layout.slices() / 2;
        Map<String, double[]> thin = game.thinCrowd(population, THIN);
        double[] value = new double[n];
        agents.couplings().forEach(term -> term.addValue(slice, crowd, value));
        return !Double.isFinite(Vectors.maxAbs(value))
                || agents.couplings().stream()
                        .anyMatch(term -> term.mayHavePole() && new CrowdPath(term, slice, thin, crowd, n).hasPole())
                || (agents.hamiltonian() instanceof Radial && !(hamiltonian.speed(1) > 0));
    }

    /** The largest term that a terminal coupling puts in the HJB equation. */
    double stiffness() {
        return terminalDrive == 0 ? 0 : terminalDrive / layout.timeStep();
    }

    /** The larger of some terms' variation in space, and their answer to a long wave in the densities. */
    private double drive(List<Term> terms, int slice, double[] wave) {
        double[] value = new double[n];
        terms.forEach(term -> term.addValue(slice, crowd, value));
        return Math.max(size(value), answer(terms, slice, wave));
    }

    private double answer(List<Term> terms, int slice, double[] wave) {
        double[] answer = new double[n];
        for (Term term : terms) {
            term.derivatives(slice, crowd).forEach((name, derivative) -> {
                if (!game.isAggregate(name)) {
                    derivative.addProduct(
                            Vectors.times(requireNonNull(crowd.get(name))[0] / Vectors.rms(wave), wave), answer);
                }
            });
        }
        return Vectors.rms(answer);
    }

    /** By what share of its scale this population's cost changes, when the aggregates go from {@code start} to other values. */
    ToDoubleFunction<double[]> effect(int slice, double[] start, Scales scales) {
        List<HamiltonianProbe.Answer> before = answers(slice, start, scales);
        return moved -> {
            List<HamiltonianProbe.Answer> after = answers(slice, moved, scales);
            return IntStream.range(0, before.size())
                    .mapToDouble(i -> change(before.get(i), after.get(i), length / scales.time()) / scales.cost())
                    .max()
                    .orElseThrow();
        };
    }

    /** A constant counts if it comes with other speeds. Where a control runs away, far beyond the usual {@code speed}, any change is large. */
    private double change(HamiltonianProbe.Answer before, HamiltonianProbe.Answer after, double speed) {
        double[] change = Vectors.plus(after.h(), -1, before.h());
        return (Arrays.equals(before.speeds(), after.speeds()) ? size(change) : Vectors.rms(change))
                / Math.max(1, Vectors.rms(before.speeds()) / speed);
    }

    /** On a typical slope either way, with the couplings taken from H. */
    private List<HamiltonianProbe.Answer> answers(int slice, double[] aggregates, Scales scales) {
        Map<String, double[]> others = game.guessing(aggregates).typicalCrowd(population);
        double[] terminal = new double[n];
        agents.terminalTerms().forEach(term -> term.addValue(layout.slices() - 1, others, terminal));
        double[] costs = Vectors.times(1 / scales.time(), terminal);
        agents.couplings().forEach(term -> term.addValue(slice, others, costs));
        HamiltonianProbe probe = new HamiltonianProbe(game, population, others);
        return DoubleStream.of(1, -1)
                .mapToObj(sign -> probe.along(slice, sign * scales.cost() * scales.time() / length))
                .map(answer -> new HamiltonianProbe.Answer(Vectors.plus(answer.h(), -1, costs), answer.speeds()))
                .toList();
    }

    /** The size of an aggregate's integrand, at about the speed that a typical slope pays for. */
    double size(int aggregate, Scales scales) {
        double usual = length / scales.time();
        return hamiltonian.size(
                game.market().rules().get(aggregate).formula(),
                requireNonNull(game.summands().get(population).get(aggregate)),
                () -> Math.max(SLOWEST * usual, Math.min(usual, hamiltonian.speed(scales.cost() / usual))));
    }

    private double[] wave(Grid grid) {
        double[] wave = new double[n];
        for (int a = 0; a < grid.dimension(); a++) {
            double[] along = new double[grid.axis(a).points()];
            Arrays.setAll(along, i -> Math.cos(2 * Math.PI * (i + 0.3) / along.length));
            for (int node = 0; node < n; node++) {
                wave[node] += along[grid.index(node, a)];
            }
        }
        return wave;
    }

    /** Where a rising function has this value, by secants in the logarithms: two steps for a power. */
    private static double slopeAt(DoubleUnaryOperator rising, double value) {
        double at = 0;
        double gap = Math.log(rising.applyAsDouble(1) / value);
        double power = 2;
        for (int round = 0; round < MOST_ROUNDS && Math.abs(gap) > FLAT && power > 0; round++) {
            double stride = Math.max(-LONGEST_STRIDE, Math.min(LONGEST_STRIDE, -gap / power));
            double next = Math.log(rising.applyAsDouble(Math.exp(at + stride)) / value);
            if (!Double.isFinite(next)) {
                break;
            }
            power = (next - gap) / stride;
            at += stride;
            gap = next;
        }
        return Math.exp(at);
    }

    private double size(double[] cost) {
        return leaks ? Vectors.rms(cost) : spread(cost);
    }

    private static double spread(double[] field) {
        double[] centred = field.clone();
        Vectors.removeMean(centred, 0, centred.length);
        // The first mean was itself rounded.
        Vectors.removeMean(centred, 0, centred.length);
        double spread = Vectors.rms(centred);
        return spread > FLAT * Vectors.maxAbs(field) ? spread : 0;
    }
}
