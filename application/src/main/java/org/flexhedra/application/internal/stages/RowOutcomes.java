package org.flexhedra.application.internal.stages;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.flexhedra.application.SessionCounts;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * Tells the user what became of each row of a sessions file, so that no row is dropped silently. A
 * row is planned, adjusted (its energy was cut to what its stay or its battery allows), skipped as
 * unusable, or outside the planned period. A plan's counts of sessions and its list of problems
 * come from here.
 */
public final class RowOutcomes {
  public final Cars cars;
  public final Spelling spelling;
  private final StayRounding rounding;
  private final List<Problem> skipped;
  private final int[] adjusted;

  /** With {@code strict}, it throws if any row is skipped or adjusted. */
  public RowOutcomes(Cars cars, List<Problem> skipped, boolean strict, Spelling spelling) {
    this.spelling = spelling;
    this.cars = cars;
    this.rounding = cars.wholeSteps ? StayRounding.WHOLE_STEPS : StayRounding.EXACT;
    this.skipped = skipped;
    this.adjusted = cars.adjusted();
    if (strict) {
      requireNone(marked(new double[0]));
    }
  }

  /**
   * The outcomes of the same rows when they are laid on the steps by other rules, as {@code
   * others}.
   */
  public RowOutcomes of(Cars others) {
    return others == cars ? this : new RowOutcomes(others, skipped, false, spelling);
  }

  /** The site's own batteries are no sessions, and do not count. */
  public SessionCounts counts() {
    return new SessionCounts(
        cars.size - cars.stationary().count(),
        skipped.size(),
        Arrays.stream(adjusted).filter(car -> !cars.isStationary(car)).count(),
        cars.fleet.size() - cars.size);
  }

  /** The skipped and the adjusted rows, by line. */
  public List<Problem> problems() {
    return problemsWith(new double[0]);
  }

  /** The skipped and the adjusted rows, and the cars that a limit leaves short of energy. */
  public List<Problem> problemsWith(double[] missingKwh) {
    List<Problem> problems = marked(missingKwh);
    problems.replaceAll(problem -> problem.spelt(spelling));
    return problems;
  }

  private List<Problem> marked(double[] missingKwh) {
    List<Problem> problems = new ArrayList<>(skipped);
    double[] unavoidableKwh = missingKwh.length == 0 ? missingKwh : Shortfall.unavoidable(cars);
    boolean hasPriorities = cars.fleet.has(Detail.PRIORITY);
    for (int car = 0; car < missingKwh.length; car++) {
      if (missingKwh[car] > 0) {
        Session session = cars.fleet.session(cars.session[car]);
        problems.add(
            new Problem(
                session.line(),
                session.id(),
                Problem.Action.SHORT,
                cars.isVehicle(car)
                    ? lackOfVehicle(car, missingKwh[car], unavoidableKwh[car])
                    : lack(
                        cars.leastKwh[car],
                        hasPriorities
                            ? "at priority " + cars.priority(car) + " the limit leaves it"
                            : "the limit leaves it",
                        cars.leastKwh[car] - missingKwh[car])));
      }
    }
    for (int car : adjusted) {
      Session session = cars.fleet.session(cars.session[car]);
      if (cars.taper(car) != null && cars.leastKwh[car] < cars.capacityKwh(car) * (1 - 1e-6)) {
        problems.add(
            new Problem(
                session.line(),
                session.id(),
                Problem.Action.ADJUSTED,
                lack(
                    session.minEnergyKwh(),
                    "its battery and its curve let it take only",
                    cars.leastKwh[car])));
        continue;
      }
      problems.add(
          cars.bands != null && cars.leastKwh[car] < cars.capacityKwh(car) * (1 - 1e-9)
              ? new Problem(
                  session.line(),
                  session.id(),
                  Problem.Action.ADJUSTED,
                  lack(
                      session.minEnergyKwh(),
                      "its battery has room for only",
                      cars.bands.ceilingKwh[car] / cars.efficiency(car)))
              : adjustment(session, cars.leastKwh[car], rounding));
    }
    problems.sort(Comparator.comparingInt(Problem::line));
    return problems;
  }

  private String lackOfVehicle(int car, double missingKwh, double unavoidableKwh) {
    Battery battery = Objects.requireNonNull(cars.fleet.battery(cars.session[car]));
    boolean isLimited = unavoidableKwh < missingKwh - 1e-3;
    String lack = "it lacks " + Numbers.rounded(missingKwh) + " kWh of charging";
    String soc = Numbers.rounded(battery.socForTrip()) + "%";
    if (battery.socForTrip() > battery.maxSoc()) {
      return lack
          + ", as its battery holds too little"
          + (isLimited ? " and a limit leaves too little" : "")
          + ": its trip and the least state of charge after it need "
          + soc
          + " of the battery, which is filled to "
          + Numbers.rounded(battery.maxSoc())
          + "% at most";
    }
    return lack
        + " to leave at "
        + soc
        + " for its trip, as "
        + (isLimited ? "a limit leaves too little" : "its stays are too short");
  }

  public static Problem adjustment(Session session, double fitsKwh, StayRounding rounding) {
    String reason =
        lack(session.minEnergyKwh(), "only", fitsKwh)
            + " fit in "
            + (rounding == StayRounding.WHOLE_STEPS ? "the whole steps of " : "")
            + "its stay in the horizon at "
            + Numbers.rounded(session.maxPowerKw())
            + " kW"
            + (session.maxPowerKw() == 0 ? "; give its power with " + Option.MAX_POWER : "");
    return new Problem(session.line(), session.id(), Problem.Action.ADJUSTED, reason);
  }

  private static String lack(double neededKwh, String cause, double possibleKwh) {
    return "it needs %s kWh, but %s %s kWh"
        .formatted(
            Numbers.roundedApart(neededKwh, possibleKwh),
            cause,
            Numbers.roundedApart(possibleKwh, neededKwh));
  }

  public static void requireNone(List<Problem> problems) {
    if (problems.isEmpty()) {
      return;
    }
    Problem first = problems.get(0);
    throw new InvalidInputException(
        (first.line() > 0 ? "Line " + first.line() : "Session " + first.id())
            + " would be "
            + first.action().name().toLowerCase(Locale.ROOT)
            + ": "
            + first.reason()
            + ". "
            + (problems.size() > 1 ? Numbers.count(problems.size()) + " rows have a problem. " : "")
            + "Correct the sessions, or leave out "
            + Option.STRICT
            + ".");
  }
}
