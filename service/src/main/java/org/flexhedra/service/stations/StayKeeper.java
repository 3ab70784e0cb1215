package org.flexhedra.service.stations;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.jspecify.annotations.Nullable;

/**
 * Works out what one message of a charger does to its station's stays. It finds the stay that a
 * message means though its transaction id is wrong or missing, knows a repeat, and ends a stay
 * whose stop never came. It stores nothing.
 */
final class StayKeeper {
  // A charger sends the messages that it queued while it was cut off within this time of
  // connecting.
  private static final long CATCHING_UP = 30_000;
  // An older start comes from a clock that was never set.
  private static final long OLDEST_START = Duration.ofDays(7).toMillis();

  // A reading this soon after a stay has ended is still about that stay.
  private static final long AFTERMATH = 20_000;

  private final long now;
  private Station station;

  StayKeeper(Station station, long now) {
    this.station = station;
    this.now = now;
  }

  private boolean givesOwnIds() {
    return station.hardware().version() != OcppVersion.V1_6;
  }

  /** Learns of the charger's clock from a message's time, and returns the true time. */
  private long heard(long stated) {
    station = station.with(station.hardware().with(station.hardware().clock().after(stated, now)));
    return trueTime(stated);
  }

  private long trueTime(long stated) {
    return station.hardware().clock().trueTime(stated, now);
  }

  Station connectorIs(int number, ConnectorState state, @Nullable String error, long stated) {
    // A state need not be dated, and then has the time at which it came. That says nothing of the
    // clock.
    long at = ChargerClock.looksRight(stated, now) ? now : heard(stated);
    if (error != null || state == ConnectorState.FAULTED) {
      station =
          station.withError(
              (number == 0 ? "The charger" : "Connector " + number)
                  + " reports "
                  + (error == null ? "a fault." : "a fault: " + error),
              now);
    }
    Optional<Stay> open = station.stays().openAt(number);
    if (number == 0
        || (state == ConnectorState.AVAILABLE
            && open.filter(stay -> stated < stay.start().statedAt() && at < stay.start().at())
                .isPresent())) {
      return station;
    }
    station = station.withConnectors(number);
    station = station.with(station.connector(number).orElseThrow().in(state, error));
    return state == ConnectorState.AVAILABLE && open.isPresent()
        ? station.with(open.get().ended(stated, at))
        : station;
  }

  /** The stay that a start has already begun, if the start is a repeat. */
  Optional<Stay> startedBy(
      int connector,
      @Nullable String transaction,
      @Nullable String card,
      @Nullable Double registerKwh,
      long stated) {
    if (transaction != null) {
      // Some chargers give every transaction the same id.
      return station
          .stays()
          .at(connector)
          .filter(
              stay ->
                  stay.transaction().id().equals(transaction)
                      && (stay.end() == null || stated <= stay.end().statedAt()))
          .findFirst();
    }
    return station
        .stays()
        .at(connector)
        .filter(
            stay ->
                Objects.equals(stay.transaction().card(), card)
                    && Objects.equals(stay.start().registerKwh(), registerKwh))
        .filter(
            stay ->
                stay.start().statedAt() == stated || (stay.isOpen() && stay.meter().readAt() == 0))
        .findFirst();
  }

  Station started(
      int connector,
      @Nullable String transaction,
      @Nullable String card,
      boolean isAllowed,
      @Nullable Double registerKwh,
      long stated) {
    Stay known = startedBy(connector, transaction, card, registerKwh, stated).orElse(null);
    if (known != null) {
      Stay.Transaction old = known.transaction();
      boolean bringsCard =
          card != null && known.isOpen() && (old.card() == null || (!old.isAllowed() && isAllowed));
      return bringsCard
          ? station.with(
              known.with(
                  new Stay.Transaction(
                      old.id(), old.isNamed(), card, old.isAllowed() || isAllowed)))
          : station;
    }
    long at = heard(stated);
    Station.Contact contact = station.contact();
    boolean mayBeQueued = contact == null || now - contact.since() <= CATCHING_UP;
    int number = station.stays().nextNumber();
    begin(
        number,
        connector,
        new Stay.Transaction(
            Objects.requireNonNullElse(transaction, Integer.toString(number)),
            true,
            card,
            isAllowed),
        new Stay.Start(stated, mayBeQueued && now - at < OLDEST_START ? at : now, registerKwh));
    return station;
  }

  private Stay begin(int number, int connector, Stay.Transaction transaction, Stay.Start start) {
    Stay stay =
        new Stay(number, connector, transaction, start, null, StayMeter.from(start, now), Map.of());
    station = station.withConnectors(connector).with(station.stays().starting(stay));
    return stay;
  }

  /** Takes up readings that are in the order of their times. */
  Station read(StayAddress address, List<Reading> readings) {
    Reading latest = readings.get(readings.size() - 1);
    long stated = latest.time().toEpochMilli();
    long at = heard(stated);
    Stay stay =
        named(address)
            .map(own -> resumed(own, latest, at).orElse(own))
            .or(() -> atConnector(address, stated))
            .or(() -> adopted(address, latest, at))
            .orElse(null);
    if (stay == null) {
      return station;
    }
    StayMeter meter = stay.meter();
    for (Reading reading : readings) {
      meter =
          meter.after(
              reading,
              trueTime(reading.time().toEpochMilli()),
              now,
              station.settings().maxPowerKw());
    }
    Stay.Transaction own = stay.transaction();
    boolean isCalledOtherwise =
        address.transaction() != null && !own.id().equals(address.transaction());
    return station.with(
        stay.with(meter)
            .with(
                isCalledOtherwise
                    ? new Stay.Transaction(own.id(), false, own.card(), own.isAllowed())
                    : own));
  }

