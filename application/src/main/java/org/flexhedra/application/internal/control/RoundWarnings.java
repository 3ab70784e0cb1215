package org.flexhedra.application.internal.control;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.notes.DischargeWarnings;
import org.flexhedra.application.internal.notes.SiteWarnings;
import org.flexhedra.application.internal.notes.UnevenLines;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepPosition;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;

/**
 * Collects the warnings that a live site's operator sees in the summary of each new plan, beyond
 * those that any plan has. One example is that cars will get less energy than planned, because
 * their chargers cannot follow the schedules exactly. The "round" of the name is one call of the
 * {@link Controller}.
 */
final class RoundWarnings {
  private RoundWarnings() {}

  /** {@code keptOutKwh} is what the plan gives the cars, but their chargers' profiles do not. */
  static List<Warning> of(
      PlanRun run,
      NextPlan next,
      double keptOutKwh,
      List<String> alerts,
      List<Site.Member> members,
      Policy policy) {
    Cars cars = run.schedules().energies().cars;
    List<Warning> warnings = new ArrayList<>();
    if (keptOutKwh > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "The chargers' profiles keep out "
                  + Numbers.quantity(keptOutKwh, "kWh")
                  + " that the plan gives the cars, as they have too few periods or are rounded"
                  + " down. Raise "
                  + Option.MAX_PERIODS
                  + " in the policy's "
                  + Option.OCPP
                  + ", or set a longer "
                  + Option.STEP
                  + "."));
    }
    Goal goal = policy.settings.goal();
    Fleet present =
        members.size() == cars.fleet.size()
            ? cars.fleet
            : Fleet.of(members.stream().map(Site.Member::session).toList());
    warnings.addAll(SiteWarnings.ofUnusedWiring(goal.circuits(), present));
    warnings.addAll(
        DischargeWarnings.ofUnusedExportLimit(
            goal, members.stream().anyMatch(member -> member.session().canDischarge())));
    if (policy.loop.headroomKw() > 0
        && run.schedules().congestions().stream()
            .anyMatch(congestion -> congestion.circuit().isEmpty())) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "The limit that is said to do leaves out "
                  + Option.HEADROOM_KW
                  + ". Add "
                  + Numbers.quantity(policy.loop.headroomKw(), "kW")
                  + (goal.limitA().isPresent()
                      ? " to a limit in kW, and "
                          + Numbers.quantity(policy.keptFree.headroomA(), "A")
                          + " to one in amperes."
                      : " to it.")));
    }
    if (policy.keptFree.hasFallbacks() && !run.schedules().congestions().isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "The chargers' fallback_kw is always kept free, which takes "
                  + Numbers.quantity(
                      policy.keptFree.kwUnder(Circuits.CONNECTION) - policy.keptFree.headroomKw,
                      "kW")
                  + " from the cars. A limit in kW that is said to do leaves that out. Lower the"
                  + " fallback_kw, or add it to the limit."));
    }
    warnings.addAll(BeyondHorizon.warningsOf(next.deferral()));
    endOfPosition(run.goal(), cars)
        .ifPresent(
            second ->
                warnings.add(
                    new Warning(
                        Warning.Kind.ASSUMPTION,
                        Option.POSITION
                            + " has no value for "
                            + policy.minuteOf(second)
                            + ". Where it has none, energy is paid at the prices, and is no"
                            + " imbalance.")));
    warnings.addAll(next.warnings);
    alerts.forEach(alert -> warnings.add(new Warning(Warning.Kind.ALERT, alert)));
    if (policy.chargers.areDescribed()) {
      warnings.addAll(
          policy.chargers.warnings(members.stream().map(Site.Member::session).toList()));
    }
    if (members.stream()
        .map(Site.Member::session)
        .anyMatch(
            car ->
                car.canDischarge()
                    && !car.isStationary()
                    && !policy.chargers.of(car).canDischarge())) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              policy.chargers.stations().isEmpty()
                  ? "No car discharges, as only OCPP 2.1 in watts can ask for that. Change "
                      + Option.OCPP
                      + "."
                  : "Some cars that could discharge do not, as only a charger that speaks OCPP 2.1"
                      + " in watts can be asked for that."));
    }
    members.stream()
        .filter(member -> member.session().canDischarge() && !member.lineUse().isKnown())
        .findFirst()
        .ifPresent(
            member ->
                warnings.add(
                    new Warning(
                        Warning.Kind.NO_EFFECT,
                        "A car such as "
                            + UserText.mention(member.id())
                            + " does not discharge, as it is not known which lines it would feed."
                            + " Give it or its circuit a rotation.")));
    if (!policy.chargers.areDescribed() && policy.settings.hardLimit() && cars.bands != null) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "The schedules keep the hard limit, but their payloads are not checked against it. A"
                  + " car that pauses below 6 A beside one that discharges can break it. Describe"
                  + " the chargers in the policy's "
                  + Option.OCPP
                  + "."));
    }
    if (policy.loop.confirms() && !policy.settings.hardLimit()) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "Plans go round a charger that does not confirm, but the limits hold only on each"
                  + " step's mean, and no raise waits for a confirmation. Set "
                  + Option.HARD_LIMIT
                  + " beside "
                  + Option.CONFIRM
                  + "."));
    }
    if (policy.settings.hardLimit()) {
      warnings.addAll(
          UnevenLines.warningsOf(
              HardLimits.of(run.goal()), policy.chargers.limits().supply(), run.goal(), cars));
    }
    return warnings;
  }

  /**
   * The first time before the last car leaves for which a site that has a position has bought
   * nothing.
   */
  private static OptionalLong endOfPosition(StepGoal goal, Cars cars) {
    StepPosition position = goal.position;
    int last = IntStream.range(0, cars.size).map(car -> cars.last[car]).max().orElse(0);
    return position == null
        ? OptionalLong.empty()
        : IntStream.rangeClosed(0, last)
            .filter(step -> !position.isBought()[step])
            .mapToLong(goal.horizon::openSecondOf)
            .findFirst();
  }
}
