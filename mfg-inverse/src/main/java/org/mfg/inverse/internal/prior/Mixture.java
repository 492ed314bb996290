package org.mfg.inverse.internal.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.mfg.core.Kernel;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Prior;

/**
 * A built-in kernel as a sum of Gaussians, the widest first. Matern's of smoothness nu is their mean over the widths s
 * for which {@code nu (s / length)^2} is gamma distributed, and the trapezoidal rule in {@code ln s} converges exponentially.
 */
record Mixture(List<Part> parts) implements Kernel {
    private static final double LEAST_WEIGHT = 1e-11;

    /** No part that is so many lengths wide has the least weight. */
    private static final double WIDEST = 5;

    /** So many widths away a Gaussian is under 1e-13. */
    private static final double REACH = 8;

    /** The weight is a share of the variance. */
    record Part(double width, double weight) {}

    /** Matern's has the widths {@code unit exp(k step)}, for whole k. Empty for a plugin's kernel. */
    static Optional<Mixture> of(Prior prior, double unit, double step) {
        double length = prior.lengthScale().orElseThrow();
        if (prior.kernel().equals(Kernels.gaussian())) {
            return Optional.of(new Mixture(List.of(new Part(length, 1))));
        }
        return DoubleStream.of(1.5, 2.5)
                .filter(smoothness -> prior.kernel().equals(Kernels.matern(smoothness)))
                .mapToObj(smoothness -> matern(smoothness, length, unit, step))
                .findFirst();
    }

    private static Mixture matern(double smoothness, double length, double unit, double step) {
        List<Part> parts = new ArrayList<>();
        for (long k = Math.round((Math.log(WIDEST) + Math.log(length) - Math.log(unit)) / step); ; k--) {
            double width = unit * Math.exp(k * step);
            double gamma = smoothness * Math.pow(width / length, 2);
            double weight = Math.pow(gamma, smoothness) * Math.exp(-gamma);
            if (weight > LEAST_WEIGHT) {
                parts.add(new Part(width, weight));
            } else if (!(width > length)) {
                break;
            }
        }
        double total = parts.stream().mapToDouble(Part::weight).sum();
        return new Mixture(parts.stream()
                .map(part -> new Part(part.width, part.weight / total))
                .toList());
    }

    /** At a distance in widths of its first part. */
    @Override
    public double correlation(double distance) {
        double gap = distance * parts.get(0).width;
        double sum = 0;
        for (int k = 0; k < parts.size() && gap < REACH * parts.get(k).width; k++) {
            double ratio = gap / parts.get(k).width;
            sum += parts.get(k).weight * Math.exp(-ratio * ratio / 2);
        }
        return sum;
    }

    /** The covariance of its parts from the one at {@code index} on, without a nugget. */
    Prior from(int index, double variance) {
        return Prior.of(new Mixture(parts.subList(index, parts.size())))
                .withLengthScale(parts.get(index).width)
                .withVariance(variance)
                .withNugget(Double.MIN_NORMAL);
    }
}
