package org.mfg.discretization.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Exit;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Hamiltonians;
import org.mfg.discretization.Scheme;
import org.mfg.discretization.internal.algebra.FloatSystem;
import org.mfg.discretization.internal.algebra.Gmres;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.stencil.GridLevel;
import org.mfg.discretization.internal.stencil.Waves;
import org.mfg.discretization.internal.system.UnitSystem;

/** A wrong copy only slows a solve, since each cycle ends with the true residual; so it is held to the original here. */
class FloatGameTest {
    private static Layout layout(String place) {
        Grid room = Grid.of(Axis.periodic(54).over(0, 2), Axis.walled(35));
        return switch (place) {
            case "pillar" ->
                Layout.inTime(
                        room.withObstacle(Games.field("min(0.1 - abs(x - 0.9), 0.2 - abs(y - 0.4))")
                                .on(room, Map.of())),
                        0.5,
                        9);
            case "cube" -> Layout.inTime(Grid.of(Axis.walled(14), Axis.periodic(11), Axis.walled(18)), 0.7, 7);
            case "twins" -> {
                Grid box = Grid.of(Axis.walled(32), Axis.walled(31));
                yield Layout.inTime(box.withObstacle(Games.field("0.3 - x - y").on(box, Map.of())), 0.5, 20);
            }
            case "seam" -> Layout.inTime(Grid.of(Axis.periodic(21).over(0, 2), Axis.walled(14)), 0.5, 12);
            case "fine" ->
                Layout.inTime(
                        Grid.of(
                                Axis.walled(6).over(0, 0.02),
                                Axis.periodic(4200).over(0, 40)),
                        1,
                        2);
            default -> Layout.inTime(room, 0.5, 9);
        };
    }

    private static Game game(String place, String viscosity, String congestion) {
        return Game.on(layout(place))
                .viscosity(Formula.parse(viscosity))
                .hamiltonian(Hamiltonians.power("2", "1 + 0.2*y", congestion))
                .coupling(Couplings.local("m^2"))
                .terminalCoupling(Couplings.local("0.3*m"))
                .initialDensity(Games.field("1"));
    }

    private static Jacobian jacobian(Game game) {
        UnitSystem system = (UnitSystem) game.build();
        return Jacobian.at(system.equations(), Slopes.of(system)).shifted(0.3, 0.7);
    }

    @ParameterizedTest
    @CsvSource({
        "room, 0.1, 1, false",
        "pillar, 0, (1 + m)^0.5, true",
        "pillar, 0.05*(1 + y + sin(x)), (1 + m)^0.5, false",
        "cube, 0.05*(1 + z), 1, true"
    })
    void itsProductIsTheJacobians(String place, String viscosity, String congestion, boolean mirrored) {
        Jacobian jacobian = jacobian(game(place, viscosity, congestion));
        assertThat(FloatGame.holds(jacobian)).isTrue();
        assertMultipliesAs(jacobian, mirrored, new FloatGame(jacobian.layout()).new Copy(jacobian).system(mirrored));
    }

    @ParameterizedTest
    @CsvSource({
        "room, 0.1, 1, false, false",
        "pillar, 0, (1 + m)^0.5, true, true",
        "seam, 0.05*(1 + y + sin(x)), (1 + m)^0.5, true, false",
        "cube, 0.05*(1 + z), 1, true, true"
    })
    void soIsThatByColours(String place, String viscosity, String congestion, boolean open, boolean mirrored) {
        Game game = game(place, viscosity, congestion);
        Jacobian jacobian = jacobian(open ? opened(game) : game);
        assertThat(FloatMultigrid.suits(jacobian) && ColouredJacobian.holds(jacobian))
                .isTrue();
        assertMultipliesAs(jacobian, mirrored, coloured(jacobian, mirrored));
    }

    private static Game opened(Game game) {
        return game.discount(Formula.parse("0.3 + y"))
                .exit(Exit.where("door", Formula.parse("x > 0.3 and (y > 0.999 or x > 0.999)"))
                        .withValue(Formula.parse("-0.05")));
    }

    private static FloatSystem coloured(Jacobian jacobian, boolean mirrored) {
        return ColouredJacobian.of(
                        jacobian.populations().get(0),
                        GridLevel.ofCells(jacobian.layout().grid()))
                .apply(mirrored);
    }

    private static void assertMultipliesAs(Jacobian jacobian, boolean mirrored, FloatSystem copy) {
        double[] x = Seeds.gaussian(Seeds.random(1), jacobian.layout().unknowns());
        double[] expected = new double[x.length];
        jacobian.apply(x, expected, mirrored);

        float[][] in = new float[copy.rows()][copy.rowLength()];
        float[][] out = new float[copy.rows()][copy.rowLength()];
        for (int row = 0; row < in.length; row++) {
            copy.load(row, 1, x, in[row]);
        }
        copy.multiply(in, out);
        double[] error = new double[x.length];
        for (int row = 0; row < out.length; row++) {
            double[] negated = new double[copy.rowLength()];
            for (int i = 0; i < negated.length; i++) {
                negated[i] = -out[row][i];
            }
            copy.add(row, expected, negated, error);
        }
        int half = x.length / 2;
        assertThat(Vectors.dot(error, error, 0, half)).isLessThan(1e-12 * Vectors.dot(expected, expected, 0, half));
        assertThat(Vectors.norm(error)).isLessThan(1e-6 * Vectors.norm(expected));
    }

