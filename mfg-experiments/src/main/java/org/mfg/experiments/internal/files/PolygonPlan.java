package org.mfg.experiments.internal.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.operation.union.UnaryUnionOp;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Numbers;

/** A floor plan in well-known text: the union of some polygons, less their holes. */
public final class PolygonPlan implements FloorPlan {
    /** A point within this share of the plan's size from its edge is on it, in whatever units it was rounded. */
    private static final double SLACK = 1e-7;

    /** The looks around such a point go along no usual wall. */
    private static final double SLANT = 0.6;

    private final Geometry area;
    private final double slack;
    private final IndexedPointInAreaLocator locator;
    private final PreparedGeometry prepared;

    private PolygonPlan(Geometry area) {
        this.area = area;
        slack = SLACK * area.getEnvelopeInternal().getDiameter();
        locator = new IndexedPointInAreaLocator(area);
        prepared = PreparedGeometryFactory.prepare(area);
    }

    public static PolygonPlan read(String given) {
        List<Geometry> polygons = new ArrayList<>();
        Wkt.read(given, "POLYGON ((0 0, 4 0, 4 3, 0 0)), whose last point is its first")
                .forEach(part -> collect(part, polygons));
        if (polygons.isEmpty()) {
            throw new InvalidInputException("", "holds no polygon");
        }
        return new PolygonPlan(polygons.size() == 1 ? polygons.get(0) : UnaryUnionOp.union(polygons));
    }

    private static void collect(Geometry geometry, List<Geometry> polygons) {

        if (!(geometry instanceof Polygon)) {
            throw new InvalidInputException(
                    "",
                    "holds a " + geometry.getGeometryType() + ", which has no area; a floor plan is made of polygons");
        }
        TopologyValidationError fault = new IsValidOp(geometry).getValidationError();
        if (fault != null) {
            throw new InvalidInputException(
                    "",
                    "is not a valid polygon: " + fault.getMessage().toLowerCase(Locale.ROOT) + " at x = "
                            + Numbers.digits(fault.getCoordinate().x, 9) + ", y = "
                            + Numbers.digits(fault.getCoordinate().y, 9));
        }
        if (!geometry.isEmpty()) {
            polygons.add(geometry);
        }
    }

    /** The lower corner of the box around it. */
    public List<Double> origin() {
        Envelope box = area.getEnvelopeInternal();
        return List.of(box.getMinX(), box.getMinY());
    }

    /** The sides of that box. */
    public List<Double> size() {
        Envelope box = area.getEnvelopeInternal();
        return List.of(box.getWidth(), box.getHeight());
    }

    @Override
    public boolean contains(double x, double y) {
        return holds(x, y)
                || holds(x + slack, y + SLANT * slack)
                || holds(x - slack, y - SLANT * slack)
                || holds(x + SLANT * slack, y - slack)
                || holds(x - SLANT * slack, y + slack);
    }

    private boolean holds(double x, double y) {
        return locator.locate(new Coordinate(x, y)) != Location.EXTERIOR;
    }

    /** A way along a wall, or up to one, stays within the plan however it was rounded. */
    @Override
    public boolean separates(double[] from, double[] to) {
        double share = slack / Math.hypot(to[0] - from[0], to[1] - from[1]);
        double dx = share * (to[0] - from[0]);
        double dy = share * (to[1] - from[1]);
        return IntStream.of(0, 1, -1)
                .noneMatch(side -> prepared.covers(Wkt.segment(
                        new double[] {from[0] + dx - side * dy, from[1] + dy + side * dx},
                        new double[] {to[0] - dx - side * dy, to[1] - dy + side * dx})));
    }
}
