package org.mfg.discretization.internal.control;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mfg.discretization.Formula;

/** The values of a formula's variables at some nodes. One on fewer nodes gathers an array when it is first read. */
final class Scope {
    private final Map<String, Double> constants;
    private final Map<String, double[]> arrays;
    private final Function<String, double @Nullable []> others;
    private final int size;

    Scope(Map<String, Double> constants, Map<String, double[]> arrays, int size) {
        this(constants, arrays, name -> null, size);
    }

    private Scope(
            Map<String, Double> constants,
            Map<String, double[]> arrays,
            Function<String, double @Nullable []> others,
            int size) {
        this.constants = constants;
        this.arrays = new HashMap<>(arrays);
        this.others = others;
        this.size = size;
    }

    int size() {
        return size;
    }

    double[] get(String name) {
        return requireNonNull(array(name));
    }

    double[] values(Formula formula) {
        formula.variables().forEach(this::array);
        return formula.values(constants, arrays, size);
    }

    private double @Nullable [] array(String name) {
        return arrays.computeIfAbsent(name, others);
    }

    Scope with(String name, double[] values) {
        Scope more = new Scope(constants, arrays, others, size);
        more.arrays.put(name, values);
        return more;
    }

    Scope at(int[] places) {
        return new Scope(
                constants,
                Map.of(),
                name -> {
                    double[] all = array(name);
                    return all == null ? null : gather(all, places);
                },
                places.length);
    }

    static double[] gather(double[] values, int[] places) {
        double[] some = new double[places.length];
        for (int i = 0; i < some.length; i++) {
            some[i] = values[places[i]];
        }
        return some;
    }
}
