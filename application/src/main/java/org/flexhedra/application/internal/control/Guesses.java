package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.StayGuess;

/**
 * Lets a car be planned when nobody has said when it leaves or how much energy it needs, by
 * guessing those from the site's defaults and past sessions. A car that stays longer or takes more
 * than was guessed goes on charging, at the lowest priority.
 */
final class Guesses {
  // A car that never says that it is full is given no more than a large battery holds.
  private static final double MOST_BEYOND_KWH = 150;

  private Guesses() {}

  /**
   * Makes the guesses of the cars that this round's events have changed. A guess is made once, and
   * is stored with its car.
   */
  static void makeAll(Site site, Policy policy, Supplier<History> history) {
    StayGuess defaults = policy.loop.defaults();
    for (String id :
        defaults.equals(StayGuess.NONE)
            ? List.<String>of()
            : List.copyOf(site.carsBefore.keySet())) {
      LiveCar car = site.car(id);
      CarFacts facts = car.facts();
      Map<String, String> fields = facts.texts();
      boolean lacksStay = defaults.staySeconds() > 0 && facts.departureSecond() == CarFacts.NEVER;
      boolean lacksEnergy =
          !Double.isNaN(defaults.energyKwh())
              && !fields.containsKey(EventField.GUESSED_ENERGY)
              && policy.sessions.lacksEnergy(fields);
      if (facts.arrivalTime() > 0
          && facts.hasArrived()
          && facts.goneAt() == 0
          && (lacksStay || lacksEnergy)) {
        StayGuess guess =
            defaults.refinedBy(
                history.get(), Optional.ofNullable(fields.get(Detail.DRIVER.column())));
        facts =
            lacksStay
                ? facts.withDerived(
                    EventField.GUESSED_DEPARTURE,
                    Instant.ofEpochSecond(facts.arrivalTime() / 1000 + guess.staySeconds()))
                : facts;
        site.putChanged(
            car.with(
                lacksEnergy
                    ? facts.withDerived(EventField.GUESSED_ENERGY, guess.energyKwh())
                    : facts));
      }
    }
  }

  /**
   * The energy to plan for a car that has kept some. Once it has had its guess and is not full,
   * that is an hour's charging more, again and again.
   */
  static double energyKwh(CarFacts facts, Session session, double keptKwh) {
    double beyondKwh = keptKwh + Schedule.NEAR_KWH - session.energyKwh();
    return !facts.guessesEnergy() || beyondKwh < 0
        ? session.energyKwh()
        : session.energyKwh()
            + Math.min(
                MOST_BEYOND_KWH,
                session.maxPowerKw() * (Math.floor(beyondKwh / session.maxPowerKw()) + 1));
  }

  /**
   * Whether a car has outlasted a guess of its departure or of its energy. It then goes on at the
   * lowest priority.
   */
  static boolean isBeyond(LiveCar car, Session session, long second) {
    return (car.facts().guessesDeparture() && session.departure().getEpochSecond() <= second)
        || (car.facts().guessesEnergy()
            && car.usage().keptKwh(second, 1) + Schedule.NEAR_KWH >= session.energyKwh());
  }

  /** A finished stay for the history, which must not learn from its own guesses. */
  static Session withoutGuesses(Session left, LiveCar car) {
    Session.Builder stay = left.toBuilder();
    if (car.facts().guessesDeparture()) {
      stay.detail(Detail.STATED_DEPARTURE, null);
    }
    if (car.facts().guessesEnergy()) {
      double keptKwh = Math.max(0, car.usage().keptKwh(left.departure().getEpochSecond(), 1));
      boolean isMeasured =
          car.charger().seemsFull()
              || car.facts()
                  .ofThisStay(EventField.CHARGED)
                  .or(() -> car.facts().ofThisStay(EventField.POWER))
                  .isPresent();
      double kwh = isMeasured ? keptKwh : Math.min(keptKwh, left.energyKwh());
      stay.energyKwh(kwh).minEnergyKwh(kwh);
    }
    return stay.build();
  }
}
