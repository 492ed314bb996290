package org.mfg.experiments.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.yaml.Settings;

/** The figures of m, u and V: curves where a field has one axis, and maps otherwise. {@code fields.js} draws them. */
record FieldFigures(ShownArrays arrays, Map<String, Table> fits, boolean hasTruth, boolean hasBars) {

    /** A field of the run; a centred one is shown less its mean. */
    record Quantity(String name, String noun, String colours, boolean centred) {
        static final Quantity DENSITY = new Quantity("m", "density", "viridis", false);
        static final Quantity VALUE = new Quantity("u", "value", "cividis", false);
        static final Quantity COST = new Quantity("V", "cost", "plasma", false);
        static final Quantity SHAPE = new Quantity("V", "shape", "plasma", true);

        String symbol() {
            return centred ? name + " − mean" : name;
        }

        String deviation() {
            return centred ? "V_shape_std" : "V_std";
        }
    }

    boolean isCurve(Quantity quantity) {
        return arrays.field(quantity.name()).shape().length == 1;
    }

    /** The truth, the result on the same scale, and the error, as far as there is a truth. */
    List<Figure> comparison(Quantity quantity) {
        if (!hasTruth) {
            return List.of(result(quantity));
        }
        return isCurve(quantity)
                ? List.of(result(quantity), error(quantity))
                : List.of(map("Reference " + quantity.symbol(), quantity, "_true"), result(quantity), error(quantity));
    }

    Figure result(Quantity quantity) {
        String title = Character.toUpperCase(quantity.noun().charAt(0))
                + quantity.noun().substring(1) + " " + quantity.symbol();
        if (isCurve(quantity)) {
            return curves(title, quantity);
        }
        return map(fits.isEmpty() ? title : "Recovered " + quantity.symbol(), quantity, "");
    }

    Figure error(Quantity quantity) {
        return size(
                "Error of " + quantity.symbol(),
                "absolute error",
                quantity,
                arrays.showError(quantity.name(), quantity.centred()));
    }

    Figure deviation(Quantity quantity) {
        return size(
                "Standard deviation of " + quantity.symbol(),
                "standard deviation",
                quantity,
                arrays.show(quantity.deviation(), false));
    }

    /** A field of one dimension at a few times. */
    Figure profiles(Quantity quantity) {
        String name = quantity.name();
        return new Figure(
                Settings.map("title", "Profiles of " + name, "label", name, "profiles", arrays.show(name, false)));
    }

    private Figure map(String title, Quantity quantity, String suffix) {
        String found = arrays.show(quantity.name(), quantity.centred());
        String truth = hasTruth ? arrays.show(quantity.name() + "_true", quantity.centred()) : found;
        return new Figure(Settings.map(
                "title",
                title,
                "map",
                suffix.isEmpty() ? found : truth,
                "colours",
                quantity.colours(),
                "scale",
                List.of(found, truth)));
    }

    /** An array that is never negative. */
    private Figure size(String title, String label, Quantity quantity, String array) {
        if (isCurve(quantity)) {
            Map<String, Object> curve = Map.of(
                    "array", array, "fill", "tozeroy", "fillcolor", "#9e2f7f22", "line", Map.of("color", "#9e2f7f"));
            return new Figure(Settings.map("title", title, "label", label, "curves", List.of(curve)));
        }
        return new Figure(Settings.map(
                "title", title, "map", array, "colours", "magma", "scale", List.of(array), "fromZero", true));
    }

    private Figure curves(String title, Quantity quantity) {
        List<Map<String, Object>> curves = new ArrayList<>();
        curves.add(Settings.map("array", arrays.show(quantity.name(), quantity.centred()), "name", "recovered"));
        if (hasBars && "V".equals(quantity.name())) {
            curves.get(0).put("deviation", arrays.show(quantity.deviation(), false));
        }
        if (hasTruth) {
            curves.add(Settings.map(
                    "array", arrays.show(quantity.name() + "_true", quantity.centred()),
                    "name", "reference",
                    "line", Map.of("color", "#1c2430", "width", 1.5, "dash", "dot")));
        }
        Table measured = fits.get(quantity.noun());
        return new Figure(Settings.map(
                "title",
                title,
                "label",
                quantity.symbol(),
                "curves",
                curves,
                "data",
                measured == null ? List.of() : List.of(FitSection.measured(arrays.layout(), measured))));
    }
}
