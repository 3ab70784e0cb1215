package org.flexhedra.service.stations;

import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.service.live.LiveSites;
import org.jspecify.annotations.Nullable;

/**
 * Takes what one connected charger says. It cuts what is too long, leaves out numbers that no
 * charger could mean, and has the rest stored.
 */
final class OpenConnection implements StationConnection {
  private static final int LONGEST_WORDS = 100;
  private static final int LONGEST_TRANSACTION = 36;
  private static final double MOST = Session.MAX_QUANTITY;
  private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

  private final HeldStation held;
  private final LiveSites sites;
  private final StationTraffic traffic;
  private final Clock clock;
  private final Runnable onClosed;
  private final AtomicBoolean isClosed = new AtomicBoolean();
  // By connector, what a car said before its transaction began.
  private final Map<Integer, CarNeeds> earlyNeeds = new ConcurrentHashMap<>();

  OpenConnection(
      HeldStation held, LiveSites sites, StationTraffic traffic, Clock clock, Runnable onClosed) {
    this.held = held;
    this.sites = sites;
    this.traffic = traffic;
    this.clock = clock;
    this.onClosed = onClosed;
  }

  @Override
  public boolean mayReceive() {
    return traffic.mayReceive(held.registration, clock.millis());
  }

  @Override
  public void log(StationMessage.Direction direction, String action, String text) {
    held.messages.add(clock.millis(), direction, action, text);
  }

  @Override
  public void booted(String vendor, String model, String firmware) {
    held.booted(new Hardware.Make(words(vendor), words(model), words(firmware)));
  }

  @Override
  public void accepts(Abilities abilities) {
    Integer periods = abilities.maxPeriods();
    Abilities sound =
        new Abilities(
            abilities.unit(),
            periods == null || periods < 1 ? null : Math.min(periods, ProfileRequest.MAX_PERIODS),
            abilities.relative());
    held.change(station -> station.with(station.hardware().saying(sound)));
  }

  @Override
  public void ready() {
    if (!isClosed.get()) {
      held.outbox.open();
      held.outbox.sendNext();
    }
  }

  @Override
  public void connectorIs(
      int connector, ConnectorState state, @Nullable String error, Instant time) {
    if (connector != 0 && !isConnector(connector)) {
      failed(noSuchConnector(connector));
      return;
    }
    if (state == ConnectorState.AVAILABLE) {
      earlyNeeds.remove(connector);
    }
    held.change(
        station ->
            keeper(station)
                .connectorIs(connector, state, error == null ? null : words(error), millis(time)));
  }

  @Override
  public void failed(String error) {
    held.change(station -> station.withError(error, clock.millis()));
  }

  @Override
  public boolean mayCharge(String card) {
    boolean isAllowed = sites.mayCharge(held.registration.fleetId(), card);
    if (!isAllowed && !card.isBlank()) {
      String fault =
          "The card "
              + UserText.quote(words(card))
              + " was refused. To let it charge, add it to the policy's tags.";
      if (!held.station().hasJustHad(fault, clock.millis())) {
        failed(fault);
      }
    }
    return isAllowed;
  }

  @Override
  public Started started(
      int connector,
      @Nullable String transaction,
      @Nullable String card,
      @Nullable Double registerKwh,
      Instant time) {
    String ownId = transactionOf(transaction);
    if (!isConnector(connector)) {
      failed(noSuchConnector(connector));
      return new Started(
          Objects.requireNonNullElse(ownId, Integer.toString(Integer.MAX_VALUE)), false);
    }
    String shown = card == null || card.isBlank() ? null : words(card);
    boolean isAllowed =
        card == null ? sites.mayCharge(held.registration.fleetId(), null) : mayCharge(card);
    Double kwh = register(registerKwh);
    CarNeeds needs = earlyNeeds.get(connector);
    Station after =
        held.change(
            station -> {
              Station begun =
                  keeper(station).started(connector, ownId, shown, isAllowed, kwh, millis(time));
              return needs == null
                  ? begun
                  : withNeeds(begun, new StayAddress(connector, null), needs);
            });
    earlyNeeds.remove(connector);
    Stay.Transaction stored =
        keeper(after)
            .startedBy(connector, ownId, shown, kwh, millis(time))
            .orElseThrow()
            .transaction();
    return new Started(stored.id(), stored.isAllowed());
  }

  @Override
  public void read(StayAddress stay, List<Reading> readings) {
    List<Reading> sound =
        readings.stream()
            .map(
                reading ->
                    new Reading(
                        Instant.ofEpochMilli(millis(reading.time())),
                        register(reading.registerKwh()),
                        register(reading.exportedKwh()),
                        CarFields.within(reading.powerKw(), -MOST, MOST).orElse(null),
                        reading.amps(),
                        CarFields.within(reading.soc(), 0, 100).orElse(null)))
            .sorted(Comparator.comparing(Reading::time))
            .toList();
    if (!sound.isEmpty()) {
      held.change(station -> keeper(station).read(addressOf(stay), sound));
    }
  }

  @Override
  public void needs(StayAddress stay, CarNeeds needs) {
    Station after = held.change(station -> withNeeds(station, addressOf(stay), needs));
    Integer connector = stay.connector();
    if (connector != null && isConnector(connector) && after.stays().openAt(connector).isEmpty()) {
      earlyNeeds.put(connector, needs);
    }
  }

  private Station withNeeds(Station station, StayAddress address, CarNeeds needs) {
    return keeper(station)
        .present(address)
        .map(
            stay ->
                station.with(
                    CarFields.withNeeds(station, stay, needs, held.volts(), clock.instant())))
        .orElse(station);
  }

  @Override
  public void stopped(StayAddress stay, @Nullable Double registerKwh, Instant time) {
    held.change(
        station -> keeper(station).stopped(addressOf(stay), register(registerKwh), millis(time)));
  }

  @Override
  public void closed() {
    if (!isClosed.getAndSet(true)) {
      held.outbox.close();
      onClosed.run();
    }
  }

  private StayKeeper keeper(Station station) {
    return new StayKeeper(station, clock.millis());
  }

  private static boolean isConnector(int number) {
    return number >= 1 && number <= StationSettings.MOST_CONNECTORS;
  }

  private static String noSuchConnector(int number) {
    return "A message about connector "
        + number
        + " was left out. Connectors are numbered from 1 to "
        + StationSettings.MOST_CONNECTORS
        + ".";
  }

  private static String words(String text) {
    return UserText.shown(text, LONGEST_WORDS);
  }

  private static StayAddress addressOf(StayAddress given) {
    return new StayAddress(given.connector(), transactionOf(given.transaction()));
  }

  private static @Nullable String transactionOf(@Nullable String id) {
    return id == null || id.isEmpty()
        ? null
        : id.substring(0, Math.min(id.length(), LONGEST_TRANSACTION));
  }

  private static @Nullable Double register(@Nullable Double kwh) {
    return CarFields.within(kwh, 0, MOST).orElse(null);
  }

  private static long millis(Instant time) {
    return (time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.isAfter(LATEST) ? LATEST : time)
        .toEpochMilli();
  }
}