    @ParameterizedTest
    @CsvSource({"room, false, 1", "pillar, true, 1e-60", "cube, false, 1e60", "fine, true, 1"})
    void itGainsTenDigitsInAboutAsManyIterationsAsDoublePrecision(String place, boolean mirrored, double size) {
        Jacobian jacobian = jacobian(game(place, "0.1", "(1 + m)^0.5"));
        Preconditioner spectral = new SpectralPreconditioner(
                jacobian.populations().get(0), Waves.transform(jacobian.layout().grid()));
        FloatSystem copy = new FloatGame(jacobian.layout()).new Copy(jacobian).system(mirrored);
        assertThat(furtherIterations(jacobian, mirrored, size, spectral, copy)).isLessThanOrEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"room, 0.1, false, 1", "pillar, 0, true, 1e-60", "seam, 0.01, true, 1", "cube, 0.01, false, 1e60"})
    void soDoesMultigridByColours(String place, String viscosity, boolean mirrored, double size) {
        Jacobian jacobian = jacobian(opened(game(place, viscosity, "(1 + m)^0.5")));
        Preconditioner byNodes = MultigridPreconditioner.of(
                jacobian.populations().get(0),
                new Tolls(jacobian),
                GridLevel.ofCells(jacobian.layout().grid()));
        assertThat(furtherIterations(jacobian, mirrored, size, byNodes, coloured(jacobian, mirrored)))
                .isLessThanOrEqualTo(6);

        Preconditioner byColours = new ColouredPreconditioner(
                jacobian.populations().get(0),
                GridLevel.ofCells(jacobian.layout().grid()));
        double[] rhs = Vectors.times(
                size, Seeds.gaussian(Seeds.random(2), jacobian.layout().unknowns()));
        Gmres.Outcome outcome = new Gmres(rhs.length)
                .improveFlexibly(
                        (in, out) -> jacobian.apply(in, out, mirrored),
                        (in, out) -> byColours.apply(in, out, mirrored),
                        rhs,
                        new double[rhs.length],
                        new Gmres.Budget(1e-10 * Vectors.norm(rhs), 40, 40, 0));
        assertThat(outcome.digits()).isGreaterThanOrEqualTo(10);
    }

    private static int furtherIterations(
            Jacobian jacobian, boolean mirrored, double size, Preconditioner original, FloatSystem copy) {
        Gmres.Operator matrix = (in, out) -> jacobian.apply(in, out, mirrored);
        double[] rhs = Vectors.times(
                size, Seeds.gaussian(Seeds.random(2), jacobian.layout().unknowns()));
        Gmres.Budget budget = new Gmres.Budget(1e-10 * Vectors.norm(rhs), 300, 300, 0);
        Gmres gmres = new Gmres(rhs.length);
        int needed = gmres.improve(
                        matrix, (in, out) -> original.apply(in, out, mirrored), rhs, new double[rhs.length], budget)
                .iterations();

        double[] x = new double[rhs.length];
        int taken = gmres.improve(matrix, copy, rhs, x, budget).iterations();
        double[] image = new double[x.length];
        matrix.apply(x, image);
        assertThat(Vectors.norm(Vectors.plus(image, -1, rhs))).isLessThanOrEqualTo(budget.target());
        return taken - needed;
    }

    /** On this grid both have 40 rows of 992 numbers, with the solid cells in other places. */
    @Test
    void twoCopiesMayTakeTurnsInOneBasis() {
        Jacobian jacobian = jacobian(game("twins", "0.1", "1"));
        Gmres.Operator matrix = (in, out) -> jacobian.apply(in, out, false);
        double[] rhs = Seeds.gaussian(Seeds.random(2), jacobian.layout().unknowns());
        Gmres.Budget budget = new Gmres.Budget(0, 4, 4, 0);
        FloatSystem byWaves = new FloatGame(jacobian.layout()).new Copy(jacobian).system(false);
        FloatSystem byColours = coloured(jacobian, false);
        assertThat(byColours.rowLength()).isEqualTo(byWaves.rowLength());
        Gmres used = new Gmres(rhs.length);
        used.improve(matrix, byWaves, rhs, new double[rhs.length], budget);
        assertThat(used.improve(matrix, byColours, rhs, new double[rhs.length], budget))
                .isEqualTo(new Gmres(rhs.length).improve(matrix, byColours, rhs, new double[rhs.length], budget));
    }

    @Test
    void itLeavesOtherTermsToDoublePrecision() {
        assertThat(Stream.of(
                        game("room", "0.1", "1").scheme(Scheme.CENTERED),
                        game("room", "0.1", "1").discount(Formula.parse("0.1")),
                        game("room", "0.1", "1").hamiltonian(Hamiltonians.power("3", "1", "1")),
                        game("room", "0.1", "1").coupling(Couplings.drift("1", "y"))))
                .noneMatch(game -> FloatGame.holds(jacobian(game)));
        Exit narrow = Exit.where("door", Formula.parse("y > 0.999")).withCapacity(Formula.parse("0.1"));
        assertThat(FloatMultigrid.suits(jacobian(game("room", "0.1", "1").exit(narrow))))
                .isFalse();
    }
}
