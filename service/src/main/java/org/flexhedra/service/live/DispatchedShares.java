package org.flexhedra.service.live;

import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.Refusals;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.DispatchDocuments;
import org.flexhedra.service.plans.Dispatches;

/** Hands each live fleet of a finished dispatch its share, as the position in its policy. */
public final class DispatchedShares {
  private final Dispatches dispatches;
  private final DispatchDocuments documents;
  private final FleetStore fleets;
  private final LivePolicies policies;
  private final Clock clock;

  /**
   * What became of the fleets that were live when the dispatch was made.
   *
   * @param handedOver those that have their share now
   * @param noLongerLive those that have been stopped or deleted since, and got nothing
   */
  public record HandOver(List<UUID> handedOver, List<UUID> noLongerLive) {}

  public DispatchedShares(
      Dispatches dispatches,
      DispatchDocuments documents,
      FleetStore fleets,
      LivePolicies policies,
      Clock clock) {
    this.dispatches = dispatches;
    this.documents = documents;
    this.fleets = fleets;
    this.policies = policies;
    this.clock = clock;
  }

  /**
   * Checks every new policy before it changes any. A second call does no harm.
   *
   * @param prices any of {@link SoldOffers#OPTIONS}, to be set with the position
   */
  public HandOver handOver(Tenant tenant, String id, OptionValues prices) {
    Map<StoredFleet, String> tables = new LinkedHashMap<>();
    List<UUID> noLongerLive = new ArrayList<>();
    dispatches
        .positions(tenant, id)
        .forEach(
            (fleetId, table) ->
                fleets
                    .get(tenant.id(), fleetId)
                    .filter(fleet -> policies.options(tenant, fleetId.toString()).isPresent())
                    .ifPresentOrElse(
                        fleet -> tables.put(fleet, table), () -> noLongerLive.add(fleetId)));
    if (tables.isEmpty()) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "The dispatch has a position for no fleet that is live. Make its fleets live, and ask for"
              + " a new dispatch of a time to come.");
    }
    tables.forEach(
        (fleet, table) ->
            Refusals.at(
                placeOf(fleet),
                () ->
                    requireSteered(
                        policies.checkedAmendment(
                            tenant, fleet, withShare(tenant, fleet, table, prices)))));
    tables.forEach(
        (fleet, table) ->
            Refusals.at(
                placeOf(fleet),
                () -> {
                  String stamp = policies.stamp(tenant, fleet.id().toString());
                  return policies.amend(
                      tenant,
                      fleet.id().toString(),
                      withShare(tenant, fleet, table, prices),
                      stamp);
                }));
    return new HandOver(tables.keySet().stream().map(StoredFleet::id).toList(), noLongerLive);
  }

  private OptionValues withShare(
      Tenant tenant, StoredFleet fleet, String table, OptionValues prices) {
    OptionValues present =
        policies.options(tenant, fleet.id().toString()).orElseThrow(LiveFleet::notLive);
    return SoldOffers.withImbalancePrices(
        documents.withPosition(present, table, clock.instant()), prices);
  }

  /** Refuses a policy under which a position would steer nothing. */
  private static void requireSteered(PolicyDocument policy) {
    Goal goal = policy.question().goal();
    if (goal.prices().isEmpty() || goal.objective() != Objective.COST) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "Only a fleet that minimises its cost follows a position. Give its policy "
              + Option.PRICES
              + ", and no "
              + Option.SIGNAL
              + " or other "
              + Option.OBJECTIVE
              + ".");
    }
    if (!SoldOffers.OPTIONS.stream().allMatch(policy.options()::has)) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          "A fleet keeps to its position only where leaving it costs something. Give a "
              + Option.BUY_PRICE
              + " above its prices, and a "
              + Option.SELL_PRICE
              + " below them.");
    }
  }

  private static String placeOf(StoredFleet fleet) {
    return "Fleet " + UserText.quote(fleet.name());
  }
}
