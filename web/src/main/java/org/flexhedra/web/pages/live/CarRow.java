package org.flexhedra.web.pages.live;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.PowerReading;
import org.flexhedra.web.pages.Timeline;
import org.flexhedra.web.pages.Words;

/**
 * A car or a battery in a live page's table.
 *
 * @param token its id, as {@link IdTokens} writes it
 * @param lines the lines that it loads, or an empty text if it is under no limit in amperes
 * @param readiness whether it will have its energy in time
 * @param isKnown whether its readiness rests neither on a guess nor on room that has yet to come
 *     free
 * @param charger how its charger stands, or an empty text if all is well
 * @param measured the power that its charger last reported, or an empty text
 * @param answer why asking it to charge now did not start it, or an empty text
 */
public record CarRow(
    String token,
    String id,
    String place,
    String lines,
    int priority,
    boolean isAtRisk,
    boolean isKnown,
    String readiness,
    String why,
    String state,
    String charger,
    boolean isChargerFaulty,
    String measured,
    boolean isActive,
    boolean chargesNow,
    String answer,
    double filled,
    String energy,
    boolean guessesEnergy,
    String departure,
    boolean guessesDeparture,
    String schedule,
    Timeline timeline) {
  private static final int WRITTEN_RUNS = 2;
  // An older reading is shown with its time.
  private static final Duration FRESH_READING = Duration.ofMinutes(1);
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
        IdTokens.of(session.id()),
        shown.apply(session.id()),
        shown.apply(ListedSession.of(session).place()),
        car.lines(),
        session.priority(),
        car.isAtRisk(),
        !car.isReadinessUnknown() && !car.isHeldBack(),
        readinessOf(car, time),
        whyOf(car),
        stateOf(car, time),
        chargerOf(car.charger()),
        car.charger().isBooked,
        measuredOf(car, board.at(), time),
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
        car.guessesEnergy(),
        time.apply(session.departure())
            + (session.departure().isAfter(board.at())
                ? ""
                : car.guessesDeparture() ? ", still here" : ", overdue"),
        car.guessesDeparture(),
        (car.charger().isBooked && !car.runs().isEmpty() ? "Last sent: " : "")
            + unbroken(Words.runs(car.runs(), WRITTEN_RUNS, board.at(), board.zone())),
        Timeline.of(board.at(), end, session.arrival(), session.departure(), car.runs()));
  }

  private static String readinessOf(BoardCar car, Function<Instant, String> time) {
    if (car.isAtRisk()) {
      return Words.amount(car.shortKwh()) + " kWh short";
    }
    if (car.isReadinessUnknown()) {
      return "Not known";
    }
    if (car.charger() == ChargerState.Condition.FULL) {
      return "Ready";
    }
    if (car.outlastsPlan() && car.takenKwh() < car.session().minEnergyKwh()) {
      return "Has time";
    }
    Instant doneAt = car.doneAt();
    return doneAt == null ? "Ready" : "Ready by " + time.apply(doneAt);
  }

  private static String whyOf(BoardCar car) {
    if (car.isAtRisk()) {
      return car.causes().stream()
          .map(cause -> RiskWords.briefly(cause, car))
          .distinct()
          .collect(Collectors.joining(". "));
    }
    if (car.isReadinessUnknown()) {
      return "Nobody has said " + (car.guessesEnergy() ? "what it needs" : "when it leaves");
    }
    if (car.isHeldBack()) {
      return "If room comes free for " + Words.amount(car.heldBackKwh()) + " kWh, as planned";
    }
    return car.outlastsPlan() ? "It stays longer than the plan looks ahead" : "";
  }

  /** What a faulty charger was sent says nothing of what it does. */
  private static String stateOf(BoardCar car, Function<Instant, String> time) {
    if (car.charger().isBooked && car.state() != BoardCar.State.EXPECTED) {
      return "May draw " + power(car.bookedKw());
    }
    return switch (car.state()) {
      case EXPECTED -> "Comes at " + time.apply(car.session().arrival());
      case CHARGING -> "Charging, " + power(car.powerKw());
      case DISCHARGING -> "Giving back, " + power(-car.powerKw());
      case HELD_BACK -> "Waits for room";
      case WAITING -> "Waits until " + time.apply(car.runs().get(0).start());
      case IDLE -> "Resting";
    };
  }

  private static String chargerOf(ChargerState.Condition condition) {
    return switch (condition) {
      case OK -> "";
      case WAITING -> "Waiting for confirmation";
      case SLOW -> "Slow car";
      case FULL -> "Full";
      case SILENT -> "Charger silent";
      case OFFLINE -> "Charger offline";
      case REFUSING -> "Charger refusing";
      case OVERDRAWING -> "Overdrawing";
    };
  }

  private static String measuredOf(BoardCar car, Instant now, Function<Instant, String> time) {
    PowerReading reading = car.reading();
    return reading == null
        ? ""
        : "Measured "
            + power(reading.kw())
            + (reading.at().isAfter(now.minus(FRESH_READING))
                ? ""
                : " at " + time.apply(reading.at()));
  }

  private static String power(double kw) {
    return unbroken(Words.amount(kw) + " kW");
  }

  /** A text in which no line ends within "Sat 06:00–07:00", "4 Jan" or "11 kW". */
  private static String unbroken(String text) {
    return SPACE_IN_A_TIME_OR_POWER
        .matcher(text)
        .replaceAll(NO_BREAK_SPACE)
        .replace("–", "–" + WORD_JOINER);
  }
}
