package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * All that the controller remembers of one car or battery of a live site: what events said of it,
 * what it has drawn, its schedule and its charger's state. A car that has gone is kept for a while,
 * so that late events about it are recognised. It is stored as JSON, so its fields must keep their
 * names.
 *
 * @param schedule none before its first plan, and after it has gone
 * @param profileId its id at its station, which never changes; 0 before its first plan
 * @param isFiled whether its stay has been handed to the history
 * @param clearings the default profiles that it has lately ceased to need, in this stay or in
 *     earlier ones
 */
public record LiveCar(
    String id,
    CarFacts facts,
    CarUsage usage,
    @Nullable Schedule schedule,
    int profileId,
    boolean isFiled,
    List<Clearing> clearings,
    ChargerState charger) {
  /** A car that an earlier release stored has no list of clearings, and no state of its charger. */
  public LiveCar {
    clearings = List.copyOf(Objects.requireNonNullElse(clearings, List.of()));
    charger = Objects.requireNonNullElse(charger, ChargerState.USUAL);
  }

  /** A car with no profiles to clear, whose charger does as it is told. */
  public LiveCar(
      String id,
      CarFacts facts,
      CarUsage usage,
      @Nullable Schedule schedule,
      int profileId,
      boolean isFiled) {
    this(id, facts, usage, schedule, profileId, isFiled, List.of(), ChargerState.USUAL);
  }

  public static LiveCar unknown(String id) {
    return new LiveCar(id, CarFacts.NONE, CarUsage.EMPTY, null, 0, false);
  }

  public LiveCar with(CarFacts other) {
    return new LiveCar(id, other, usage, schedule, profileId, false, clearings, charger);
  }

  LiveCar with(CarUsage other) {
    return new LiveCar(id, facts, other, schedule, profileId, isFiled, clearings, charger);
  }

  LiveCar with(ChargerState other) {
    return new LiveCar(id, facts, usage, schedule, profileId, isFiled, clearings, other);
  }

  LiveCar with(@Nullable Schedule other) {
    return new LiveCar(id, facts, usage, other, profileId, isFiled, clearings, charger);
  }

  LiveCar withProfileId(int other) {
    return new LiveCar(id, facts, usage, schedule, other, isFiled, clearings, charger);
  }

  LiveCar withClearings(List<Clearing> other) {
    return new LiveCar(id, facts, usage, schedule, profileId, isFiled, other, charger);
  }

  LiveCar filed() {
    return new LiveCar(id, facts, usage, schedule, profileId, true, clearings, charger);
  }

  /**
   * The car's session. It is empty if the car has not arrived, or lacks a field for which the
   * policy has no default.
   */
  public Optional<Session> session(Policy policy) {
    try {
      return facts.hasArrived()
          ? Optional.of(policy.sessions.session(id, facts.texts(), ""))
          : Optional.empty();
    } catch (InvalidInputException incomplete) {
      return Optional.empty();
    }
  }

  /**
   * The kWh that the car will lack at its departure, or at {@code second} if that is later. A car
   * that is full lacks nothing, and neither does one whose needs are only guessed.
   */
  public double shortKwh(Session session, long second) {
    double laterKwh =
        schedule == null ? 0 : schedule.laterKwh() + schedule.heldBackKwh(second, Long.MAX_VALUE);
    return charger.seemsFull() || facts.guessesDeparture() || facts.guessesEnergy()
        ? 0
        : usage.shortKwh(session, second, laterKwh);
  }

  /** The car with its schedule, if it has a schedule. */
  public Optional<ScheduledCar> shown(Policy policy) {
    Schedule own = schedule;
    return own == null
        ? Optional.empty()
        : policy
            .battery(id)
            .map(battery -> battery.between(own.since(), own.until()))
            .or(() -> session(policy))
            .map(session -> new ScheduledCar(session, own, profileId));
  }
}
