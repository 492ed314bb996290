package org.mfg.experiments.internal.files;

import java.util.List;
import org.mfg.inverse.Measurements;

/**
 * The measurements of a file.
 *
 * @param sensors each one's label; empty if the file has no such column
 */
public record Survey(Measurements data, List<String> sensors) {
    public static Survey of(Measurements data) {
        return new Survey(data, List.of());
    }
}
