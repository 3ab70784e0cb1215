package org.flexhedra.service.live;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.SiteStation;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;
import org.flexhedra.service.Ids;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Starts, changes and stops a fleet's live operation, for the API and the web pages. A fleet is
 * live while it has a policy: the standing options, such as limits and prices, by which it is
 * planned again whenever cars come or go. A policy is tried out before it is stored. When a fleet
 * goes live, its stored sessions that are not over become its first cars.
 */
public final class LivePolicies {
  private final Fleets fleets;
  private final FleetStore fleetStore;
  private final LiveStore store;
  private final PolicyCache policies;
  private final LiveSessions sessions;
  private final LivePrices prices;
  private final LivePlanner planner;
  private final Transactions transactions;
  private final Clock clock;
  private final RequestDocuments requests;
  private final LiveDocuments documents;

  public LivePolicies(
      Fleets fleets,
      FleetStore fleetStore,
      LiveStore store,
      PolicyCache policies,
      LiveSessions sessions,
      LivePrices prices,
      LivePlanner planner,
      Transactions transactions,
      RequestDocuments requests,
      LiveDocuments documents,
      Clock clock) {
    this.requests = requests;
    this.documents = documents;
    this.fleets = fleets;
    this.fleetStore = fleetStore;
    this.store = store;
    this.policies = policies;
    this.sessions = sessions;
    this.prices = prices;
    this.planner = planner;
    this.transactions = transactions;
    this.clock = clock;
  }

  /** Checks a policy and sets it, in place of any other. Returns it as JSON, with its zone. */
  public String set(Tenant tenant, String id, OptionValues options) {
    return set(tenant, id, options, clock.instant(), () -> {});
  }

  private String set(
      Tenant tenant, String id, OptionValues options, Instant setAt, Runnable alongside) {
    StoredFleet fleet = fleets.find(tenant, id);
    PolicyDocument document = checked(tenant, fleet, options, setAt);
    Optional<Feed> feed = prices.feedOf(document);
    feed.ifPresent(own -> prices.prepare(own, document.horizon()));
    String json = new String(requests.toJson(document.options()), StandardCharsets.UTF_8);
    return transactions.atomically(
        () -> {
          alongside.run();
          StoredFleet locked = fleetStore.lock(fleet.id()).orElseThrow(() -> Ids.notFound("fleet"));
          List<Event> events = List.of();
          if (store.get(fleet.id()).filter(LiveFleet::isLive).isPresent()) {
            requireCarsFit(fleet.id(), document.policy());
          } else {
            events =
                sessions.eventsFor(
                    fleet.id(),
                    document.policy(),
                    Optional.ofNullable(locked.uploadId())
                        .map(fleetStore::sessions)
                        .orElse(List.of()),
                    true);
          }
          store.setPolicy(
              fleet.id(), json, document.policy().setAt, feed.orElse(null), document.horizon());
          store.addEvents(fleet.id(), events);
          return json;
        });
  }

  /** Tries out what {@link #amend} would set, and changes nothing. */
  PolicyDocument checkedAmendment(Tenant tenant, StoredFleet fleet, OptionValues options) {
    return checked(tenant, fleet, options, setAtOf(fleet));
  }

  private Instant setAtOf(StoredFleet fleet) {
    return store.policy(fleet.id()).map(LiveStore.StoredPolicy::setAt).orElseGet(clock::instant);
  }

  private PolicyDocument checked(
      Tenant tenant, StoredFleet fleet, OptionValues options, Instant setAt) {
    tenant.requireOwnSolver(options);
    PolicyDocument document =
        policies.withStations(
            fleet.id(),
            documents.policy(
                options.with(Option.ZONE, Names.ofZone(options.zone().orElse(fleet.zone()))),
                setAt));
    for (SiteStation station : document.policy().chargers.stations()) {
      document.policy().circuitOf(station, "Station " + UserText.quote(station.id()) + ", ");
    }
    document.policy().fallbacks.requireRoom();
    planner.tryOut(tenant, document);
    return document;
  }

  /** Changes whenever a fleet's policy does. */
  public String stamp(Tenant tenant, String id) {
    return options(tenant, id).map(policy -> Secrets.hash(requests.toJson(policy))).orElse("");
  }

  /**
   * Sets the policy that a person has filled in, who started from one with this stamp. A form can
   * be old, and so can a plan's prices that it was filled from.
   *
   * @param alongside a change to the fleet that is stored with the policy, or not at all
   */
  public String setByHand(
      Tenant tenant, String id, OptionValues options, String stamp, Runnable alongside) {
    requireCurrent(tenant, id, options, stamp);
    return set(tenant, id, options, clock.instant(), alongside);
  }

  /**
   * Sets the policy with this stamp again, with a position or sold reserve added. It still counts
   * as set when it was, so its peak so far stays in the month for which it was stated.
   */
  String amend(Tenant tenant, String id, OptionValues options, String stamp) {
    requireCurrent(tenant, id, options, stamp);
    return set(tenant, id, options, setAtOf(fleets.find(tenant, id)), () -> {});
  }

  private void requireCurrent(Tenant tenant, String id, OptionValues options, String stamp) {
    if (!stamp.equals(stamp(tenant, id))) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "Somebody has changed these settings since this page was loaded, so nothing was saved."
              + " Load it again.");
    }
    if (!options(tenant, id)
        .flatMap(old -> old.raw(Option.PRICES))
        .equals(options.raw(Option.PRICES))) {
      ZoneId zone = options.zone().orElse(fleets.find(tenant, id).zone());
      requests
          .plan(options.only(Option.in(Option.Group.GOAL, Option.Group.FILES)), zone)
          .goal()
          .prices()
          .flatMap(Series::span)
          .map(Interval::end)
          .filter(end -> !end.isAfter(clock.instant()))
          .ifPresent(
              end -> {
                throw new InvalidInputException(
                    Option.PRICES
                        + " end at "
                        + Times.local(end, zone)
                        + ", which is past. Choose a feed, a tariff by time of day, or newer"
                        + " prices.");
              });
    }
  }

  private void requireCarsFit(UUID id, Policy policy) {
    new KnownCars(store, id, null, clock.instant())
        .present()
        .forEach(
            car -> {
              String place = "Session " + UserText.quote(car.id()) + ", ";
              policy.check(policy.sessions.session(car.id(), car.facts().texts(), place), place);
            });
  }

  /** A fleet's policy as JSON. */
  public String get(Tenant tenant, String id) {
    return store
        .policy(fleets.find(tenant, id).id())
        .map(LiveStore.StoredPolicy::json)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.NOT_FOUND, "The fleet has no policy. PUT one to make it live."));
  }

  /** A fleet's policy as it was sent, if it is live. */
  public Optional<OptionValues> options(Tenant tenant, String id) {
    return store
        .get(fleets.find(tenant, id).id())
        .filter(LiveFleet::isLive)
        .map(fleet -> policies.documentOf(fleet).options());
  }

  /** Ends a fleet's policy, if it has one. Its cars stay as its sessions. */
  public void remove(Tenant tenant, String id) {
    store
        .get(fleets.find(tenant, id).id())
        .filter(LiveFleet::isLive)
        .ifPresent(
            fleet ->
                sessions.settle(fleet, policies.of(fleet), () -> store.removePolicy(fleet.id())));
  }
}
