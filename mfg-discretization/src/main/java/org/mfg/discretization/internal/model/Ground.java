package org.mfg.discretization.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mfg.core.Grid;
import org.mfg.core.InvalidInputException;
import org.mfg.core.internal.Vectors;
import org.mfg.discretization.Formula;
import org.mfg.discretization.internal.terms.GridFormula;
import org.mfg.discretization.internal.terms.Setting;

/**
 * The coefficients of one population on one slice that the crowd does not change. An empty field stands for zero.
 *
 * @param viscosity for each axis a field, or one number if it is the same everywhere
 * @param source the density that enters in a unit of time
 * @param switches for each population, the rate at which an agent joins it
 */
public record Ground(double[][] viscosity, double[] discount, double[] source, double[][] switches, Doorways doorways) {
    /** For each slice. Arrays that do not depend on t are shared. */
    static List<Ground> of(
            Species species, List<String> populations, List<String> doors, Setting setting, Optional<Finer> finer) {
        Grid grid = setting.layout().grid();
        List<GridFormula> viscosity = viscosity(species.viscosity(), setting);
        GridFormula discount = rate("discount", species.discount(), setting);
        Map<String, GridFormula> switches = new HashMap<>();
        species.switches().forEach((other, formula) -> switches.put(other, rate("switch." + other, formula, setting)));
        List<Doorways> doorways = Doorways.of(species.exits(), doors, setting, finer);
        List<double[]> sources = sources(species.entrances(), setting, finer);
        boolean steady = Stream.of(viscosity, List.of(discount), switches.values())
                .flatMap(Collection::stream)
                .allMatch(GridFormula::isSteady);
        List<Ground> all = new ArrayList<>();
        for (int slice = 0; slice < setting.layout().slices(); slice++) {
            int k = slice;
            if (k > 0 && steady) {
                Ground first = all.get(0);
                all.add(new Ground(first.viscosity, first.discount, sources.get(k), first.switches, doorways.get(k)));
                continue;
            }
            all.add(new Ground(
                    IntStream.range(0, grid.dimension())
                            .mapToObj(a -> viscosity.get(a % viscosity.size()))
                            .map(nu -> nu.isUniform() ? Arrays.copyOf(nu.values(k), 1) : nu.values(k))
                            .toArray(double[][]::new),
                    unlessZero(discount.values(k)),
                    sources.get(k),
                    populations.stream()
                            .map(switches::get)
                            .map(rate -> rate == null ? new double[0] : rate.values(k))
                            .toArray(double[][]::new),
                    doorways.get(k)));
        }
        return all;
    }

    private static List<GridFormula> viscosity(List<Formula> formulas, Setting setting) {
        if (formulas.size() == 1) {
            return List.of(rate("viscosity", formulas.get(0), setting));
        }
        GridFormula.requireOneAnAxis("viscosity", formulas, setting.layout().grid());
        return IntStream.range(0, formulas.size())
                .mapToObj(a -> rate("viscosity[" + a + "]", formulas.get(a), setting))
                .toList();
    }

    private static GridFormula rate(String key, Formula formula, Setting setting) {
        setting.crowd().keySet().stream().filter(formula::uses).findFirst().ifPresent(name -> {
            throw new InvalidInputException(
                    key,
                    "cannot use " + name
                            + "; the densities and the aggregates may stand in the Hamiltonian, the couplings, the cost and the terminal value");
        });
        return GridFormula.of(key, formula, setting.withoutCrowd()).requirePositive(key, true);
    }

    private static double[] unlessZero(double[] field) {
        return Vectors.isZero(field) ? new double[0] : field;
    }

    private static List<double[]> sources(List<Species.Entrance> entrances, Setting setting, Optional<Finer> finer) {
        Grid grid = setting.layout().grid();
        int slices = setting.layout().slices();
        boolean steady = entrances.stream()
                .noneMatch(entrance ->
                        entrance.where().uses("t") || entrance.rate().uses("t"));
        double[][] sources = new double[steady ? 1 : slices][entrances.isEmpty() ? 0 : grid.size()];
        for (int e = 0; e < entrances.size(); e++) {
            String key = "entrances[" + e + "]";
            GridFormula where = rate(key + ".where", entrances.get(e).where(), setting);
            GridFormula rate = rate(key + ".rate", entrances.get(e).rate(), setting);
            for (int k = 0; k < sources.length; k++) {
                double[] weights = where.values(k);
                if (Vectors.isZero(weights) && finer.isPresent()) {
                    weights = finer.get().gathered(entrances.get(e).where(), setting.constants(k), grid.size());
                }
                if (Vectors.isZero(weights)) {
                    throw new InvalidInputException(
                            key + ".where",
                            "covers no node" + setting.when(entrances.get(e).where(), k) + ": it is zero from "
                                    + grid.describe(0) + " to " + grid.describe(grid.size() - 1)
                                    + ". Nodes lie at the cells' centres, so an entrance must be half a cell deep");
                }
                Vectors.addProduct(
                        Vectors.times(1 / (Vectors.sum(weights, 0, weights.length) * grid.cellVolume()), weights),
                        rate.values(k),
                        sources[k]);
            }
        }
        return steady ? Collections.nCopies(slices, sources[0]) : List.of(sources);
    }

    /** The people who enter in a unit of time. */
    public double arrivals(Grid grid) {
        return Vectors.sum(source, 0, source.length) * grid.cellVolume();
    }

    /** Whether the two share all but their sources. */
    public boolean isLike(Ground other) {
        return viscosity == other.viscosity && doorways.equals(other.doorways);
    }
}
