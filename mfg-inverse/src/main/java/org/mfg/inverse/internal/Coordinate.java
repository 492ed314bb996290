package org.mfg.inverse.internal;

import org.mfg.inverse.Unknown;

/**
 * The unbounded coordinate z of an unknown parameter: {@code centre + spread z}, bent so that it only nears a bound.
 *
 * <p>Like every whitened variable, z has a standard normal prior. That keeps the first steps short. Once the data are
 * seen to determine the parameter, the coordinate is centred anew and made so wide that this prior has no effect.
 */
record Coordinate(Unknown unknown, double centre, double spread, Role role) {
    enum Role {
        /** Its prior about the guess is in force. */
        HELD,
        FREE,
        /** The data push it against a bound, where a narrow coordinate keeps it. */
        PRESSED
    }

    /** The distance from the centre to the bound on the side of {@code sign}, with that sign. */
    private double room(double sign) {
        return (sign < 0 ? unknown.min() : unknown.max()) - centre;
    }

    double value(double z) {
        double room = room(z);
        return Double.isFinite(room) ? centre - room * Math.expm1(-spread * z / room) : centre + spread * z;
    }

    /** The inverse of {@link #value}. */
    double of(double value) {
        double room = room(value - centre);
        return (Double.isFinite(room)
                        ? -room * Math.log1p(Math.max(Math.nextUp(-1.0), (centre - value) / room))
                        : value - centre)
                / spread;
    }

    double derivative(double z) {
        return spread * Math.exp(-spread * z / room(z));
    }

    /** The second derivative; at the centre, on the side of {@code heading}. */
    double bend(double z, double heading) {
        return -derivative(z) * spread / room(z == 0 ? heading : z);
    }
}
