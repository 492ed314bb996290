package org.mfg.discretization.internal.algebra;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among the ways to precondition an iteration, as it goes.
 *
 * <p>Each method has a price: the work that a digit of accuracy cost when it was last used. The cheapest runs until it
 * is clearly dearer than the next, which then continues from the same iterate. A new LU has a known price, so it steps
 * in when iterating would cost more, and afterward its factors compete as one more method. Work is counted from sizes,
 * never timed, so that a run repeats exactly.
 */
public final class Pricing {
    /** Iterations before a method is judged: for most, and for one whose residual often stays level before it falls. */
    public static final int SHORT_TRIAL = 10;

    public static final int LONG_TRIAL = 40;

    /** A factorization of more than about a minute is not attempted. */
    private static final double AFFORDABLE = 6e10;

    /** When no method gains a digit in the time of this many plain iterations, they all get another chance. */
    private static final double DEAR = 12;

    /** A method's cost allows for a Krylov basis of this length. Each further vector adds a share of a plain iteration. */
    private static final int USUAL_BASIS = 20;

    private static final double BASIS_COST = 0.05;

    private static final double CLEARLY = 1.5;
    private static final int MOST_ITERATIONS_A_DIGIT = 200;
    private static final int TRIAL_GROWTH = 4;

    /**
     * Where the caller has an easier system to turn to, and an LU costs more than so many iterations, a slow solve is
     * given up early; until giving up has cost as much as the LU.
     */
    private static final int DEAR_FACTORS = 400;

    private static final int IMPATIENT_ITERATIONS_A_DIGIT = 60;

    private final double plainCost;
    private final double factorizationCost;
    private final int cycle;
    private final List<Method> methods = new ArrayList<>();
    private @Nullable Method factored;
    private @Nullable Account lastFactored;
    private double givenUp;

    /** One way to precondition. */
    public static final class Method {
        private final String name;
        private final int fairTrial;
        private double cost;
        private double firstPrice;
        private double price;
        private boolean tried;

        private Method(String name, double cost, int fairTrial, double iterationsADigit) {
            this.name = name;
            this.cost = cost;
            this.fairTrial = fairTrial;
            firstPrice = cost * iterationsADigit;
            price = firstPrice;
        }

        /** From now on an iteration costs this much, and the method's record counts accordingly. */
        public void costs(double changed) {
            firstPrice *= changed / cost;
            price *= changed / cost;
            cost = changed;
        }

        /** Replaces the first guess. */
        public void expects(double iterationsADigit) {
            firstPrice = cost * iterationsADigit;
            price = tried ? price : firstPrice;
        }

        /** By its record. */
        public double iterationsADigit() {
            return price / cost;
        }

        /** The iterations after which it has clearly fallen behind its record. */
        public int patience(double digits) {
            return fairTrial + (int) Math.min(MOST_ITERATIONS_A_DIGIT * digits, CLEARLY * digits * iterationsADigit());
        }

        /** A bad record fades, since a method that failed on one matrix may be the best for a later one. */
        private void forgive() {
            price = firstPrice > 0 ? Math.min(price, Math.sqrt(price * firstPrice)) : price;
        }
    }

    /** Does the work of one solve, which is only chosen here. */
    public interface Worker {
        /** Goes on from the iterate so far. */
        Gmres.Outcome iterate(Method method, Gmres.Budget budget);

        /** Factors the matrix, and passes the result to {@link Pricing#addFactors} unless it is singular. */
        void factor();
    }

    /** In rough nanoseconds: of one plain iteration, and of one LU. GMRES restarts after a {@code cycle}. */
    public Pricing(double plainCost, double factorizationCost, int cycle) {
        this.cycle = cycle;
        this.plainCost = plainCost;
        this.factorizationCost = factorizationCost;
    }

    /** The name is the same on every grid. {@code cost} is that of one iteration, and {@code iterationsADigit} a first guess. */
    public Method add(String name, double cost, int fairTrial, double iterationsADigit) {
        Method method = new Method(name, cost, fairTrial, iterationsADigit);
        methods.add(method);
        return method;
    }

    public Method addFactors(double cost) {
        factored = add("factors", cost, 2, 0);
        return factored;
    }

    /** Takes over the records of the methods that clearly lost on a coarser grid, since a finer one is no easier. */
    public void learnFrom(Pricing coarse) {
        Map<String, Method> tried = coarse.methods.stream()
                .filter(method -> method.tried && !method.equals(coarse.factored))
                .collect(Collectors.toMap(method -> method.name, method -> method));
        double least = tried.values().stream()
                .mapToDouble(method -> method.price)
                .min()
                .orElse(0);
        for (Method own : methods) {
            Method earlier = tried.get(own.name);
            if (earlier != null && earlier.price > CLEARLY * least) {
                own.price = Math.max(own.price, own.cost * earlier.price / earlier.cost);
                own.tried = true;
            }
        }
    }

