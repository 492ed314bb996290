package org.mfg.inverse;

import no.uib.cipr.matrix.AbstractMatrix;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.CG;
import no.uib.cipr.matrix.sparse.DefaultIterationMonitor;
import no.uib.cipr.matrix.sparse.IterativeSolverNotConvergedException;
import no.uib.cipr.matrix.sparse.Preconditioner;
import org.jspecify.annotations.Nullable;
import org.mfg.core.LeastSquaresPoint;
import org.mfg.core.internal.Vectors;
import org.mfg.core.internal.descent.Curvature;
import org.mfg.core.internal.descent.Secant;

/** The Gauss-Newton equations {@code H p = -g} of a point, as the matrix-free operator that MTJ's CG iterates with. */
final class NormalEquations extends AbstractMatrix implements Preconditioner {
    /** The share of the possible decrease that a direction may leave to the next one. */
    private static final double FORCING = 1e-4;

    /** A rough minimization leaves as much as its tolerance, up to this. */
    private static final double LOOSEST = 1e-2;

    /** Stopping early still gives a descent direction. */
    private static final int MOST_ITERATIONS = 300;

    /** Far from the minimum the model is wrong anyway, and the next step keeps what these have learned. */
    private static final int MOST_IF_ROUGH = 20;

    private final LeastSquaresPoint point;

    private final Curvature learned;

    /**
     * The earlier solves' products, and this one's but for the latest. With exact products the latter would change nothing.
     * With inexact ones they keep the directions conjugate, so that CG neither repeats them nor amplifies rounding.
     */
    private final Curvature known;

    private @Nullable Secant latest;

    private NormalEquations(LeastSquaresPoint point, Curvature learned) {
        super(point.position().length, point.position().length);
        this.point = point;
        this.learned = learned;
        known = learned.extensible();
    }

    /**
     * A direction that leaves only a small share of the model's decrease, or a hundredth of the {@code tolerance}, untaken. The
     * products with the Hessian are added to {@code learned}, and precondition the next solve (Morales and Nocedal).
     */
    static double[] solve(LeastSquaresPoint point, double tolerance, Curvature learned) {
        NormalEquations equations = new NormalEquations(point, learned);
        DenseVector rhs = new DenseVector(Vectors.times(-1, point.gradient()), false);
        DenseVector direction = new DenseVector(rhs.size());
        double target = Math.max(
                Math.max(FORCING, Math.min(LOOSEST, tolerance)) * equations.untaken(rhs),
                tolerance * Math.max(1, point.value()) / 100);
        CG cg = new CG(rhs);
        cg.setPreconditioner(equations);
        cg.setIterationMonitor(new DefaultIterationMonitor() {
            @Override
            public boolean converged(Vector residual, Vector x) {
                double untaken = equations.untaken(residual);
                return !(untaken > (isFirst() ? 0 : target))
                        || iterations() >= (tolerance >= LOOSEST ? MOST_IF_ROUGH : MOST_ITERATIONS);
            }
        });
        try {
            cg.solve(equations, rhs, direction);
        } catch (IterativeSolverNotConvergedException e) {
            throw new IllegalStateException("the monitor above never gives up", e);
        }
        return direction.getData();
    }

    private double untaken(Vector residual) {
        return Vectors.dot(data(residual), point.precondition(data(residual))) / 2;
    }

    private static double[] data(Vector vector) {
        return ((DenseVector) vector).getData();
    }

    @Override
    public Vector multAdd(double alpha, Vector x, Vector y) {
        if (Vectors.maxAbs(data(x)) > 0) {
            double[] product = point.applyHessian(data(x));
            if (latest != null && known.hasRoom()) {
                known.remember(latest);
            }
            latest = Secant.of(data(x).clone(), product);
            learned.remember(latest);
            Vectors.axpy(alpha, product, data(y));
        }
        return y;
    }

    @Override
    public Vector apply(Vector b, Vector x) {
        return x.set(new DenseVector(known.solve(data(b), point::precondition), false));
    }

    @Override
    public Vector transApply(Vector b, Vector x) {
        return apply(b, x);
    }

    @Override
    public void setMatrix(Matrix matrix) {
        throw new UnsupportedOperationException("the point brings its own preconditioner");
    }
}
