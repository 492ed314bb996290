package org.mfg.experiments.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mfg.core.InvalidInputException;

class TrackFileTest {
    private final List<String> warnings = new ArrayList<>();

    private List<TrackFile.Track> read(String text, OptionalDouble rate, String unit) {
        return new TrackFile(List.of("x", "y"), rate, unit, warnings::add).read(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# framerate: 4 fps\n# id frame x/m y/m z/m\n7\t2\t1.5\t-0.25\t1.7\n7\t3\t1.25\t-0.5\t1.7\n9\t3\t12\t3\t1.8\n",
                "# framerate: 4.00\n#geometry: a.xml\n\n# PersID\tFrame\tX\tY\tZ\n7 2 1.5 -0.25 1.7\n7 3 1.25 -0.5 1.7\n9 3 12 3 1.8",
                "# framerate: 4 fps\r\n# id frame x/cm y/cm z/cm\r\n  7  2  150  -25 170\r\n  7  3  125  -50 170\r\n  9  3 1200  300 180\r\n",
                "#framerate: 4\n#X,Y,Z: the agents coordinates (in cm)\n7 2 150 -25 0\n9 3 1200 300 0\n7 3 125 -50 0\n",
                "\uFEFFy,x,t,id\n-0.5,1.25,0.75,\"a, b\"\n3,12,0.75,c\n-0.25,1.5,0.5,\"a, b\"\n",
                "Run 3\nID;Time [s];X [mm];Y [mm]\n7;0,5;1500;-250\n7;0,75;1250;-500\n;;;\n9;0,75;1,2e4;3000\n"
            })
    void readsTheSameTracksHoweverTheyAreSaved(String text) {
        List<TrackFile.Track> tracks = read(text, OptionalDouble.empty(), "");
        assertThat(tracks).hasSize(2);
        assertThat(tracks.get(0).times()).containsExactly(0.5, 0.75);
        assertThat(tracks.get(0).places()).isDeepEqualTo(new double[][] {{1.5, 1.25}, {-0.25, -0.5}});
        assertThat(tracks.get(1).places()).isDeepEqualTo(new double[][] {{12}, {3}});
        assertThat(warnings).isEmpty();
    }

    @Test
    void theCaseStandsBeforeTheHeaderAndSaysSo() {
        TrackFile.Track track = read(
                        "# framerate: 4 fps\n# id frame x/m y/m\n1 5 20 30\n1 6 NaN 30\n", OptionalDouble.of(10), "cm")
                .get(0);
        assertThat(track.times()).containsExactly(0.5);
        assertThat(track.places()).isDeepEqualTo(new double[][] {{0.2}, {0.3}});
        assertThat(String.join("\n", warnings)).contains("header says 4", "header says m", "skipped 1 row", "row 4");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "# id frame x/m y/m~1 0 1 2 | no frame rate",
                "# framerate: 4~# id frame x/ft y/ft~1 0 1 2 | unknown unit",
                "# framerate: 4~# id frame x/m y/cm~1 0 1 2 | different units",
                "id,t/min,x,y~1,0,1,2 | use seconds",
                "id,t,x~1,0,1 | needs a header",
                "id,t,x,y~1,0,1,2~1,0,3,4 | twice",
                "id,t,x,y~1,0,1,2~1,1,oops,4 | row 3"
            })
    void refusesWithTheCause(String text, String cause) {
        assertThatThrownBy(() -> read(text.replace('~', '\n'), OptionalDouble.empty(), ""))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aColumnOfPopulationsIsNamedAsUnused() {
        assertThat(read("id,t,x,y,Population\n1,0,1,2,east\n", OptionalDouble.empty(), ""))
                .hasSize(1);
        assertThat(warnings).singleElement().asString().contains("population column is not used");
    }
}
