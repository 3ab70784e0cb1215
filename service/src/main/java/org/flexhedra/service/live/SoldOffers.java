package org.flexhedra.service.live;

import java.util.List;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.plans.OfferResults;
import org.flexhedra.service.plans.Offers;

/** Takes a finished offer over into its fleet's policy, as the position and the sold reserve. */
public final class SoldOffers {
  /**
   * What may be set with the offer: the prices at which a difference from the position is settled.
   */
  public static final List<Option> OPTIONS = List.of(Option.BUY_PRICE, Option.SELL_PRICE);

  private final Offers offers;
  private final OfferResults results;
  private final LivePolicies policies;

  public SoldOffers(Offers offers, OfferResults results, LivePolicies policies) {
    this.offers = offers;
    this.results = results;
    this.policies = policies;
  }

  /** Returns the new policy as JSON. A fleet that is not live yet goes live. */
  public String takeOver(Tenant tenant, String id, OptionValues prices) {
    String fleetId = offers.find(tenant, id).fleetId().toString();
    String stamp = policies.stamp(tenant, fleetId);
    OptionValues policy = results.sold(tenant, id, policies.options(tenant, fleetId));
    return policies.amend(tenant, fleetId, withImbalancePrices(policy, prices), stamp);
  }

  /** A policy with those of the {@link #OPTIONS} that are given. */
  static OptionValues withImbalancePrices(OptionValues policy, OptionValues prices) {
    for (Option price : OPTIONS) {
      if (prices.has(price)) {
        policy =
            policy
                .without(List.of(price.column(), price.time()))
                .with(price, prices.raw(price).orElseThrow());
      }
    }
    return policy;
  }

  /** Whether a policy says what a difference from the position costs. */
  public static boolean pricesImbalance(OptionValues policy) {
    return OPTIONS.stream().anyMatch(policy::has);
  }
}
