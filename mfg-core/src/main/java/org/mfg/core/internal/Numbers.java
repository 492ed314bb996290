package org.mfg.core.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as messages show them, whatever the locale. */
public final class Numbers {
    private Numbers() {}

    /** Six significant digits at most, without trailing zeros; but two decimals for a number as large as a map's coordinate. */
    public static String brief(double value) {
        double size = Math.abs(value);
        return digits(value, size >= 1e5 && size < 1e9 ? (int) Math.log10(size) + 3 : 6);
    }

    /** {@link #brief}, or with as many more digits as reach the second of its {@code error}. */
    public static String within(double value, double error) {
        double more = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error));
        return error > 0 ? digits(value, (int) Math.max(6, Math.min(more + 2, 15))) : brief(value);
    }

    public static String digits(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        double size = Math.abs(value);
        return size >= 1e-4 && size < 1e9
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "e").replace('E', 'e');
    }

    /** Three significant digits in scientific notation, for residuals and errors. */
    public static String scientific(double value) {
        return String.format(Locale.ROOT, "%.2e", value);
    }
}
