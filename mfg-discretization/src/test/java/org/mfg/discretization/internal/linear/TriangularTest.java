package org.mfg.discretization.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Aggregate;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Hamiltonians;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.system.UnitSystem;

/** The elimination of a market on a line, against the Jacobian's own product. */
class TriangularTest {
    @ParameterizedTest
    @CsvSource({"true, false", "true, true", "false, false", "false, true"})
    void itSolvesWithTheJacobianInOneGo(boolean savers, boolean mirrored) {
        Game game = Game.on(Layout.stationary(Grid.of(Axis.limited(37).over(-0.2, 20))))
                .viscosity(0.03)
                .discount(Formula.parse("0.05"))
                .aggregate(Aggregate.integral("bonds", Formula.parse("x")))
                .aggregate(Aggregate.zero("rate", Formula.parse("bonds - 3")).withGuess(0.03))
                .population("low", own -> own.parameter("income", 1).switchTo("high", Formula.parse("1.2")))
                .population("high", own -> own.parameter("income", 2.5).switchTo("low", Formula.parse("0.3")));
        if (savers) {
            game.generalHamiltonian(Hamiltonians.control(Map.of("c", List.of("0.01")), "1/c", "income + rate*x - c"));
        } else {
            game.hamiltonian(Hamiltonians.power("3", "income", "1", "20*rate - x/9"));
        }
        UnitSystem system = (UnitSystem) game.build();
        State start = system.scales().toPure(system.start());
        Jacobian jacobian = Jacobian.at(system.equations(), start);
        double[] step = new double[system.layout().unknowns()];
        for (int i = 0; i < step.length; i++) {
            step[i] = Math.sin(0.3 * i * i);
        }
        double[] product = new double[step.length];
        double[] found = new double[step.length];
        jacobian.apply(step, product, mirrored);
        new TriangularPreconditioner(jacobian).apply(product, found, mirrored);
        double[] reached = new double[step.length];
        jacobian.apply(found, reached, mirrored);
        assertThat(Vectors.norm(Vectors.plus(reached, -1, product))).isLessThan(1e-6 * Vectors.norm(product));
    }
}
