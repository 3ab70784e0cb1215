package org.flexhedra.application;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;

/** Accounts for every row of the input: planned, adjusted, skipped or outside the horizon. */
final class Intake {
  final Cars cars;
  private final StayRounding rounding;
  private final List<Problem> skipped;
  private final int[] adjusted;

  /** With {@code strict}, it throws if any row is skipped or adjusted. */
  Intake(Cars cars, List<Problem> skipped, boolean strict) {
    this.cars = cars;
    this.rounding = cars.wholeSteps ? StayRounding.WHOLE_STEPS : StayRounding.EXACT;
    this.skipped = skipped;
    this.adjusted = cars.adjusted();
    if (strict) {
      requireNone(problems());
    }
  }

  SessionCounts counts() {
    return new SessionCounts(
        cars.size, skipped.size(), adjusted.length, cars.fleet.size() - cars.size);
  }

  /** The skipped and the adjusted rows, by line. */
  List<Problem> problems() {
    return problemsWith(new double[0]);
  }

  /**
   * By how much each car falls short of its minimum, where that is more than noise. A car with just
   * one power can miss a second of it.
   */
  static double[] missingKwh(Cars cars, StepEnergies energies, double noiseKwh) {
    return IntStream.range(0, cars.size)
        .mapToDouble(
            car -> {
              double missing = cars.leastKwh[car] - energies.totalKwh(car);
              double oneSecondKwh =
                  noiseKwh > 0 && cars.minPowerKw(car) == cars.maxPowerKw(car)
                      ? cars.minPowerKw(car) / 3600
                      : 0;
              return missing > noiseKwh + oneSecondKwh + 1e-9 * cars.leastKwh[car] ? missing : 0;
            })
        .toArray();
  }

  /** Those, and the cars that miss some energy. */
  List<Problem> problemsWith(double[] missingKwh) {
    List<Problem> problems = new ArrayList<>(skipped);
    for (int car = 0; car < missingKwh.length; car++) {
      if (missingKwh[car] > 0) {
        Session session = cars.fleet.session(cars.session[car]);
        problems.add(
            new Problem(
                session.line(),
                session.id(),
                Problem.Action.SHORT,
                "it needs "
                    + Numbers.plain(cars.leastKwh[car])
                    + " kWh, but the limit leaves it "
                    + Numbers.plain(cars.leastKwh[car] - missingKwh[car])
                    + " kWh"));
      }
    }
    for (int car : adjusted) {
      problems.add(adjustment(cars.fleet.session(cars.session[car]), cars.leastKwh[car], rounding));
    }
    problems.sort(Comparator.comparingInt(Problem::line));
    return problems;
  }

  static Problem adjustment(Session session, double fitsKwh, StayRounding rounding) {
    String reason =
        "it needs "
            + Numbers.plain(session.minEnergyKwh())
            + " kWh, but only "
            + Numbers.plain(fitsKwh)
            + " kWh fit in "
            + (rounding == StayRounding.WHOLE_STEPS ? "the whole steps of " : "")
            + "its stay in the horizon at "
            + Numbers.plain(session.maxPowerKw())
            + " kW"
            + (session.maxPowerKw() == 0 ? "; give its power with --max-power" : "");
    return new Problem(session.line(), session.id(), Problem.Action.ADJUSTED, reason);
  }

  static void requireNone(List<Problem> problems) {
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
            + "Correct the sessions, or leave out --strict.");
  }
}
