package org.mfg.experiments.internal.files;

/** The part of the plane that people may be in. */
public interface FloorPlan {
    boolean contains(double x, double y);

    /** Whether the straight way between two points {@code [x, y]} of the plan leaves it. */
    boolean separates(double[] from, double[] to);
}
