package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mfg.discretization.internal.system.UnitSystem;
import org.mfg.experiments.internal.cases.Case;

/** Doors that are full for a long time. */
class QueuesTest {
    private static final int COUNT = 300;

    @TempDir
    Path folder;

    /** Each that is solved must keep its door's capacity, and take a toll only while the door is full. */
    @Test
    @Tag("slow")
    void nearlyAllRandomOnesAreSolved() throws IOException {
        List<Long> steps = new ArrayList<>();
        for (int seed = 0; seed < COUNT; seed++) {
            RandomQueue queue = new RandomQueue(seed);
            Path game = Files.writeString(folder.resolve("game.yaml"), queue.yaml());
            int status = Mfg.run(game, folder.resolve("run")).status();
            assertThat(status).as("seed %d", seed).isBetween(0, 1);
            if (status == 0) {
                steps.add((long) Mfg.summary(folder.resolve("run")).integer("iterations"));
                assertThat(slackness(queue)).as("seed %d", seed).isLessThan(1e-6);
            }
        }
        long slow = steps.stream().filter(count -> count > 25).count();
        System.out.println(
                "bottlenecks: " + steps.size() + " of " + COUNT + ", of which " + slow + " take over 25 steps");
        assertThat(steps).hasSizeGreaterThanOrEqualTo(296);
        assertThat(slow).isLessThanOrEqualTo(45);
    }

    /** The most by which the lesser of the door's spare capacity and its toll, each against its scale, is off zero. */
    private double slackness(RandomQueue queue) throws IOException {
        double[] flow = Mfg.fields(folder.resolve("run")).get("flow_door").values();
        double[] toll = Mfg.fields(folder.resolve("run")).get("toll_door").values();
        double wait = queue.mass / queue.capacity;
        return IntStream.range(0, flow.length)
                .mapToDouble(k -> Math.abs(Math.min(1 - flow[k] / queue.capacity, toll[k] / wait)))
                .max()
                .orElseThrow();
    }

    /** Vickrey's commuters pay for arriving early or late, and queue for a door. */
    @Test
    void aQueueWhoseEndSwingsTakesFewSteps() throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [200], size: [100], boundary: wall}
        time: {horizon: 120, steps: 120}
        model:
          mass: 100
          cost: 0.5
          viscosity: 0.01
          initial-density: x < 20
          terminal-value: 1000
          exits: [{where: x > 99.99, capacity: 4, value: "0.3*max(90 - t, 0) + 2*max(t - 90, 0)"}]
        """);
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(30);
    }

    /** Without noise or a coupling, the whole queue stands on the door's node. The door is full until the last one is out. */
    @ParameterizedTest
    @CsvSource({"40, 60, 1.3", "80, 120, 1.3", "20, 60, 3"})
    void aPureBottleneckTakesFewSteps(int points, int steps, double capacity) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [%d], size: [10], boundary: wall}
        time: {horizon: 120, steps: %d}
        model: {mass: 100, cost: 0.845, initial-density: x > 2, terminal-value: 200, exits: [{where: x > 9.99, capacity: %s}]}
        """.formatted(points, steps, capacity));
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(40);
        assertThat(Mfg.summary(folder.resolve("run")).number("half-out")).isCloseTo(50 / capacity, within(1e-6));
    }

    /** Those who enter part at a watershed, which has many cells to move. The near door is full, and the rest take the other. */
    @ParameterizedTest
    @CsvSource({"100, (1 + m)^2, 0.001", "1200, 1 + m, 0.002", "300, 1, 0"})
    void aSteadyFlowToTwoDoorsTakesFewSteps(int points, String congestion, double viscosity) throws IOException {
        Path game = Files.writeString(folder.resolve("game.yaml"), """
        grid: {points: [%d], size: [30], boundary: wall}
        model:
          viscosity: %s
          hamiltonian: {congestion: %s}
          cost: 1
          entrances: [{where: 6 < x < 15, rate: 1}]
          exits: [{name: far, where: x < 0.001, value: 45}, {name: near, where: x > 29.999, capacity: 0.3}]
        """.formatted(points, viscosity, congestion));
        Mfg.run(game, folder.resolve("run")).exits(0);
        assertThat(Mfg.summary(folder.resolve("run")).integer("iterations")).isLessThanOrEqualTo(15);
        assertThat(Mfg.summary(folder.resolve("run")).number("exits.far.out")).isCloseTo(0.7, within(1e-7));
    }

    @Test
    void aLongQueueOnAFineGridTakesFewSteps() throws IOException {
        Mfg.run(Mfg.example("models/bottleneck"), folder, "grid.points=[33, 45]", "time.steps=60")
                .exits(0);
        assertThat(Mfg.summary(folder).integer("iterations")).isLessThanOrEqualTo(25);
    }

    /** Each door is several cells wide. Without exact solves in front of it, this takes over 400 iterations. */
    @Test
    void wideFullDoorsTakeFewKrylovIterations() throws IOException {
        Case hall = Mfg.load(Files.writeString(folder.resolve("game.yaml"), """
                grid: {points: [45, 30], size: [15, 10], boundary: wall}
                time: {horizon: 60, steps: 40}
                model:
                  mass: 150
                  viscosity: 0.005
                  cost: 1
                  hamiltonian: {congestion: (1 + m)^0.5}
                  coupling: [{type: local, formula: 0.1*m}]
                  initial-density: x < 8
                  terminal-value: 20
                  exits:
                    - {where: x > 14.99 and abs(y - 3) < 0.6, capacity: 1.5}
                    - {where: x > 14.99 and abs(y - 8) < 0.6, capacity: 2}
                """));
        assertThat(hall.solver().solve(hall.system()).isConverged()).isTrue();
        assertThat(((UnitSystem) hall.system()).linearSolver().iterations()).isLessThan(250);
    }
}
