package org.mfg.experiments.internal.paper;

import static org.mfg.experiments.internal.paper.Method.GAUSS_NEWTON;
import static org.mfg.experiments.internal.paper.Method.GRADIENT_DESCENT;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A number in one of the paper's four tables. These are the only results that the program stores. */
record Printed(int table, Variant variant, Measure measure, double value) {
    static final String SOURCE = "H. Yan, X. Yang and J. Zhang, “A globally convergent flow for time-dependent mean"
            + " field games and a solver-agnostic framework for inverse problems”";

    private static final List<Printed> ALL = Stream.of(
                    lambdas(1, Experiment.EFFECTIVE_HAMILTONIAN, 2.04463428454, 2.04405032726, 2.04406397895),
                    lambdas(2, Experiment.CONGESTION, 4.04456433468, 4.04563955831, 4.04507371305),
                    lambdas(3, Experiment.NON_POTENTIAL, -0.538470584730, -0.543568902915, -0.543101122058),
                    errors("hrf", GRADIENT_DESCENT, 1.305434e-03, 2.946326e-04, 7.805980e-03, 1.103745e-03),
                    errors("hrf", GAUSS_NEWTON, 1.262210e-03, 2.821916e-04, 7.552066e-03, 1.126094e-03),
                    errors("newton", GRADIENT_DESCENT, 1.411298e-03, 3.200899e-04, 8.291286e-03, 1.136011e-03),
                    errors("newton", GAUSS_NEWTON, 1.262438e-03, 2.822591e-04, 7.552039e-03, 1.126042e-03),
                    errors("policy", GRADIENT_DESCENT, 1.081458e-03, 2.259894e-04, 6.784161e-03, 1.228694e-03),
                    errors("policy", GAUSS_NEWTON, 1.024403e-03, 2.122809e-04, 6.232931e-03, 1.062980e-03))
            .flatMap(Function.identity())
            .toList();

    /** The experiment's table, row by row; empty if the paper has only figures of it. */
    static List<Printed> of(Experiment experiment) {
        return ALL.stream()
                .filter(one -> one.variant.experiment() == experiment)
                .toList();
    }

    static Optional<Double> find(Variant variant, Measure measure) {
        return ALL.stream()
                .filter(one -> one.variant.equals(variant) && one.measure == measure)
                .map(Printed::value)
                .findFirst();
    }

    /** The errors of λ are not printed as such; they follow from the three values. */
    private static Stream<Printed> lambdas(
            int table, Experiment experiment, double reference, double byDescent, double byGaussNewton) {
        Variant descent = new Variant(experiment, "", GRADIENT_DESCENT);
        Variant gaussNewton = new Variant(experiment, "", GAUSS_NEWTON);
        return Stream.of(
                new Printed(table, experiment.reference(""), Measure.LAMBDA, reference),
                new Printed(table, descent, Measure.LAMBDA, byDescent),
                new Printed(table, descent, Measure.ERROR_LAMBDA, Math.abs(byDescent - reference)),
                new Printed(table, gaussNewton, Measure.LAMBDA, byGaussNewton),
                new Printed(table, gaussNewton, Measure.ERROR_LAMBDA, Math.abs(byGaussNewton - reference)));
    }

    private static Stream<Printed> errors(String solver, Method method, double m, double u, double v, double lambda) {
        Variant variant = new Variant(Experiment.SOLVER_COMPARISON, solver, method);
        return Stream.of(
                new Printed(4, variant, Measure.ERROR_M, m),
                new Printed(4, variant, Measure.ERROR_U, u),
                new Printed(4, variant, Measure.ERROR_V, v),
                new Printed(4, variant, Measure.ERROR_LAMBDA, lambda));
    }
}
