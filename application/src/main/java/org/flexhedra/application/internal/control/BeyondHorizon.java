package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.control.Deferral;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;

/**
 * Works out how much charging can be put off for cars that leave after the end of a live plan (its
 * horizon), so that the plan neither rushes them nor leaves too much for later. It extends the
 * site's prices and limits past that end, and has {@link Deferral} find the energy that still fits
 * there.
 */
final class BeyondHorizon {
  // How far, and in how many steps, the policy's series are followed after the horizon.
  private static final long LONGEST_LOOK_SECONDS = Duration.ofDays(31).toSeconds();
  private static final int MOST_STEPS = 3000;

  private final Policy policy;
  private final SiteConditions conditions;
  private final Horizon horizon;
  private final Deferral.Site site;
  private final SolveSettings solving;

  BeyondHorizon(Policy policy, SiteConditions conditions, StepGoal goal, SolveSettings solving) {
    this.conditions = conditions;
    this.policy = policy;
    this.solving = solving;
    horizon = goal.horizon;
    site = new Deferral.Site(goal, this::goalUntil, policy.settings.hardLimit());
  }

  /**
   * The policy's goal from the end of the horizon on. A series that has ended goes on cautiously.
   */
  private StepGoal goalUntil(long second) {
    long seconds = Math.min(LONGEST_LOOK_SECONDS, second - horizon.end().getEpochSecond());
    long stepSeconds = horizon.stepSeconds() * (seconds / horizon.stepSeconds() / MOST_STEPS + 1);
    Horizon later =
        Horizon.builder()
            .start(horizon.end())
            .end(horizon.end().plusSeconds(seconds + Math.floorMod(-seconds, stepSeconds)))
            .step(Duration.ofSeconds(stepSeconds))
            .zone(horizon.zone())
            .build();
    return new StepGoal(
        conditions.toPlan(
            conditions.reported(new CautiousGoal(policy.settings.goal(), later).goal, later)),
        later);
  }

  /** About the most heap that a deferral takes, for cars with so many steps in the horizon. */
  long bytesFor(Fleet fleet, long staySteps) {
    long close = horizon.end().getEpochSecond();
    long staying =
        IntStream.range(0, fleet.size()).filter(car -> fleet.departureSecond(car) > close).count();
    return staying == 0
        ? 0
        : Deferral.bytesFor(fleet.size(), staySteps, staying, site.goal().circuits.site.count());
  }

  Deferral deferralOf(RemainingNeeds needs) {
    Fleet fleet = needs.fleet;
    CarRules rules =
        CarRules.plain(policy.settings.wholeSteps(), true)
            .withMargin(policy.settings.uncertainty().margin().toSeconds())
            .withLevels(needs::levelKwh)
            .withDues(session -> needs.soonestKwh(fleet.id(session)));
    return Deferral.of(
        fleet, rules, site, session -> needs.plannedKwh(fleet.id(session)), deadline());
  }

  Deferral nothingOf(RemainingNeeds needs) {
    return Deferral.ofNothing(needs.fleet, site);
  }

  private Deadline deadline() {
    return solving.deadline(System::nanoTime);
  }

  /** Cars that only charge, each with just the energy that it cannot leave for later. */
  Fleet dueWithinHorizon(Fleet cars) {
    Deferral deferral =
        Deferral.of(cars, CarRules.plain(false, false), site, session -> 0, deadline());
    Instant close = horizon.end();
    Fleet.Builder due = Fleet.builder();
    for (int index = 0; index < cars.size(); index++) {
      Session car = cars.session(index);
      double dueKwh = deferral.dueKwh(index);
      double kwh =
          Math.max(
              0, Double.isNaN(dueKwh) ? car.minEnergyKwh() - deferral.laterKwh(index) : dueKwh);
      if (!car.departure().isAfter(close)) {
        due.add(car);
      } else if (car.arrival().isBefore(close)) {
        due.add(car.toBuilder().departure(close).energyKwh(kwh).minEnergyKwh(kwh).build());
      }
    }
    return due.build();
  }

  /** What an operator should know of the energy that a plan does not cover. */
  static List<Warning> warningsOf(Deferral deferral) {
    String wayOut = " To plan it all, set a longer " + Option.HORIZON + ".";
    List<Warning> warnings = new ArrayList<>();
    if (deferral.unservedKwh() > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "Some cars leave after the horizon, and the limits leave them too little then. Of the"
                  + " shortfall, "
                  + Numbers.quantity(deferral.unservedKwh(), "kWh")
                  + " lie after the horizon. Any limit that is said to do was found within the"
                  + " horizon."
                  + wayOut));
    } else if (deferral.leftKwh() > 1e-6) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "Some cars leave after the horizon, and "
                  + Numbers.quantity(deferral.leftKwh(), "kWh")
                  + " of what they need may be left for later. The limits have room for that, as"
                  + " far as the cars and the series are known."
                  + wayOut));
    }
    return warnings;
  }
}
