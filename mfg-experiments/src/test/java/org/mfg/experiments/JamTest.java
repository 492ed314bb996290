package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Couplings with a pole at a jam density. */
class JamTest {
    private static final String JAM = """
            grid: {points: [100], size: [20], boundary: wall}
            time: {horizon: 10, steps: 25}
            model:
              mass: 4
              viscosity: 0.02
              coupling: [{type: local, formula: '%s'}]
              cost: 0.5*abs(x - 15)
              initial-density: x > 1 and x < 5
            """;

    @TempDir
    Path folder;

    private Mfg run(String game, String... settings) throws IOException {
        return Mfg.run(Files.writeString(folder.resolve("game.yaml"), game), folder.resolve("run"), settings)
                .exits(0);
    }

    private double[] field(String name) throws IOException {
        return Mfg.fields(folder.resolve("run")).get(name).values();
    }

    /** The best response to an even crowd lies far beyond the pole. */
    @ParameterizedTest
    @ValueSource(strings = {"m/(5.4 - m)", "m/max(0, 5.4 - m)"})
    void aDiscountedCrowdStartsUnderItsJamDensity(String coupling) throws IOException {
        run("""
                grid: {points: [100], size: [100], boundary: wall}
                model:
                  mass: 150
                  viscosity: 0.2
                  discount: 0.01
                  cost: 0.001*(x - 80)^2
                  coupling: [{type: local, formula: '0.2*%s'}]
                """.formatted(coupling));

        assertThat(Arrays.stream(field("m")).max().orElseThrow()).isBetween(3.0, 5.4);
    }

    @Test
    void aSolutionBeyondAPoleIsNamed() throws IOException {
        assertThat(run(JAM.formatted("0.01*m/(2 - m)"), "solver.type=policy").err())
                .contains("not monotone", "1/max(0, 2 - m)");
    }

    /** The same coupling with no value beyond its pole has only the one branch. */
    @ParameterizedTest
    @CsvSource({"hrf, 0.01*m/(%s)", "newton, 0.01*m/(%s)", "hrf, 0.02/(%s)^2", "hrf, 0.05*(%s)^(-1)"})
    void aStepDoesNotJumpAPole(String solver, String coupling) throws IOException {
        run(JAM.formatted(coupling.formatted("max(0, 2 - m)")));
        double[] under = field("m");
        run(JAM.formatted(coupling.formatted("2 - m")), "solver.type=" + solver);
        assertThat(field("m")).containsExactly(under, within(1e-6));
    }

    /** Newton's steps stall here, and the interior path takes over. */
    @Test
    void aDetourDoesNotJumpAPole() throws IOException {
        String game = """
                grid: {points: [80], boundary: wall}
                model:
                  viscosity: 0.03
                  coupling: [{type: local, formula: '0.1*m/(%s)'}]
                  cost: 3*cos(4*pi*x) + 0.3*x
                """;
        run(game.formatted("max(0, 3 - m)"));
        double[] under = field("m");
        run(game.formatted("3 - m"), "solver.type=newton");
        assertThat(field("m")).containsExactly(under, within(1e-6));
    }

    /** This one rises, falls and has a divisor, and the crowd passes its top at m = 1. */
    @Test
    void aHumpIsNoPole() throws IOException {
        run(JAM.formatted("0.01*m/(1 + m^2)"));
        assertThat(Arrays.stream(field("m")).max().orElseThrow()).isGreaterThan(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.01*m/max(0, 2 - m)", "-0.1*ln(1 - m/2)"})
    void aCouplingThatEndsAtAJamDensityKeepsUnderIt(String coupling) throws IOException {
        assertThat(run(JAM.formatted(coupling)).err()).isEmpty();
        assertThat(Arrays.stream(field("m")).max().orElseThrow()).isBetween(1.8, 2.0);
    }

    /** Mid-corridor 3 people a second walk at the speed v that v^2/2 = V + f(m) gives. A first guess of their density lies far beyond the pole. */
    @ParameterizedTest
    @CsvSource({"m/(5.4 - m), 0.1", "'m/max(0, 5.4 - m)', 0.1", "'m/max(0, 5.4 - m)', 0.001", "'m/max(0, 5.4 - m)', 0"})
    void aFlowThroughACorridorKeepsUnderItsJamDensity(String coupling, double viscosity) throws IOException {
        run("""
        grid: {points: [100], size: [100], boundary: wall}
        model:
          viscosity: %s
          cost: 0.1
          coupling: [{type: local, formula: '0.2*%s'}]
          entrances: [{where: x < 2, rate: 3}]
          exits: [{where: x > 99.99}]
        """.formatted(viscosity, coupling));

        double m = field("m")[50];
        assertThat(m).isLessThan(5.4);
        assertThat(m * Math.sqrt(2 * (0.1 + 0.2 * m / (5.4 - m)))).isCloseTo(3, within(1e-6));
    }

    /** The game is large enough to start on a coarser grid, whose first slices come from an initial density of 5. */
    @Test
    void aCrowdMayBeginBeyondItsJamDensity() throws IOException {
        run(JAM.formatted("0.01*m/max(0, 2 - m)"), "model.initial-density=x > 1 and x < 1.8", "model.viscosity=0.002");

        assertThat(Arrays.stream(field("m")).skip(100).max().orElseThrow()).isBetween(1.8, 2.0);
    }

    @Test
    void policyIterationComesBackFromBeyondAJamDensity() throws IOException {
        String room = """
                grid: {points: [12, 8], size: [12, 8], boundary: wall}
                time: {horizon: 90, steps: 10}
                model:
                  mass: 120
                  viscosity: 0.03
                  cost: 0.9
                  coupling: [{type: local, formula: '0.1*m/max(0, 3 - m)'}]
                  initial-density: x < 6
                  terminal-value: 60
                  exits: [{where: x > 11.99 and abs(y - 3) < 0.6}]
                """;
        run(room);
        double[] byFlow = field("m");

        run(room, "solver.type=policy");

        assertThat(field("m")).containsExactly(byFlow, within(1e-6));
    }
}
