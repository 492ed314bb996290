package org.mfg.inverse;

import org.mfg.core.InvalidInputException;

/**
 * The weights of {@code alpha/2 |V|_prior^2 + beta/2 |density misfit|^2 + gamma/2 |cost misfit|^2}. Read as a
 * posterior, the noise variances are {@code 1 / beta} and {@code 1 / gamma}, and the prior's is divided by alpha. For
 * counts the squared misfit is Poisson's deviance, and {@code 1 / beta} is the overdispersion.
 */
public final class Weights {
    private final double alpha;
    private final double beta;
    private final double gamma;

    private Weights(double alpha, double beta, double gamma) {
        this.alpha = InvalidInputException.requirePositive("alpha", alpha);
        this.beta = InvalidInputException.requirePositive("beta", beta);
        this.gamma = InvalidInputException.requirePositive("gamma", gamma);
    }

    /** Three positive weights. */
    public static Weights of(double alpha, double beta, double gamma) {
        return new Weights(alpha, beta, gamma);
    }

    /** The weight of the prior. */
    public double alpha() {
        return alpha;
    }

    /** The weight of the density measurements. */
    public double beta() {
        return beta;
    }

    /** The weight of the cost measurements. */
    public double gamma() {
        return gamma;
    }
}
