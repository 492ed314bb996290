package org.mfg.experiments.internal.cases;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.mfg.core.InvalidInputException;
import org.mfg.experiments.internal.Failure;
import org.mfg.experiments.internal.Spelling;
import org.mfg.experiments.internal.files.Text;
import org.mfg.experiments.internal.yaml.Node;
import org.mfg.experiments.internal.yaml.YamlReader;

/**
 * A case as it was written, with any settings applied, before it is checked. Immutable.
 *
 * @param name the file's name without its extension
 * @param folder what its paths are relative to
 * @param held files that it names and that exist only here
 */
public record CaseFile(String name, Path folder, Node root, Map<String, byte[]> held) {
    private static final int MOST_BYTES = 1 << 20;
    private static final int MOST_DEPTH = 20;

    public CaseFile(String name, Path folder, Node root) {
        this(name, folder, root, Map.of());
    }

    public static CaseFile read(Path file) {
        try {
            String name = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
            Path folder = file.getParent() == null ? Path.of("") : file.getParent();
            return new CaseFile(
                    name, folder, YamlReader.file(Text.decode(Text.read(file, MOST_BYTES)), file.toString()));
        } catch (InvalidInputException e) {
            throw Failure.badInput(file + ": " + e.problem(), e);
        }
    }

    /** A copy with each {@code key.path=value} applied in turn, as {@code --set} does. */
    public CaseFile with(List<String> settings) {
        Node changed = root;
        for (String setting : settings) {
            String key = keyOf(setting);
            if (!isKey(key)) {
                throw Failure.badInput("--set " + Spelling.quote(setting) + ": expected key.path=value");
            }
            String value = setting.substring(setting.indexOf('=') + 1);
            changed = changed.with(Node.path(key), YamlReader.value(value, Node.SET + " " + Spelling.quote(setting)));
        }
        return new CaseFile(name, folder, changed, held);
    }

    /** A copy that holds one more file. */
    public CaseFile holding(String file, byte[] bytes) {
        Map<String, byte[]> more = new HashMap<>(held);
        more.put(file, bytes);
        return new CaseFile(name, folder, root, more);
    }

    /** Whether it gives a key itself, rather than leave it to its default. */
    public boolean has(String key) {
        return find(key).isPresent();
    }

    public Optional<Node> find(String key) {
        Node node = root;
        for (String step : Node.path(key)) {
            node = node == null ? null : node.child(step);
        }
        return Optional.ofNullable(node).filter(found -> !found.isNull());
    }

    /** What stands before the "=" of a setting; empty if it has none. */
    public static String keyOf(String setting) {
        return setting.substring(0, Math.max(0, setting.indexOf('='))).strip();
    }

    public static boolean isKey(String key) {
        int depth = Node.path(key).size();
        return depth > 0 && depth <= MOST_DEPTH;
    }

    /** Runs {@code work}, and gives any input error that it raises the file and line of its key. */
    public <T> T locating(Supplier<T> work) {
        try {
            return work.get();
        } catch (InvalidInputException e) {
            throw Failure.badInput(root.placeOf(e.key()) + ": " + e.getMessage(), e);
        }
    }
}
