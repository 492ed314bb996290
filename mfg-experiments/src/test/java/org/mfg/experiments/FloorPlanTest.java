package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.internal.Vectors;
import org.mfg.experiments.internal.files.NdArray;

/** Grids cut from polygons and pictures, and the people seen on them. */
class FloorPlanTest {
    /** An L of 6 by 4 from (10, -2), with a hole of one cell. */
    private static final String HALL =
            "POLYGON ((10 -2, 16 -2, 16 0, 13 0, 13 2, 10 2, 10 -2), (11 -1, 12 -1, 12 0, 11 0, 11 -1))";

    private static final List<String> DRAWN = List.of("...###", "...###", ".#....", "......");

    @TempDir
    Path folder;

    private Mfg run(String grid, String... settings) throws IOException {
        return Mfg.run(
                Files.writeString(
                        folder.resolve("plan.yaml"),
                        "grid: " + grid + "\nmodel: {viscosity: 0.5, coupling: [{type: local, formula: ln(m)}]}"),
                folder.resolve("run"),
                settings);
    }

    /** The solid nodes as a plan shows them, the largest y on top. */
    private static List<String> drawing(Path run) throws IOException {
        NdArray m = Mfg.fields(run).get("m");
        int rows = m.shape()[1];
        return IntStream.range(0, rows)
                .mapToObj(row -> IntStream.range(0, m.shape()[0])
                        .mapToObj(i -> Double.isNaN(m.values()[i * rows + rows - 1 - row]) ? "#" : ".")
                        .collect(Collectors.joining()))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cell: 1", "points: [6, 4]", "cell: [1, 1], size: [6, 4], origin: [10, -2]"})
    void aPolygonSetsTheBoxAndTheSolidNodes(String keys) throws IOException {
        assertThat(run("{region: '" + HALL + "', " + keys + "}").exits(0).err()).isEmpty();
        assertThat(drawing(folder.resolve("run"))).isEqualTo(DRAWN);
        assertThat(Mfg.fields(folder.resolve("run")).get("y").values()).containsExactly(-1.5, -0.5, 0.5, 1.5);
    }

    @Test
    void theBoxGrowsToWholeCellsAndTheRunRepeats() throws IOException {
        Files.writeString(folder.resolve("hall.wkt"), "WKT\n\"SRID=25832;" + HALL + "\"\n");
        run("{region: {file: hall.wkt}, cell: 0.7}").exits(0);
        Files.delete(folder.resolve("hall.wkt"));
        Mfg.run(folder.resolve("run/case.yaml"), folder.resolve("again")).exits(0);
        assertThat(drawing(folder.resolve("again")))
                .isEqualTo(drawing(folder.resolve("run")))
                .hasSize(6);
        assertThat(Mfg.fields(folder.resolve("again")).get("x").values())
                .hasSize(9)
                .startsWith(10.35);
    }

    @Test
    void severalPolygonsAreJoined() throws IOException {
        run("{cell: 1, region: 'POLYGON ((0 0, 3 0, 3 1, 0 1, 0 0)) POLYGON ((2 0, 3 0, 3 2, 2 2, 2 0))'}")
                .exits(0);
        assertThat(drawing(folder.resolve("run"))).containsExactly("##.", "...");
    }

    @ParameterizedTest
    @ValueSource(
            ints = {
                BufferedImage.TYPE_INT_RGB,
                BufferedImage.TYPE_INT_ARGB,
                BufferedImage.TYPE_BYTE_GRAY,
                BufferedImage.TYPE_USHORT_GRAY,
                BufferedImage.TYPE_BYTE_BINARY
            })
    void aPicturesDarkPixelsAreSolid(int type) throws IOException {
        BufferedImage image = new BufferedImage(30, 20, type);
        for (int i = 0; i < 30 * 20; i++) {
            boolean solid = DRAWN.get(i / 30 / 5).charAt(i % 30 / 5) == '#';
            // Transparent black is paper.
            image.setRGB(i % 30, i / 30, solid ? 0xFF402030 : type == BufferedImage.TYPE_INT_ARGB ? 0 : 0xFFF0F0E0);
        }
        ImageIO.write(image, "png", folder.resolve("hall.png").toFile());
        assertThat(run("{region: {file: hall.png}, size: [6, 4], cell: 1}")
                        .exits(0)
                        .err())
                .isEmpty();
        Mfg.run(folder.resolve("run/case.yaml"), folder.resolve("again")).exits(0);
        assertThat(drawing(folder.resolve("again"))).isEqualTo(DRAWN);
    }

    @Test
    void whatTheGridLosesOfAPlanIsNamed() throws IOException {
        assertThat(run("{cell: 1, region: 'POLYGON ((0 0, 6 0, 6 4, 3.1 4, 3.1 1, 2.9 1, 2.9 4, 0 4, 0 0))'}")
                        .exits(0)
                        .err())
                .contains("passes between the nodes");
        assertThat(run("{cell: 1, region: 'MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4, 0 0)), ((5 0, 6 0, 6 1, 5 1, 5 0)))'}")
                        .exits(0)
                        .err())
                .contains("1 node", "x = 5.5", "made solid");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {cell: 1, region: "POLYGON ((0 0, 5.3 0, 1.3 4, 1.6 4, 5.6 0, 8 0, 8 6, 0 6, 0 0))"} | true
        {cell: 1, region: "POLYGON ((0 0, 5.3 0, 1.3 4, 3.4 4, 7.4 0, 8 0, 8 6, 0 6, 0 0))"} | false
        {cell: 0.2, region: "POLYGON ((0 0, 2 0, 2 1.2, 0 1.2, 0 0), (0.3 0.3, 0.9 0.3, 0.9 0.7, 0.3 0.7, 0.3 0.3))"} | false
        {size: [8, 6], cell: 1, boundary: wall, obstacle: (abs(x - 3) < 0.2 and y < 4) or (x > 7 and y > 5)} | true
        {size: [8], cell: 1, boundary: wall, obstacle: abs(x - 3) < 0.2 or x > 7} | true
        {size: [4, 3, 5], cell: 1, boundary: wall, obstacle: abs(z - 3) < 0.2 or x + y + z < 2} | true
        {points: [31, 23], obstacle: 0.07 - (x - 0.43)^2 - (y - 0.52)^2} | false
        {points: [16, 16, 4], boundary: wall, obstacle: 0.25^2 - (x - 0.5)^2 - (y - 0.47)^2} | false
        {size: [8, 6, 3], cell: 1, boundary: wall, obstacle: abs(x + y - 6.5) < 0.2 or x + y < 1.5} | true
        """)
    void aThinWallIsNamedAtAnyAngle(String grid, boolean named) throws IOException {
        assertThat(run(grid).exits(0).err().contains("passes between the nodes"))
                .isEqualTo(named);
    }

    /** A wall across a hall, open at its lower end and at a door between two heights. */
    @ParameterizedTest
    @CsvSource({"8.6, 9.4, true", "8.2, 8.4, true", "8.4, 9.4, false", "1.6, 2.4, false"})
    void aDoorWithoutANodeIsNamedIfTheWayRoundIsLong(double from, double to, boolean named) throws IOException {
        String hall =
                "POLYGON ((0 0, 9 0, 9 12, 6 12, 6 %2$s, 4 %2$s, 4 12, 0 12, 0 0), (4 1, 6 1, 6 %1$s, 4 %1$s, 4 1))"
                        .formatted(from, to);
        assertThat(run("{cell: 1, region: '" + hall + "'}").exits(0).err().contains("a passage beside"))
                .isEqualTo(named);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1e-5, 0", "0.1, 5204321.3", "0.3048, -77.7"})
    void nodesOnASlantedWallAreFreeInAllUnits(double unit, double offset) throws IOException {
        String region = "POLYGON ((%1$s %1$s, %2$s %1$s, %1$s %2$s, %1$s %1$s))".formatted(offset, offset + 20 * unit);
        run("{points: [20, 20], region: '" + region + "'}").exits(0);
        assertThat(DoubleStream.of(Mfg.fields(folder.resolve("run")).get("m").values())
                        .filter(Double::isFinite))
                .hasSize(20 * 21 / 2);
    }

    @Test
    void mapCoordinatesNameTheirNode() throws IOException {
        assertThat(
                        run("{cell: 1, origin: [0, 5204320], size: [6, 4], region: 'MULTIPOLYGON (((0 52e5, 4 52e5, 4 53e5, 0 53e5, 0 52e5)), ((5 52e5, 6 52e5, 6 5204321, 5 5204321, 5 52e5)))'}")
                                .err())
                .contains("made solid", "y = 5204320.5");
    }

    /** The cells do not divide this room: along one wall a node draws on 1.4 cells, and along another on 0.6. */
    @ParameterizedTest
    @ValueSource(ints = {0, -12})
    void anEvenCrowdShowsNoCostAlongTheWalls(int under) throws IOException {
        Files.write(
                folder.resolve("seen.csv"),
                Stream.concat(
                                Stream.of("x,y"),
                                IntStream.range(0, 74 * 46)
                                        .mapToObj(i -> (i % 74 + 0.5) / 10 + "," + (Math.floorDiv(i, 74) + 0.5) / 10))
                        .toList());
        run(
                        "{cell: 1, region: 'POLYGON ((%1$d 0, 7.4 0, 7.4 4.6, %1$d 4.6, %1$d 0))', obstacle: %2$s}"
                                .formatted(under, under < 0 ? "x < 0" : "-1"),
                        "inverse.density-data={file: seen.csv, kind: positions}")
                .exits(0);
        double[] density = DoubleStream.of(
                        Mfg.fields(folder.resolve("run")).get("m").values())
                .filter(Double::isFinite)
                .toArray();
        assertThat(density).containsExactly(Vectors.filled(35, 1.0 / 35), within(0.01 / 35));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
   {cell: 1, region: 'POLYGON ((0 0, 4 0, 4 3))'}                   | grid.region | not WKT
   {cell: 1, region: 'POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))'}         | self-intersection | x = 2, y = 2
   {cell: 1, region: 'LINESTRING (0 0, 4 4)'}                       | grid.region | no area
   {cell: 1, region: 'POLYGON ((0 0, 4 0, 4 3, 0 0)) and more'}     | grid.region | not WKT
   {cell: 1, region: hall.wkt}                                      | grid.region | {file: PATH}
   {cell: 1, region: {file: absent.png}}                            | grid.region.file | absent.png
   {cell: 9, region: 'POLYGON ((0 0, 4 0, 4 3, 0 0))'}              | grid.cell | unit
   {cell: -1, size: [3]}                                            | grid.cell | positive
   {cell: 1}                                                        | grid.cell | grid.size
   {cell: 1, points: [4], size: [4]}                                | grid.cell | one of the two
   {points: [8], region: 'POLYGON ((0 0, 4 0, 4 3, 0 0))'}          | grid.region | two axes
   {points: [4, 4], size: [1, 1], origin: [9, 9], region: 'POLYGON ((0 0, 4 0, 4 3, 0 0))'} | grid.region | no room
   {cell: 1, region: 'MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((3 0, 5 0, 5 2, 3 2, 3 0)))'} | grid.region | in pieces
   """)
    void aBadPlanIsRefusedWithItsCause(String grid, String place, String cause) throws IOException {
        run(grid).isRefused(place, cause);
    }

    @Test
    void peopleInThePlanAreCountedInTheNearestFreeCell() throws IOException {
        // The slanted side leaves the cell at (2.5, 1.5) solid, though its lower left corner is inside.
        Files.writeString(folder.resolve("seen.csv"), "x,y\n0.2,0.3\n0.9,0.1\n2.05,1.2\n2.9,1.9\n7,0\n");
        Mfg result = run(
                "{cell: 1, region: 'POLYGON ((0 0, 3 0, 3 0.6, 1.6 2, 0 2, 0 0))'}",
                "inverse.density-data={file: seen.csv, kind: positions}");
        assertThat(result.exits(0).err()).contains("left out 2 rows of 5", "row 5", "outside the region");
        assertThat(Files.readAllLines(folder.resolve("run/density-fit.csv")).stream()
                        .skip(1)
                        .map(line -> line.substring(0, line.lastIndexOf(','))))
                .containsExactly("0.5,0.5,2", "0.5,1.5,0", "1.5,0.5,0", "1.5,1.5,1", "2.5,0.5,0");
    }

    @Test
    void theHerdsGroundIsRecoveredWithinItsBands() throws IOException {
        Path run = folder.resolve("run");
        assertThat(Mfg.run(
                                Mfg.example("herd/herd"),
                                run,
                                "model.cost=-3*exp(-((x - 412800)^2 + (y - 5204300)^2)/500^2) - 2*exp(-((x - 414300)^2 + (y - 5204500)^2)/600^2)")
                        .exits(0)
                        .err())
                .isEmpty();
        Map<String, NdArray> fields = Mfg.fields(run);
        double[] error = DoubleStream.of(Vectors.plus(
                        fields.get("V").values(), -1, fields.get("V_true").values()))
                .filter(Double::isFinite)
                .toArray();
        double[] deviation = DoubleStream.of(fields.get("V_shape_std").values())
                .filter(Double::isFinite)
                .toArray();
        Vectors.removeMean(error, 0, error.length);
        assertThat(Vectors.rms(error)).isLessThan(0.45);
        assertThat(IntStream.range(0, error.length)
                        .filter(i -> Math.abs(error[i]) < 2 * deviation[i])
                        .count())
                .isGreaterThan(9L * error.length / 10);
        assertThat(Files.readAllLines(run.resolve("density-fit.csv")).stream()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                        .sum())
                .isCloseTo(260, within(1e-6));
        // The game's cells cover not quite the pasture's ground.
        assertThat(Mfg.summary(run).number("inverse.individuals")).isCloseTo(260, within(1.0));
    }
}
