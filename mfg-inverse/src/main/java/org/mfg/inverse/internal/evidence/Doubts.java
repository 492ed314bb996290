package org.mfg.inverse.internal.evidence;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Numbers;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.data.GaussianNoise;
import org.mfg.inverse.internal.data.Likelihood;
import org.mfg.inverse.internal.objective.Fit;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Tuning;

/** What the evidence has to say against a settled fit whose misfits look well. */
record Doubts(LinearModel model, Unknowns unknowns) {
    /** A prior is one of spikes if it is so many times higher than was likely, and at most so many cells long. */
    private static final double TALL = 8;

    private static final double NARROW = 2.5;

    /** A prior of under so many cells' length hardly ties a node to the next. */
    private static final double CELLWISE = 1.5;

    /** Of the game's scale of cost. A lower prior only follows the noise. */
    private static final double FELT = 0.1;

    /** A nugget of this share of the variance is more than a smooth cost or a corner needs. */
    private static final double GRAINY = 5e-3;

    /** What it must gain in deviance to be worth a remark. */
    private static final double BEYOND_CHANCE = 2;

    /** The least range of the density over which such noise differs from even noise. */
    private static final double UNEVEN = 2;

    /** The values that it takes to show a noise. With five, a 95% bar holds 89%. */
    private static final int SPARE = 5;

    /** The fewest values that a cost uses up. */
    private static final int OF_COST = 3;

    /** In the logarithm. */
    private static final double OTHER_LEVEL = 0.15;

    /** Of all the time that people spend inside. */
    private static final double LINGERING = 0.25;

    /** Lets a known noise rise, in a search of its own from the {@code first} prior. */
    Stream<String> ofNoise(Screening screening, Prior given, Prior first) {
        boolean ofDensity = screening.density.mayBeUnderstated(model.point.density);
        boolean ofCost = screening.cost.mayBeUnderstated(model.point.cost);
        if (!ofDensity && !ofCost) {
            return Stream.empty();
        }
        List<Regression.Level> levels = List.of(screening.density.level(ofDensity), screening.cost.level(ofCost));
        Tuning present = model.point.objective.tuning;
        Weights found = unknowns.fit().recoversCost
                ? new Evidence(unknowns.fit(), given.withAspect(first.aspect()))
                        .maximize(
                                model,
                                Regression.of(model, unknowns, first.variance(), levels),
                                present.with(first, present.weights()))
                        .weights()
                : Regression.weightsAlone(model, unknowns, levels);
        return Stream.concat(
                screening.density.doubt(found.beta()).stream(), screening.cost.doubt(found.gamma()).stream());
    }

    /** A fit can follow a handful of values so closely that the noise found is only its prior's. */
    Optional<String> ofFewValues() {
        Fit fit = unknowns.fit();
        Likelihood noise = model.point.objective.noise.density();
        int values = fit.densityData.values().length;
        return Optional.of(
                        "inverse.density-data: " + values + (values == 1 ? " value is" : " values are")
                                + " too few to show the noise beside what is fitted, so the error bars can be far too narrow; give noise")
                .filter(unused -> noise instanceof GaussianNoise
                        && noise.hasUnknownLevel()
                        && values < SPARE + fit.unknowns.size() + (fit.recoversCost ? OF_COST : 0));
    }

    /** A coarse grid lets people out too early, and a fit of the first moments holds them back by a hollow that they then never leave. */
    Optional<String> ofLingering() {
        Fit fit = unknowns.fit();
        Layout layout = fit.layout;
        if (!fit.recoversCost || layout.isStationary() || !layout.isOpen() || Constant.hasSunk(model.point)) {
            return Optional.empty();
        }
        double seen = Stream.of(fit.densityData.points())
                .mapToDouble(point -> point[point.length - 1])
                .max()
                .orElse(layout.horizon());
        double[] cost = model.point.game.cost();
        double[] density = model.point.solution.state().density();
        double inHollows = IntStream.range(0, density.length)
                .filter(i -> cost[i % cost.length] < 0 && layout.time(i / cost.length % layout.slices()) > seen)
                .mapToDouble(i -> density[i])
                .sum();
        return Optional.of(
                        "after the data end at t = " + Numbers.brief(seen)
                                + ", the fitted crowd lingers where V is under 0. Unless people do like to stay there, that hollow makes up for"
                                + " a coarse grid or a wrong model, and the times of leaving are far too late; watch for longer, or refine the grid")
                .filter(unused -> inHollows > LINGERING * Vectors.sum(density, 0, density.length));
    }

