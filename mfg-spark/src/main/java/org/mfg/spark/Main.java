package org.mfg.spark;

import java.util.function.BiConsumer;
import org.mfg.spark.internal.Isolation;

/** The class that {@code spark-submit} starts. */
public final class Main {
    private Main() {}

    /** Takes the arguments of {@code mfg sweep}, and exits with its status. */
    public static void main(String... args) {
        BiConsumer<String[], Runnable> driver = Isolation.create("Driver");
        driver.accept(args, Isolation::removeJars);
    }
}
