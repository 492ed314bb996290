package org.mfg.inverse.internal.objective;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Refusal;
import org.mfg.core.internal.Rough;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Measurements;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.internal.data.DensityReadings;
import org.mfg.inverse.internal.prior.Aspect;
import org.mfg.inverse.internal.tracks.MotionReadings;
import org.mfg.inverse.internal.tracks.Tracks;

/**
 * What is fitted to what: the game as a function of the raw variables {@code [V - mean; parameters]}, and the data. Where the cost is known, V has no entries.
 */
public final class Fit {
    public final Layout layout;
    public final Measurements densityData;
    public final Measurements costData;
    public final Optional<Tracks> tracks;
    final DensityReadings densityReadings;
    final MotionReadings motionReadings;
    public final List<Unknown> unknowns;
    public final boolean recoversCost;

    /** Whether the game is {@link Layout#isPlain plain} but for its mass, which no unknown sets. */
    public final boolean plain;

    private final DiscreteMfgSystem system;
    private final ForwardSolver solver;
    private final Control control;
    private final double uniform;
    private final double[] extents;
    public int solves;

    /** The products with the Hessian so far. */
    public int products;

    /** Why the latest forward solve failed; empty if it did not. */
    public String failure = "";

    public Fit(
            DiscreteMfgSystem stated,
            ForwardSolver solver,
            Control control,
            Measurements densityData,
            Optional<Tracks> tracks,
            Measurements costData,
            List<Unknown> unknowns,
            boolean recoversCost) {
        // The values that the model states for the unknowns may be the truth, which must not be read.
        system = stated.withParameters(unknowns.stream().collect(Collectors.toMap(Unknown::name, Unknown::guess)));
        this.solver = solver;
        this.control = control;
        this.densityData = densityData;
        this.costData = costData;
        this.unknowns = List.copyOf(unknowns);
        this.recoversCost = recoversCost;
        layout = system.layout();
        requireSense();
        this.tracks = tracks;
        motionReadings = new MotionReadings(system, tracks);
        densityReadings = InvalidInputException.under("density-data", () -> new DensityReadings(layout, densityData));
        // An open game's typical mass follows its cost too.
        DiscreteMfgSystem guessed = layout.isPlain() && unknowns.isEmpty() ? system : atGuesses(0);
        plain = guessed.dimensionless().layout().isPlain()
                && unknowns.stream().noneMatch(unknown -> setsMass(guessed, unknown));
        uniform = guessed.layout().totalMass()
                / (layout.grid().size() * layout.grid().cellVolume());
        extents = unknowns.isEmpty()
                ? new double[0]
                : unknowns.stream().mapToDouble(new Probe(guessed)::extent).toArray();
    }

    private void requireSense() {
        if (densityData.values().length == 0) {
            throw new InvalidInputException("density-data", "has no measurements");
        }
        if (costData.isCounts()) {
            throw new InvalidInputException("cost-data", "must be values, not counts");
        }
        if (!recoversCost && costData.values().length > 0) {
            throw new InvalidInputException("cost-data", "has no use where the cost is known");
        }
        Optional<String> idle = recoversCost
                ? Refusal.ofCost(system)
                : Optional.of("is false and there are no unknowns, so nothing is left to fit")
                        .filter(unused -> unknowns.isEmpty());
        idle.ifPresent(why -> {
            throw new InvalidInputException("recover-cost", why);
        });
        if (!layout.isPlain()) {
            Refusal.of(solver, solver.getClass().getName(), system).ifPresent(why -> {
                throw new InvalidInputException("solver", why);
            });
        }
    }

    /** Whether the mass that the game conserves follows this unknown. */
    public static boolean setsMass(DiscreteMfgSystem game, Unknown unknown) {
        double value = requireNonNull(game.parameters().get(unknown.name()));
        double other = value + 1e-6 * (value == 0 ? 1 : Math.abs(value));
        try {
            return closedMass(game.withParameters(Map.of(unknown.name(), other))) != closedMass(game);
        } catch (InvalidInputException e) {
            // The model ends just beside this value, as it does for no mass.
            return false;
        }
    }

    private static double closedMass(DiscreteMfgSystem game) {
        return game.layout().populations().stream()
                .filter(kind -> kind.group() != Layout.OPEN)
                .mapToDouble(Layout.Population::mass)
                .sum();
    }

    /** The entries of V among the raw variables. */
    public int nodes() {
        return recoversCost ? layout.grid().size() : 0;
    }

    /** The scale of an unknown at a value: that value's own, unless it is a place. */
    public double magnitude(int index, double value) {
        return Math.min(Math.abs(value), extents[index]);
    }

    /** The same, but at least what it takes to change the game visibly, and within the bounds' span. */
    public double size(int index, double value, double least) {
        Unknown unknown = unknowns.get(index);
        double size = Math.min(Math.max(magnitude(index, value), least), unknown.max() - unknown.min());
        return size > 0 ? size : 1;
    }

    /** The game's nodes, at the distances that a prior sees. */
    public Grid priorGrid(Prior prior) {
        return new Aspect(prior.aspect()).applied(layout.grid());
    }

    /** The same, if V has entries. */
    public Optional<Grid> costGrid(Prior prior) {
        return recoversCost ? Optional.of(priorGrid(prior)) : Optional.empty();
    }

    /** The total density of an even crowd. */
    public double uniform() {
        return uniform;
    }

    /** The game with a flat V, and each unknown at its guess. */
    public DiscreteMfgSystem atGuesses(double mean) {
        return game(
                Vectors.concat(
                        new double[nodes()],
                        unknowns.stream().mapToDouble(Unknown::guess).toArray()),
                mean);
    }

    /** Of {@link #atGuesses that game}; empty if it is not solved. */
    public Optional<double[]> readingsAt(double mean) {
        DiscreteMfgSystem game = atGuesses(mean);
        return Optional.of(solve(game, Optional.empty()))
                .filter(ForwardResult::isConverged)
                .map(solved -> readDensity(game, solved.state()));
    }

    DiscreteMfgSystem game(double[] raw, double mean) {
        Map<String, Double> parameters = new HashMap<>();
        for (int i = 0; i < unknowns.size(); i++) {
            parameters.put(unknowns.get(i).name(), raw[nodes() + i]);
        }
        double[] cost = Arrays.copyOf(raw, nodes());
        Vectors.addConstant(mean, cost, 0, cost.length);
        return (recoversCost ? system.withCost(cost) : system).withParameters(parameters);
    }

    /** Solves, from the solver's own start unless there is one {@code near}, and takes the solver's word for nothing. */
    ForwardResult solve(DiscreteMfgSystem game, Optional<State> near) {
        solves++;
        // The mass may be among the unknowns.
        State start = near.map(state -> game.layout().massError(state.density()) < 1e-12
                        ? state
                        : State.of(game.layout().normalize(state.density().clone()), state.value(), state.scalars()))
                .orElseGet(() -> solver.start(game, control));
        ForwardResult result = solver.solve(game, start, control).verified(game, control);
        failure = result.isConverged() ? "" : result.reason();
        return result;
    }

    Optional<State> solveRoughly(DiscreteMfgSystem game, State near) {
        return Rough.solution(solver, game, near, control);
    }

    /** The density, and then any passages and velocities. */
    double[] readDensity(DiscreteMfgSystem game, State state) {
        return Vectors.concat(
                densityReadings.read(game.initialDensity(), state.density()), motionReadings.read(game, state));
    }
}
