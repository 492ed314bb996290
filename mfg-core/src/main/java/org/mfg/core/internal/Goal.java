package org.mfg.core.internal;

import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.mfg.core.Control;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.State;

/** The test of a forward solve's convergence: what a solver aims at, and what will do if it can get no further. */
public final class Goal {
    /** The relative residual to aim at: a digit beyond the one that will do. */
    private static final double AIM = 1e-10;

    private static final double ENOUGH = 1e-9;

    /** The most that passes where rounding bars the rest. */
    public static final double ROUNDED = 1e-8;

    /** No larger relative residual passes because it is small in the game's units. */
    private static final double LOOSEST = 1e-6;

    /** Up to this scale the default is also met as it stands, which callers with numbers near 1 rely on. */
    private static final double NEAR_ONE = 300;

    private final Control control;
    private final DiscreteMfgSystem system;
    private final double[] units;

    /** The tolerance in the game's units, as relative residuals, where it applies. */
    private final double[] outright;

    public Goal(Control control, DiscreteMfgSystem system) {
        this.control = control;
        this.system = system;
        units = Residual.units(system);
        outright = DoubleStream.of(units).map(this::outright).toArray();
    }

    /** The residual norm in the game's units. */
    public double norm(Residual residual) {
        return residual.absolute(units);
    }

    private double outright(double scale) {
        return control.isRelative() && scale > NEAR_ONE ? Double.POSITIVE_INFINITY : control.tolerance() / scale;
    }

    /** A loose tolerance that the user gives loosens the relative test with it. */
    private double allowed(double relative) {
        return control.isRelative() ? relative : Math.max(relative, control.tolerance());
    }

    /** A relative residual that is sure to reach the goal. */
    public double target() {
        return Math.min(allowed(AIM), Vectors.min(outright));
    }

    /** The last digit is not worth a struggle, so a solver that has {@code slowed} goes without it. */
    public boolean isReached(Residual residual, boolean slowed) {
        return residual.relative() <= allowed(slowed ? ENOUGH : AIM) && residual.isWithin(outright);
    }

    /** {@code isRounding} says whether rounding alone explains the residual. */
    public boolean willDo(Residual residual, BooleanSupplier isRounding) {
        return (control.isRelative() || isUnderTolerance(residual))
                && (residual.relative() <= allowed(ENOUGH)
                        || ((residual.relative() <= ROUNDED || isSmall(residual)) && isRounding.getAsBoolean()));
    }

    /** A solver with a loop of its own may know only {@link Control#tolerance()}, so meeting that counts too. */
    public boolean bearsOut(State state, double[] equations) {
        Residual residual = Residual.of(system, equations);
        return isSmall(residual)
                || willDo(residual, () -> isRounding(system.scales().toPure(state), residual));
    }

    /** Whether rounding alone explains the residual of a state in pure numbers. */
    public boolean isRounding(State pure, Residual residual) {
        return Rounding.explains(system.dimensionless(), pure, residual.relative());
    }

    private boolean isSmall(Residual residual) {
        return isUnderTolerance(residual) && residual.relative() <= LOOSEST;
    }

    private boolean isUnderTolerance(Residual residual) {
        return norm(residual) <= control.tolerance();
    }
}
