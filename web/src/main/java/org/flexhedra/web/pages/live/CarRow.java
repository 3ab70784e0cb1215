package org.flexhedra.web.pages.live;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Base64;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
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
 * @param answer why asking it to charge now did not start it, or an empty text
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
    String answer,
    double filled,
    String energy,
    String departure,
    String schedule,
    Timeline timeline) {
  private static final int WRITTEN_RUNS = 2;
  private static final String NO_BREAK_SPACE = "\u00a0";
  private static final String WORD_JOINER = "\u2060";
  private static final Pattern SPACE_IN_A_TIME_OR_POWER =
      Pattern.compile("(?<=\\b\\p{Lu}\\p{Ll}{2}) (?=\\d)|(?<=\\d) (?=\\p{Lu}|kW)");

  /** Its timeline runs from the board's moment to {@code end}. */
  static CarRow of(BoardCar car, Board board, Instant end) {
    Session session = car.session();
    UnaryOperator<String> shown = text -> UserText.shown(text, 200);
    Function<Instant, String> time = own -> unbroken(Words.near(own, board.at(), board.zone()));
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
            ? car.causes().stream()
                .map(cause -> RiskWords.briefly(cause, car))
                .collect(Collectors.joining(". "))
            : car.outlastsPlan() ? "It stays longer than the plan looks ahead" : "",
        switch (car.state()) {
          case EXPECTED -> "Comes at " + time.apply(session.arrival());
          case CHARGING -> "Charging, " + unbroken(Words.amount(car.powerKw()) + " kW");
          case DISCHARGING -> "Giving back, " + unbroken(Words.amount(-car.powerKw()) + " kW");
          case WAITING -> "Waits until " + time.apply(car.runs().get(0).start());
          case IDLE -> "Resting";
        },
        car.powerKw() != 0,
        car.chargesNow(),
        board.status().alerts().items().stream()
            .filter(
                alert -> alert.kind() == Alert.Kind.CHARGE_NOW && session.id().equals(alert.id()))
            .map(Alert::message)
            .findFirst()
            .orElse(""),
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
        unbroken(Words.runs(car.runs(), WRITTEN_RUNS, board.at(), board.zone())),
        Timeline.of(board.at(), end, session.arrival(), session.departure(), car.runs()));
  }

  /** A text in which no line ends within "Sat 06:00–07:00", "4 Jan" or "11 kW". */
  private static String unbroken(String text) {
    return SPACE_IN_A_TIME_OR_POWER
        .matcher(text)
        .replaceAll(NO_BREAK_SPACE)
        .replace("–", "–" + WORD_JOINER);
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
