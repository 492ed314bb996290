package org.mfg.discretization;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mfg.contract.Games;
import org.mfg.core.Axis;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.Grid;
import org.mfg.core.Layout;

/** Small games that together have every term beyond the paper's. */
final class GeneralGames {
    private GeneralGames() {}

    private static Formula f(String text) {
        return Formula.parse(text);
    }

    static Map<String, Game> all() {
        Grid plane = Grid.of(Axis.limited(7).over(-0.5, 3), Axis.walled(5).over(1, 0.8));
        Grid ring = Grid.of(Axis.periodic(8).over(0, 2), Axis.walled(5));
        return Map.of(
                "two crowds",
                Games.twoCrowds(),
                "corridor",
                Games.corridor(),
                "full door",
                Game.on(Layout.stationary(plane))
                        .viscosity(0.2)
                        .discount(f("0.3"))
                        .cost(Games.field("1"))
                        .entrance(f("x < 0"), f("2"))
                        .hamiltonian(Hamiltonians.power("2.5", "1", "1 + m", "0.2", "-0.1*m"))
                        .exit(Exit.where("a", f("y > 1.79 and x > 1")).withCapacity(f("1.2")))
                        .exit(Exit.where("b", f("x > 2.5"))),
                "planning",
                Game.on(Layout.inTime(ring, 0.7, 4))
                        .mass(f("30"))
                        .viscosityByAxis(List.of(f("0.1 + 0.05*t"), f("0.2*y^2")))
                        .discount(f("0.4"))
                        .initialDensity(Games.field("1 + x*y"))
                        .terminalCoupling(Couplings.local("0.1*ln(m)"))
                        .terminalCoupling(Couplings.kernel("0.01*exp(-r + y)", "m^2/10")),
                "switching",
                Game.on(Layout.stationary(ring))
                        .viscosity(0.1)
                        .coupling(Couplings.local("m + 0.3*m_a*m_b"))
                        .population("a", own -> own.switchTo("b", f("0.5 + y")))
                        .population("b", own -> own.mass(f("3")).switchTo("a", f("0.2")))
                        .population("c", own -> own.mass(f("0.5"))),
                "markets",
                Game.on(Layout.inTime(plane, 1.5, 3))
                        .viscosityByAxis(List.of(f("0"), f("0.1")))
                        .discount(f("0.1"))
                        .initialDensity(Games.field("3 - x"))
                        .aggregate(Aggregate.integral("demand", f("c*(1 + 0.1*m) + w^2*price"))
                                .withGuess(0.5))
                        .aggregate(Aggregate.integral("mean", f("x")))
                        .aggregate(Aggregate.formula("wage", f("1 + 0.1*mean^2")))
                        .aggregate(Aggregate.zero("price", f("demand - 0.4*wage + 0.1*price"))
                                .withGuess(0.7))
                        .generalHamiltonian(Hamiltonians.control(
                                Map.of("c", List.of("0.1*price", "2 + 0.1*m"), "w", List.of("-0.3")),
                                "-ln(c) + price*c + (1 + m)*w^2 + 0.1*w*mean",
                                "wage*y - c*(1 + 0.2*price)",
                                "w + 0.1*mean"))
                        .terminalValue(Games.field("0.1*(x - mean)^2")),
                "savings",
                Game.on(Layout.stationary(Grid.of(Axis.limited(15).over(-0.2, 2))))
                        .viscosity(0.01)
                        .discount(f("0.05"))
                        .aggregate(Aggregate.integral("bonds", f("x")))
                        .aggregate(Aggregate.zero("rate", f("bonds")).withGuess(0.03))
                        .generalHamiltonian(Hamiltonians.control(
                                Map.of("c", List.of("0.01", "1")), "0.01/c", "income + rate*x - c"))
                        .population("low", own -> own.parameter("income", 0.1).switchTo("high", f("1.2")))
                        .population("high", own -> own.parameter("income", 0.25).switchTo("low", f("0.8"))),
                "fees",
                Game.on(Layout.inTime(ring, 0.5, 3))
                        .viscosity(0.1)
                        .initialDensity(Games.field("1 + y"))
                        .aggregate(Aggregate.integral("mean", f("a + y")).withGuess(0.1))
                        .generalHamiltonian(Hamiltonians.control(
                                Map.of("a", List.of(), "b", List.of("-3", "4")),
                                "a^2 + 0.7*abs(a) + 0.5*b^2 + 2*max(b - 0.1*m - 0.05*mean, 0) + abs(b - 0.1*m - 0.05*mean)",
                                "a",
                                "b + 0.2")),
                "slanted",
                Game.on(Layout.inTime(ring, 0.5, 3))
                        .viscosity(0.1)
                        .initialDensity(Games.field("1 + y"))
                        .generalHamiltonian(new Slanted(new double[] {3, 0.5}, 0.4)));
    }

    /** A plugin's Hamiltonian: each axis has its own weight, and {@code mix} joins the two upper faces. */
    record Slanted(double[] weights, double mix) implements GeneralHamiltonian {
        @Override
        public Discrete on(Layout layout, Map<String, Double> parameters, Map<String, Double> crowd) {
            return (at, out) -> IntStream.range(0, layout.grid().size()).forEach(i -> {
                for (int face = 0; face < 4; face++) {
                    add(at, out, i, weights[face / 2], face);
                }
                add(at, out, i, mix, 0, 2);
            });
        }

        /** Adds {@code weight / 2} times the square of the sum of the falling slopes at these faces. */
        private static void add(Slice at, Values out, int node, double weight, int... faces) {
            int[] open =
                    IntStream.of(faces).filter(face -> at.isOpen(node, face)).toArray();
            double fall = Math.max(
                    0,
                    -IntStream.of(open)
                            .mapToDouble(face -> at.slope(face)[node])
                            .sum());
            out.h()[node] += weight * fall * fall / 2;
            for (int face : open) {
                out.speed(face)[node] += weight * fall;
                IntStream.of(open)
                        .filter(other -> other >= face && fall > 0)
                        .forEach(other -> out.curvature(face, other)[node] += weight);
            }
        }
    }
}
