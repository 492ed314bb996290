package org.mfg.discretization.internal.equations;

import java.util.stream.IntStream;
import org.mfg.core.Grid;
import org.mfg.core.Layout;
import org.mfg.core.internal.Pool;
import org.mfg.discretization.Scheme;
import org.mfg.discretization.internal.model.Terms;
import org.mfg.discretization.internal.stencil.Stencil;

/** The one place where a game's terms lose their units. It holds what all games on one grid share. */
public final class Scaling {
    private final Stencil stencil;
    private final Pool<SliceWork> work;

    public Scaling(Terms terms, Scheme scheme) {
        Grid grid = terms.layout().grid();
        Stencil pure = new Stencil(grid.inUnitsOf(terms.ruler()::along), scheme);
        stencil = pure;
        work = new Pool<>(() -> new SliceWork(pure));
    }

    public Stencil stencil() {
        return stencil;
    }

    public Equations equations(Terms terms, Units units) {
        Layout given = terms.layout();
        Layout plain = given.isStationary()
                ? Layout.stationary(stencil.grid())
                : Layout.inTime(stencil.grid(), given.horizon() / units.scales().time(), given.slices());
        Layout layout = plain.with(
                given.populations().stream()
                        .map(kind -> new Layout.Population(kind.name(), kind.mass() / units.mass(), kind.group()))
                        .toList(),
                IntStream.range(0, given.scalars().size())
                        .mapToObj(z -> {
                            Layout.Scalar scalar = given.scalars().get(z);
                            return new Layout.Scalar(
                                    scalar.kind(),
                                    scalar.name(),
                                    scalar.group(),
                                    scalar.guess() / units.scales().scalar(z));
                        })
                        .toList());
        return new Equations(
                stencil,
                layout,
                terms,
                units,
                IntStream.range(0, terms.agents().size())
                        .mapToObj(p -> PureAgents.of(p, terms, units, stencil))
                        .toList(),
                work);
    }
}
