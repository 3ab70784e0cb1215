package org.flexhedra.web.pages.live;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.RiskCause;
import org.flexhedra.web.pages.Words;

/**
 * One reason why cars are at risk, as the top of a live page has it.
 *
 * @param remedy what would help, such as the limit that would do
 */
public record RiskWords(String cause, String remedy, String cars) {
  private static final int NAMED_CARS = 3;
  private static final int LONGEST_NAME = 200;

  static RiskWords of(RiskCause cause, List<BoardCar> cars, Board board) {
    return new RiskWords(headline(cause, board), remedy(cause, board), named(cars));
  }

  /** A cause in a few words, for its car's row. */
  static String briefly(RiskCause cause, BoardCar car) {
    return switch (cause.kind()) {
      case CHARGER -> "Its charger cannot be steered";
      case TEMPORARY_LIMIT -> temporaryOf(cause) + " leaves too little";
      case LIMIT -> limitOf(cause) + " leaves too little";
      case METERED_LOAD -> "Other load is above its forecast";
      case OTHER_CHARGER -> "Room is kept for a faulty charger";
      case PRIORITY -> "A higher priority comes first";
      case SLOW -> "It draws less than it may";
      case TIME -> "Too little time at " + Words.amount(car.session().maxPowerKw()) + " kW";
      case CURVE -> "It slows as its battery fills";
      case TRIP -> "Its trip is too long for its battery";
      case OVERDUE -> "It was due to leave";
      case PROFILE -> "Its charger's profile lets too little through";
      case SETTINGS -> "The settings leave too little";
    };
  }

  private static String limitOf(RiskCause cause) {
    if (!cause.line().isEmpty()) {
      return lineOf(cause);
    }
    return cause.circuit().isEmpty()
        ? "The site limit"
        : "The circuit " + Words.quoted(cause.circuit());
  }

  private static String lineOf(RiskCause cause) {
    return cause.line()
        + " of the "
        + (cause.circuit().isEmpty() ? "connection" : "circuit " + Words.quoted(cause.circuit()));
  }

  private static String temporaryOf(RiskCause cause) {
    return "The temporary limit " + Words.quoted(Objects.requireNonNull(cause.temporary()).id());
  }

  private static String headline(RiskCause cause, Board board) {
    TightLimit finding = cause.finding();
    return switch (cause.kind()) {
      case LIMIT ->
          limitOf(cause)
              + (!cause.line().isEmpty()
                  ? " is full"
                  : cause.circuit().isEmpty() ? " is too low" : " is too small")
              + (finding == null ? "." : during(finding, board) + ".");
      case CHARGER -> "A charger cannot be steered.";
      case TEMPORARY_LIMIT -> temporaryOf(cause) + " leaves too little.";
      case METERED_LOAD ->
          "Other load "
              + (!cause.line().isEmpty()
                  ? "on " + lineOf(cause)
                  : cause.circuit().isEmpty()
                      ? "at the connection"
                      : "on the circuit " + Words.quoted(cause.circuit()))
              + " is above its forecast.";
      case OTHER_CHARGER -> "Room is kept free for a charger that cannot be steered.";
      case PRIORITY -> "Cars of a higher priority are served first.";
      case SLOW -> "A car draws less than it may.";
      case TIME -> "There is too little time, even at full power.";
      case CURVE -> "There is too little time, as charging slows in a full battery.";
      case TRIP -> "A trip needs more than the battery holds.";
      case OVERDUE -> "The departure is past.";
      case PROFILE -> "The chargers' profiles let less through than is planned.";
      case SETTINGS -> "The settings leave too little.";
    };
  }

  private static String during(TightLimit finding, Board board) {
    Instant from = Instant.ofEpochSecond(finding.from());
    String end = Words.near(Instant.ofEpochSecond(finding.to()), board.at(), board.zone());
    return from.isAfter(board.at())
        ? " between " + Words.near(from, board.at(), board.zone()) + " and " + end
        : " until " + end;
  }

  private static String remedy(RiskCause cause, Board board) {
    TightLimit finding = cause.finding();
    if (finding != null) {
      String enough =
          finding.isInAmperes()
              ? Words.amount(finding.enoughA()) + " A"
              : Words.amount(finding.enoughKw()) + " kW";
      String headroom =
          cause.circuit().isEmpty() && board.headroomKw() > 0 ? " That includes the headroom." : "";
      return (finding.mayNeedMore()
              ? "It would take a limit of about " + enough + ", and perhaps more."
              : "A limit of " + enough + " would do.")
          + headroom;
    }
    return switch (cause.kind()) {
      case LIMIT -> "Raise that limit, or set a later departure or less energy.";
      case CHARGER ->
          "Only a profile that it surely holds is counted on. Have it checked, or move the car.";
      case TEMPORARY_LIMIT -> "End it if you may, or set a later departure or less energy.";
      case METERED_LOAD ->
          "The plan goes by the meter. Switch something off, or correct the forecast in the live"
              + " settings.";
      case OTHER_CHARGER ->
          "The room is free again once that charger follows its profile, or its car leaves.";
      case PRIORITY -> "Change a priority, or set a later departure or less energy.";
      case SLOW -> "Look at the car's own settings and its cable, or set a later departure.";
      case TIME, CURVE -> "Set a later departure, or less energy.";
      case TRIP ->
          "Have it charge on the road, send another vehicle, or correct its trip_kwh or min_soc.";
      case OVERDUE -> "Such a car charges as soon as it can. If it has gone, send its leave.";
      case PROFILE -> "Allow the chargers more periods, or set a longer step.";
      case SETTINGS -> "Look at the notes on the plan, and at the live settings.";
    };
  }

  private static String named(List<BoardCar> cars) {
    return cars.stream()
            .limit(NAMED_CARS)
            .map(
                car ->
                    UserText.shown(car.session().id(), LONGEST_NAME)
                        + " ("
                        + Words.amount(car.shortKwh())
                        + " kWh short)")
            .collect(Collectors.joining(", "))
        + (cars.size() > NAMED_CARS
            ? ", and " + Words.count(cars.size() - NAMED_CARS) + " more"
            : "");
  }
}
