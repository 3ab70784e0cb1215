package org.flexhedra.application.internal.notes;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepPosition;
import org.flexhedra.domain.internal.model.runs.MomentaryLoad;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;

/**
 * Makes a plan's warnings about the site's wiring and its own generation, such as solar panels.
 * They tell the user which limits are too low to serve the cars, which circuits are overloaded or
 * unused, and what was assumed about the price of exported energy.
 */
public final class SiteWarnings {
  private SiteWarnings() {}

  public static List<Warning> ofCongestions(List<Congestion> congestions, boolean hardLimit) {
    FirstFew tooLow = new FirstFew();
    String caveat =
        hardLimit ? " The figure is for each step's mean: a hard limit may need more." : "";
    congestions.forEach(congestion -> tooLow.add(() -> congestion.marked() + caveat));
    return tooLow.warnings(
        Warning.Kind.SHORTFALL, "limits are too low. The summary's congestions has all.");
  }

  /** Circuits that other load alone overloads. */
  public static List<Warning> ofWiring(StepGoal goal) {
    Circuits tree = goal.circuits.tree;
    FirstFew overloaded = new FirstFew();
    for (int circuit = 1; circuit < tree.size(); circuit++) {
      if (!goal.circuits.isConstant(circuit)) {
        double[] freeKw = goal.circuits.freeKw(circuit);
        List<Interval> times = goal.horizon.intervalsWhere(step -> freeKw[step] < 0);
        if (!times.isEmpty()) {
          String name = tree.name(circuit);
          overloaded.add(
              () ->
                  "Other load alone is above the limit of the circuit \""
                      + name
                      + "\" from "
                      + Times.mention(times, goal.horizon.zone())
                      + ". Its cars draw nothing then.");
        }
      }
    }
    return overloaded.warnings(Warning.Kind.LIMIT_AT_RISK, "circuits are so overloaded.");
  }

  /** The warning for a wiring that no car is on. */
  public static List<Warning> ofUnusedWiring(Circuits tree, Fleet fleet) {
    return tree.size() > 1 && noCarNamesACircuit(fleet) ? List.of(ofUnusedWiring()) : List.of();
  }

  static Warning ofUnusedWiring() {
    return new Warning(
        Warning.Kind.LIMIT_AT_RISK,
        "No session names a circuit, so all cars hang on the connection, and the limits in "
            + Option.CIRCUITS
            + " hold for none of them. They may overload a circuit that shows no load. Add a"
            + " circuit column, or read the log with "
            + Option.COLUMN.setTo("circuit=NAME")
            + ".");
  }

  /** A circuit that only the site's own batteries name still holds back no car. */
  private static boolean noCarNamesACircuit(Fleet fleet) {
    IntPredicate isCar = session -> fleet.detail(session, Detail.STATIONARY_BATTERY) == null;
    return IntStream.range(0, fleet.size()).anyMatch(isCar)
        && IntStream.range(0, fleet.size())
            .filter(isCar)
            .allMatch(session -> fleet.detail(session, Detail.CIRCUIT) == null);
  }

  public static List<Warning> ofExport(StepGoal goal, double[] energyKwh) {
    return ofExport(goal, energyKwh, false);
  }

