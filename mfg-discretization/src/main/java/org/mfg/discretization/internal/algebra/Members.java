package org.mfg.discretization.internal.algebra;

import java.util.Arrays;

/** The rows or the columns of a front: numbers under a bound, in the order in which they came. Emptying it takes no time. */
final class Members {
    private final int[] places;
    private int[] list = new int[64];
    private int size;

    Members(int bound) {
        places = new int[bound];
    }

    void clear() {
        size = 0;
    }

    void add(int member) {
        if (places[member] >= size || list[places[member]] != member) {
            if (size == list.length) {
                list = Arrays.copyOf(list, 2 * size);
            }
            places[member] = size;
            list[size++] = member;
        }
    }

    void addAll(int[] members, int from, int to) {
        for (int i = from; i < to; i++) {
            add(members[i]);
        }
    }

    int place(int member) {
        return places[member];
    }

    int size() {
        return size;
    }

    int[] toArray() {
        return Arrays.copyOf(list, size);
    }
}
