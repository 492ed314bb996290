package org.mfg.discretization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.InvalidInputException;

class FormulaTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1/2 | 0.5
            -x^2 | -9
            2^3^2 | 512
            2**-1*4 | 2
            8 - 3 - 2 | 3
            12/3/2 | 2
            1e-2 + 1. + .5 | 1.51
            log(e) + ln(e^2) | 3
            max(1, min(x, 2)) * abs(-2) | 4
            sqrt(x + 1) + tan(pi/4) + tanh(0) - cos(pi) | 4
            """)
    void followsTheUsualRules(String text, double expected) {
        assertThat(Formula.parse(text).value(Map.of("x", 3.0))).isCloseTo(expected, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sin(2*pi*x | expected ')' at column 11
            2x | at column 2; a product needs its *
            1 + sine(x) | unknown function 'sine' at column 5
            x + q | unknown name 'q' at column 5
            max(x) | expected ',' at column 6
            x +* 2 | at column 4
            Runtime.exit(1) | unexpected '.' at column 8
            """)
    void pointsAtTheFault(String text, String message) {
        assertThatThrownBy(() -> Formula.parse(text).value(Map.of("x", 3.0))).hasMessageContaining(message);
    }

    @Test
    void takesLongSumsAndRefusesDeepNesting() {
        assertThat(Formula.parse("1" + "+1".repeat(9000)).value(Map.of())).isEqualTo(9001);
        for (String opening : List.of("(", "-", "2^", "sin(")) {
            assertThatThrownBy(() -> Formula.parse(opening.repeat(3000) + "1"))
                    .hasMessageContaining("nested too deeply");
        }
    }

    @Test
    void derivativesOfRandomFormulasAgreeWithDifferences() {
        Random random = new Random(5);
        for (int trial = 0; trial < 500; trial++) {
            Formula formula = Formula.parse(randomFormula(random, 4));
            double m = 0.2 + random.nextDouble();
            double[] around = formula.values(Map.of(), Map.of("m", new double[] {m - 1e-6, m + 1e-6}), 2);
            double exact = formula.derivatives("m", Map.of(), Map.of("m", new double[] {m}), 1)[0];
            assertThat(exact)
                    .as(formula.toString())
                    .isCloseTo((around[1] - around[0]) / 2e-6, within(1e-6 * (1 + Math.abs(exact))));
        }
    }

    private static String randomFormula(Random random, int depth) {
        List<String> forms = List.of(
                "(A + B)",
                "(A - B)",
                "A*B",
                "A/(2 + cos(B))",
                "(1.5 + sin(A))^tanh(B)",
                "exp(sin(A))",
                "ln(1 + (A)^2)",
                "sqrt(1 + abs(A))",
                "tan(tanh(A))",
                "min(A, B)",
                "max(A, -B)");
        if (depth == 0) {
            return random.nextBoolean() ? "m" : Double.toString(random.nextDouble());
        }
        return forms.get(random.nextInt(forms.size()))
                .replace("A", randomFormula(random, depth - 1))
                .replace("B", randomFormula(random, depth - 1));
    }

    /** Raise the property mfg.fuzz for a long run. */
    @Test
    void anyTextGivesAValueOrAnInputError() {
        Random random = new Random(9);
        List<String> pieces = List.of(
                "x", "1", ".", "e", "(", ")", "+", "-", "*", "/", "^", ",", " ", "sin", "max", "\n", "\u00e9", "1e999");
        int values = 0;
        for (int trial = 0; trial < Integer.getInteger("mfg.fuzz", 5000); trial++) {
            String text = random.ints(random.nextInt(9), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                assertThat(Formula.parse(text).value(Map.of("x", 0.5))).isFinite();
                values++;
            } catch (InvalidInputException e) {
                assertThat(e.problem()).containsAnyOf("column", "not finite");
            }
        }
        assertThat(values).isPositive();
    }

    /** Whole arrays take other loops than single numbers, and reuse the arrays of their parts. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "x",
                "(x)",
                "3 - x*y",
                "x*y - 3",
                "2/(x + y) + (x - y)/7",
                "x - y*(1 + x) - (y + 2)*x",
                "0.3*(x*y)^3 + (x + 1)^-2",
                "max(1, x*y) - min(x + y, 2)",
                "-ln(x*x) + 2^(x - y)",
                "(1 + 2)*(x < 2*y)"
            })
    void arraysGiveWhatTheirEntriesDoAndStayAsTheyWere(String text) {
        Formula formula = Formula.parse(text);
        double[] x = {0.3, -2.5, 7};
        double[] y = {1.7, 0.4, -3};
        Map<String, double[]> given = Map.of("x", x.clone(), "y", y.clone());

        double[] values = formula.values(Map.of(), given, 3);

        for (int i = 0; i < 3; i++) {
            assertThat(values[i]).isCloseTo(formula.value(Map.of("x", x[i], "y", y[i])), within(1e-12));
        }
        assertThat(given.get("x")).isEqualTo(x).isNotSameAs(values);
        assertThat(given.get("y")).isEqualTo(y);
    }
}
