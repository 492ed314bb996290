package org.mfg.discretization;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Vectors;

/** The operations of a formula and their partial derivatives. Functions of one argument ignore {@code b}. */
enum Operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    MIN,
    MAX,
    SIN,
    COS,
    TAN,
    EXP,
    LN,
    SQRT,
    ABS,
    TANH,
    BELOW,
    AT_MOST,
    ABOVE,
    AT_LEAST,
    /** A product that is zero wherever its first factor is, even against an infinite one. */
    WEIGHT;

    static final String FUNCTIONS = "sin cos tan exp ln log sqrt abs tanh min max";

    private static final int MOST_FACTORS = 8;

    static @Nullable Operation function(String name) {
        if (!List.of(FUNCTIONS.split(" ", -1)).contains(name)) {
            return null;
        }
        return "log".equals(name) ? LN : valueOf(name.toUpperCase(Locale.ROOT));
    }

    double value(double a, double b) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> power(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case EXP -> Math.exp(a);
            case LN -> Math.log(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case TANH -> Math.tanh(a);
            case BELOW -> truth(a < b, a, b);
            case AT_MOST -> truth(a <= b, a, b);
            case ABOVE -> truth(a > b, a, b);
            case AT_LEAST -> truth(a >= b, a, b);
            case WEIGHT -> a == 0 ? 0 : a * b;
        };
    }

    /** Entry by entry, where an array of one number stands for a constant. Arithmetic and whole powers get loops that vectorize. {@code spare} is an operand that the result may replace, since a new array costs more than most operations. */
    double[] values(double[] a, double[] b, double @Nullable [] spare) {
        int length = Math.max(a.length, b.length);
        if (this == POWER && b.length == 1 && b[0] == Math.rint(b[0]) && Math.abs(b[0]) <= MOST_FACTORS) {
            double[] out = Vectors.filled(length, 1);
            for (int i = 0; i < Math.abs(b[0]); i++) {
                Vectors.multiply(out, a, out);
            }
            if (b[0] < 0) {
                invert(1, out, out);
            }
            return out;
        }
        double[] out = (spare != null && spare.length == length) ? spare : new double[length];
        if (a.length == b.length) {
            ofArrays(a, b, out);
        } else if (a.length == 1) {
            ofConstant(a, b, out);
        } else {
            byConstant(a, b, out);
        }
        return out;
    }

    private void ofArrays(double[] a, double[] b, double[] out) {
        switch (this) {
            case ADD -> add(a, b, out);
            case SUBTRACT -> Vectors.difference(1, a, b, out);
            case MULTIPLY -> Vectors.multiply(a, b, out);
            case DIVIDE -> divide(a, b, out);
            case WEIGHT -> weigh(a, b, out);
            default -> apply(a, b, out);
        }
    }

    private void ofConstant(double[] a, double[] b, double[] out) {
        switch (this) {
            case ADD -> line(1, b, a[0], out);
            case SUBTRACT -> line(-1, b, a[0], out);
            case MULTIPLY -> Vectors.times(a[0], b, out);
            case DIVIDE -> invert(a[0], b, out);
            default -> apply(a, b, out);
        }
    }

    private void byConstant(double[] a, double[] b, double[] out) {
        switch ((this == WEIGHT && Double.isFinite(b[0])) ? MULTIPLY : this) {
            case ADD -> line(1, a, b[0], out);
            case SUBTRACT -> line(1, a, -b[0], out);
            case MULTIPLY -> Vectors.times(b[0], a, out);
            case DIVIDE -> divide(a, b[0], out);
            default -> apply(a, b, out);
        }
    }

    private void apply(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = value(a[a.length == 1 ? 0 : i], b[b.length == 1 ? 0 : i]);
        }
    }

    private static void line(double slope, double[] a, double constant, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = slope * a[i] + constant;
        }
    }

    private static void add(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] + b[i];
        }
    }

    private static void weigh(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] == 0 ? 0 : a[i] * b[i];
        }
    }

    private static void invert(double numerator, double[] a, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = numerator / a[i];
        }
    }

    private static void divide(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] / b[i];
        }
    }

    private static void divide(double[] a, double divisor, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] / divisor;
        }
    }

    private static double truth(boolean holds, double a, double b) {
        return holds ? 1 : Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : 0;
    }

    /** The derivative in {@code a}, given the value. */
    double first(double a, double b, double value) {
        return switch (this) {
            case ADD, SUBTRACT -> 1;
            case MULTIPLY, WEIGHT -> b;
            case DIVIDE -> 1 / b;
            case POWER -> b == 0 ? 0 : b * power(a, b - 1);
            case MIN, MAX -> value == a ? 1 : 0;
            case SIN -> Math.cos(a);
            case COS -> -Math.sin(a);
            case TAN -> 1 + value * value;
            case EXP -> value;
            case LN -> 1 / a;
            case SQRT -> 0.5 / value;
            case ABS -> Math.signum(a);
            case TANH -> 1 - value * value;
            case BELOW, AT_MOST, ABOVE, AT_LEAST -> 0;
        };
    }

    /** The derivative in {@code b}, given the value. */
    double second(double a, double b, double value) {
        return switch (this) {
            case ADD -> 1;
            case SUBTRACT -> -1;
            case MULTIPLY, WEIGHT -> a;
            case DIVIDE -> -value / b;
            case POWER -> value == 0 ? 0 : value * Math.log(a);
            case MIN, MAX -> value == a ? 0 : 1;
            default -> 0;
        };
    }

    /** Small whole powers, the usual ones, are many times faster as products. */
    private static double power(double base, double exponent) {
        int whole = (int) exponent;
        if (whole != exponent || Math.abs(exponent) > MOST_FACTORS) {
            return Math.pow(base, exponent);
        }
        double product = 1;
        for (int i = 0; i < Math.abs(whole); i++) {
            product *= base;
        }
        return whole < 0 ? 1 / product : product;
    }
}
