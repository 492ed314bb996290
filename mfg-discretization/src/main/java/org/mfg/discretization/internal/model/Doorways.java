package org.mfg.discretization.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.internal.terms.Setting;

/**
 * The faces through which one population leaves on one slice.
 *
 * @param slots each face, as {@code node * faces + face}
 * @param doors the index of each face's door among the game's
 * @param values u beyond each face, but for the toll
 */
public record Doorways(int[] slots, int[] doors, double[] values) {
    private static final Doorways NONE = new Doorways(new int[0], new int[0], new double[0]);

    /** For each slice; slices share one where nothing depends on t. */
    static List<Doorways> of(List<ExitRule> exits, List<String> doors, Setting setting, Optional<Finer> finer) {
        int slices = setting.layout().slices();
        if (exits.isEmpty()) {
            return Collections.nCopies(slices, NONE);
        }
        ClosedFaces closed = new ClosedFaces(setting.layout().grid(), finer);
        boolean steady = exits.stream().noneMatch(exit -> exit.value().uses("t") || isTimed(exit));
        BitSet touching = new BitSet();
        BitSet used = new BitSet();
        List<Doorways> all = IntStream.range(0, steady ? 1 : slices)
                .mapToObj(k -> find(exits, doors, closed, setting.constants(k), touching, used))
                .toList();
        int idle = used.nextClearBit(0);
        if (idle < exits.size()) {
            throw new InvalidInputException(
                    "exits[" + idle + "].where",
                    "the exit '" + exits.get(idle).name() + "' touches no face"
                            + (touching.get(idle)
                                    ? " that an earlier exit has not taken"
                                    : closed.advice(exits.get(idle).place()))
                            + (isTimed(exits.get(idle))
                                    ? ". Or it opens only between the time steps, at whose ends it is read"
                                    : ""));
        }
        return steady ? Collections.nCopies(slices, all.get(0)) : all;
    }

    private static boolean isTimed(ExitRule exit) {
        return exit.place() instanceof ExitRule.Where where && where.level().uses("t");
    }

    private static Doorways find(
            List<ExitRule> exits,
            List<String> doors,
            ClosedFaces closed,
            Map<String, Double> constants,
            BitSet touching,
            BitSet used) {
        int[] door = new int[closed.count()];
        Arrays.fill(door, -1);
        double[] value = new double[door.length];
        for (int e = 0; e < exits.size(); e++) {
            ExitRule exit = exits.get(e);
            String key = "exits[" + e + "]";
            double[] level = InvalidInputException.under(key + ".where", () -> closed.level(exit.place(), constants));
            double[] worth = InvalidInputException.under(key + ".value", () -> closed.values(exit.value(), constants));
            for (int f = 0; f < door.length; f++) {
                touching.set(e, touching.get(e) || level[f] > 0);
                if (level[f] > 0 && door[f] < 0) {
                    if (!Double.isFinite(worth[f])) {
                        throw new InvalidInputException(key + ".value", "is not finite (" + worth[f] + ") on the exit");
                    }
                    used.set(e);
                    door[f] = doors.indexOf(exit.name());
                    value[f] = worth[f];
                }
            }
        }
        int[] open = IntStream.range(0, door.length).filter(f -> door[f] >= 0).toArray();
        return new Doorways(
                IntStream.of(open).map(closed::slot).toArray(),
                IntStream.of(open).map(f -> door[f]).toArray(),
                Vectors.at(value, open));
    }
}
