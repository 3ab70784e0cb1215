package org.flexhedra.formats.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.Hedging;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Reserve;
import org.flexhedra.application.SessionCounts;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Status;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Trips;
import org.flexhedra.domain.schedule.Run;

/** Figures and verdicts as people read them, in the terminal and in reports. */
public final class Wording {
  private Wording() {}

  /** A count and its noun, as {@code 1 car} or {@code 1,200 cars}. */
  public static String counted(long count, String noun) {
    return Numbers.count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A number with thousands marks and two decimals. */
  public static String figure(double value) {
    return String.format(Locale.ROOT, "%,.2f", Math.abs(value) < 0.005 ? 0 : value);
  }

  /** A change in percent, or nothing where there is no positive value to compare with. */
  public static String change(double value, double before) {
    return before > 0.005
        ? String.format(Locale.ROOT, "%+.1f%%", Math.round(1000 * (value / before - 1)) / 10.0)
        : "";
  }

  /** The start of a headline. */
  public static String verdict(Status status) {
    return switch (status) {
      case OPTIMAL -> "An optimal plan";
      case FEASIBLE -> "A feasible plan";
      case PARTIAL -> "A partial plan";
      case TIME_LIMIT -> "The best plan within the time limit";
    };
  }

  /** What became of the rows, on one line. */
  public static String sessions(SessionCounts counts) {
    return "%s read, %s planned, %s adjusted, %s skipped, %s outside the horizon"
        .formatted(
            Numbers.count(counts.read()),
            Numbers.count(counts.planned()),
            Numbers.count(counts.adjusted()),
            Numbers.count(counts.skipped()),
            Numbers.count(counts.outside()));
  }

  /** The cars of a plan, with its vehicles and its batteries if it has any. */
  public static String devices(Plan plan) {
    Cars cars = plan.schedules().cars();
    Trips trips = cars.trips;
    int[] stays = IntStream.range(0, cars.size).filter(cars::isVehicle).toArray();
    long others = plan.sessions().planned() - stays.length;
    long batteries = plan.batteries();
    List<String> parts = new ArrayList<>();
    if (trips != null && stays.length > 0) {
      parts.add(
          counted(stays.length, "stay")
              + " of "
              + counted(
                  Arrays.stream(stays).filter(stay -> trips.before[stay] < 0).count(), "vehicle"));
    }
    if (others > 0 || stays.length == 0) {
      parts.add(counted(others, "car"));
    }
    if (batteries > 0) {
      parts.add(Numbers.count(batteries) + (batteries == 1 ? " battery" : " batteries"));
    }
    return String.join(" and ", parts);
  }

  /** A share from 0 to 1 in percent, with two decimals and no sign. */
  public static String percent(double share) {
    return figure(100 * share);
  }

  /** How many drivers left early. */
  public static String leftEarly(int early, int statements) {
    return String.format(
        Locale.ROOT,
        "%s of %s drivers (%.0f%%) left before the time that they gave",
        Numbers.count(early),
        Numbers.count(statements),
        100.0 * early / Math.max(1, statements));
  }

  /** What a plan expects to be missed. */
  public static String expectedMissing(Hedging hedging) {
    return figure(hedging.expectedMissingKwh())
        + " kWh are expected to be missed"
        + hedging.unhedgedMissingKwh().stream()
            .mapToObj(kwh -> ", against " + figure(kwh) + " with no hedge")
            .findFirst()
            .orElse("");
  }

  /** The same for those that a replay learns from, if it hedges. */
  public static Optional<String> leftEarly(Simulation run) {
    return run.learned().map(stays -> leftEarly(stays.early(), stays.statements()));
  }

  /** The circuit of this name, or with none the connection. */
  public static String limitOf(String circuit) {
    return circuit.isEmpty() ? "the connection" : "the circuit " + UserText.quote(circuit);
  }

  /** A figure that may be far below 1. */
  public static String small(double value) {
    return Math.abs(value) >= 1
        ? figure(value)
        : new BigDecimal(value).round(new MathContext(3)).toPlainString();
  }

  /** What a kW more would be worth where it is worth the most. */
  public static Optional<String> bestLimitToRaise(Plan plan) {
    return plan.limitValues().stream()
        .findFirst()
        .map(best -> saving(plan, best.circuit(), best.perKw()));
  }

  /** The same for an ampere more on each of three lines. */
  public static Optional<String> bestFuseToRaise(Plan plan) {
    return plan.ampereValues().stream()
        .findFirst()
        .map(best -> saving(plan, best.circuit(), best.perAmpere()));
  }

  private static String saving(Plan plan, String circuit, double value) {
    return "on "
        + limitOf(circuit)
        + " would "
        + (plan.goal().objective() == Objective.COST ? "save" : "lower the objective by")
        + " up to "
        + small(value);
  }

  /** The most reserve that is held at any time. */
  public static double mostKw(Reserve reserve) {
    return reserve.held().stream().mapToDouble(Run::powerKw).max().orElse(0);
  }

  /** Follows a sentence that says what rolling plans know, in a log with trips. */
  public static final String TIMETABLE =
      " Rolling plans are also told the stays of vehicles with trips a day ahead, as by a"
          + " timetable.";

  /** The number of an aggregate's sites, and the first few names. */
  public static String sites(List<String> names) {
    int shown = 5;
    return Numbers.count(names.size())
        + ": "
        + names.stream()
            .limit(shown)
            .map(name -> UserText.shown(name, 40))
            .collect(Collectors.joining(", "))
        + (names.size() > shown ? " and others" : "");
  }
}
