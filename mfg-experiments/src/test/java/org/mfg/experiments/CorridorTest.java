package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.core.internal.Vectors;

/** One walker a second goes down a corridor at 1.2 m/s, which a cost of 0.72 pays for. With V = 0 the game would hold a hundred times as many. */
class CorridorTest {
    private static final String CORRIDOR = """
            grid: {points: [40], size: [10], boundary: wall}
            model:
              parameters: {q: 1}
              viscosity: 0.02
              entrances: [{where: x < 0.25, rate: q}]
              exits: [{where: x > 9.99}]
            inverse:
              density-data: {file: tracks.csv, kind: trajectories}
              unknowns: {q: {guess: 0.5, min: 0}}
            """;

    @TempDir
    Path folder;

    /** The tracker sees no further than {@code view}. */
    private String fit(double interval, double view, String... settings) throws IOException {
        Random random = new Random(5);
        StringBuilder rows = new StringBuilder("id,t,x\n");
        for (int id = -10; id < 200; id++) {
            double entered = id + random.nextDouble();
            int frame = (int) Math.ceil(entered / interval);
            for (double x = 0.1 + 1.2 * (frame * interval - entered); x < view; frame++) {
                if (frame >= 0 && frame * interval <= 200) {
                    rows.append(id + "," + frame * interval + "," + x + "\n");
                }
                x = Math.abs(x + 1.2 * interval + Math.sqrt(0.04 * interval) * random.nextGaussian());
            }
        }
        Files.writeString(folder.resolve("tracks.csv"), rows);
        return Mfg.run(Files.writeString(folder.resolve("case.yaml"), CORRIDOR), folder.resolve("run"), settings)
                .exits(0)
                .err();
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0.5, null", "0.1, 2, 0.7", "1, 2, null"})
    void findsTheFlowAndTheCostFromAnyGuess(double interval, double guess, String mean) throws IOException {
        assertThat(fit(interval, 10, "inverse.unknowns.q.guess=" + guess, "inverse.prior.mean=" + mean))
                .isEmpty();
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.parameters.q"))
                .isCloseTo(1, within(0.03));
        assertThat(Vectors.mean(Mfg.fields(folder.resolve("run")).get("V").values()))
                .isCloseTo(0.72, within(0.04));
    }

    @Test
    void walkersWhoLeaveWhereThereIsNoExitAreNamed() throws IOException {
        assertThat(fit(0.1, 11, "inverse.recover-cost=false", "model.cost=0.72", "model.exits[0].where=x < 0.01"))
                .contains("tracks end early or leave the game");
    }

    @Test
    void aFirstFrameWithNobodyInsideIsNamed() throws IOException {
        Files.writeString(folder.resolve("tracks.csv"), "id,t,x\n1,0,-1\n1,1,0.5\n1,2,2\n");
        Mfg.run(
                        Files.writeString(folder.resolve("case.yaml"), CORRIDOR),
                        folder.resolve("run"),
                        "time={horizon: 2, steps: 2}",
                        "model.initial-density={file: tracks.csv, kind: trajectories}")
                .isRefused("nobody is inside the game in its first frame, and 1 appear");
    }

    @Test
    void aViewThatEndsBeforeTheExitIsNamedUnlessItIsStated() throws IOException {
        assertThat(fit(0.1, 8, "inverse.recover-cost=false", "model.cost=0.72")).contains("tracks end early");
        assertThat(fit(0.1, 8, "inverse.hold-out=x > 8")).doesNotContain("tracks end early");
        // Without the door's count only the density and the speed tell the flow, and 200 walkers fix those to 7%.
        assertThat(Mfg.summary(folder.resolve("run")).number("inverse.parameters.q"))
                .isCloseTo(1, within(0.07));
    }

    @Test
    void framesTooSparseToCatchEveryoneAreNamed() throws IOException {
        assertThat(fit(1, 9.6, "inverse.recover-cost=false", "model.cost=0.72")).contains("points on average");
    }

    @Test
    void twoRecordingsInOneFileAreNamed() throws IOException {
        assertThat(fit(0.2, 10, "inverse.prior.mean=0.7")).isEmpty();
        Path tracks = folder.resolve("tracks.csv");
        Files.write(
                tracks,
                Files.readAllLines(tracks).stream()
                        .skip(1)
                        .map(row -> row.split(",", -1))
                        .map(row -> "b" + row[0] + "," + (3600 + Double.parseDouble(row[1])) + "," + row[2])
                        .toList(),
                StandardOpenOption.APPEND);
        assertThat(Mfg.run(folder.resolve("case.yaml"), folder.resolve("run")).err())
                .contains("nobody is tracked from t = 200 to 3600");
    }

    @Test
    void aFlowThatIsStatedTooHighIsNamed() throws IOException {
        assertThat(fit(
                        0.2,
                        10,
                        "inverse.recover-cost=false",
                        "model.cost=0.72",
                        "model.parameters={q: 3, nu: 0.02}",
                        "model.viscosity=nu",
                        "inverse.unknowns={nu: {guess: 0.02, min: 0, max: 0.05}}"))
                .contains("times the people that the game has");
    }

    @ParameterizedTest
    @CsvSource({"3, true", "12, false"})
    void aHollowThatHoldsBackACoarseCrowdIsNamed(int watch, boolean named) throws IOException {
        Random random = new Random(3);
        StringBuilder rows = new StringBuilder("x,t\n");
        for (int id = 0; id < 300; id++) {
            double x = 4 * random.nextDouble();
            for (int t = 1; t <= watch && x + 1.2 * t < 10; t++) {
                rows.append(x + 1.2 * t + "," + t + "\n");
            }
        }
        Files.writeString(folder.resolve("seen.csv"), rows);
        Path room = Files.writeString(folder.resolve("case.yaml"), """
                grid: {points: [10], size: [10], boundary: wall}
                time: {horizon: 40, steps: 40}
                model: {mass: 300, viscosity: 0.05, initial-density: x < 4, terminal-value: 60, exits: [{where: x > 9.99}]}
                inverse: {density-data: {file: seen.csv, kind: positions}}
                """);
        assertThat(Mfg.run(room, folder.resolve("run")).exits(0).err().contains("lingers where V is under 0"))
                .isEqualTo(named);
    }
}
