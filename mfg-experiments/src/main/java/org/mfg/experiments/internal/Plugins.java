package org.mfg.experiments.internal;

import com.google.common.hash.Hashing;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.mfg.core.Coupling;
import org.mfg.core.ForwardSolver;
import org.mfg.core.GeneralHamiltonian;
import org.mfg.core.Hamiltonian;
import org.mfg.core.InverseOptimizer;
import org.mfg.core.Kernel;
import org.mfg.core.Plugin;
import org.mfg.discretization.Game;

/** The plugins on the class path and in folders of jars. Built-in ones load like anyone's. */
public final class Plugins {
    /** What a plugin may provide, with its name in messages. */
    public static final List<Map.Entry<Class<?>, String>> KINDS = List.of(
            Map.entry(ForwardSolver.class, "solver"),
            Map.entry(InverseOptimizer.class, "optimizer"),
            Map.entry(Hamiltonian.class, "hamiltonian"),
            Map.entry(Coupling.class, "coupling"),
            Map.entry(Kernel.class, "kernel"));

    /** Built-in since the first release, so a plugin written for that one may have the name, and keeps it. */
    private static final Set<String> YOUNGER = Set.of("hamiltonian control", "coupling kernel");

    private static final String SERVICES = "META-INF/services/" + Plugin.class.getName();

    private final Map<Class<?>, Map<String, Plugin<?, ?>>> byKind = new HashMap<>();
    private final List<Path> jars = new ArrayList<>();

    public Plugins(List<Path> folders) {
        for (Path folder : folders) {
            jars.addAll(jarsIn(folder));
        }
        try {
            for (Plugin<?, ?> plugin : ServiceLoader.load(Plugin.class, loader())) {
                register(plugin);
            }
        } catch (ServiceConfigurationError | LinkageError e) {
            throw Failure.badInput(
                    "a plugin in " + jars + " cannot be loaded: " + e.getMessage()
                            + (e.getCause() == null ? "" : " (" + e.getCause() + ")"),
                    e);
        }
    }

    private static List<Path> jarsIn(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> found = files.filter(
                            file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
                    .sorted()
                    .toList();
            if (found.stream().filter(Plugins::offersPlugins).toList().isEmpty()) {
                throw Failure.badInput("--plugins " + folder + ": no jar there has " + SERVICES);
            }
            return found;
        } catch (IOException e) {
            String cause = Files.isRegularFile(folder) ? "give the folder that holds the jar" : Failure.explain(e);
            throw Failure.badInput("--plugins " + folder + ": " + cause, e);
        }
    }

    /** A class loader would pass over a broken jar in silence. */
    private static boolean offersPlugins(Path jar) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.getEntry(SERVICES) != null;
        } catch (IOException e) {
            throw Failure.badInput("the plugin " + jar + " is not a readable jar: " + Failure.explain(e), e);
        }
    }

    private ClassLoader loader() {
        URL[] urls = new URL[jars.size()];
        for (int i = 0; i < urls.length; i++) {
            try {
                urls[i] = jars.get(i).toUri().toURL();
            } catch (IOException e) {
                throw Failure.badInput("the plugin " + jars.get(i) + " has no usable path", e);
            }
        }
        return new URLClassLoader(urls, Plugins.class.getClassLoader());
    }

    private void register(Plugin<?, ?> plugin) {
        Plugin<?, ?> earlier = byKind.computeIfAbsent(listed(plugin.kind()), kind -> new TreeMap<>())
                .put(plugin.name(), plugin);
        String kind = noun(listed(plugin.kind()));
        if (earlier != null
                && !(YOUNGER.contains(kind + " " + plugin.name()) && isBuiltIn(earlier) && !isBuiltIn(plugin))) {
            throw Failure.badInput("two plugins offer the " + kind + " '" + plugin.name() + "': " + origin(earlier)
                    + " and " + origin(plugin) + "; rename or remove one");
        }
    }

    private static boolean isBuiltIn(Plugin<?, ?> plugin) {
        return plugin.getClass().getName().startsWith(Game.class.getPackageName() + ".");
    }

    /** Both forms of Hamiltonian are chosen by one key, so they share their names. */
    private static Class<?> listed(Class<?> kind) {
        return kind.equals(GeneralHamiltonian.class) ? Hamiltonian.class : kind;
    }

    private static String origin(Plugin<?, ?> plugin) {
        String place = plugin.getClass()
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
        return plugin.getClass().getName() + " (" + new File(place).getName() + ")";
    }

    public static String noun(Class<?> kind) {
        return KINDS.stream()
                .filter(entry -> entry.getKey().equals(kind))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElseThrow(() -> Failure.badInput("a plugin provides " + kind.getName() + ", which mfg cannot use"));
    }

    /** The plugins of one kind, by name in alphabetical order. */
    public Map<String, Plugin<?, ?>> of(Class<?> kind) {
        return byKind.getOrDefault(kind, Map.of());
    }

    /** That of mfg itself. */
    public static String version() {
        return Objects.requireNonNullElse(Plugins.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    /** The SHA-256 of each jar loaded from a folder, by its name. */
    public Map<String, Object> fingerprints() {
        Map<String, Object> hashes = new LinkedHashMap<>();
        for (Path jar : jars) {
            try {
                hashes.put(
                        String.valueOf(jar.getFileName()),
                        Hashing.sha256().hashBytes(Files.readAllBytes(jar)).toString());
            } catch (IOException e) {
                hashes.put(String.valueOf(jar.getFileName()), Failure.explain(e));
            }
        }
        return hashes;
    }

    /** The jars loaded from folders. */
    public List<Path> jars() {
        return List.copyOf(jars);
    }
}
