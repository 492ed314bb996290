package org.mfg.experiments.internal.cases;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.Settings;

/** Finds the settings in {@code model} that reach nobody, as every population has its own. A file may hold such defaults. */
final class Overridden {
    private Overridden() {}

    static List<String> warnings(CaseFile file, Settings root) {
        Stream<String> plain = root.section("model").values().keySet().stream()
                .filter(key -> !key.equals("parameters"))
                .flatMap(key -> warning(file, key, Cases.populations(root)).stream());
        Stream<String> parameters = root.section("model.parameters").values().keySet().stream()
                .flatMap(name -> warning(file, "parameters." + name, ParameterUse.soleReaders(root, name)).stream());
        return Stream.concat(plain, parameters).toList();
    }

    private static Optional<String> warning(CaseFile file, String key, List<String> readers) {
        return readers.stream()
                .findFirst()
                .filter(unused -> file.find("model." + key).filter(Node::isSet).isPresent()
                        && readers.stream().allMatch(name -> file.has("populations." + name + "." + key)))
                .map(name -> "model." + key
                        + " changes nothing, since every population that uses it has its own; set populations." + name
                        + "." + key);
    }
}
