package org.flexhedra.web.pages.chargers;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;
import org.flexhedra.service.stations.DriverView;
import org.flexhedra.web.pages.Words;

/**
 * What a driver is told of the car. It is called ready only with an energy that somebody stated,
 * and at a time that the plan gives.
 *
 * @param tone {@code good}, {@code bad} or empty, as a notice's class
 */
public record DriverOutlook(String headline, String detail, String tone) {
  private static final double NOTICEABLE_KWH = 0.1;

  static DriverOutlook of(DriverView.Car car, ZoneId zone, Instant now) {
    String needed = Words.amount(car.neededKwh()) + " kWh";
    String leaves = Words.near(car.departure(), now, zone);
    String sayHowMuch = "That energy is only a guess. Say below how much you need.";
    return switch (car.outlook()) {
      case PLANNING ->
          new DriverOutlook("Your charging is being planned", "This takes a moment.", "");
      case UNKNOWN ->
          new DriverOutlook(
              "No time can be given",
              car.guessesEnergy() || car.guessesDeparture()
                  ? "Say below when you leave and how much you need."
                  : "The plan cannot count on this charger at present. Check that your car is"
                      + " charging.",
              "");
      case SHORT ->
          new DriverOutlook(
              "About "
                  + Words.amount(Math.max(car.shortKwh(), NOTICEABLE_KWH))
                  + " kWh will be missing",
              "Your car cannot get "
                  + needed
                  + " by "
                  + leaves
                  + ". If you can stay longer, say so below.",
              "bad");
      case READY ->
          car.chargedKwh() < car.neededKwh() - NOTICEABLE_KWH
              ? new DriverOutlook(
                  "Your car takes no more",
                  "It may be full, or its own settings may have stopped it.",
                  "")
              : car.guessesEnergy()
                  ? new DriverOutlook(needed + " have been charged", sayHowMuch, "")
                  : new DriverOutlook(
                      "Your car is ready", "It has the " + needed + " that it needs.", "good");
      case READY_BY_DEPARTURE ->
          new DriverOutlook(
              "There is time for " + needed + " by " + leaves,
              car.guessesEnergy()
                  ? sayHowMuch
                  : "The plan does not reach that far yet. It will give a time when it does.",
              "");
      case READY_AT -> {
        // To the next whole minute, as the car is not ready before.
        String at = Words.near(Objects.requireNonNull(car.readyAt()).plusSeconds(59), now, zone);
        yield car.guessesEnergy()
            ? new DriverOutlook(needed + " are planned by " + at, sayHowMuch, "")
            : new DriverOutlook(
                "Ready by " + at,
                car.guessesDeparture()
                    ? "That time can move, as nobody has said when you leave. Say so below."
                    : "That is the present plan. It can change as other cars come and go.",
                "good");
      }
    };
  }
}
