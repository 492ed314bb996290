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
import org.mfg.core.Linearization;
import org.mfg.core.internal.Lanes;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Hamiltonians;

/** A solve that stops by its effect on the solution, against one to ten digits. */
class EffectTest {
    @ParameterizedTest
    @CsvSource({"0.2, false, 1e-4", "0.05, true, 1e-3", "0.05, false, 1e-6"})
    void theSolutionIsAsAccurateAsAskedThoughTheResidualIsNot(String viscosity, boolean pillar, double tolerance) {
        Grid box = Grid.of(Axis.walled(44).over(0, 2), Axis.walled(27));
        Grid grid = pillar
                ? box.withObstacle(Games.field("min(0.1 - abs(x - 0.9), 0.2 - abs(y - 0.4))")
                        .on(box, Map.of()))
                : box;
        DiscreteMfgSystem system = Game.on(Layout.inTime(grid, 0.8, 14))
                .viscosity(Formula.parse(viscosity))
                .hamiltonian(Hamiltonians.power("2", "1 + 0.2*y", "1"))
                .coupling(Couplings.local("m^2"))
                .initialDensity(Games.field("1 + 0.5*cos(2*x + y)"))
                .build();
        Linearization jacobian = system.dimensionless().linearize(Slopes.of(system));
        double[] rhs =
                jacobian.applyCostDerivative(Games.field("sin(2*x)*exp(y)").on(grid, Map.of()));

        double[] exact = jacobian.solve(rhs, 1e-10).orElseThrow();
        double[] found = ((Lanes) jacobian).byEffect().solve(rhs, tolerance).orElseThrow();
        assertThat(Vectors.norm(Vectors.plus(found, -1, exact))).isLessThan(tolerance * Vectors.norm(exact));
        assertThat(Vectors.norm(Vectors.plus(jacobian.apply(found), -1, rhs)))
                .isBetween(tolerance * Vectors.norm(rhs), 34 * tolerance * Vectors.norm(rhs));
    }
}
