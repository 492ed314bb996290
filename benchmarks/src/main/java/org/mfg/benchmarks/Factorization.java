package org.mfg.benchmarks;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;
import org.mfg.core.Axis;
import org.mfg.core.Coupling;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.discretization.internal.algebra.Dissection;
import org.mfg.discretization.internal.algebra.SparseLu;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The sparse LU beside EJML's, in the same order, on two linked fields of 200 x 200 nodes that need no pivoting. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {"-Xms3g", "-Xmx3g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 3)
@Measurement(iterations = 5)
public class Factorization {
    private static final int SIDE = 200;
    private static final int NODES = SIDE * SIDE;

    private final Dissection order =
            Dissection.of(Layout.stationary(Grid.of(Axis.walled(SIDE), Axis.walled(SIDE))), 2, 1, 0);

    @Benchmark
    public Optional<SparseLu> byFronts() {
        SparseLu.Assembly matrix = new SparseLu.Assembly(order);
        entries(matrix);
        return matrix.factor();
    }

    @Benchmark
    public boolean byEjml() {
        DMatrixSparseTriplet matrix = new DMatrixSparseTriplet(order.size(), order.size(), 10 * order.size());
        entries((row, column, value) -> matrix.addItem(order.place(row), order.place(column), value));
        return new LuUpLooking_DSCC(null).decompose(DConvertMatrixStruct.convert(matrix, new DMatrixSparseCSC(1, 1)));
    }

    private static void entries(Coupling.Entries sink) {
        for (int i = 0; i < 2 * NODES; i++) {
            sink.add(i, i, 6);
            sink.add(i, (i + NODES) % (2 * NODES), 1);
            for (int stride : new int[] {1, SIDE}) {
                if (i / stride % SIDE > 0) {
                    sink.add(i, i - stride, -1.2);
                    sink.add(i - stride, i, -0.8);
                }
            }
        }
    }
}
