package org.mfg.experiments;

import java.util.Random;
import org.mfg.core.internal.Seeds;

/** A market from a seed, with a guess that may be ten times off, of the wrong sign, or where no agent answers it. */
final class RandomMarket {
    private final Random random;
    private final String yaml;

    /** The seeds go through savers with bonds, with capital and with a tax, then producers, traders, firms with entry and sellers. */
    RandomMarket(int seed, boolean crowded) {
        random = Seeds.random(seed);
        String market = switch (seed % 7) {
            case 0 -> bonds();
            case 1 -> capital("", "");
            case 2 -> capital("  tax: {zero: tax*(wage*labour + rate*capital) - 0.1, guess: 0.1}\n", "(1 - tax)*");
            case 3 -> producers();
            case 4 -> traders();
            case 5 -> entry();
            default -> sellers();
        };
        String coupling = pick("0.001*m", "0.01*m", "0.1*m", "m", "0.1*m^2", "0.01*ln(0.01 + m)");
        yaml = crowded ? market + "  coupling: [{type: local, formula: " + coupling + "}]\n" : market;
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String savers(double poor, double discount, String income) {
        double aversion = pick(0.5, 1.0, 2.0, 3.0, 5.0);
        double rise = pick(0.1, 0.5, 1.5);
        return """
                populations:
                  low: {parameters: {skill: %s}, switch: {high: %s}}
                  high: {parameters: {skill: 1}, switch: {low: %s}}
                model:
                  mass: 0.5
                  discount: %s
                  hamiltonian: {type: control, controls: {c: {min: 1e-9}}, velocity: [%s - c], running-cost: %s}
                """.formatted(
                        poor,
                        rise,
                        rise * pick(0.3, 1.0, 2.0),
                        discount,
                        income,
                        aversion == 1 ? "-ln(c)" : "c^(1 - %1$s)/(%1$s - 1)".formatted(aversion));
    }

    private String bonds() {
        double poor = pick(0.1, 0.3, 0.7);
        double discount = pick(0.03, 0.05, 0.1);
        return """
                grid: {points: [%s], origin: [%s], size: [%s], boundary: limit}
                aggregates:
                  bonds: {integral: x}
                  rate: {zero: bonds - %s, guess: %s}
                """.formatted(
                                pick(100, 300),
                                -poor * pick(0.5, 2.0, 6.0),
                                pick(10, 30),
                                pick(0.0, 0.0, 0.5),
                                discount * pick(-0.5, 0.02, 0.5, 0.9, 1.3))
                + savers(poor, discount, "skill + rate*x");
    }

    private String capital(String more, String share) {
        return """
                grid: {points: [%s], size: [%s], boundary: limit}
                aggregates:
                  capital: {integral: x, guess: %s}
                  labour: {formula: 0.7}
                  rate: {formula: 0.35*(labour/capital)^0.65 - %s}
                  wage: {formula: 0.65*(capital/labour)^0.35}
                """.formatted(pick(100, 300), pick(30, 100), pick(0.5, 2.0, 5.0, 20.0), pick(0.05, 0.1))
                + more
                + savers(pick(0.1, 0.3, 0.7), pick(0.03, 0.05, 0.1), share + "(wage*skill + rate*x)");
    }

    private String producers() {
        return """
                grid: {points: [%s], size: [%s], boundary: wall}
                time: {horizon: %s, steps: %s}
                aggregates: {output: {integral: q, guess: %s}}
                model:
                  viscosity: %s
                  discount: %s
                  hamiltonian: {type: control, controls: {q: %s}, velocity: [-q], running-cost: -q*(1 - %s*q - %s*output)}
                  initial-density: x^2*exp(-%s*x)
                  exits: [{where: x < 0.001}]
                """.formatted(
                        pick(40, 80),
                        pick(3, 8),
                        pick(4, 15, 40),
                        pick(15, 40),
                        pick(0.2, 2.0),
                        pick(0.0, 0.005, 0.1),
                        pick(0.05, 0.2),
                        pick("{min: 0}", "{min: 0, max: 0.25}"),
                        pick(0.1, 1.0),
                        pick(0.3, 1.0, 3.0),
                        pick(1, 3));
    }

    private String traders() {
        return """
                grid: {points: [%s], origin: [-2], size: [4], boundary: wall}
                time: {horizon: %s, steps: %s}
                aggregates:
                  bought: {integral: a}
                  price: {zero: bought - %s*sin(%s*t), guess: %s}
                model:
                  viscosity: %s
                  hamiltonian: {type: control, controls: {a: %s}, velocity: [a], running-cost: %s*a^2 + price*a + %s*(x - 0.3)^2}
                  initial-density: exp(-x^2/%s)
                  terminal-value: %s*x^2
                """.formatted(
                        pick(40, 80),
                        pick(1, 3),
                        pick(12, 30),
                        pick(0.1, 0.5),
                        pick(3, 6),
                        pick(-1.0, 0.1, 1.0, 5.0),
                        pick(0.0, 0.005, 0.1),
                        pick("{}", "{min: -1, max: 1}", "{min: -0.6, max: 0.6}"),
                        pick(0.1, 0.5, 2.0),
                        pick(0.0, 0.5, 3.0),
                        pick(0.05, 0.5),
                        pick(0, 1));
    }

    private String entry() {
        return """
                grid: {points: [%s], size: [%s], boundary: wall}
                aggregates:
                  output: {integral: x, guess: %s}
                  price: {formula: %s}
                model:
                  viscosity: %s
                  discount: %s
                  hamiltonian: {type: control, controls: {i: {min: 0}}, velocity: [i - %s*x], running-cost: %s*i^2 - price*x + %s}
                  exits: [{where: x < 0.001}]
                  entrances: [{where: exp(-(x - 1)^2/0.1), rate: %s}]
                """.formatted(
                        pick(60, 150),
                        pick(4, 8),
                        pick(0.3, 1.0, 3.0, 30.0),
                        pick("output^(-0.5)", "2/(1 + output)", "1/output"),
                        pick(0.01, 0.05, 0.2),
                        pick(0.05, 0.15),
                        pick(0.1, 0.3),
                        pick(0.5, 3.0),
                        pick(0.2, 0.6),
                        pick(0.05, 0.3));
    }

    private String sellers() {
        return """
                grid: {points: [%s], origin: [-3], size: [18], boundary: wall}
                time: {horizon: %s, steps: %s}
                aggregates: {flow: {integral: v, guess: %s}}
                model:
                  viscosity: %s
                  hamiltonian: {type: control, controls: {v: %s}, velocity: [v], running-cost: %s*v^2 + %s*x^2 - %s*flow*x}
                  initial-density: exp(-(x - 10)^2/2)
                  terminal-value: %s*x^2
                """.formatted(
                        pick(50, 100),
                        pick(1, 5),
                        pick(15, 40),
                        pick(-2, 5),
                        pick(0.0, 0.01, 0.3),
                        pick("{}", "{max: 0}", "{min: -3, max: 0}"),
                        pick(0.05, 0.2, 1.0),
                        pick(0.01, 0.1),
                        pick(0.1, 0.4, 1.0),
                        pick(0.5, 2.5));
    }

    String yaml() {
        return yaml;
    }
}
