package org.flexhedra.web.pages.forms;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.UnusedCircuits;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.OfferResults;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.PlanState;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.service.plans.Replays;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.web.pages.Words;

/**
 * Makes and takes the forms of plans and of live fleets, from what the service knows of a fleet.
 */
@Singleton
public class OptionsForms {
  /** What stands for a fleet's live settings, where a form could also start from a plan's id. */
  public static final String LIVE = "live";

  /** What goes before an offer's id, where a form starts from that offer. */
  public static final String OF_AN_OFFER = "offer-";

  private static final ListPage OFFERED_PLANS = new ListPage(0, 20);

  private final Fleets fleets;
  private final FleetQueries questions;
  private final UnusedCircuits circuits;
  private final Plans plans;
  private final PlanResults results;
  private final OfferResults offers;
  private final ReplayJobs replayJobs;
  private final LivePolicies policies;
  private final FeedPrices prices;

  OptionsForms(
      Fleets fleets,
      FleetQueries questions,
      UnusedCircuits circuits,
      Plans plans,
      PlanResults results,
      OfferResults offers,
      ReplayJobs replayJobs,
      LivePolicies policies,
      FeedPrices prices) {
    this.fleets = fleets;
    this.questions = questions;
    this.circuits = circuits;
    this.plans = plans;
    this.results = results;
    this.offers = offers;
    this.replayJobs = replayJobs;
    this.policies = policies;
    this.prices = prices;
  }

  /** What stands for a replay or a sizing, where a form starts from its options. */
  public static String like(JobKind kind, String id) {
    return kind.noun() + "-" + id;
  }

  /**
   * The options that a form starts from. With none, it takes the fleet's zone if that was chosen,
   * and otherwise the browser's.
   */
  public OptionValues earlier(Tenant tenant, StoredFleet fleet, String like) {
    if (like.startsWith(OF_AN_OFFER)) {
      return offers.request(tenant, like.substring(OF_AN_OFFER.length()));
    }
    for (Replays jobs : List.of(replayJobs.replays(), replayJobs.sizings())) {
      String start = like(jobs.kind(), "");
      if (like.startsWith(start)) {
        return jobs.results().request(tenant, like.substring(start.length()));
      }
    }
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
    for (Option kept : Option.join(Option.in(Option.Group.LIVE), List.of(Option.HARD_LIMIT))) {
      options =
          present.has(kept) && !options.has(kept)
              ? options.with(kept, present.raw(kept).orElseThrow())
              : options;
    }
    return options;
  }

  /**
   * Queues the plan that a form asks for, and returns its id. If there is none, the form has the
   * errors. Those of its files are found now, while the browser still holds the files.
   */
  public Optional<UUID> submitPlan(
      Tenant tenant, StoredFleet fleet, OptionsForm form, Form posted, String requestId) {
    String id = fleet.id().toString();
    return form.submit(
        posted,
        options -> {
          questions.checkPlan(tenant, id, options);
          circuits.checkPlan(tenant, id, options, posted.text(OptionsForm.CIRCUIT_COLUMN));
          return plans.submit(tenant, id, options, requestId);
        });
  }

  /** The same for a live fleet's settings. It returns the policy. */
  public Optional<String> submitPolicy(
      Tenant tenant, StoredFleet fleet, OptionsForm form, Form posted) {
    String id = fleet.id().toString();
    return form.submit(
        posted,
        options -> {
          Function<Runnable, String> save =
              alongside -> policies.setByHand(tenant, id, options, posted.text("seen"), alongside);
          // Circuits that are already in force must not stand in the way of another change.
          return policies
                  .options(tenant, id)
                  .flatMap(present -> present.raw(Option.CIRCUITS))
                  .equals(options.raw(Option.CIRCUITS))
              ? save.apply(() -> {})
              : circuits.checkPolicy(
                  tenant, id, options, posted.text(OptionsForm.CIRCUIT_COLUMN), save);
        });
  }

  public boolean isLive(Tenant tenant, StoredFleet fleet) {
    return policies.options(tenant, fleet.id().toString()).isPresent();
  }

  public OptionsLayout layout(Tenant tenant, StoredFleet fleet, String like, OptionsForm form) {
    return OptionsLayout.of(
        form,
        like,
        fleet,
        fleets.historyOf(fleet).map(UploadFacts::sessions).orElse(0),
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
