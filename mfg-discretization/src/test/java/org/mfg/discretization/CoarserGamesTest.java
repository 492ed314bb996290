package org.mfg.discretization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.core.Axis;
import org.mfg.core.DiscreteMfgSystem;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.State;
import org.mfg.core.internal.Coarsening;
import org.mfg.core.internal.Pieces;
import org.mfg.core.internal.Vectors;

/** What the coarser grids of a start keep of a room of 41 x 24 unit cells. */
class CoarserGamesTest {
    private static final double ARRIVALS = 3;

    private static List<DiscreteMfgSystem> levels(String obstacle, String entrance, String exit) {
        Grid box = Grid.of(Axis.walled(41).over(0, 41), Axis.walled(24).over(0, 24));
        DiscreteMfgSystem fine = Game.on(Layout.stationary(
                        box.withObstacle(Field.of(Formula.parse(obstacle)).on(box, Map.of()))))
                .viscosity(0.1)
                .cost(Field.of(Formula.of(1)))
                .coupling(Couplings.local("m"))
                .entrance(Formula.parse(entrance), Formula.of(ARRIVALS))
                .exit(Exit.where("door", Formula.parse(exit)))
                .build();
        return Stream.iterate(
                        fine,
                        Objects::nonNull,
                        game -> game.capability(Coarsening.class)
                                .map(Coarsening::coarser)
                                .orElse(null))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "x > 39, x < 4, x > 38.99 and y < 6",
        "x < 0, x < 4, x > 40.99 and abs(y - 4.5) < 0.1",
        "x < 0, x < 0.6 and y > 23, x > 40.99",
        "x < 1, x < 1.6, x > 40.99",
        "abs(x - 20) < 4 and abs(y - 8.5) > 0.1, x < 4, x > 40.99"
    })
    void everyLevelHasTheDoorThePassageAndAllWhoCome(String obstacle, String entrance, String exit) {
        List<DiscreteMfgSystem> levels = levels(obstacle, entrance, exit);
        assertThat(levels).map(game -> game.layout().grid().axis(0).points()).containsExactly(41, 21, 11);
        for (DiscreteMfgSystem game : levels) {
            Layout layout = game.layout();
            double[] nobody = new double[layout.size()];
            double[] residual = game.residual(State.of(nobody, nobody, new double[0]));
            assertThat(Math.abs(Vectors.sum(residual, layout.size(), 2 * layout.size()))
                            * layout.grid().cellVolume())
                    .isCloseTo(ARRIVALS, within(1e-12));
        }
    }

    @Test
    void aNarrowShortCutStaysOpenBesideAWideWayRound() {
        List<DiscreteMfgSystem> levels =
                levels("abs(x - 20) < 4 and abs(y - 2.5) > 0.1 and y < 20", "x < 4", "x > 40.99");
        Grid grid = levels.get(1).layout().grid();
        BitSet south = new BitSet();
        IntStream.range(0, grid.size())
                .filter(node -> grid.position(node)[1] < 12)
                .forEach(south::set);
        assertThat(Pieces.of(grid, south)).hasSize(1);
    }
}
