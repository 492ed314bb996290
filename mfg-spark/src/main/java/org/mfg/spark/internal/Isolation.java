package org.mfg.spark.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Loads mfg from the jars inside this one, apart from Spark's class path. Spark brings other versions of Jackson and
 * Guava, and perhaps of a plugin's libraries; this way neither side sees the other's.
 */
public final class Isolation {
    private static final String LIBRARIES = "mfg-lib/";
    private static final Path FOLDER = Folders.temporary();
    private static final ClassLoader MFG = new URLClassLoader("mfg", jars(), new SparkOnly());

    private Isolation() {}

    /** A class of this package on mfg's side. {@code T} must be a type that both sides share. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public static <T> T create(String name) {
        try {
            return (T) MFG.loadClass(Isolation.class.getPackageName() + "." + name)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot start mfg", e);
        }
    }

    /** For a process that halts, and so skips {@link java.io.File#deleteOnExit}. */
    public static void removeJars() {
        Folders.remove(FOLDER);
    }

    private static URL[] jars() {
        URL self = Isolation.class.getProtectionDomain().getCodeSource().getLocation();
        List<URL> jars = new ArrayList<>();
        try (ZipFile zip = new ZipFile(Path.of(self.toURI()).toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().startsWith(LIBRARIES) && !entry.isDirectory()) {
                    Path jar = FOLDER.resolve(Path.of(entry.getName()).getFileName());
                    jar.toFile().deleteOnExit();
                    try (InputStream in = zip.getInputStream(entry)) {
                        Files.copy(in, jar);
                    }
                    jars.add(jar.toUri().toURL());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
        if (jars.isEmpty()) {
            throw new IllegalStateException(self + " lacks mfg's jars; build all modules with mvn -Pspark package");
        }
        jars.add(self);
        return jars.toArray(URL[]::new);
    }

    /** What both sides share: the JDK, Spark's own classes without its libraries, and the task that it carries. */
    private static final class SparkOnly extends ClassLoader {
        SparkOnly() {
            super(getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (name.startsWith("org.apache.spark.")
                    || name.startsWith("scala.")
                    || name.startsWith(RunTask.class.getName())) {
                return Isolation.class.getClassLoader().loadClass(name);
            }
            throw new ClassNotFoundException(name);
        }
    }
}
