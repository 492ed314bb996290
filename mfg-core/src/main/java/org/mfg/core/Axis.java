package org.mfg.core;

/** One direction of a {@link Grid}: {@code points} equal cells over a length {@code size}. Immutable. */
public final class Axis {
    private final int points;
    private final double size;
    private final double origin;
    private final boolean periodic;

    private Axis(int points, double size, double origin, boolean periodic) {
        if (points < 2) {
            throw new InvalidInputException("points", "an axis needs at least 2 points, but has " + points);
        }
        if (!Double.isFinite(origin)) {
            throw new InvalidInputException("origin", "must be finite");
        }
        this.points = points;
        this.size = InvalidInputException.requirePositive("size", size);
        this.origin = origin;
        this.periodic = periodic;
    }

    /** A circle of length 1, with nodes at {@code origin + i h} and no doubled end point. */
    public static Axis periodic(int points) {
        return new Axis(points, 1, 0, true);
    }

    /** An interval of length 1 between walls, with nodes at the cell centres {@code origin + (i + 1/2) h}. */
    public static Axis walled(int points) {
        return new Axis(points, 1, 0, false);
    }

    /** This axis over {@code [origin, origin + size]}. */
    public Axis over(double origin, double size) {
        return new Axis(points, size, origin, periodic);
    }

    /** The number of nodes. */
    public int points() {
        return points;
    }

    /** The length. */
    public double size() {
        return size;
    }

    /** The lower end. */
    public double origin() {
        return origin;
    }

    /** Whether the ends are joined; otherwise they are walls. */
    public boolean isPeriodic() {
        return periodic;
    }

    /** The cell width h. */
    public double spacing() {
        return size / points;
    }

    /** The position of a node, counted from 0. */
    public double coordinate(int index) {
        return origin + (periodic ? index : index + 0.5) * spacing();
    }

    /** The inverse of {@link #coordinate}: a fractional node index, wrapped into {@code [0, points)} if periodic. */
    public double index(double coordinate) {
        double index = (coordinate - origin) / spacing();
        if (!periodic) {
            return index - 0.5;
        }
        double wrapped = index % points;
        return wrapped < 0 ? (wrapped + points) % points : wrapped;
    }
}
