package org.flexhedra.web.pages.live;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.web.pages.Timeline;
import org.flexhedra.web.pages.Words;

/**
 * A car or a battery in a live page's table.
 *
 * @param token its id in letters that any address, form and attribute keeps as they are
 * @param readiness whether it will have its energy in time
 */
public record CarRow(
    String token,
    String id,
    String place,
    boolean isAtRisk,
    String readiness,
    String why,
    String state,
    boolean isActive,
    boolean chargesNow,
    double filled,
    String energy,
    String departure,
    String schedule,
    Timeline timeline) {
  private static final int WRITTEN_RUNS = 2;

  /** Its timeline runs from the board's moment to {@code end}. */
  static CarRow of(BoardCar car, Board board, Instant end) {
    Session session = car.session();
    UnaryOperator<String> shown = text -> Cells.shown(text, 200);
    Function<Instant, String> time = own -> Words.near(own, board.at(), board.zone());
    Double soc = car.soc();
    double neededKwh = session.minEnergyKwh();
    return new CarRow(
        tokenOf(session.id()),
        shown.apply(session.id()),
        shown.apply(ListedSession.of(session).place()),
        car.isAtRisk(),
        car.isAtRisk()
            ? Words.amount(car.shortKwh()) + " kWh short"
            : car.outlastsPlan() && car.takenKwh() < neededKwh
                ? "Has time"
                : car.runs().isEmpty()
                    ? "Ready"
                    : "Ready by " + time.apply(car.runs().get(car.runs().size() - 1).end()),
        car.isAtRisk()
            ? whyShort(car, board.at())
            : car.outlastsPlan() ? "It stays longer than the plan looks ahead" : "",
        switch (car.state()) {
          case EXPECTED -> "Comes at " + time.apply(session.arrival());
          case CHARGING -> "Charging, " + Words.amount(car.powerKw()) + " kW";
          case DISCHARGING -> "Giving back, " + Words.amount(-car.powerKw()) + " kW";
          case WAITING -> "Waits until " + time.apply(car.runs().get(0).start());
          case IDLE -> "Resting";
        },
        car.powerKw() != 0,
        car.chargesNow(),
        Math.rint(100 * (soc != null ? soc / 100 : neededKwh > 0 ? car.takenKwh() / neededKwh : 1))
            / 100,
        (soc == null ? "" : Words.percent(soc / 100) + " full")
            + (session.isStationary()
                ? ""
                : (soc == null ? "" : ", ")
                    + Words.amount(car.takenKwh())
                    + " of "
                    + Words.amount(neededKwh)
                    + " kWh"),
        time.apply(session.departure())
            + (session.departure().isAfter(board.at()) ? "" : ", overdue"),
        Words.runs(car.runs(), WRITTEN_RUNS, board.at(), board.zone()),
        Timeline.of(board.at(), end, session.arrival(), session.departure(), car.runs()));
  }

  private static String whyShort(BoardCar car, Instant now) {
    Session session = car.session();
    Instant from = session.arrival().isAfter(now) ? session.arrival() : now;
    if (!session.departure().isAfter(now)) {
      return "It was due to leave";
    }
    return car.takenKwh()
                + session.maxPowerKw()
                    * Duration.between(from, session.departure()).toSeconds()
                    / 3600
            < session.minEnergyKwh()
        ? "Too little time at " + Words.amount(session.maxPowerKw()) + " kW"
        : "The limits leave too little";
  }

  static String tokenOf(String id) {
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString(id.getBytes(StandardCharsets.UTF_8));
  }

  static String idOf(String token) {
    try {
      return new String(Base64.getUrlDecoder().decode(token), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException damaged) {
      throw new InvalidInputException("The link names no car. Load the page again.", damaged);
    }
  }
}
