package org.mfg.experiments.internal.cli;

import com.google.inject.Injector;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mfg.core.Plugin;
import org.mfg.experiments.internal.Plugins;
import org.mfg.experiments.internal.Terminal;
import org.mfg.experiments.internal.cases.CaseSchema;
import org.mfg.experiments.internal.cases.PluginOptions;
import org.mfg.experiments.internal.yaml.Documents;
import org.mfg.experiments.internal.yaml.Section;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "plugins", description = "Lists solvers, optimizers and model parts, with their options and defaults.")
final class PluginsCommand implements Cli.Action {
    @Option(names = "--schema", description = "Print the JSON Schema of case files instead, for editors.")
    boolean schemaOnly;

    @Override
    public int run(Injector services) {
        Terminal terminal = services.getInstance(Terminal.class);
        CaseSchema schema = services.getInstance(CaseSchema.class);
        if (schemaOnly) {
            terminal.result(Documents.json(schema.jsonSchema()).strip());
            return 0;
        }
        Plugins plugins = services.getInstance(Plugins.class);
        for (Map.Entry<Class<?>, String> kind : Plugins.KINDS) {
            terminal.result(kind.getValue() + "s");
            for (Plugin<?, ?> plugin : plugins.of(kind.getKey()).values()) {
                terminal.result(line("  " + plugin.name(), plugin.description()));
                PluginOptions.keys(plugin).forEach(key -> terminal.result(option(key)));
            }
            List<Section.Key> common = schema.commonKeys(kind.getKey());
            if (!common.isEmpty()) {
                terminal.result("  (every " + kind.getValue() + ")");
                common.forEach(key -> terminal.result(option(key)));
            }
            terminal.result("");
        }
        return 0;
    }

    private static String option(Section.Key key) {
        String value = key.byDefault().isEmpty() ? (key.required() ? " (required)" : "") : ": " + key.byDefault();
        return line("      " + key.name() + value, key.help());
    }

    private static String line(String left, String right) {
        return String.format(Locale.ROOT, "%-33s %s", left, right);
    }
}
