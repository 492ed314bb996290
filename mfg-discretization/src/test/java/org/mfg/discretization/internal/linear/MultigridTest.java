package org.mfg.discretization.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Hamiltonians;
import org.mfg.discretization.internal.algebra.Gmres;
import org.mfg.discretization.internal.algebra.Preconditioner;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.stencil.GridLevel;
import org.mfg.discretization.internal.system.UnitSystem;

/** A broken preconditioner only slows a solve, and another then takes over; so this one is tested alone. */
class MultigridTest {
    private static final int STEPS = 8;

    @ParameterizedTest
    @CsvSource({"0, 1, false", "0.02, 1, true", "0, (1 + m)^0.5, true", "0.02, (1 + m)^0.5, false"})
    void needsFewIterationsOnAnyGrid(String viscosity, String congestion, boolean mirrored) {
        int coarse = iterations(jacobian(Layout.inTime(channel(19, 11), 0.5, STEPS), viscosity, congestion), mirrored);
        int fine = iterations(jacobian(Layout.inTime(channel(76, 45), 0.5, STEPS), viscosity, congestion), mirrored);
        assertThat(coarse).isLessThan(12);
        assertThat(fine).isLessThan(2 * coarse);
    }

    @ParameterizedTest
    @CsvSource({"0.002, 1, false", "0.05, 1, true", "0.002, (1 + m)^0.5, true", "0.05, (1 + m)^0.5, false"})
    void soDoesTheStationaryOne(String viscosity, String congestion, boolean mirrored) {
        int coarse = iterations(jacobian(Layout.stationary(channel(45, 26)), viscosity, congestion), mirrored);
        int fine = iterations(jacobian(Layout.stationary(channel(181, 103)), viscosity, congestion), mirrored);
        assertThat(coarse).isLessThan(12);
        assertThat(fine).isLessThan(2 * coarse);
    }

    /** One that is long and narrow, either way round, and one that winds between thin walls. */
    @ParameterizedTest
    @CsvSource({"600, 4, -1, 0", "600, 4, 1, 0", "4, 600, -1, 0", "4, 600, 1, 0", "60, 60, 1, 1"})
    void needsFewInACorridor(int columns, int rows, int sign, int winding) {
        Grid box =
                Grid.of(Axis.walled(columns).over(0, columns), Axis.walled(rows).over(0, rows));
        Grid grid = box.withObstacle(Games.field(winding + "*(abs(sin(pi*(y - 0.5)/6)) < 0.2 and y > 3"
                        + " and cos(pi*(y - 0.5)/6)*(x - 30) > -24)")
                .on(box, Map.of()));
        Layout layout = Layout.inTime(grid, 900, STEPS);
        DiscreteMfgSystem system = Game.on(layout)
                .viscosity(winding == 0 ? 0.05 : 1)
                .hamiltonian(Hamiltonians.power("2", "1", "1", "0", "0"))
                .coupling(Couplings.local(grid.size() + "*m"))
                .initialDensity(Games.field("1"))
                .build();
        State state = State.of(
                layout.normalize(everySlice(layout, "2 + sin((x + y)/90)")),
                everySlice(layout, (1 - winding) * sign + (columns > rows ? "*x" : "*y")),
                0);
        Jacobian jacobian =
                Jacobian.at(((UnitSystem) system).equations(), system.scales().toPure(state));
        assertThat(iterations(jacobian.regularized(), false)).isLessThan(25);
    }

    private static Grid channel(int columns, int rows) {
        Grid box = Grid.of(Axis.periodic(columns).over(0, 2), Axis.walled(rows));
        return box.withObstacle(Games.field("0.05 - (x - 0.9)^2 - (y - 0.4)^2").on(box, Map.of()));
    }

    /** A crowd that drifts past the pillar. */
    private static Jacobian jacobian(Layout layout, String viscosity, String congestion) {
        Game game = Game.on(layout)
                .viscosity(Formula.parse(viscosity))
                .hamiltonian(Hamiltonians.power("2", "1", congestion, "0.4", "-0.2"))
                .coupling(Couplings.local("m^2"));
        DiscreteMfgSystem system = (layout.isStationary() ? game : game.initialDensity(Games.field("1"))).build();
        State state = State.of(
                layout.normalize(everySlice(layout, "exp(2*cos(pi*x - 0.5)*y)")),
                everySlice(layout, "0.2*sin(pi*x)*y + 0.1*y^2"),
                0);
        return Jacobian.at(((UnitSystem) system).equations(), system.scales().toPure(state))
                .regularized();
    }

    private static double[] everySlice(Layout layout, String formula) {
        double[] field = Games.field(formula).on(layout.grid(), Map.of());
        double[] slices = new double[layout.slices() * field.length];
        for (int k = 0; k < layout.slices(); k++) {
            Vectors.store(field, slices, k * field.length);
        }
        return slices;
    }

    /** To gain six digits. */
    private static int iterations(Jacobian jacobian, boolean mirrored) {
        GridLevel grids = GridLevel.withinWalls(jacobian.layout().grid());
        Preconditioner multigrid = jacobian.layout().isStationary()
                ? new SteadyMultigrid(jacobian.populations().get(0), Tolls.NONE, grids)
                : MultigridPreconditioner.of(jacobian.populations().get(0), new Tolls(jacobian), grids);
        double[] rhs = Seeds.gaussian(Seeds.random(1), jacobian.layout().unknowns());
        if (jacobian.layout().isStationary()) {
            // No step changes the sum of the Fokker-Planck equations.
            Vectors.removeMean(
                    rhs, jacobian.layout().size(), 2 * jacobian.layout().size());
        }
        Gmres.Outcome outcome = new Gmres(rhs.length)
                .improve(
                        (in, out) -> jacobian.apply(in, out, mirrored),
                        (in, out) -> multigrid.apply(in, out, mirrored),
                        rhs,
                        new double[rhs.length],
                        new Gmres.Budget(1e-6 * Vectors.norm(rhs), 200, 200, 0));
        assertThat(outcome.digits()).isGreaterThanOrEqualTo(6);
        return outcome.iterations();
    }
}