    /** For the solves with one matrix, by all but the {@code unfit} methods; {@code avoidable} if the caller has an easier one to turn to. */
    public Account account(boolean avoidable, Set<Method> unfit) {
        return new Account(
                avoidable && factorizationCost > DEAR_FACTORS * plainCost && givenUp < factorizationCost, unfit);
    }

    /** Of one iteration among so many. */
    private double cost(Method method, double iterations) {
        return method.cost + BASIS_COST * plainCost * Math.max(0, Math.min(iterations, cycle) - USUAL_BASIS);
    }

    /** The iterations a digit at which a method reaches this price, in a solve for so many digits. */
    private double pace(Method method, double price, double digits) {
        return price / cost(method, digits * price / method.cost);
    }

    /** What has been spent on one matrix. */
    public final class Account {
        private final boolean impatient;
        private final Set<Method> unfit;

        /** The work spent iterating, which an LU would have spared. */
        private double spent;

        private Account(boolean impatient, Set<Method> unfit) {
            this.unfit = unfit;
            this.impatient = impatient;
        }

        /** Not twice in a row. But a fit comes back to a matrix after those of its trials have replaced its factors. */
        private boolean mayFactor() {
            return !impatient && factorizationCost < AFFORDABLE && !equals(lastFactored);
        }

        /** Whether the worker brought the residual from {@code first} down to {@code tolerance} times that. */
        public boolean solve(double first, double tolerance, Worker worker) {
            double residual = first;
            double target = tolerance * first;
            int left = (int) ((impatient ? IMPATIENT_ITERATIONS_A_DIGIT : MOST_ITERATIONS_A_DIGIT)
                    * Math.max(1, -Math.log10(tolerance)));
            Set<Method> stalled = new HashSet<>(unfit);
            Map<Method, Integer> trials = new HashMap<>();
            if (spent == 0
                    && methods.stream().allMatch(method -> unfit.contains(method) || method.price > DEAR * plainCost)) {
                methods.forEach(Method::forgive);
            }
            while (residual > target) {
                List<Method> ranked = methods.stream()
                        .filter(method -> !stalled.contains(method))
                        .sorted(Comparator.comparingDouble(method -> method.price))
                        .toList();
                double lu = priceOfFactors(Math.log10(residual / target));
                if (mayFactor() && (ranked.isEmpty() || left <= 0 || lu < ranked.get(0).price)) {
                    factor(worker);
                    left = Math.max(left, MOST_ITERATIONS_A_DIGIT);
                    continue;
                }
                if (ranked.isEmpty() || left <= 0) {
                    givenUp += spent;
                    return false;
                }
                Method method = ranked.get(0);
                double rival = ranked.size() > 1 ? Math.min(lu, ranked.get(1).price) : lu;
                int trial = trials.merge(
                        method,
                        method.fairTrial,
                        (last, unused) -> Math.min(TRIAL_GROWTH * last, MOST_ITERATIONS_A_DIGIT));
                Gmres.Outcome outcome = worker.iterate(
                        method,
                        new Gmres.Budget(
                                target, left, trial, pace(method, CLEARLY * rival, Math.log10(residual / target))));
                charge(method, outcome);
                if (!(outcome.digits() > 1e-3) && (trial > LONG_TRIAL || outcome.iterations() < trial)) {
                    stalled.add(method);
                }
                left -= outcome.iterations();
                residual = outcome.residual();
            }
            return Double.isFinite(residual);
        }

        /** The method that a solve for so many digits would begin with; empty if it would factor the matrix first. */
        public Optional<Method> cheapest(double digits) {
            return methods.stream()
                    .filter(method -> !unfit.contains(method))
                    .min(Comparator.comparingDouble(method -> method.price))
                    .filter(method -> method.price <= priceOfFactors(digits));
        }

        /** Counts iterations that were made outside {@link #solve}. */
        public void spend(Method method, long iterations) {
            spent += iterations * method.cost;
        }

        private double priceOfFactors(double digits) {
            return mayFactor()
                    ? Math.max(factorizationCost - spent / 2, 0) / Math.max(1, digits)
                    : Double.POSITIVE_INFINITY;
        }

        private void factor(Worker worker) {
            lastFactored = this;
            givenUp = 0;
            methods.remove(factored);
            // Else one matrix that defeats every iteration would have all later ones factored.
            if (factorizationCost > DEAR_FACTORS * plainCost) {
                methods.forEach(Method::forgive);
            }
            worker.factor();
        }

        private void charge(Method method, Gmres.Outcome outcome) {
            double work = Math.max(1, outcome.iterations()) * cost(method, outcome.iterations());
            method.price = work / Math.max(outcome.digits(), 1e-2);
            method.tried = true;
            spent += work;
        }
    }
}
