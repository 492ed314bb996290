package org.mfg.experiments.internal.sweep;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.StopSignal;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.Case;
import org.mfg.experiments.internal.cases.CaseFile;
import org.mfg.experiments.internal.cases.CaseLoader;
import org.mfg.experiments.internal.cases.FirstRelease;
import org.mfg.experiments.internal.yaml.Documents;

/** A sweep whose every combination is valid. It keeps three numbers of each, since the cases would fill the heap. */
public final class Plan {
    private static final int MOST_WARNINGS = 10;
    private static final List<String> SAMPLES = List.of("inverse.density-data.sample", "inverse.cost-data.sample");

    private final Sweep sweep;
    private final CaseLoader loader;
    private final long[] memory;
    private final long[] digests;
    private final long[] releasedDigests;

    private Plan(Sweep sweep, CaseLoader loader) {
        this.sweep = sweep;
        this.loader = loader;
        memory = new long[sweep.size()];
        digests = new long[sweep.size()];
        releasedDigests = new long[sweep.size()];
    }

    /** Loads every combination, and throws for the first that is not valid. Empty if it was stopped. */
    static Optional<Plan> check(Sweep sweep, CaseLoader loader, Terminal terminal, StopSignal stop) {
        Plan plan = new Plan(sweep, loader);
        Progress progress = new Progress(terminal, sweep.size(), "checked");
        Set<String> warned = new HashSet<>();
        boolean sampled = false;
        for (int run = 0; run < sweep.size(); run++) {
            if (stop.isRaised()) {
                return Optional.empty();
            }
            Case loaded = plan.check(run);
            for (String warning : loaded.warnings()) {
                if (warned.size() < MOST_WARNINGS && warned.add(warning)) {
                    terminal.warning(sweep.describe(run) + ": " + warning);
                }
            }
            sampled |= SAMPLES.stream().anyMatch(loaded.settings()::has);
            progress.advance();
        }
        if (sweep.keys().contains("seed") && !sampled) {
            terminal.warning("--vary seed changes nothing, since no measurements are sampled;"
                    + " for random starts, vary start.random");
        }
        plan.twins().ifPresent(terminal::warning);
        return Optional.of(plan);
    }

    private Case check(int run) {
        try {
            Case loaded = read(run);
            memory[run] = loaded.memory();
            digests[run] = digest(loaded, loaded.settings().values());
            releasedDigests[run] = digest(loaded, FirstRelease.settings(loaded.settings()));
            return loaded;
        } catch (Failure e) {
            throw Failure.badInput(
                    e.getMessage() + System.lineSeparator() + "This is in " + sweep.describe(run)
                            + "; nothing was run.",
                    e);
        }
    }

    /** Such runs come of varying a key of the inverse problem under --forward, say. */
    private Optional<String> twins() {
        Map<Long, Integer> first = new HashMap<>();
        for (int run = 0; run < digests.length; run++) {
            Integer earlier = first.putIfAbsent(digests[run], run);
            if (earlier != null) {
                return Optional.of(sweep.describe(earlier) + " and " + sweep.describe(run) + " are the same case");
            }
        }
        return Optional.empty();
    }

    private Case read(int run) {
        CaseFile file = sweep.caseFile(run);
        return loader.load(sweep.forward() ? loader.forward(file) : file);
    }

    private static long digest(Case loaded, Object settings) {
        Hasher hasher = Hashing.sha256().newHasher();
        hasher.putString(Documents.compactJson(settings), StandardCharsets.UTF_8);
        loaded.inputs().values().forEach(bytes -> hasher.putInt(bytes.length).putBytes(bytes));
        return hasher.hash().asLong();
    }

    /** A run's case, loaded afresh. */
    public Case load(int run) {
        Case loaded = read(run);
        if (digest(loaded, loaded.settings().values()) != digests[run]) {
            throw Failure.badInput("an input file has changed since the sweep began");
        }
        return loaded;
    }

    /** About how many bytes of heap a run needs. */
    long memory(int run) {
        return memory[run];
    }

    Sweep sweep() {
        return sweep;
    }

    /** The same for two sweeps with the same keys, cases and input files, wherever their files lie. */
    String fingerprint() {
        return fingerprint(digests);
    }

    /** What the first release made of this sweep, with the defaults of that time. */
    String releasedFingerprint() {
        return fingerprint(releasedDigests);
    }

    private String fingerprint(long[] ofRuns) {
        Hasher hasher = Hashing.sha256().newHasher().putString(sweep.keys().toString(), StandardCharsets.UTF_8);
        for (long digest : ofRuns) {
            hasher.putLong(digest);
        }
        return hasher.hash().toString();
    }
}