  private Optional<Stay> named(StayAddress address) {
    Integer connector = address.connector();
    return (connector == null || connector == 0
            ? station.stays().all().stream()
            : station.stays().at(connector))
        .filter(stay -> stay.transaction().id().equals(address.transaction()))
        .findFirst();
  }

  /**
   * The stay that a message's connector had at its time. In OCPP 2, an id that is not known means
   * another transaction.
   */
  private Optional<Stay> atConnector(StayAddress address, long stated) {
    if (givesOwnIds() && address.transaction() != null) {
      return Optional.empty();
    }
    Integer connector =
        address.connector() == null && station.connectors().size() == 1
            ? Integer.valueOf(1)
            : address.connector();
    List<Stay> stays = connector == null ? List.of() : station.stays().at(connector).toList();
    return stays.stream()
        .filter(
            stay ->
                stay.end() != null
                    && stated >= stay.start().statedAt()
                    && stated <= stay.end().statedAt())
        .findFirst()
        .or(() -> stays.stream().filter(Stay::isOpen).findFirst());
  }

  /**
   * Begins a stay whose start was never heard, as when a car was charging before its charger was
   * registered. It counts whatever its card, as its power must be.
   */
  private Optional<Stay> adopted(StayAddress address, Reading reading, long at) {
    Integer connector = address.connector();
    if (connector == null || connector < 1 || connector > StationSettings.MOST_CONNECTORS) {
      return Optional.empty();
    }
    String id = address.transaction();
    boolean isNamed = id != null && (givesOwnIds() || id.matches("[1-9]\\d{0,8}"));
    boolean isVacant = isIn(connector, ConnectorState.AVAILABLE, ConnectorState.FINISHING);
    String ownId = id != null && isNamed ? id : Integer.toString(station.stays().nextNumber());
    return draws(reading) || (isNamed && !isVacant)
        ? begunUnheard(connector, new Stay.Transaction(ownId, isNamed, null, true), reading, at)
        : Optional.empty();
  }

  /**
   * Begins a stay for a transaction that goes on though it seemed to have ended, as when a charger
   * has wrongly called its connector available.
   */
  private Optional<Stay> resumed(Stay ended, Reading reading, long at) {
    boolean goesOn =
        draws(reading)
            || isIn(
                ended.connector(),
                ConnectorState.CHARGING,
                ConnectorState.PAUSED_BY_CHARGER,
                ConnectorState.PAUSED_BY_CAR);
    return goesOn
        ? begunUnheard(ended.connector(), ended.transaction(), reading, at)
        : Optional.empty();
  }

  /**
   * Only a reading that is new, and cannot be the last stay's last, begins a stay at a connector
   * that has none.
   */
  private Optional<Stay> begunUnheard(
      int connector, Stay.Transaction transaction, Reading reading, long at) {
    boolean isFree =
        station
            .stays()
            .at(connector)
            .allMatch(stay -> stay.end() != null && at - stay.end().at() > AFTERMATH);
    return isFree && StayMeter.isCurrent(at, now)
        ? Optional.of(
            begin(
                station.stays().nextNumber(),
                connector,
                transaction,
                new Stay.Start(reading.time().toEpochMilli(), now, null)))
        : Optional.empty();
  }

  private static boolean draws(Reading reading) {
    return Math.abs(Objects.requireNonNullElse(reading.powerKw(), 0.0)) >= Uptake.IDLE_KW;
  }

  private boolean isIn(int connector, ConnectorState... states) {
    return station
        .connector(connector)
        .map(Connector::state)
        .filter(List.of(states)::contains)
        .isPresent();
  }

  /** The open stay that a message with no time is about. */
  Optional<Stay> present(StayAddress address) {
    return named(address).or(() -> atConnector(address, Long.MAX_VALUE)).filter(Stay::isOpen);
  }

  Station stopped(StayAddress address, @Nullable Double registerKwh, long stated) {
    long at = heard(stated);
    Stay stay =
        named(address)
            .or(
                () ->
                    address.connector() == null
                        ? likeliest(address, registerKwh, stated)
                        : atConnector(address, stated))
            .orElse(null);
    if (stay == null) {
      return station;
    }
    Reading last =
        new Reading(Instant.ofEpochMilli(stated), registerKwh, null, null, List.of(), null);
    return station.with(
        stay.with(stay.meter().after(last, at, now, station.settings().maxPowerKw()))
            .ended(stated, at));
  }

  /**
   * The stay of a stop that names neither a connector nor a known transaction. If that is in doubt,
   * the connector's next state ends the right stay.
   */
  private Optional<Stay> likeliest(StayAddress address, @Nullable Double registerKwh, long stated) {
    boolean isRepeat =
        station.stays().all().stream()
            .anyMatch(stay -> stay.end() != null && stay.end().statedAt() == stated);
    boolean hasNoId = address.transaction() == null || address.transaction().matches("0|-\\d+");
    List<Stay> open =
        station
            .stays()
            .open()
            .filter(
                stay ->
                    !isRepeat
                        && (hasNoId || !stay.transaction().isNamed())
                        && stay.start().statedAt() <= stated)
            .toList();
    List<Stay> fitting =
        open.stream()
            .filter(
                stay -> {
                  Register.Value last = stay.meter().imported().last();
                  return station.connectors().size() == 1
                      || registerKwh == null
                      || last == null
                      || new Register.Value(registerKwh, stated, now)
                          .follows(last, station.settings().maxPowerKw());
                })
            .toList();
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }
}
