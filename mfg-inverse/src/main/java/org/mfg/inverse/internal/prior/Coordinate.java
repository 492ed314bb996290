package org.mfg.inverse.internal.prior;

import org.mfg.inverse.Unknown;

/**
 * The unbounded coordinate z of an unknown parameter: {@code centre + spread z}, bent so that it only nears a bound.
 *
 * <p>Like every whitened variable, z has a standard normal prior. That keeps the first steps short. Once the data are
 * seen to determine the parameter, the coordinate is centred anew and made so wide that this prior has no effect.
 *
 * @param occam what the evidence for the parameter has beyond the joint objective, near the centre
 */
public record Coordinate(Unknown unknown, double centre, double spread, Role role, Pull occam) {
    /** The share of its spread that leaves a parameter where it is. */
    public static final double STILL = 1e-6;

    /** With one bound the coordinate is a logarithm on both sides, unless a unit of z would be more e-folds than this. */
    private static final double STEEPEST = 3.5;

    public enum Role {
        /** Its prior about the guess is in force. */
        HELD,
        FREE,
        /** The data push it against a bound, where a narrow coordinate keeps it. */
        PRESSED,
        /** The data can say nothing of it, and it stays at its guess. */
        FIXED
    }

    public Coordinate(Unknown unknown, double centre, double spread, Role role) {
        this(unknown, centre, spread, role, Pull.NONE);
    }

    public Coordinate fixedAt(double value) {
        return new Coordinate(unknown, value, STILL * spread, Role.FIXED);
    }

    public Coordinate with(Pull changed) {
        return new Coordinate(unknown, centre, spread, role, changed);
    }

    /** All that the objective holds of the parameter itself. */
    public Pull pull() {
        return Pull.of(unknown).plus(occam);
    }

    /** The signed distance from the centre to the bound that bends the side of {@code sign}; infinite if none does. */
    private double room(double sign) {
        double ahead = (sign < 0 ? unknown.min() : unknown.max()) - centre;
        double behind = (sign < 0 ? unknown.max() : unknown.min()) - centre;
        return Double.isInfinite(ahead) && spread <= STEEPEST * Math.abs(behind) ? behind : ahead;
    }

    public double value(double z) {
        double room = room(z);
        return Double.isFinite(room) ? centre - room * Math.expm1(-spread * z / room) : centre + spread * z;
    }

    /** The inverse of {@link #value}. */
    public double of(double value) {
        double room = room(value - centre);
        return (Double.isFinite(room)
                        ? -room * Math.log1p(Math.max(Math.nextUp(-1.0), (centre - value) / room))
                        : value - centre)
                / spread;
    }

    public double derivative(double z) {
        return spread * Math.exp(-spread * z / room(z));
    }

    /** The second derivative where the bend is steeper than a logarithm's, and else 0; at the centre, toward {@code heading}. */
    public double steepBend(double z, double heading) {
        double room = room(z == 0 ? heading : z);
        return spread > STEEPEST * Math.abs(room) ? -derivative(z) * spread / room : 0;
    }
}
