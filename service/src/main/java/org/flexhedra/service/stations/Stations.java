package org.flexhedra.service.stations;

import java.time.Clock;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.SiteStation;
import org.flexhedra.application.internal.control.StatedFallbacks;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.live.LiveSite;
import org.flexhedra.service.live.LiveSites;
import org.jspecify.annotations.Nullable;

/**
 * Registers, shows and removes the chargers that connect to a tenant's fleets, for the API and the
 * web pages.
 */
public final class Stations {
  /** One request registers at most this many. */
  public static final int MOST_AT_ONCE = 1000;

  // OCPP 2 allows no more.
  private static final int LONGEST_ID = 48;

  private final Fleets fleets;
  private final StationStore store;
  private final StationChanges changes;
  private final LiveSites sites;
  private final TenantStore tenants;
  private final Transactions transactions;
  private final Clock clock;

  public Stations(
      Fleets fleets,
      StationStore store,
      StationChanges changes,
      LiveSites sites,
      TenantStore tenants,
      Transactions transactions,
      Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.changes = changes;
    this.sites = sites;
    this.tenants = tenants;
    this.transactions = transactions;
    this.clock = clock;
  }

  /**
   * A station as a request has left it.
   *
   * @param password only if the request made it. It cannot be shown again
   */
  public record Registered(Station station, @Nullable String password) {}

  /**
   * One station of a request.
   *
   * @param place goes before a field's name in a refusal
   */
  public record Entry(String id, StationSettings settings, String place) {}

  /** Registers a charger, or replaces the settings of one that is registered. */
  public Registered put(Tenant tenant, String fleet, String id, StationSettings settings) {
    return putAll(tenant, fleet, List.of(new Entry(id, settings, ""))).get(0);
  }

  /** The same for many. If one is refused, none is changed. */
  public List<Registered> putAll(Tenant tenant, String fleet, List<Entry> entries) {
    return register(tenant, fleet, entries, true);
  }

  /** Registers chargers, all or none, and refuses an id that the fleet has already. */
  public List<Registered> addAll(Tenant tenant, String fleet, List<Entry> entries) {
    return register(tenant, fleet, entries, false);
  }

  private List<Registered> register(
      Tenant tenant, String fleet, List<Entry> entries, boolean mayReplace) {
    UUID fleetId = fleets.find(tenant, fleet).id();
    Optional<LiveSite> site = sites.find(fleetId);
    check(entries, site);
    return transactions.atomically(
        () -> {
          // While the tenant is held, no other request adds a station between their count and
          // these.
          Tenant held =
              tenants.change(tenant.id(), same -> same).orElseThrow(() -> Ids.notFound("fleet"));
          List<Optional<Station>> known =
              entries.stream()
                  .map(
                      entry ->
                          store.find(fleetId, entry.id).flatMap(found -> store.lock(found.key())))
                  .toList();
          for (int index = 0; !mayReplace && index < entries.size(); index++) {
            if (known.get(index).isPresent()) {
              throw wrongId(
                  entries.get(index), "is registered already. Give each station its own.");
            }
          }
          requireRoom(held, known.stream().filter(Optional::isEmpty).count());
          site.ifPresent(
              live -> requireRoomForFallbacks(live.policy(), tenant, fleetId, entries, known));
          List<Registered> all = new ArrayList<>();
          for (int index = 0; index < entries.size(); index++) {
            Entry entry = entries.get(index);
            all.add(
                known
                    .get(index)
                    .map(
                        old ->
                            new Registered(
                                changes.save(
                                    site,
                                    old,
                                    old.edited(old.registration().passwordHash(), entry.settings),
                                    Map.of()),
                                null))
                    .orElseGet(() -> add(tenant, fleetId, entry)));
          }
          sites.stationsChanged(fleetId);
          return all;
        });
  }

