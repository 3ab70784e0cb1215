package org.flexhedra.service.stations;

import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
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

  private Registered add(Tenant tenant, UUID fleetId, Entry entry) {
    String password = Passwords.random();
    Station station =
        Station.registered(
            new Station.Registration(
                UUID.randomUUID(), tenant.id(), fleetId, entry.id, Secrets.hash(password)),
            entry.settings);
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
    ONE_PERIOD;

    private String inWords() {
      return switch (this) {
        case NOT_LIVE ->
            "The fleet is not live, so a new car gets only the station's fallback_kw. Set the"
                + " fleet's policy.";
        case NO_HARD_LIMIT ->
            "The fleet's limits hold only on each step's mean. To protect a fuse, set hard_limit in"
                + " its policy.";
        case ONE_PERIOD ->
            "The charger accepts only one period, and a profile under a hard limit needs one more"
                + " to stop its car. So no car charges here. If it takes more, set max_periods.";
      };
    }
  }

  /** The caution of each station that was found, if it has one. */
  public Function<Station, Optional<Caution>> cautions(Tenant tenant, String fleet) {
    Optional<Policy> policy = policyOf(tenant, fleet);
    return station -> {
      if (policy.isEmpty()) {
        return Optional.of(Caution.NOT_LIVE);
      }
      if (!policy.get().settings.hardLimit()) {
        return Optional.of(Caution.NO_HARD_LIMIT);
      }
      return station.shape().maxPeriods() > 1 ? Optional.empty() : Optional.of(Caution.ONE_PERIOD);
    };
  }

  /** The same in the API's words. */
  public Function<Station, Optional<String>> warnings(Tenant tenant, String fleet) {
    return cautions(tenant, fleet).andThen(caution -> caution.map(Caution::inWords));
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
   * Removes a station. Its cars leave the fleet, and its connection is closed. The charger keeps
   * the profiles that it has.
   */
  public void remove(Tenant tenant, String fleet, String id) {
    Station found = find(tenant, fleet, id);
    transactions.atomically(
        () -> {
          change(found, station -> station.with(station.stays().allEnded(clock.millis())));
          store.remove(found.key());
          sites.stationsChanged(found.fleetId());
          return found;
        });
  }
}
