package org.mfg.inverse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.internal.Vectors;
import org.mfg.core.internal.descent.Curvature;

class NormalEquationsTest {
    private static final int SIZE = 30;

    /** {@code sum stiffness x^2 / 2} over six orders of magnitude, whose products are off by up to a share. */
    private static final class Bowl implements LeastSquaresPoint {
        private final double[] stiffness = IntStream.range(0, SIZE)
                .mapToDouble(i -> Math.pow(1e6, i / (SIZE - 1.0)))
                .toArray();
        private final Random random = new Random(1);
        private final double[] position = DoubleStream.of(stiffness)
                .map(own -> random.nextDouble(1, 2) / own)
                .toArray();
        private final double error;
        private int products;

        Bowl(double error) {
            this.error = error;
        }

        private double[] exactly(double[] x) {
            double[] product = new double[SIZE];
            Vectors.multiply(stiffness, x, product);
            return product;
        }

        @Override
        public double[] position() {
            return position;
        }

        @Override
        public double value() {
            return Vectors.dot(position, gradient()) / 2;
        }

        @Override
        public double[] gradient() {
            return exactly(position);
        }

        @Override
        public double[] applyHessian(double[] direction) {
            products++;
            double[] product = exactly(direction);
            for (int i = 0; i < SIZE; i++) {
                product[i] *= 1 + error * random.nextDouble(-1, 1);
            }
            return product;
        }

        @Override
        public double[] precondition(double[] vector) {
            return vector.clone();
        }

        @Override
        public Optional<LeastSquaresPoint> moved(double length, double[] direction) {
            return Optional.empty();
        }
    }

    /** In exact arithmetic, conjugate gradients need no more products than there are unknowns. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-7, 1e-4})
    void roughProductsCostNoMoreThanExactArithmetic(double error) {
        Bowl bowl = new Bowl(error);
        double[] reached =
                Vectors.plus(bowl.position, 1, NormalEquations.solve(bowl, 1e-12, Curvature.ofProducts(SIZE)));
        assertThat(bowl.products).isLessThanOrEqualTo(SIZE);
        assertThat(Vectors.norm(bowl.exactly(reached))).isLessThan(0.011 * Vectors.norm(bowl.gradient()));
    }
}