  private static void check(List<Entry> entries, Optional<LiveSite> site) {
    if (entries.size() > MOST_AT_ONCE) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "These are "
              + Numbers.count(entries.size())
              + " stations. Register at most "
              + Numbers.count(MOST_AT_ONCE)
              + " at once.");
    }
    Set<String> ids = new HashSet<>();
    for (Entry entry : entries) {
      if (!isId(entry.id)) {
        throw wrongId(
            entry,
            "cannot be a station's id. Give 1 to "
                + LONGEST_ID
                + " printable characters, with no colon or slash, and no space at either end.");
      }
      if (!ids.add(entry.id)) {
        throw wrongId(entry, "is there twice. Give each station its own.");
      }
      site.ifPresent(live -> live.policy().circuitOfStation(entry.settings.circuit(), entry.place));
    }
  }

  private static InvalidInputException wrongId(Entry entry, String fault) {
    return new InvalidInputException(
        entry.place + new Part.Place("id") + ": " + UserText.quote(entry.id) + " " + fault);
  }

  /**
   * An id is the user name of HTTP Basic, which ends at a colon, and the last part of an address.
   */
  static boolean isId(String id) {
    return !id.isEmpty()
        && id.length() <= LONGEST_ID
        && id.equals(id.strip())
        && !id.matches("\\.\\.?")
        && id.codePoints()
            .noneMatch(
                letter ->
                    Character.isISOControl(letter)
                        || Character.getType(letter) == Character.SURROGATE
                        || ":/\\".indexOf(letter) >= 0);
  }

  private void requireRoom(Tenant tenant, long more) {
    if (more > 0 && store.count(tenant.id()) + more > tenant.limits().maxStations()) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "This tenant's max_stations is "
              + Numbers.count(tenant.limits().maxStations())
              + ". Remove some stations, or ask the admin for more.");
    }
  }

  private void requireRoomForFallbacks(
      Policy policy,
      Tenant tenant,
      UUID fleetId,
      List<Entry> entries,
      List<Optional<Station>> known) {
    if (entries.stream().allMatch(entry -> entry.settings.fallbackKw() == 0)) {
      return;
    }
    Map<String, SiteStation> byId = new HashMap<>();
    sites.stations(fleetId).forEach(station -> byId.put(station.id(), station));
    StatedFallbacks before = policy.withStations(List.copyOf(byId.values())).fallbacks;
    for (int index = 0; index < entries.size(); index++) {
      Entry entry = entries.get(index);
      byId.put(
          entry.id,
          known
              .get(index)
              .map(old -> old.edited("", entry.settings))
              .orElseGet(() -> fresh(tenant, fleetId, entry, ""))
              .forPlans());
    }
    policy.withStations(List.copyOf(byId.values())).fallbacks.requireRoomForMoreThan(before);
  }

  private static Station fresh(Tenant tenant, UUID fleetId, Entry entry, String passwordHash) {
    return Station.registered(
        new Station.Registration(UUID.randomUUID(), tenant.id(), fleetId, entry.id, passwordHash),
        entry.settings);
  }

  private Registered add(Tenant tenant, UUID fleetId, Entry entry) {
    String password = Passwords.random();
    Station station = fresh(tenant, fleetId, entry, Secrets.hash(password));
    store.add(station);
    return new Registered(station, password);
  }

  public Station find(Tenant tenant, String fleet, String id) {
    UUID fleetId = fleets.find(tenant, fleet).id();
    return Optional.of(id)
        .filter(Stations::isId)
        .flatMap(own -> store.find(fleetId, own))
        .orElseThrow(Stations::notFound);
  }

  private static InvalidInputException notFound() {
    return Ids.notFound("station");
  }

  /** A fleet's stations, in the order of their ids. */
  public List<Station> list(Tenant tenant, String fleet, ListPage slice) {
    return store.list(fleets.find(tenant, fleet).id(), slice);
  }

  /** A station's recent messages, the newest first. The last few seconds' may be missing. */
  public List<StationMessage> messages(Tenant tenant, String fleet, String id) {
    return store.messages(find(tenant, fleet, id).key());
  }

  /** What keeps a station from being managed as an operator would expect. */
  public enum Caution {
    NOT_LIVE,
    NO_HARD_LIMIT,
    NO_LIMIT_IN_AMPERES,
    ONE_PERIOD,
    MORE_PHASES,
    FALLBACK_WITHHELD;

    private String inWords() {
      return switch (this) {
        case NOT_LIVE ->
            "The fleet is not live, so a new car gets only the station's fallback_kw. Set the"
                + " fleet's policy.";
        case NO_HARD_LIMIT ->
            "The fleet's limits hold only on each step's mean. To protect a fuse, set hard_limit in"
                + " its policy.";
        case NO_LIMIT_IN_AMPERES ->
            "The station is under no limit in amperes, so cars on one phase can overload a line"
                + " within a limit in kW. To protect a fuse, set limit_a in the fleet's policy.";
        case ONE_PERIOD ->
            "The charger accepts only one period, and a profile under a hard limit needs one more"
                + " to stop its car. So no car charges here. If it takes more, set max_periods.";
        case MORE_PHASES ->
            "The charger's readings show more phases than the station has, so its cars are planned"
                + " on all three lines. Correct its phases, rotation and max_power_kw.";
        case FALLBACK_WITHHELD ->
            "The stations' fallback_kw adds up to more than a limit, so this charger is sent a"
                + " fallback of 0. Lower the fallback_kw.";
      };
    }
  }

  /** The cautions of each station that was found. */
  public Function<Station, Set<Caution>> cautions(Tenant tenant, String fleet) {
    Optional<Policy> policy = policyOf(tenant, fleet);
    return station -> policy.map(own -> cautionsOf(station, own)).orElse(Set.of(Caution.NOT_LIVE));
  }

  private static Set<Caution> cautionsOf(Station station, Policy policy) {
    SiteLimits limits = policy.limits;
    String circuit = station.settings().circuit();
    Set<Caution> cautions = EnumSet.noneOf(Caution.class);
    if (!policy.settings.hardLimit()) {
      cautions.add(Caution.NO_HARD_LIMIT);
    } else if (station.shape().maxPeriods() <= 1) {
      cautions.add(Caution.ONE_PERIOD);
    }
    if (!limits.hasLinesAbove(Math.max(Circuits.CONNECTION, limits.tree.numberOf(circuit)))) {
      cautions.add(Caution.NO_LIMIT_IN_AMPERES);
    }
    if (station.hasMorePhasesThanStated(limits.tree)) {
      cautions.add(Caution.MORE_PHASES);
    }
    if (station.settings().fallbackKw() > 0 && policy.fallbacks.areTooHighFor(circuit)) {
      cautions.add(Caution.FALLBACK_WITHHELD);
    }
    return cautions;
  }

  /** The same in the API's words. */
  public Function<Station, Optional<String>> warnings(Tenant tenant, String fleet) {
    return cautions(tenant, fleet)
        .andThen(
            all -> all.stream().map(Caution::inWords).reduce((first, next) -> first + " " + next));
  }

  /** The circuits that a station may name. With none, any name means the connection. */
  public List<String> circuits(Tenant tenant, String fleet) {
    return policyOf(tenant, fleet)
        .map(policy -> policy.settings.goal().circuits().names())
        .orElse(List.of());
  }

  private Optional<Policy> policyOf(Tenant tenant, String fleet) {
    return sites.find(fleets.find(tenant, fleet).id()).map(LiveSite::policy);
  }

  /**
   * Gives a station a new password. The old one stops working, and an open connection is closed.
   */
  public Registered renewPassword(Tenant tenant, String fleet, String id) {
    String password = Passwords.random();
    return new Registered(
        change(
            find(tenant, fleet, id),
            station ->
                station.edited(Secrets.hash(password), station.settings()).withContact(null)),
        password);
  }

  /** Gives a connector a new link for drivers. The old one stops working. */
  public Station renewDriverLink(Tenant tenant, String fleet, String id, int connector) {
    return change(
        find(tenant, fleet, id),
        station ->
            station.with(
                station
                    .connector(connector)
                    .orElseThrow(
                        () ->
                            new InvalidInputException(
                                ErrorKind.NOT_FOUND,
                                "The station has no connector "
                                    + connector
                                    + ". Give one from 1 to "
                                    + station.connectors().size()
                                    + "."))
                    .withNewLink()));
  }

  private Station change(Station station, UnaryOperator<Station> change) {
    return changes.apply(station.key(), change).orElseThrow(Stations::notFound).station();
  }

  /**
   * Removes a station, and closes its connection. The charger keeps the profiles that it has. So a
   * station with a car is refused, as that car would go on drawing power that the others are then
   * given.
   *
   * @param isUnplugged whether the operator knows that a charger which is offline has no car any
   *     more. Its cars then leave the fleet
   */
  public void remove(Tenant tenant, String fleet, String id, boolean isUnplugged) {
    Station found = find(tenant, fleet, id);
    transactions.atomically(
        () -> {
          change(
              found,
              station -> {
                requireNoCar(station, isUnplugged);
                return station.with(station.stays().allEnded(clock.millis()));
              });
          store.remove(found.key());
          sites.stationsChanged(found.fleetId());
          return found;
        });
  }

  private static void requireNoCar(Station station, boolean isUnplugged) {
    Optional<Stay> running = station.stays().open().filter(Stay::isManaged).findFirst();
    if (running.isPresent() && (station.isConnected() || !isUnplugged)) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The station has a car at connector "
              + running.get().connector()
              + ", which could go on drawing up to "
              + Numbers.quantity(station.settings().maxPowerKw(), "kW")
              + " that no plan counts. "
              + (station.isConnected()
                  ? "Unplug the car or switch the charger off, and then delete the station."
                  : "The charger is offline. Once the car is unplugged or the charger is switched"
                      + " off, delete the station with unplugged=true."));
    }
  }
}
