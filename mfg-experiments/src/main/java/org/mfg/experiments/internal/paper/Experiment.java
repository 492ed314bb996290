package org.mfg.experiments.internal.paper;

import java.util.List;
import java.util.stream.Stream;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Spelling;

/** The parts of section 4 of the paper, in its order, and the runs that each needs. */
public enum Experiment {
    EFFECTIVE_HAMILTONIAN("effective-hamiltonian", "An effective Hamiltonian in one dimension"),
    CONGESTION("congestion", "A first-order game with congestion"),
    OBSERVATIONS("observations", "Error against the number of observations"),
    NON_POTENTIAL("non-potential", "A game without a potential"),
    SOLVER_COMPARISON("solver-comparison", "Three inner solvers"),
    EVOLUTION_1D("evolution-1d", "A game in time, in one dimension"),
    EVOLUTION_2D("evolution-2d", "A game in time, in two dimensions");

    static final List<String> SOLVERS = List.of("hrf", "newton", "policy");

    /** The numbers of density measurements in the study of observations. */
    static final List<Integer> COUNTS = List.of(16, 32, 64, 128, 256);

    final String id;
    final String title;

    Experiment(String id, String title) {
        this.id = id;
        this.title = title;
    }

    /** The experiments with these names, in the paper's order; all of them if there is no name. */
    public static List<Experiment> named(List<String> names) {
        List<String> known = Stream.of(values()).map(one -> one.id).toList();
        for (String name : names) {
            if (!known.contains(name)) {
                throw Failure.badInput(
                        "unknown experiment " + Spelling.quote(name) + "; " + Spelling.hint(name, known));
            }
        }
        return Stream.of(values())
                .filter(one -> names.isEmpty() || names.contains(one.id))
                .toList();
    }

    /** The study keeps the congestion case's five measurements of the cost to two of the density. */
    static int costCount(int densityCount) {
        return densityCount * 5 / 2;
    }

    String caseName() {
        return this == OBSERVATIONS ? CONGESTION.id : id;
    }

    List<Variant> variants() {
        Stream<Variant> variants = switch (this) {
            case EFFECTIVE_HAMILTONIAN, NON_POTENTIAL -> Stream.concat(Stream.of(reference("")), inversions(""));
            case CONGESTION -> Stream.concat(Stream.of(reference(""), reference("godunov")), inversions(""));
            case OBSERVATIONS -> COUNTS.stream().map(String::valueOf).flatMap(this::inversions);
            case SOLVER_COMPARISON -> SOLVERS.stream().flatMap(this::inversions);
            case EVOLUTION_1D, EVOLUTION_2D -> inversions("");
        };
        return variants.toList();
    }

    Variant reference(String choice) {
        return new Variant(this, choice, Method.REFERENCE);
    }

    private Stream<Variant> inversions(String choice) {
        return Method.OPTIMIZERS.stream().map(method -> new Variant(this, choice, method));
    }

    /** What a variant's choice changes in the case, as {@code --set} would. */
    List<String> settings(String choice) {
        return switch (this) {
            case CONGESTION -> choice.isEmpty() ? List.of() : List.of("model.scheme=" + choice);
            case SOLVER_COMPARISON -> List.of("solver.type=" + choice);
            case OBSERVATIONS ->
                List.of(
                        "inverse.density-data.sample=" + choice,
                        "inverse.cost-data.sample=" + costCount(Integer.parseInt(choice)));
            default -> List.of();
        };
    }
}