    Optional<String> ofTracks() {
        double factor = model.point.objective.tuning.overdispersion();
        return Optional.of("inverse.density-data: the tracks vary about the fit " + Numbers.digits(factor, 2)
                        + " times as much as independent readings would"
                        + (Constant.hasSunk(model.point)
                                ? ", and V has sunk under 0, where people linger. That is often a false minimum with far too narrow bands; give a higher inverse.prior.mean, or the door its capacity"
                                : ": the individuals come in groups, or the model misses something"))
                .filter(unused -> unknowns.fit().tracks.isPresent() && factor > Dispersion.SWAYED);
    }

    /** A cost that jumps from node to node moves a high density more than a low one, and so passes for noise that grows with the value. */
    Optional<String> ofNugget(Prior given, double gain) {
        Prior prior = model.point.objective.tuning.prior();
        Likelihood noise = model.point.objective.noise.density();
        return Optional.of("inverse.density-data: the fit needs a cost that jumps by "
                        + Numbers.digits(Math.sqrt(prior.nugget()), 2)
                        + " from node to node. Unless it does, the noise is uneven, as when it is a share of the value,"
                        + " and has been taken for cost; give it in a sigma column" + level())
                .filter(unused -> gain > BEYOND_CHANCE
                        && noise instanceof GaussianNoise
                        && noise.hasUnknownLevel()
                        && Vectors.maxAbs(model.point.density.fitted())
                                > UNEVEN * Vectors.min(model.point.density.fitted())
                        && prior.nugget() - given.withVariance(prior.variance()).nugget() > GRAINY * prior.variance());
    }

    /** A cost that is free at every node can make up for a wrong parameter, and then holds it there. */
    Optional<String> ofFalseMinimum(Prior given) {
        Tuning tuning = model.point.objective.tuning;
        String free = tuning.coordinates().stream()
                .filter(coordinate -> coordinate.role() == Coordinate.Role.FREE)
                .map(coordinate -> coordinate.unknown().name())
                .collect(Collectors.joining(", "));
        return Optional.of("the fit needs a cost that changes from cell to cell. Unless it does, " + free
                        + " may be stuck at a false minimum, far beyond its error bar; fit again from other guesses")
                .filter(unused -> !free.isEmpty()
                        && unknowns.fit().recoversCost
                        && given.lengthScale().isEmpty()
                        && cellsLong() < CELLWISE
                        && Math.sqrt(tuning.prior().variance())
                                > FELT * model.point.game.scales().cost());
    }

    /** The prior's length. */
    private double cellsLong() {
        Grid grid = unknowns.fit().priorGrid(model.point.objective.tuning.prior());
        return model.point.objective.tuning.prior().lengthScale().orElseThrow()
                / Math.pow(grid.cellVolume(), 1.0 / grid.dimension());
    }

    /** A sensor that is wrong at all times agrees with itself, so no single value of it is a surprise. Rounds that {@code swung} may have ended under the lower prior. */
    Optional<String> ofSpikes(double likelyVariance, boolean swung) {
        Fit fit = unknowns.fit();
        Grid grid = fit.layout.grid();
        Prior prior = model.point.objective.tuning.prior();
        double[] raw = model.point.raw;
        if (fit.densityData.isCounts()
                || !(swung || (prior.variance() >= TALL * TALL * likelyVariance && cellsLong() <= NARROW))) {
            return Optional.empty();
        }
        return IntStream.range(0, fit.nodes())
                .boxed()
                .max(Comparator.comparingDouble(node -> Math.abs(raw[node])))
                .map(node -> "the fit needs a spike of " + Numbers.digits(raw[node], 2) + " in V, at "
                        + grid.describe(node)
                        + ". Unless the cost has such a feature, a sensor near there is dead or stuck"
                        + (fit.densityData.hasOutliers() ? "; remove it" : "; remove it, or set outliers: true")
                        + level());
    }

    /** Where the mass is given, values of another level can be met only by a crowd that gathers at the sensors, or shuns them. */
    private String level() {
        Fit fit = unknowns.fit();
        double ratio = Vectors.mean(fit.densityData.values()) / fit.uniform();
        return (fit.layout.isOpen() || fit.layout.populations().size() > 1 || Math.abs(Math.log(ratio)) < OTHER_LEVEL)
                ? ""
                : ". Or model.mass or the values' unit is wrong: they average " + Numbers.digits(ratio, 2)
                        + " times the game's mean density";
    }
}
