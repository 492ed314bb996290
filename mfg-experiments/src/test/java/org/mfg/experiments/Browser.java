package org.mfg.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Headless Chromium, driven through chromedriver. Start one with {@code try (Browser browser = Browser.start())}. */
public final class Browser implements AutoCloseable {
    /** Keys for {@link #press}, as WebDriver numbers them. */
    public static final String END = "\uE010";

    public static final String HOME = "\uE011";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final List<String> FLAGS = List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-dev-shm-usage",
            "--window-size=1280,900");

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final Process driver;
    private String address = "";

    private Browser(Process driver) {
        this.driver = driver;
    }

    /** Without Chromium and its driver on the PATH it skips the test, or fails it if mfg.browser.required is true. */
    public static Browser start() throws IOException {
        Optional<Path> chromium = onPath("chromium", "chromium-browser", "google-chrome");
        Optional<Path> chromedriver = onPath("chromedriver");
        boolean found = chromium.isPresent() && chromedriver.isPresent();
        String missing = "the browser tests need chromium and chromedriver on the PATH";
        assertThat(found || !Boolean.getBoolean("mfg.browser.required"))
                .as(missing)
                .isTrue();
        if (!found) {
            // Maven does not print why a test was skipped.
            System.err.println("skipped: " + missing);
        }
        assumeTrue(found, missing);
        Browser browser =
                new Browser(new ProcessBuilder(chromedriver.orElseThrow().toString(), "--port=0")
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start());
        try {
            browser.connect(chromium.orElseThrow());
            return browser;
        } catch (IOException | RuntimeException | AssertionError e) {
            browser.kill();
            throw e;
        }
    }

    private static Optional<Path> onPath(String... names) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
    }

    private void connect(Path chromium) throws IOException {
        BufferedReader output = driver.inputReader(StandardCharsets.UTF_8);
        while (address.isEmpty()) {
            String line = output.readLine();
            assertThat(line).as("chromedriver's word that it has started").isNotNull();
            Matcher port = Pattern.compile("successfully on port (\\d+)").matcher(line);
            address = port.find() ? "http://localhost:" + port.group(1) + "/session" : "";
        }
        List<String> flags = new ArrayList<>(FLAGS);
        if ("root".equals(System.getProperty("user.name"))) {
            // Chromium does not start as root with its sandbox.
            flags.add("--no-sandbox");
        }
        Map<String, Object> wanted = Map.of(
                "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", flags),
                "goog:loggingPrefs", Map.of("browser", "ALL"),
                "timeouts", Map.of("script", 120_000));
        address += "/"
                + post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                        .get("sessionId")
                        .asText();
    }

    /** Opens a page, and asserts that every figure is drawn and that the console has no error or warning. */
    public Browser open(Path page) {
        post("/url", Map.of("url", page.toUri().toString()));
        return settle();
    }

    /** Types into an element as a user would; {@link #END} moves a slider to its end. */
    public Browser press(String selector, String keys) {
        post(element(selector) + "/value", Map.of("text", keys));
        return settle();
    }

    public Browser click(String selector) {
        post(element(selector) + "/click", Map.of());
        return settle();
    }

    /** Lays the page out for a screen of this width. */
    public Browser resize(int width) {
        devTools(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
        return settle();
    }

    /** Files that the page saves go to this folder. */
    public Browser saveTo(Path folder) {
        devTools("Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
        return this;
    }

    /** The value of a JavaScript expression, once it is resolved if it is a promise. */
    public JsonNode evaluate(String expression) {
        return post("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
    }

    /** The text of every element that matches; {@code .gtitle} gives the titles of the figures. */
    public List<String> texts(String selector) {
        List<String> texts = new ArrayList<>();
        evaluate("[...document.querySelectorAll(`" + selector + "`)].map((found) => found.textContent)")
                .forEach(text -> texts.add(text.asText()));
        return texts;
    }

    private Browser settle() {
        JsonNode state = evaluate("""
                new Promise(function look(done) {
                  const state = document.body.dataset.state;
                  if (state === "drawn" || state === "failed") done(state); else setTimeout(look, 20, done);
                })""");
        assertThat(post("/se/log", Map.of("type", "browser")))
                .as("the console")
                .noneMatch(entry -> entry.get("level").asText().matches("SEVERE|WARNING"));
        assertThat(state.asText()).isEqualTo("drawn");
        assertThat(texts("figure:not(:has(.cartesianlayer .trace, .hm image))"))
                .as("figures with nothing in them")
                .isEmpty();
        return this;
    }

    private String element(String selector) {
        JsonNode found = post("/element", Map.of("using", "css selector", "value", selector));
        return "/element/" + found.elements().next().asText();
    }

    private void devTools(String command, Map<String, ?> parameters) {
        post("/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
    }

    private JsonNode post(String path, Map<String, ?> body) {
        return send("POST", path, JSON.valueToTree(body).toString());
    }

    private JsonNode send(String method, String path, String body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(address + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .timeout(Duration.ofMinutes(3))
                .build();
        HttpResponse<String> response =
                http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
        assertThat(response.statusCode()).as("%s: %s", path, response.body()).isEqualTo(200);
        try {
            return JSON.readTree(response.body()).get("value");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            send("DELETE", "", "");
        } finally {
            kill();
        }
    }

    private void kill() {
        driver.descendants().forEach(ProcessHandle::destroy);
        driver.destroy();
    }
}
