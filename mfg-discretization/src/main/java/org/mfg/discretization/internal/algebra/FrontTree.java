package org.mfg.discretization.internal.algebra;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrixSparseTriplet;
import org.jspecify.annotations.Nullable;
import org.mfg.core.internal.Parallel;
import org.mfg.core.internal.Pool;
import org.mfg.core.internal.Stop;

/**
 * One multifrontal factorization. Each group of a {@link Dissection} has a {@link Front}, which takes the entries that it is the
 * first to touch and passes what is left of them to its parent. The tree follows the entries, so any pattern is factored correctly.
 */
final class FrontTree {
    /** Branches of at most this share of the unknowns are eliminated side by side. */
    private static final double BRANCH = 1.0 / 8;

    private final Dissection order;
    private final DMatrixSparseTriplet matrix;
    private final boolean chain;
    private final Buckets entries;
    private final int[] parents;
    private final Buckets children;
    private final @Nullable Front[] unclaimed;
    private final FrontFactors[] factors;
    private final Pool<Bench> benches;

    private volatile boolean singular;

    /** What one thread works with. */
    private record Bench(Members rows, Members columns, Slab lowers, Slab uppers) {}

    /** The numbers under a bound, sorted by a key: those of key k are from {@code starts[k]} to {@code starts[k + 1]}. */
    private record Buckets(int[] starts, int[] items) {
        static Buckets of(int bound, int keys, IntUnaryOperator key) {
            int[] starts = new int[keys + 2];
            for (int i = 0; i < bound; i++) {
                starts[key.applyAsInt(i) + 2]++;
            }
            for (int k = 2; k < starts.length; k++) {
                starts[k] += starts[k - 1];
            }
            int[] items = new int[bound];
            for (int i = 0; i < bound; i++) {
                items[starts[key.applyAsInt(i) + 1]++] = i;
            }
            return new Buckets(starts, items);
        }

        int[] get(int key) {
            return Arrays.copyOfRange(items, starts[key], starts[key + 1]);
        }
    }

    /** {@code chain} if the columns sum to zero, but for the last. */
    FrontTree(Dissection order, DMatrixSparseTriplet matrix, boolean chain) {
        this.chain = chain;
        this.order = order;
        this.matrix = matrix;
        int count = order.groups();
        entries = Buckets.of(matrix.nz_length, count, this::firstGroup);
        parents = parents();
        children = Buckets.of(count, count + 1, group -> parents[group]);
        unclaimed = new Front[count];
        factors = new FrontFactors[count];
        benches = new Pool<>(
                () -> new Bench(new Members(order.size()), new Members(order.size()), new Slab(), new Slab()));
    }

    private int row(int entry) {
        return matrix.nz_rowcol.data[2 * entry];
    }

    private int column(int entry) {
        return matrix.nz_rowcol.data[2 * entry + 1];
    }

    private int firstGroup(int entry) {
        return order.group(Math.min(row(entry), column(entry)));
    }

    /** Liu's elimination tree. A root's parent is the number of groups. */
    private int[] parents() {
        int count = order.groups();
        Buckets byLast = Buckets.of(matrix.nz_length, count, e -> order.group(Math.max(row(e), column(e))));
        int[] found = new int[count];
        Arrays.fill(found, count);
        int[] ancestors = found.clone();
        for (int group = 0; group < count; group++) {
            for (int entry : byLast.get(group)) {
                int below = firstGroup(entry);
                while (below < group) {
                    int next = ancestors[below];
                    ancestors[below] = group;
                    found[below] = Math.min(found[below], group);
                    below = next;
                }
            }
        }
        return found;
    }

    /** The factors in the order of their elimination; empty if the matrix is singular. */
    Optional<List<FrontFactors>> factor() {
        int count = order.groups();
        int[] sizes = new int[count + 1];
        for (int group = 0; group < count; group++) {
            sizes[group] += order.start(group + 1) - order.start(group);
            sizes[parents[group]] += sizes[group];
        }
        // Branch 0 is the trunk, whose fronts are large enough to share among threads.
        int[] branch = new int[count + 1];
        int branches = 1;
        for (int group = count - 1; group >= 0; group--) {
            branch[group] = branch[parents[group]];
            if (branch[group] == 0 && sizes[group] <= BRANCH * order.size()) {
                branch[group] = branches++;
            }
        }
        Buckets groups = Buckets.of(count, branches, group -> branch[group]);
        Parallel.forEach(branches - 1, 1 + matrix.nz_length / branches, b -> eliminate(groups.get(b + 1)));
        eliminate(groups.get(0));
        return singular ? Optional.empty() : Optional.of(List.of(factors));
    }

    private void eliminate(int[] groups) {
        Bench own = benches.take();
        for (int i = 0; i < groups.length && !singular; i++) {
            Stop.check();
            int group = groups[i];
            Front front = assemble(group, own.rows(), own.columns());
            unclaimed[group] = front;
            front.eliminate(chain, own.lowers(), own.uppers())
                    .ifPresentOrElse(found -> factors[group] = found, () -> singular = true);
        }
        benches.give(own);
    }

    private Front assemble(int group, Members rows, Members columns) {
        List<Front> below = new ArrayList<>();
        for (int child : children.get(group)) {
            below.add(requireNonNull(unclaimed[child]));
            unclaimed[child] = null;
        }
        rows.clear();
        columns.clear();
        for (int place = order.start(group); place < order.start(group + 1); place++) {
            rows.add(place);
            columns.add(place);
        }
        below.forEach(child -> child.listWaiting(rows, columns));
        int ready = rows.size();
        below.forEach(child -> child.listRest(rows, columns));
        int[] own = entries.get(group);
        for (int entry : own) {
            rows.add(row(entry));
            columns.add(column(entry));
        }
        Front front = new Front(rows.toArray(), columns.toArray(), ready);
        for (int entry : own) {
            front.add(rows.place(row(entry)), columns.place(column(entry)), matrix.nz_value.data[entry]);
        }
        below.forEach(child -> front.add(child, rows, columns));
        return front;
    }
}
