package org.mfg.discretization.internal.control;

import java.util.Arrays;
import java.util.Optional;
import org.mfg.core.internal.Vectors;

/**
 * One axis's velocity, and the control in which it is affine.
 *
 * @param control empty if there is none
 * @param typicalSpeed roughly
 * @param farSpeed stands in for a missing bound
 */
record Lever(
        Calculation velocity,
        String control,
        Optional<Calculation> min,
        Optional<Calculation> max,
        double typicalSpeed,
        double farSpeed) {
    boolean isControlled() {
        return !control.isEmpty();
    }

    /**
     * The control that comes closest to rest.
     *
     * @param gain the velocity's derivative in the control
     * @param drift the velocity that is left: 0 unless the control is on a bound
     */
    record Rest(double[] value, double[] gain, double[] drift, double[] low, double[] high) {
        /** The bound that drives fastest to this side, 1 or -1. */
        double end(int node, int side) {
            return (gain[node] < 0 ? -side : side) > 0 ? high[node] : low[node];
        }

        /** See {@link Steering#nearRest}. */
        double[] near(double speed, boolean all) {
            double[] near = new double[value.length];
            Arrays.setAll(near, i -> {
                boolean up = value[i] == low[i] || (speed > 0 && value[i] != high[i]);
                double room = (up ? high[i] : low[i]) - value[i];
                boolean moves = gain[i] != 0 && (all || value[i] == low[i] || value[i] == high[i]);
                return moves
                        ? value[i] + Math.copySign(Math.min(Math.abs(speed / gain[i]), Math.abs(room) / 2), room)
                        : value[i];
            });
            return near;
        }
    }

    Rest rest(Scope scope) {
        int n = scope.size();
        if (!isControlled()) {
            return new Rest(new double[n], new double[n], velocity.at(scope), new double[n], new double[n]);
        }
        Scope idle = scope.with(control, new double[n]);
        double[] base = velocity.at(idle);
        // The control and the drift take the places of the arrays that they are found from.
        Rest rest = new Rest(
                idle.get(control), velocity.in(control).at(idle), base, bound(min, scope, -1), bound(max, scope, 1));
        for (int i = 0; i < n; i++) {
            double gain = rest.gain()[i];
            double still = gain == 0 ? 0 : -base[i] / gain;
            double value = rest.low()[i] <= rest.high()[i]
                    ? Math.max(rest.low()[i], Math.min(rest.high()[i], still))
                    : Double.NaN;
            double far = gain == 0 ? farSpeed : farSpeed / Math.abs(gain);
            rest.value()[i] = value;
            rest.drift()[i] = value == still && gain != 0 ? 0 : base[i] + gain * value;
            rest.low()[i] = min.isPresent() ? rest.low()[i] : value - far;
            rest.high()[i] = max.isPresent() ? rest.high()[i] : value + far;
        }
        return rest;
    }

    private static double[] bound(Optional<Calculation> bound, Scope scope, int side) {
        return bound.map(given -> given.at(scope))
                .orElseGet(() -> Vectors.filled(scope.size(), side * Double.POSITIVE_INFINITY));
    }

    /** The derivative of a bound in a field. */
    double[] boundIn(boolean upper, String name, Scope scope) {
        return (upper ? max : min)
                .filter(bound -> bound.uses(name))
                .map(bound -> bound.in(name).at(scope))
                .orElseGet(() -> new double[scope.size()]);
    }

    /** That of the control at rest; the scope holds that control. */
    double[] restIn(String name, Rest rest, Scope scope) {
        double[] change = velocity.in(name).at(scope);
        double[] ofLow = boundIn(false, name, scope);
        double[] ofHigh = boundIn(true, name, scope);
        for (int i = 0; i < change.length; i++) {
            if (rest.drift()[i] == 0 && rest.gain()[i] != 0) {
                change[i] /= -rest.gain()[i];
            } else {
                change[i] =
                        rest.value()[i] == rest.low()[i] ? ofLow[i] : rest.value()[i] == rest.high()[i] ? ofHigh[i] : 0;
            }
        }
        return change;
    }
}
