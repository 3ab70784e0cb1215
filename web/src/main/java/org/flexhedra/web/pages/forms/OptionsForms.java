package org.flexhedra.web.pages.forms;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.service.Slice;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.PlanState;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.web.pages.Words;

/** Makes the forms of plans and of live fleets, from what the service knows of a fleet. */
@Singleton
public class OptionsForms {
  /** What stands for a fleet's live settings, where a form could also start from a plan's id. */
  public static final String LIVE = "live";

  private static final Slice OFFERED_PLANS = new Slice(0, 20);

  private final Plans plans;
  private final PlanResults results;
  private final LivePolicies policies;
  private final FeedPrices prices;

  OptionsForms(Plans plans, PlanResults results, LivePolicies policies, FeedPrices prices) {
    this.plans = plans;
    this.results = results;
    this.policies = policies;
    this.prices = prices;
  }

  /**
   * The options that a form starts from. With none, it takes the fleet's zone if that was chosen,
   * and otherwise the browser's.
   */
  public OptionValues earlier(Tenant tenant, StoredFleet fleet, String like) {
    if (!like.isEmpty() && !like.equals(LIVE)) {
      return results.request(tenant, like);
    }
    OptionValues none = OptionValues.of(Map.of(), List.of());
    return policies
        .options(tenant, fleet.id().toString())
        .filter(live -> !like.isEmpty())
        .orElse(
            fleet.zone().getId().equals("UTC")
                ? none
                : none.with(Option.ZONE, fleet.zone().getId()));
  }

  /**
   * The same for a live fleet's form. A plan's options take nothing away that its chargers and
   * fuses rest on.
   */
  public OptionValues earlierPolicy(Tenant tenant, StoredFleet fleet, String like) {
    OptionValues options = earlier(tenant, fleet, like);
    OptionValues present = earlier(tenant, fleet, LIVE);
    for (Option kept : List.of(Option.HORIZON, Option.OCPP, Option.HARD_LIMIT)) {
      options =
          present.has(kept) && !options.has(kept)
              ? options.with(kept, present.raw(kept).orElseThrow())
              : options;
    }
    return options;
  }

  public boolean isLive(Tenant tenant, StoredFleet fleet) {
    return policies.options(tenant, fleet.id().toString()).isPresent();
  }

  public OptionsLayout layout(Tenant tenant, StoredFleet fleet, String like, OptionsForm form) {
    return OptionsLayout.of(
        form,
        like,
        fleet,
        prices.offered(),
        plans.list(tenant, Optional.of(fleet.id().toString()), OFFERED_PLANS).stream()
            .filter(plan -> plan.state() == PlanState.DONE)
            .map(
                plan ->
                    new FormField.Choice(
                        plan.id().toString(),
                        Words.date(plan.createdAt(), fleet.zone())
                            + " ("
                            + plan.id().toString().substring(0, 4)
                            + ")"))
            .toList());
  }
}
