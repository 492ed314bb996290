package org.mfg.experiments.internal.paper;

import java.util.Map;
import org.mfg.experiments.internal.files.NdArray;
import org.mfg.experiments.internal.files.Table;
import org.mfg.experiments.internal.run.RunFolder;
import org.mfg.experiments.internal.yaml.Settings;

/**
 * What the comparison keeps of one run.
 *
 * @param cost the arrays of {@code fields.npz} that show V: the axes of space, V, and V_true after an inversion
 */
record Run(Variant variant, int seed, Settings summary, Table history, Map<String, NdArray> cost, boolean hasReport) {

    boolean isConverged() {
        return "converged".equals(summary.text("status"));
    }

    String folder() {
        return variant.folder(seed);
    }

    /** The file to show someone who wants to know more. */
    String page() {
        return folder() + "/" + (hasReport ? RunFolder.REPORT : RunFolder.SUMMARY);
    }
}
