package org.mfg.inverse.internal.evidence;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.mfg.core.Control;
import org.mfg.inverse.Uncertainty;
import org.mfg.inverse.internal.prior.Tuning;

/**
 * Error bars in the Laplace approximation. Where the data chose the prior, they allow for the other priors that the
 * data could have chosen, and are wider where the cost varies more than the prior does.
 */
public record Laplace(
        double[] cost,
        double[] costShape,
        double costMean,
        Map<String, Double> parameters,
        int informedDirections,
        List<String> warnings,
        IntFunction<List<Draw>> sampler)
        implements Uncertainty {
    /** There are no {@code rivals} if the prior was given. */
    public static Laplace at(
            LinearModel model, Unknowns unknowns, Evidence.Rivals rivals, Optional<Profile> profile, Control control) {
        Tuning tuning = model.point.objective.tuning;
        Posterior own = unknowns.posterior(model, tuning.prior(), tuning.weights());
        Posterior doubtful =
                unknowns.constant().doubt() > 0 ? unknowns.doubtful(model, tuning.prior(), tuning.weights()) : own;
        Errors errors = new Errors(model, unknowns, own);
        errors.averageOver(rivals.priors());
        rivals.cases().forEach(errors::coverMean);
        HigherCosts.of(model, doubtful, unknowns, control.observer()).forEach(errors::cover);
        errors.doubtThePrior(rivals.priors());
        errors.add(own.clustering());

        List<Stretch> open = OpenSide.of(model, own, unknowns, control.observer());
        IntPredicate bounded = j -> open.stream().noneMatch(side -> side.index() == j);
        List<Stretch> stretches = Stream.of(
                        open.stream(),
                        profile.stream().flatMap(found -> found.stretches(bounded).stream()),
                        new ConstantProfile(model, unknowns, control).stretch(doubtful).stream())
                .flatMap(some -> some)
                .toList();
        stretches.forEach(errors::cover);
        return new Laplace(
                errors.ofCost(),
                errors.ofShape(),
                errors.ofMean(),
                errors.ofParameters(),
                own.informedDirections(),
                Stream.concat(
                                open.stream().map(side -> OpenSide.warning(unknowns.fit(), side)),
                                profile.flatMap(found -> found.warning(bounded)).stream())
                        .toList(),
                new Draws(model, doubtful, stretches)::of);
    }

    @Override
    public List<Draw> draws(int count) {
        return sampler.apply(count);
    }
}
