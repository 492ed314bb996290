package org.mfg.inverse.internal;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mfg.core.internal.Vectors;
import org.mfg.inverse.Prior;
import org.mfg.inverse.Unknown;
import org.mfg.inverse.Weights;
import org.mfg.inverse.internal.evidence.Evidence;
import org.mfg.inverse.internal.evidence.Tuner;
import org.mfg.inverse.internal.prior.Coordinate;
import org.mfg.inverse.internal.prior.Pull;
import org.mfg.inverse.internal.prior.Tuning;

/** What an inversion needs to go on from an iterate, and its form as numbers. */
record Checkpoint(int iteration, int forwardSolves, Tuner.Memory memory, Tuning tuning, double[] white) {
    /** The first number. The first release had none, and began with the iteration, which is never negative. */
    private static final double VERSION = -6;

    /** This one had no aspect of the prior, which was given. */
    private static final double UNSHAPED = -5;

    /** Nor had this one a mean of the prior, which never moved. */
    private static final double UNCENTRED = -4;

    /** Nor did this one say whether outliers were being sought. */
    private static final double UNSCREENED = -3;

    /** Nor had this one a {@link Coordinate#occam}. */
    private static final double UNPULLED = -2;

    /** In the first release, the logarithms or multiples of the guess in one unit of a parameter's coordinate. */
    private static final double FIRST_SPREAD = 3;

    private static final List<Coordinate.Role> ROLES =
            List.of(Coordinate.Role.HELD, Coordinate.Role.FREE, Coordinate.Role.PRESSED, Coordinate.Role.FIXED);

    double[] numbers() {
        Prior prior = tuning.prior();
        Weights weights = tuning.weights();
        DoubleStream.Builder numbers = DoubleStream.builder();
        DoubleStream.of(
                        VERSION,
                        iteration,
                        forwardSolves,
                        weights.alpha(),
                        weights.beta(),
                        weights.gamma(),
                        prior.lengthScale().orElseThrow(),
                        prior.variance(),
                        prior.nugget(),
                        Evidence.KERNELS.indexOf(prior.kernel()),
                        memory.usualVariance(),
                        tuning.densityKnee(),
                        tuning.costKnee(),
                        memory.seeksOutliers() ? 1 : 0,
                        tuning.mean(),
                        prior.aspect().size())
                .forEach(numbers);
        prior.aspect().forEach(numbers::add);
        tuning.coordinates()
                .forEach(coordinate -> numbers.add(coordinate.centre())
                        .add(coordinate.spread())
                        .add(ROLES.indexOf(coordinate.role()))
                        .add(coordinate.occam().mean())
                        .add(coordinate.occam().precision()));
        return Vectors.concat(numbers.build().toArray(), white);
    }

    /** {@code guess} supplies what the first release did not store. */
    static Checkpoint read(double[] numbers, Prior given, Tuning guess, double usualVariance) {
        DoubleBuffer in = DoubleBuffer.wrap(numbers);
        boolean released = numbers[0] >= 0;
        in.position(released ? 0 : 1);
        int iteration = (int) in.get();
        int solves = (int) in.get();
        Weights weights = Weights.of(in.get(), in.get(), in.get());
        double[] scales = {in.get(), in.get(), in.get()};
        int chosen = released ? 0 : (int) in.get();
        Prior prior = Prior.of(given.hasKernel() || chosen < 0 ? given.kernel() : Evidence.KERNELS.get(chosen))
                .withMean(guess.mean())
                .withAspect(released ? given.aspect() : guess.prior().aspect())
                .withLengthScale(scales[0])
                .withVariance(scales[1])
                .withNugget(scales[2]);
        Tuning tuning = guess.with(prior, weights);
        if (released) {
            double[] white = Arrays.copyOfRange(numbers, in.position(), numbers.length);
            for (int j = 0; j < guess.coordinates().size(); j++) {
                int at = white.length - guess.coordinates().size() + j;
                Coordinate coordinate = guess.coordinates().get(j);
                white[at] = coordinate.of(releasedValue(coordinate.unknown(), white[at]));
            }
            return new Checkpoint(iteration, solves, new Tuner.Memory(usualVariance, false), tuning, white);
        }
        double usual = in.get();
        tuning = tuning.withKnees(in.get(), in.get());
        boolean seeking = numbers[0] < UNSCREENED && in.get() > 0;
        prior = numbers[0] < UNCENTRED ? prior.withMean(in.get()) : prior;
        prior = numbers[0] < UNSHAPED
                ? prior.withAspect(
                        Stream.generate(in::get).limit((int) in.get()).toList())
                : prior;
        tuning = tuning.with(prior, weights);
        List<Coordinate> coordinates = new ArrayList<>();
        for (Coordinate first : guess.coordinates()) {
            coordinates.add(new Coordinate(
                    first.unknown(),
                    in.get(),
                    in.get(),
                    ROLES.get((int) in.get()),
                    numbers[0] == UNPULLED ? Pull.NONE : new Pull(in.get(), in.get())));
        }
        return new Checkpoint(
                iteration,
                solves,
                new Tuner.Memory(usual, seeking),
                tuning.with(coordinates),
                Arrays.copyOfRange(numbers, in.position(), numbers.length));
    }

    private static double releasedValue(Unknown unknown, double z) {
        double min = unknown.min();
        double max = unknown.max();
        double guess = unknown.guess();
        double growth = Math.exp(FIRST_SPREAD * z);
        if (Double.isFinite(min)) {
            return min
                    + (Double.isFinite(max)
                            ? (max - min) / (1 + (max - guess) / (guess - min) / growth)
                            : (guess - min) * growth);
        }
        return Double.isFinite(max)
                ? max - (max - guess) / growth
                : guess + FIRST_SPREAD * z * (guess == 0 ? 1 : Math.abs(guess));
    }
}
