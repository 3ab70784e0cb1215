package org.flexhedra.application.internal.notes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.FreePower;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Staircase;
import org.flexhedra.domain.time.Times;

/**
 * Makes a plan's warnings about its limits in amperes. They tell the user what was assumed of the
 * lines that cars load, and where a line can carry more than its limit.
 */
final class LineWarnings {
  private LineWarnings() {}

  /** The warnings that follow from the request alone. */
  static List<Warning> ofInput(StepGoal goal, Cars cars, boolean hardLimit) {
    List<Warning> warnings = new ArrayList<>();
    if (goal.circuits.site.hasLines()) {
      addAssumptions(warnings, goal.circuits.site, cars);
      addOverloads(warnings, goal, hardLimit);
      addUnevenLoads(warnings, goal);
      if (!hardLimit) {
        warnings.add(
            new Warning(
                Warning.Kind.LIMIT_AT_RISK,
                "The limits in amperes hold only on each step's mean, so a line can be above its"
                    + " limit for part of a step. For a fuse, add "
                    + Option.HARD_LIMIT
                    + "."));
      }
    }
    return warnings;
  }

  private static void addAssumptions(List<Warning> warnings, SiteLimits site, Cars cars) {
    FirstFew guessed = new FirstFew();
    FirstFew unknown = new FirstFew();
    FirstFew onlyCharging = new FirstFew();
    FirstFew narrowed = new FirstFew();
    Fleet fleet = cars.fleet;
    for (int car = 0; car < cars.size; car++) {
      int session = cars.session[car];
      int circuit = CarCircuits.circuitOf(site.tree, fleet, session);
      Supplier<String> name = () -> UserText.mention(fleet.id(session)).toString();
      if (site.hasLinesAbove(circuit)
          && !cars.isStationary(car)
          && fleet.detail(session, Detail.PHASES) == null) {
        guessed.add(name);
      }
      if (fleet.detail(session, Detail.PHASES) instanceof Phases phases
          && phases != Phases.DC
          && fleet.detail(session, Detail.ROTATION) instanceof Rotation rotation
          && rotation.lines().size() < phases.lines()) {
        narrowed.add(name);
      }
      if (!site.lineUseOf(fleet, session, circuit).isKnown()) {
        unknown.add(name);
        Battery battery = fleet.battery(session);
        if (battery != null && battery.maxDischargeKw() > 0) {
          onlyCharging.add(name);
        }
      }
    }
    if (guessed.count() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "These cars are under a limit in amperes, and state no phases: "
                  + guessed.joined(", ")
                  + ". "
                  + SupplyGuesses.PHASE_RULE
                  + ". With a wrong guess, a line can carry more than planned. Give each session"
                  + " its phases."));
    }
    if (narrowed.count() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "These cars have more phases than their chargers have lines: "
                  + narrowed.joined(", ")
                  + ". Each is planned to draw all its max_power_kw on those lines. If it cannot,"
                  + " it will leave short: give it the power and the phases that it has at that"
                  + " charger."));
    }
    if (unknown.count() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "These cars have fewer than three phases and no rotation, so each counts on all three"
                  + " lines: "
                  + unknown.joined(", ")
                  + ". That is safe, and may cost money or energy. Give their sessions or their"
                  + " circuits a rotation, such as L2L3L1."));
    }
    if (onlyCharging.count() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "These cars only charge, as it is not known which lines they would feed: "
                  + onlyCharging.joined(", ")
                  + ". To let them discharge, give them a rotation."));
    }
  }

  private static void addUnevenLoads(List<Warning> warnings, StepGoal goal) {
    SiteLimits site = goal.circuits.site;
    FirstFew uneven = new FirstFew();
    for (String name : goal.goal.circuitLoadsKw().keySet()) {
      int circuit = site.tree.numberOf(name);
      if (site.hasLinesAbove(circuit) && site.tree.partialRotation(circuit).isPresent()) {
        uneven.add(() -> UserText.mention(name).toString());
      }
    }
    if (uneven.count() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "These circuits have fewer than three lines, but their other load counts as even on"
                  + " all three: "
                  + uneven.joined(", ")
                  + ". So their own lines can carry more than planned. Lower the limits in amperes"
                  + " by two thirds of that load's current."));
    }
  }

  private static void addOverloads(List<Warning> warnings, StepGoal goal, boolean hardLimit) {
    SiteLimits site = goal.circuits.site;
    FirstFew overloaded = new FirstFew();
    for (int circuit : site.circuitsWithLines().toArray()) {
      BitSet steps = new BitSet();
      List<String> lines = new ArrayList<>();
      for (int line : site.linesOf(circuit).toArray()) {
        BitSet own = overloadedSteps(goal, line, hardLimit);
        steps.or(own);
        if (!own.isEmpty()) {
          lines.add("L" + (site.lineOf(line) + 1));
        }
      }
      if (!lines.isEmpty()) {
        overloaded.add(
            () ->
                (goal.goal.unevenLoadsKw().isEmpty()
                        ? "Other load alone"
                        : "Other load, with any power that is kept free for chargers,")
                    + " is above the "
                    + Numbers.plain(site.limitA(circuit))
                    + " A on "
                    + (lines.size() == SiteLimits.LINES ? "each line" : String.join(" and ", lines))
                    + " of "
                    + site.nameOf(circuit)
                    + " in the steps from "
                    + Times.mention(goal.horizon.intervalsWhere(steps::get), goal.horizon.zone())
                    + ". The cars there draw nothing then.");
      }
    }
    warnings.addAll(
        overloaded.warnings(Warning.Kind.LIMIT_AT_RISK, "limits in amperes are so overloaded."));
  }

  /**
   * The steps in which other load is above a line's limit: on their mean, or under a hard limit at
   * any second.
   */
  private static BitSet overloadedSteps(StepGoal goal, int line, boolean hardLimit) {
    BitSet steps = new BitSet();
    if (goal.circuits.isConstant(line)) {
      return steps;
    }
    Horizon horizon = goal.horizon;
    Staircase freeKw =
        hardLimit
            ? new FreePower(goal).toDraw(line)
            : Staircase.ofSteps(horizon, goal.circuits.freeKw(line));
    for (int stair = 0; stair < freeKw.size(); stair++) {
      if (freeKw.valueOf(stair) < -PowerSpan.ROUNDING_KW) {
        steps.set(
            horizon.stepAtSecond(freeKw.startOf(stair)),
            horizon.stepAtSecond(freeKw.startOf(stair + 1) - 1) + 1);
      }
    }
    return steps;
  }

  /** A line's greatest current in a step, with the other load at its mean. */
  private record Moment(int line, int step, double amperes) {}

  /**
   * The line that is furthest above its limit for part of a step, in either direction, if any is.
   */
  static List<Warning> ofMoments(StepGoal goal, Cars cars, Runs runs) {
    SiteLimits site = goal.circuits.site;
    if (!site.hasLines()) {
      return List.of();
    }
    return Stream.concat(
            momentsOver(goal, cars, runs, false),
            cars.bands == null ? Stream.empty() : momentsOver(goal, cars, runs.reversed(), true))
        .max(
            Comparator.comparingDouble(
                moment -> moment.amperes - site.limitA(site.circuitOf(moment.line))))
        .map(
            worst ->
                new Warning(
                    Warning.Kind.LIMIT_AT_RISK,
                    "The limit of "
                        + Numbers.quantity(site.limitA(site.circuitOf(worst.line)), "A")
                        + " on "
                        + site.nameOf(worst.line)
                        + " holds on each step's mean, but the current reaches "
                        + Numbers.quantityApart(
                            worst.amperes, site.limitA(site.circuitOf(worst.line)), "A")
                        + " for part of the step from "
                        + Times.mention(goal.horizon.startOf(worst.step), goal.horizon.zone())
                        + "."))
        .stream()
        .toList();
  }

  private static Stream<Moment> momentsOver(StepGoal goal, Cars cars, Runs runs, boolean export) {
    SiteLimits site = goal.circuits.site;
    DeviceLimits devices = DeviceLimits.of(site, cars, export);
    return site.lines()
        .boxed()
        .flatMap(
            line -> {
              double[] peakKw = SiteWarnings.peakKw(devices, line, cars, runs);
              double[] freeKw =
                  export ? goal.circuits.freeExportKw(line) : goal.circuits.freeKw(line);
              return IntStream.range(0, peakKw.length)
                  .filter(step -> peakKw[step] * (1 - 1e-7) - Math.max(0, freeKw[step]) > 1e-4)
                  .mapToObj(
                      step ->
                          new Moment(
                              line,
                              step,
                              (site.wiredKw(line) - freeKw[step] + peakKw[step])
                                  / site.kwPerAmp()));
            });
  }
}
