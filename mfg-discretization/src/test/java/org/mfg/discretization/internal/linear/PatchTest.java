package org.mfg.discretization.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Seeds;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Exit;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;
import org.mfg.discretization.Hamiltonians;
import org.mfg.discretization.internal.jacobian.Jacobian;
import org.mfg.discretization.internal.jacobian.Patch;
import org.mfg.discretization.internal.system.UnitSystem;

class PatchTest {
    /** The product that judges it shares no code with the entries that it factors. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itsOwnEquationsHoldAndTheRestStays(boolean mirrored) {
        Grid grid = Grid.of(Axis.walled(9).over(0, 4.5), Axis.walled(6).over(-1, 2.4));
        DiscreteMfgSystem system = Game.on(Layout.inTime(grid, 8, 6))
                .viscosity(0.25)
                .discount(Formula.of(0.1))
                .cost(Games.field("0.7 + 0.1*y"))
                .terminalValue(Games.field("9"))
                .initialDensity(Games.field("1 + x*y^2"))
                .hamiltonian(Hamiltonians.power("2.5", "1", "(1 + m_a + 0.5*m_b)^0.5"))
                .exit(Exit.where("gate", Formula.parse("x > 4.49 and y > 0.2")).withCapacity(Formula.of(1.5)))
                .population("a", own -> own.mass(Formula.of(12)).coupling(Couplings.local("0.1*m + 0.05*m_b")))
                .population("b", own -> own.mass(Formula.of(5)).switchTo("a", Formula.parse("0.05*x")))
                .build();
        Jacobian jacobian =
                Jacobian.at(((UnitSystem) system).equations(), system.scales().toPure(system.start()));
        int size = system.layout().size();
        int nodes = system.layout().grid().size();
        int[] members = IntStream.range(0, system.layout().unknowns())
                .map(i -> system.layout().unknowns() - 1 - i)
                .filter(i -> i >= 2 * size || i % nodes > nodes / 2)
                .toArray();
        double[] rhs = Seeds.gaussian(Seeds.random(1), system.layout().unknowns());
        double[] before = Seeds.gaussian(Seeds.random(2), rhs.length);
        double[] x = before.clone();
        Patch.of(jacobian, List.of(members)).get(0).solve(rhs, x, mirrored);

        double[] product = new double[rhs.length];
        jacobian.apply(x, product, mirrored);
        assertThat(Vectors.maxAbs(IntStream.of(members)
                        .mapToDouble(i -> product[i] - rhs[i])
                        .toArray()))
                .isLessThan(1e-12 * Vectors.maxAbs(x) * nodes);
        IntStream.of(members).forEach(i -> x[i] = before[i]);
        assertThat(x).isEqualTo(before);
    }
}
