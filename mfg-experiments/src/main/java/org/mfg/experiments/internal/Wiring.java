package org.mfg.experiments.internal;

import com.google.inject.AbstractModule;
import com.google.inject.Guice;
import com.google.inject.Injector;
import java.nio.file.Path;
import java.util.List;

/** What one invocation shares among its services. */
public final class Wiring extends AbstractModule {
    private final Terminal terminal;
    private final StopSignal stop;
    private final Plugins plugins;

    private Wiring(Terminal terminal, StopSignal stop, Plugins plugins) {
        this.terminal = terminal;
        this.stop = stop;
        this.plugins = plugins;
    }

    public static Injector injector(Terminal terminal, StopSignal stop, List<Path> pluginFolders) {
        // Generated classes start slowly, and make JDK 25 warn about sun.misc.Unsafe.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
        return Guice.createInjector(new Wiring(terminal, stop, new Plugins(pluginFolders)));
    }

    @Override
    protected void configure() {
        bind(Terminal.class).toInstance(terminal);
        bind(StopSignal.class).toInstance(stop);
        bind(Plugins.class).toInstance(plugins);
    }
}
