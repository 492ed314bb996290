package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the manual and the shipped files say is what the program does. */
class DocsTest {
    @TempDir
    Path folder;

    private static String block(String page, String language) throws IOException {
        Matcher block = Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Mfg.ROOT.resolve(page)));
        assertThat(block.find()).as("a block of %s in %s", language, page).isTrue();
        return block.group(1);
    }

    @Test
    void theLibraryProgramRecoversItsCost() throws IOException, InterruptedException {
        Path source = Files.writeString(folder.resolve("Recover.java"), block("docs/library.md", "java"));
        String libraries = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.matches(".*(guice|jackson|snakeyaml|mfg-experiments).*"))
                .collect(Collectors.joining(File.pathSeparator));
        Mfg result = Mfg.await(new ProcessBuilder(Mfg.JAVA, "-cp", libraries, source.toString()))
                .exits(0);
        Matcher printed =
                Pattern.compile("CONVERGED: V\\(0\\) = (\\S+) \\+- (\\S+)").matcher(result.out());
        assertThat(printed.find()).as(result.out()).isTrue();
        assertThat(Double.parseDouble(printed.group(1)))
                .isCloseTo(0.5, within(3 * Double.parseDouble(printed.group(2))));
        assertThat(Double.parseDouble(printed.group(2))).isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"case-files", "models"})
    void theCaseOfAReferencePageIsValid(String page) throws IOException {
        Path file = Files.writeString(folder.resolve("case.yaml"), block("docs/" + page + ".md", "yaml"));
        assertThat(Mfg.call("check", file).exits(0).err()).isEmpty();
    }

    /** To renew it: {@code ./mfg plugins --schema > docs/case.schema.json}. */
    @Test
    void theShippedSchemaIsCurrent() {
        assertThat(Mfg.ROOT.resolve("docs/case.schema.json"))
                .content()
                .isEqualToNormalizingNewlines(
                        Mfg.call("plugins", "--schema").exits(0).out());
    }

    @Test
    void everyLinkLeadsSomewhere() throws IOException {
        try (Stream<Path> docs = Files.list(Mfg.ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Mfg.ROOT.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList()) {
                Matcher link =
                        Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?").matcher(Files.readString(page));
                while (link.find()) {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).as("a link in %s", page).exists();
                    if (link.group(2) != null) {
                        assertThat(anchors(target)).as("a link in %s", page).contains(link.group(2));
                    }
                }
            }
        }
    }

    private static Stream<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'));
    }
}
