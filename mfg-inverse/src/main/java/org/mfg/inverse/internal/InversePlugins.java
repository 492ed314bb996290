package org.mfg.inverse.internal;

import org.mfg.core.InverseOptimizer;
import org.mfg.core.Kernel;
import org.mfg.core.Option;
import org.mfg.core.Plugin;
import org.mfg.inverse.GaussNewton;
import org.mfg.inverse.GradientDescent;
import org.mfg.inverse.Kernels;
import org.mfg.inverse.Lbfgs;

/** Offers the built-in optimizers and kernels by name. */
public final class InversePlugins {
    private InversePlugins() {}

    public static final class GaussNewtonPlugin extends Plugin<InverseOptimizer, Plugin.NoOptions> {
        public GaussNewtonPlugin() {
            super(InverseOptimizer.class, "gauss-newton", "matrix-free Gauss-Newton", Plugin.NoOptions.class);
        }

        @Override
        public InverseOptimizer create(Plugin.NoOptions options) {
            return new GaussNewton();
        }
    }

    public static final class GradientDescentPlugin extends Plugin<InverseOptimizer, Plugin.NoOptions> {
        public GradientDescentPlugin() {
            super(InverseOptimizer.class, "gradient-descent", "adjoint gradient descent", Plugin.NoOptions.class);
        }

        @Override
        public InverseOptimizer create(Plugin.NoOptions options) {
            return new GradientDescent();
        }
    }

    public record LbfgsOptions(
            @Option(help = "steps remembered", byDefault = "30")
            int memory) {}

    public static final class LbfgsPlugin extends Plugin<InverseOptimizer, LbfgsOptions> {
        public LbfgsPlugin() {
            super(InverseOptimizer.class, "lbfgs", "limited-memory BFGS", LbfgsOptions.class);
        }

        @Override
        public InverseOptimizer create(LbfgsOptions options) {
            return new Lbfgs().withMemory(options.memory());
        }
    }

    public static final class GaussianPlugin extends Plugin<Kernel, Plugin.NoOptions> {
        public GaussianPlugin() {
            super(Kernel.class, "gaussian", "exp(-r^2 / 2), for smooth costs", Plugin.NoOptions.class);
        }

        @Override
        public Kernel create(Plugin.NoOptions options) {
            return Kernels.gaussian();
        }
    }

    public record MaternOptions(
            @Option(help = "1.5 or 2.5", byDefault = "2.5") double smoothness) {}

    public static final class MaternPlugin extends Plugin<Kernel, MaternOptions> {
        public MaternPlugin() {
            super(Kernel.class, "matern", "Matern's kernel, for rougher costs", MaternOptions.class);
        }

        @Override
        public Kernel create(MaternOptions options) {
            return Kernels.matern(options.smoothness());
        }
    }
}
