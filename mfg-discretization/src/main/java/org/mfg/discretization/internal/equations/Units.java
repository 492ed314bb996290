package org.mfg.discretization.internal.equations;

import org.mfg.core.Scales;
import org.mfg.discretization.internal.model.Ruler;

/**
 * The sizes by which a game's quantities are divided.
 *
 * @param stiffness the largest term of the HJB equation beyond those that the scales follow, in pure numbers
 */
public record Units(Scales scales, Ruler ruler, double mass, double stiffness) {
    public double value() {
        return scales.cost() * scales.time();
    }

    /** Where the axes are alike. */
    public double slope() {
        return value() / ruler.length();
    }

    public double slope(int axis) {
        return value() / ruler.along(axis);
    }

    public double speed(int axis) {
        return ruler.along(axis) / scales.time();
    }

    public double diffusivity() {
        return ruler.length() * ruler.length() / scales.time();
    }

    /** Of people a unit of time. */
    public double flow() {
        return mass / scales.time();
    }
}
