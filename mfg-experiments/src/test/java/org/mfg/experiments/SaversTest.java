package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.Control;
import org.mfg.core.ForwardResult;
import org.mfg.core.Observer;
import org.mfg.core.State;
import org.mfg.core.Status;
import org.mfg.discretization.internal.system.UnitSystem;
import org.mfg.experiments.internal.cases.Case;

/** Savers over long horizons, who feel no density. */
class SaversTest {
    private static final String ECONOMY = """
            grid: {points: [30, 24], origin: [-1, 0.5], size: [31, 1], boundary: limit}
            time: {horizon: 100, steps: 60}
            aggregates:
              K: {integral: x, guess: 3.8}
              r: %s
            model:
              discount: 0.05
              viscosity: [0, 0.005]
              hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [y + r*x - c, 0.3*(1 - y)], running-cost: 1/c}
              initial-density: exp(-(x - 3.8)^2/4)
              terminal-value: 20/(1 + 0.05*x)
            """;

    private static final String FIRMS = "{formula: (1 - 0.03*exp(-0.2*t))*0.35*K^(-0.65) - 0.1}";

    @TempDir
    Path folder;

    private Case load(String game) throws IOException {
        return Mfg.load(Files.writeString(folder.resolve("game.yaml"), game));
    }

    /** The value is that of a separate march backward with banded solves. Dying without wealth costs 1e8. */
    @ParameterizedTest
    @ValueSource(strings = {"hrf", "newton", "policy"})
    void aSteepBequestMotiveIsSolved(String solver) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [100], size: [30], boundary: limit}
                time: {horizon: 75, steps: 75}
                model:
                  discount: 0.05
                  hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [1 + 0.035*x - c], running-cost: 1/c}
                  initial-density: x < 0.05
                  terminal-value: 1/(1e-8 + x)
                """);
        Mfg.run(game, folder.resolve("run"), "solver.type=" + solver).exits(0);
        assertThat(Mfg.fields(folder.resolve("run")).get("u").values()[0]).isCloseTo(19.5489476071, within(1e-8));
    }

    @Test
    void aggregatesForOutputMakeNoMarket() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [160], origin: [-4], size: [8], boundary: wall}
                time: {horizon: 1, steps: 10}
                aggregates: {mean: {integral: x}}
                model:
                  scheme: centered
                  viscosity: 0.1
                  terminal-value: x^2
                  initial-density: exp(-(x - 1)^2/0.32)
                """);
        assertThat(Mfg.run(game, folder.resolve("run"), "solver.type=hrf")
                        .exits(0)
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {FIRMS, "{zero: K - 3.8 - 0.1*(1 - exp(-0.2*t)), guess: 0.048}"})
    void aTransitionTakesFewKrylovIterations(String rate) throws IOException {
        Case game = load(ECONOMY.formatted(rate));
        ForwardResult result = game.solver().solve(game.system());
        assertThat(result.isConverged()).isTrue();
        assertThat(((UnitSystem) game.system()).linearSolver().iterations()).isLessThan(15L * result.iterations());
    }

    @Test
    void aRequestToStopEndsALinearSolve() throws IOException {
        Case game = load(ECONOMY.formatted(FIRMS));
        State start = game.system().start();
        AtomicInteger asked = new AtomicInteger();
        ForwardResult result = game.solver().solve(game.system(), start, Control.FORWARD.withObserver(new Observer() {
            @Override
            public boolean stopRequested() {
                return asked.incrementAndGet() > 2;
            }
        }));
        assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
        assertThat(result.iterations()).isZero();
        assertThat(result.state().density()).containsExactly(start.density(), within(1e-12));
    }

    @Test
    void aStockThatDecaysTowardAWallKeepsIt() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [50], size: [100], boundary: wall}
                time: {horizon: 60, steps: 30}
                model:
                  hamiltonian: {type: control, controls: {q: {min: 0}}, velocity: [-q - 0.05*x], running-cost: 2*q^2 - 20*q}
                  initial-density: exp(-(x - 40)^2/200)
                """);
        assertThat(Mfg.run(game, folder.resolve("run")).exits(0).err()).isEmpty();
    }

    /** With an income of 0.5 and a rate of 0.04, nobody can pay the interest on a debt above 12.5. */
    @ParameterizedTest
    @CsvSource({"-20, true", "-12.5, false", "-3, false"})
    void aBorrowingLimitThatCannotBeKeptIsNamed(double limit, boolean named) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [200], origin: [%s], size: [100], boundary: limit}
                model:
                  discount: 0.05
                  hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [income + 0.04*x - c], running-cost: -ln(c)}
                populations:
                  low: {parameters: {income: 0.5}, switch: {high: 0.5}}
                  high: {parameters: {income: 1.5}, switch: {low: 0.5}}
                """.formatted(limit));
        assertThat(Mfg.run(game, folder.resolve("run")).exits(0).err())
                .matches(named ? "(?s).*at x = -20, no c keeps low off the wall: a velocity of -0.3 .*" : "");
    }
}
