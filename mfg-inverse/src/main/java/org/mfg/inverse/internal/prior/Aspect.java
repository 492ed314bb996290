package org.mfg.inverse.internal.prior;

import java.util.List;
import java.util.stream.IntStream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;

/** A prior's length scale along each axis, as a multiple of its own; none for all ones. */
public record Aspect(List<Double> factors) {

    /** Along each axis, of a prior with this length scale. */
    public double[] lengths(Grid grid, double length) {
        return IntStream.range(0, grid.dimension())
                .mapToDouble(a -> factors.isEmpty() ? length : factors.get(a) * length)
                .toArray();
    }

    /** The same nodes, on axes along which the prior is alike. */
    public Grid applied(Grid grid) {
        if (factors.isEmpty()) {
            return grid;
        }
        if (factors.size() != grid.dimension()) {
            throw new InvalidInputException(
                    "prior.aspect",
                    "needs a factor for each of the " + grid.dimension() + " axes, but has " + factors.size());
        }
        return Grid.of(IntStream.range(0, grid.dimension())
                        .mapToObj(a -> grid.axis(a).over(0, grid.axis(a).size() / factors.get(a)))
                        .toArray(Axis[]::new))
                .withObstacle(grid.toBox(new double[grid.size()], 1));
    }
}
