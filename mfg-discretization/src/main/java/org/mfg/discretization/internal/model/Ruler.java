package org.mfg.discretization.internal.model;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.internal.Vectors;

/**
 * A game's unit of length along each axis.
 *
 * @param length the side of a cube as large as the free domain
 * @param stretch each axis's unit as a multiple of that; their product is 1
 */
public record Ruler(double length, double[] stretch) {
    /** Axes that are {@code unlike}, such as wealth and income, are measured so that the cells are cubes. */
    static Ruler of(Grid grid, boolean unlike) {
        int axes = grid.dimension();
        double[] cells = IntStream.range(0, axes)
                .mapToDouble(a -> grid.axis(a).spacing())
                .toArray();
        boolean cubes = DoubleStream.of(cells).allMatch(cell -> cell == cells[0]);
        return new Ruler(
                Math.pow(grid.size() * grid.cellVolume(), 1.0 / axes),
                unlike && !cubes
                        ? Vectors.over(cells, Math.pow(grid.cellVolume(), 1.0 / axes))
                        : Vectors.filled(axes, 1));
    }

    public double along(int axis) {
        return length * stretch[axis];
    }

    /** What turns a viscosity along an axis into one along the {@link #length}. */
    public double inverseSquare(int axis) {
        return 1 / (stretch[axis] * stretch[axis]);
    }

    /** The largest of the axes' mean viscosities, each as one along the {@link #length}. */
    public double viscosity(Ground ground) {
        return IntStream.range(0, stretch.length)
                .mapToDouble(a -> Vectors.mean(ground.viscosity()[a]) * inverseSquare(a))
                .max()
                .orElseThrow();
    }
}
