package org.mfg.core.internal;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mfg.core.Observer;

/** Lets a request to stop reach the linear solves inside a step, which can take minutes. */
public final class Stop {
    private static final ThreadLocal<@Nullable Observer> ASKED = new ThreadLocal<>();

    private Stop() {}

    /** What the work returns; empty if it was abandoned. */
    public static <T> Optional<T> during(Observer observer, Supplier<T> work) {
        Observer outer = ASKED.get();
        ASKED.set(observer);
        try {
            return Optional.of(work.get());
        } catch (Abandoned e) {
            return Optional.empty();
        } finally {
            ASKED.set(outer);
        }
    }

    /** Abandons this thread's work if its observer asks for that. */
    public static void check() {
        Observer observer = ASKED.get();
        if (observer != null && observer.stopRequested()) {
            throw new Abandoned();
        }
    }

    private static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
