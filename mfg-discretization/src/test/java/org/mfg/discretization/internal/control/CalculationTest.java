package org.mfg.discretization.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.discretization.Formula;

class CalculationTest {
    private static double at(Calculation formula, double x) {
        return formula.at(new Scope(Map.of("a", 2.5), Map.of("x", new double[] {x, 1}), 2))[0];
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x^3/(1 + x)",
                "exp(-x)*ln(x)",
                "sqrt(x)*tanh(x) + tan(x)",
                "max(x^2, 0.1) - abs(cos(3*x))",
                "2^x*sin(x)*(x > 0)",
                "-3*(2*x*5)^(1 - a)*4/(-7*x)"
            })
    void aSecondDerivativeAgreesWithDifferences(String text) {
        Calculation formula = new Calculation(Formula.parse(text));
        assertThat(at(formula.in("x").in("x"), 0.7))
                .isCloseTo((at(formula, 0.7001) - 2 * at(formula, 0.7) + at(formula, 0.6999)) / 1e-8, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-ln(x)",
                "x^(1 - a)/(a - 1)",
                "1/x",
                "exp(-a*x)/a",
                "(x - a/9)^2/2 - 3*x*a",
                "-2*sqrt(a)*(7 - 3*x)^0.3"
            })
    void theUsualCostsHaveTheirBestControlInClosedForm(String text) {
        Calculation marginal = new Calculation(Formula.parse(text)).in("x");
        assertThat(at(marginal.inverse("x").orElseThrow(), at(marginal, 0.37)))
                .isCloseTo(0.37, withinPercentage(1e-11));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a - 3/(x + 1)", "ln(a*x)/4 - 1", "x"})
    void anInverseUndoesItsFormula(String text) {
        Calculation formula = new Calculation(Formula.parse(text));
        assertThat(at(formula.inverse("x").orElseThrow(), at(formula, 41))).isCloseTo(41, withinPercentage(1e-11));
    }

    @ParameterizedTest
    @ValueSource(strings = {"x + exp(x)", "x*x", "sin(x)", "max(x, 0)", "a"})
    void aFormulaThatCannotBeUndoneHasNoInverse(String text) {
        assertThat(new Calculation(Formula.parse(text)).inverse("x")).isEmpty();
    }
}
