package org.mfg.experiments.internal.report;

/** A field of a run, and how it is shown everywhere. */
enum Quantity {
    DENSITY("m", "density", "Density m", "viridis"),
    VALUE("u", "value", "Value u", "cividis"),
    COST("V", "cost", "Cost V", "plasma"),
    /** The cost less its mean: what density alone can tell. */
    SHAPE("V", "shape", "V less its mean", "plasma");

    /** Its array in {@code fields.npz}. */
    final String array;

    /** Also the name of its measurements, if it can have any. */
    final String noun;

    final String title;
    final String colours;

    Quantity(String array, String noun, String title, String colours) {
        this.array = array;
        this.noun = noun;
        this.title = title;
        this.colours = colours;
    }

    boolean isCentred() {
        return this == SHAPE;
    }

    String symbol() {
        return isCentred() ? array + " − mean" : array;
    }

    /** The array of its standard deviation, which only the cost and its shape have. */
    String deviation() {
        return array + (isCentred() ? "_shape_std" : "_std");
    }
}
