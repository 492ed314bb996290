package org.mfg.core.internal;

import java.util.function.BooleanSupplier;
import org.mfg.core.Control;
import org.mfg.core.Scales;

/** The test of a forward solve's convergence: what a solver aims at, and what will do if it can get no further. */
public final class Goal {
    /** The relative residual to aim at: a digit beyond the one that will do. */
    private static final double AIM = 1e-10;

    private static final double ENOUGH = 1e-9;

    /** The most that passes where rounding bars the rest. */
    private static final double ROUNDED = 1e-8;

    /** No larger relative residual passes because it is small in the game's units. */
    private static final double LOOSEST = 1e-6;

    /** Up to this scale the default is also met as it stands, which callers with numbers near 1 rely on. */
    private static final double NEAR_ONE = 300;

    private final Control control;
    private final Scales scales;

    /** The tolerance in the game's units, as relative residuals, where it applies. */
    private final Residual outright;

    public Goal(Control control, Scales scales) {
        this.control = control;
        this.scales = scales;
        outright = new Residual(outright(scales.cost()), outright(scales.density() / scales.time()));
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
        return Math.min(allowed(AIM), Math.min(outright.hjb(), outright.fokkerPlanck()));
    }

    /** The last digit is not worth a struggle, so a solver that has {@code slowed} goes without it. */
    public boolean isReached(Residual residual, boolean slowed) {
        return residual.relative() <= allowed(slowed ? ENOUGH : AIM)
                && residual.hjb() <= outright.hjb()
                && residual.fokkerPlanck() <= outright.fokkerPlanck();
    }

    /** {@code isRounding} says whether rounding alone explains the residual. */
    public boolean willDo(Residual residual, BooleanSupplier isRounding) {
        return (control.isRelative() || isUnderTolerance(residual))
                && (residual.relative() <= allowed(ENOUGH)
                        || ((residual.relative() <= ROUNDED || isSmall(residual)) && isRounding.getAsBoolean()));
    }

    /** A solver with a loop of its own may know only {@link Control#tolerance()}, so meeting that counts too. */
    public boolean bearsOut(Residual residual, BooleanSupplier isRounding) {
        return isSmall(residual) || willDo(residual, isRounding);
    }

    private boolean isSmall(Residual residual) {
        return isUnderTolerance(residual) && residual.relative() <= LOOSEST;
    }

    private boolean isUnderTolerance(Residual residual) {
        return residual.absolute(scales) <= control.tolerance();
    }
}
