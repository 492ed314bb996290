package org.mfg.solvers.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.mfg.contract.ForwardSolverContract;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.ForwardResult;
import org.mfg.core.ForwardSolver;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.Status;
import org.mfg.discretization.Couplings;
import org.mfg.discretization.Formula;
import org.mfg.discretization.Game;

class PolicySolverTest extends ForwardSolverContract {
    @Override
    protected ForwardSolver solver() {
        return new PolicySolver();
    }

    @Test
    void refusesAStationaryGameWithoutViscosityAndNamesASolver() {
        DiscreteMfgSystem system = Games.stationary().viscosity(0).build();
        assertThat(solver().refusal(system).orElseThrow()).contains("without viscosity", "hrf");
        assertThat(solver().solve(system).status()).isEqualTo(Status.NOT_CONVERGED);
    }

    @Test
    void neverAsksForTheCoupledJacobian() {
        DiscreteMfgSystem real = Games.inTime().build();
        Set<String> calls = new HashSet<>();
        DiscreteMfgSystem watched = (DiscreteMfgSystem) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DiscreteMfgSystem.class}, (proxy, method, args) -> {
                    calls.add(method.getName());
                    return method.invoke(real, args);
                });
        assertThat(solver().solve(watched).isConverged()).isTrue();
        assertThat(calls).contains("capability").doesNotContain("linearize");
    }

    @Test
    void accelerationPaysUnderStrongCoupling() {
        DiscreteMfgSystem system =
                Games.inTime().coupling(Couplings.local("2*m")).build();
        ForwardResult accelerated = solver().solve(system);
        assertThat(accelerated.isConverged()).isTrue();
        assertThat(new PolicySolver().withMemory(0).solve(system).iterations())
                .isGreaterThan(2 * accelerated.iterations());
    }

    @Test
    void theStartDoesNotDependOnTheUnitOfPeople() {
        DiscreteMfgSystem system = Game.on(Layout.inTime(Grid.of(Axis.periodic(48), Axis.periodic(40)), 1, 20))
                .mass(Formula.parse("500"))
                .viscosity(0.1)
                .initialDensity(Games.field("1"))
                .cost(Games.field("sin(2*pi*x)"))
                .coupling(Couplings.local("m/500"))
                .build();
        assertThat(solver().start(system, Control.FORWARD).value())
                .isEqualTo(system.start().value());
    }
}
