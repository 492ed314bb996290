package org.mfg.core.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** Scratch space that threads borrow, so that hot loops allocate nothing. */
public final class Pool<T> {
    private final Queue<T> idle = new ConcurrentLinkedQueue<>();
    private final Supplier<T> maker;

    public Pool(Supplier<T> maker) {
        this.maker = maker;
    }

    public T take() {
        T item = idle.poll();
        return item == null ? maker.get() : item;
    }

    public void give(T item) {
        idle.add(item);
    }
}
