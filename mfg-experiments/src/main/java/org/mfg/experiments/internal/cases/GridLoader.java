package org.mfg.experiments.internal.cases;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Axis;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Pieces;
import org.mfg.discretization.Field;
import org.mfg.discretization.Formula;
import org.mfg.experiments.internal.files.FloorPlan;
import org.mfg.experiments.internal.files.PicturePlan;
import org.mfg.experiments.internal.files.PolygonPlan;
import org.mfg.experiments.internal.files.Text;
import org.mfg.experiments.internal.yaml.Settings;

/** Builds the grid of the {@code grid} keys: its box, less what the floor plan and the obstacle make solid. */
final class GridLoader {
    private static final String REGION = "grid.region";

    /** Up to this share of the free nodes, those cut off from the rest are slivers of the plan and not rooms. */
    private static final double SLIVERS = 0.02;

    private final Settings root;
    private final Inputs inputs;
    private final List<String> warnings;
    private final Optional<PolygonPlan> polygon;

    /** A grid, and the floor plan that it was cut from. */
    record Domain(Grid grid, Optional<FloorPlan> plan) {}

    /** Completes the keys, which a polygon may set; nothing of the grid's size is made yet. */
    GridLoader(Settings root, Inputs inputs, List<String> warnings) {
        this.root = root;
        this.inputs = inputs;
        this.warnings = warnings;
        polygon = root.find(REGION).flatMap(this::polygon);
        if (root.has(REGION) && !inputs.isGiven("grid.boundary")) {
            root.section("grid").values().put("boundary", "wall");
        }
        GridKeys.complete(root, polygon, warnings);
    }

    Optional<PolygonPlan> polygon() {
        return polygon;
    }

    private Optional<PolygonPlan> polygon(Object region) {
        if (!(region instanceof Map)) {
            return Optional.of(InvalidInputException.under(REGION, () -> PolygonPlan.read(region.toString())));
        }
        return inputs.read(
                root,
                REGION,
                bytes -> PicturePlan.isPicture(bytes)
                        ? Optional.empty()
                        : Optional.of(PolygonPlan.read(Text.decode(bytes))));
    }

    Domain load(Map<String, Double> parameters) {
        Grid box = InvalidInputException.under(
                "grid",
                () -> Grid.of(IntStream.range(0, root.list("grid.points").size())
                        .mapToObj(this::axis)
                        .toArray(Axis[]::new)));
        Optional<FloorPlan> plan = root.find(REGION)
                .map(unused -> polygon.<FloorPlan>map(FloorPlan.class::cast)
                        .orElseGet(() -> inputs.reread(
                                root,
                                REGION,
                                bytes -> PicturePlan.read(bytes, box, text -> warnings.add(REGION + ": " + text)))));
        Grid room = plan.map(found -> InvalidInputException.under(REGION, () -> cut(box, found)))
                .orElse(box);
        Field obstacle = inputs.field(root, "grid.obstacle", "", room).orElseThrow();
        double[] level = InvalidInputException.under("grid.obstacle", () -> obstacle.on(room, parameters));
        if (DoubleStream.of(level).anyMatch(value -> value > 0)) {
            Grid free = InvalidInputException.under("grid", () -> room.withObstacle(level));
            if (root.get("grid.obstacle") instanceof String formula) {
                LostWall.of(free, Formula.parse(formula), parameters)
                        .ifPresent(warning -> warnings.add("grid.obstacle: " + warning));
            }
            return new Domain(free, plan);
        }
        if (!(root.get("grid.obstacle") instanceof Number)) {
            warnings.add("grid.obstacle is positive at no node, so nothing is solid; a thin one needs a finer grid");
        }
        return new Domain(room, plan);
    }

    private Axis axis(int a) {
        int points = ((Long) root.list("grid.points").get(a)).intValue();
        Object boundary = root.get("grid.boundary") instanceof List<?> each ? each.get(a) : root.get("grid.boundary");
        return ("wall".equals(boundary)
                        ? Axis.walled(points)
                        : "limit".equals(boundary) ? Axis.limited(points) : Axis.periodic(points))
                .over((Double) root.list("grid.origin").get(a), (Double)
                        root.list("grid.size").get(a));
    }

    private Grid cut(Grid box, FloorPlan plan) {
        BitSet free = new BitSet();
        for (int node = 0; node < box.size(); node++) {
            double[] place = box.position(node);
            free.set(node, plan.contains(place[0], place[1]));
        }
        BitSet kept = largestPiece(box, free);
        if (kept.cardinality() < 2) {
            throw new InvalidInputException(
                    "",
                    "leaves no room on the grid from " + box.describe(0) + " to " + box.describe(box.size() - 1)
                            + polygon.map(found -> "; the polygon has the origin " + found.origin() + " and the size "
                                            + found.size())
                                    .orElse("; dark pixels are solid"));
        }
        free.andNot(kept);
        if (!free.isEmpty()) {
            String lost = free.cardinality() + (free.cardinality() == 1 ? " node" : " nodes") + ", the first at "
                    + box.describe(free.nextSetBit(0));
            if (free.cardinality() > Math.max(1, SLIVERS * kept.cardinality())) {
                throw new InvalidInputException(
                        "",
                        "falls in pieces on this grid: no path leads to " + lost
                                + ". A narrow door needs smaller cells; a piece that nobody enters must be solid");
            }
            warnings.add(REGION + ": no path on this grid leads to " + lost + "; they are made solid");
        }
        Grid room = kept.cardinality() == box.size()
                ? box
                : box.withObstacle(IntStream.range(0, box.size())
                        .mapToDouble(node -> kept.get(node) ? -1 : 1)
                        .toArray());
        Stream.of(LostWall.of(room, plan), new LostPassage(room, plan).warning())
                .flatMap(Optional::stream)
                .forEach(warning -> warnings.add(REGION + ": " + warning));
        return room;
    }

    private static BitSet largestPiece(Grid box, BitSet free) {
        BitSet largest = new BitSet();
        Pieces.of(box, free).stream()
                .reduce((a, b) -> b.length > a.length ? b : a)
                .ifPresent(piece -> IntStream.of(piece).forEach(largest::set));
        return largest;
    }
}