  /** {@code isUnproved} is for a plan that may discharge, and has a gap. */
  public static List<Warning> ofExport(StepGoal goal, double[] energyKwh, boolean isUnproved) {
    if (goal.position != null) {
      return ofImbalancePrices(goal, goal.position);
    }
    Horizon horizon = goal.horizon;
    double exportedKwh =
        IntStream.range(0, horizon.steps())
            .mapToDouble(step -> goal.surplusKwh(step) - goal.surplusUsedKwh(step, energyKwh[step]))
            .sum();
    if (goal.goal.prices().isPresent() && goal.goal.exportPrice().isEmpty() && exportedKwh > 1e-6) {
      return List.of(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "The site feeds in "
                  + Numbers.quantity(exportedKwh, "kWh")
                  + ", which is taken to earn the full price of a kWh drawn. If it earns less, set "
                  + Option.EXPORT_PRICE
                  + ", and the cars will use more of it."));
    }
    List<Interval> dearerExport =
        horizon.intervalsWhere(
            step ->
                (isUnproved || goal.surplusKwh(step) > 0)
                    && goal.exportPrices[step] > goal.prices[step]);
    return goal.objective() == Objective.COST
            && (goal.bill.beyondConvexPart(energyKwh) > 1e-9
                || (isUnproved && !dearerExport.isEmpty()))
        ? List.of(
            new Warning(
                Warning.Kind.NOT_OPTIMAL,
                "Export pays more than import costs from "
                    + Times.mention(dearerExport, horizon.zone())
                    + ". The plan takes the two to be equal there. Its cost is the true one, and"
                    + " its gap says how much better a plan could be."))
        : List.of();
  }

  /** Beside a position, the sell price takes the place of the export price. */
  private static List<Warning> ofImbalancePrices(StepGoal goal, StepPosition position) {
    List<Interval> dearerSale =
        goal.horizon.intervalsWhere(
            step -> position.sellPrices()[step] > position.buyPrices()[step]);
    return goal.objective() != Objective.COST || dearerSale.isEmpty()
        ? List.of()
        : List.of(
            new Warning(
                Warning.Kind.NOT_OPTIMAL,
                "A kWh below the position earns more than one above it costs from "
                    + Times.mention(dearerSale, goal.horizon.zone())
                    + ". The plan takes the two to be equal there, so it does not keep to the"
                    + " position, and may not be the cheapest. Check "
                    + Option.BUY_PRICE
                    + " and "
                    + Option.SELL_PRICE
                    + ", whose default is the price."));
  }

  /** The circuit that is furthest above its limit for part of a step, if any is. */
  public static List<Warning> ofMoments(StepGoal goal, Cars cars, Runs runs) {
    Circuits tree = goal.circuits.tree;
    Horizon horizon = goal.horizon;
    if (tree.size() == 1) {
      return List.of();
    }
    DeviceLimits devices = DeviceLimits.of(goal.circuits.site, cars, false);
    List<Warning> worst = List.of();
    double worstExcessKw = 1e-5;
    for (int circuit = 1; circuit < tree.size(); circuit++) {
      if (goal.circuits.hasLimit(circuit) && devices.countOn(circuit) > 0) {
        double[] peakKw = peakKw(devices, circuit, cars, runs);
        double[] limitKw = goal.circuits.limitKw(circuit);
        double[] baseKw = goal.circuits.baseKw(circuit);
        for (int step = 0; step < peakKw.length; step++) {
          double excessKw = peakKw[step] * (1 - 1e-7) - Math.max(0, limitKw[step] - baseKw[step]);
          if (excessKw > worstExcessKw) {
            worstExcessKw = excessKw;
            worst =
                List.of(
                    new Warning(
                        Warning.Kind.LIMIT_AT_RISK,
                        String.format(
                            Locale.ROOT,
                            "The limit of %s on the circuit \"%s\" holds on each step's mean, but"
                                + " its load reaches %s for part of the step from %s. For a fuse,"
                                + " add "
                                + Option.HARD_LIMIT
                                + ".",
                            Numbers.quantity(limitKw[step], "kW"),
                            tree.name(circuit),
                            Numbers.quantityApart(peakKw[step] + baseKw[step], limitKw[step], "kW"),
                            Times.mention(horizon.startOf(step), horizon.zone()))));
          }
        }
      }
    }
    return worst;
  }

  /** The greatest load that some runs put on a limit within each step. */
  static double[] peakKw(DeviceLimits devices, int limit, Cars cars, Runs runs) {
    int[] some = devices.on(limit);
    return MomentaryLoad.peakKwPerStep(
        cars.only(some),
        (car, sink) -> {
          double factor = devices.factor(some[car], limit);
          runs.forEach(some[car], (start, end, kw) -> sink.run(start, end, factor * kw));
        });
  }

  /**
   * Names what keeps cars short under a hard limit: for each, the limit above it that has the least
   * to spare during its stay.
   */
  public static Warning ofHardLimitShortfall(
      StepGoal goal, Cars cars, Runs runs, double[] missingKwh) {
    SiteLimits site = goal.circuits.site;
    DeviceLimits devices = DeviceLimits.of(site, cars, false);
    Map<Integer, double[]> freeKw = new HashMap<>();
    Set<Integer> tightest = new TreeSet<>();
    BitSet steps = new BitSet();
    IntStream.range(0, cars.size)
        .filter(car -> missingKwh[car] > 0)
        .forEach(
            car -> {
              steps.set(cars.first[car], cars.last[car] + 1);
              devices.usesOf(car).stream()
                  .filter(use -> goal.circuits.hasLimit(use.limit()))
                  .min(
                      Comparator.comparingDouble(
                          use ->
                              Arrays.stream(
                                          freeKw.computeIfAbsent(
                                              use.limit(),
                                              own ->
                                                  Vectors.minus(
                                                      goal.circuits.freeKw(own),
                                                      peakKw(devices, own, cars, runs))),
                                          cars.first[car],
                                          cars.last[car] + 1)
                                      .sum()
                                  / use.factor()))
                  .ifPresent(use -> tightest.add(use.limit()));
            });
    String limits =
        tightest.stream()
            .map(
                limit ->
                    site.circuitOf(limit) == Circuits.CONNECTION
                        ? (site.isLine(limit) ? Option.LIMIT_A : Option.LIMIT).toString()
                        : (site.isLine(limit) ? "limit in amperes on " : "limit on ")
                            + site.nameOf(site.circuitOf(limit)))
            .distinct()
            .limit(FirstFew.MOST)
            .collect(Collectors.joining(" or "));
    return new Warning(
        Warning.Kind.SHORTFALL,
        "Under the hard limit, "
            + Numbers.quantity(Vectors.sum(missingKwh), "kWh")
            + " found no room from "
            + Times.mention(goal.horizon.intervalsWhere(steps::get), goal.horizon.zone())
            + ". A higher "
            + limits
            + (IntStream.range(0, cars.size).anyMatch(car -> cars.minPowerKw(car) > 0)
                ? ", or a lower minimum power,"
                : "")
            + " may serve more.");
  }
}
