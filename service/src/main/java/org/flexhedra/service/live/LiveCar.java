package org.flexhedra.service.live;

import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.live.Schedule;
import org.flexhedra.domain.internal.live.Usage;
import org.flexhedra.formats.internal.live.CarsJson;
import org.flexhedra.formats.internal.live.Policy;
import org.jspecify.annotations.Nullable;

/**
 * A car or a battery of a live fleet. One that has gone is kept for a while, so that late events
 * are known as such. It is stored under these names.
 *
 * @param schedule none before its first plan, and after it has gone
 * @param profileId its id at its station, which never changes; 0 before its first plan
 * @param isFiled whether its stay has been handed to the history
 */
public record LiveCar(
    String id,
    CarFacts facts,
    Usage usage,
    @Nullable Schedule schedule,
    int profileId,
    boolean isFiled) {
  public static LiveCar unknown(String id) {
    return new LiveCar(id, CarFacts.NONE, Usage.EMPTY, null, 0, false);
  }

  LiveCar with(CarFacts other) {
    return new LiveCar(id, other, usage, schedule, profileId, false);
  }

  LiveCar with(Usage other) {
    return new LiveCar(id, facts, other, schedule, profileId, isFiled);
  }

  LiveCar with(@Nullable Schedule other) {
    return new LiveCar(id, facts, usage, other, profileId, isFiled);
  }

  LiveCar withProfileId(int other) {
    return new LiveCar(id, facts, usage, schedule, other, isFiled);
  }

  LiveCar filed() {
    return new LiveCar(id, facts, usage, schedule, profileId, true);
  }

  /**
   * Its session under a policy, unless it has not arrived or lacks something that the policy does
   * not give.
   */
  Optional<Session> session(Policy policy) {
    try {
      return facts.hasArrived()
          ? Optional.of(policy.sessions.session(id, facts.texts(), ""))
          : Optional.empty();
    } catch (InvalidInputException incomplete) {
      return Optional.empty();
    }
  }

  /** How it is shown, if it has a schedule. */
  Optional<CarsJson.Car> shown(Policy policy) {
    Schedule own = schedule;
    return own == null
        ? Optional.empty()
        : policy
            .battery(id)
            .map(battery -> battery.between(own.since(), own.until()))
            .or(() -> session(policy))
            .map(session -> new CarsJson.Car(session, own, profileId));
  }
}
