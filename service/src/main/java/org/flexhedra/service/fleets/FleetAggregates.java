package org.flexhedra.service.fleets;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flexhedra.application.Aggregator;
import org.flexhedra.application.SessionCounts;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.requests.AggregateQuestion;
import org.flexhedra.service.requests.PlanQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Makes the aggregate of a stored fleet, for a question about that fleet or for a dispatch of many.
 * The sessions stream by, so a fleet of any size takes little memory. The aggregate keeps the
 * limits that a request states, or those of a live fleet's policy.
 */
public final class FleetAggregates {
  /** What a request may state of a fleet that is to be aggregated, beside the steps. */
  public static final List<Option> OF_A_FLEET =
      Option.join(Option.OF_A_SITE, Option.in(Option.Group.SESSIONS));

  // A live fleet goes by these, and its aggregate does not.
  private static final List<Option> NOT_HELD =
      List.of(Option.BATTERIES, Option.RESERVE, Option.MARGIN);

  private final Fleets fleets;
  private final MemoryBudget memory;
  private final RequestDocuments requests;

  /**
   * An aggregate, and what there is to say about it.
   *
   * @param asOf the time from which a live fleet's cars count
   */
  public record Made(
      Aggregate aggregate, SessionCounts sessions, List<String> warnings, Instant asOf) {}

  private record Source(
      RemainingSessions remaining, Goal site, OptionValues options, List<String> warnings) {}

  public FleetAggregates(Fleets fleets, MemoryBudget memory, RequestDocuments requests) {
    this.fleets = fleets;
    this.memory = memory;
    this.requests = requests;
  }

  /** Whether some options state a site's limits or its other load. */
  public static boolean statesASite(OptionValues options) {
    return Option.OF_A_SITE.stream().anyMatch(options::has);
  }

  /** Refuses options beside a policy, which says all that they could. */
  public static void requireNoneStated(OptionValues options) {
    OF_A_FLEET.stream()
        .filter(option -> option != Option.STRICT && options.has(option))
        .findFirst()
        .ifPresent(
            option -> {
              throw new InvalidInputException(
                  "The fleet's policy gives its limits, its other load and its cars' defaults."
                      + " Leave out "
                      + option
                      + " here, and set it in the policy.");
            });
  }

  /**
   * Aggregates a fleet with the limits that some options state. Their times are in the horizon's
   * zone.
   *
   * @param use works on the aggregate while its memory is still reserved
   */
  public <T> T asStated(
      StoredFleet fleet,
      OptionValues options,
      Horizon horizon,
      StayRounding rounding,
      Function<Made, T> use) {
    return asStated(fleet, fleets.remaining(fleet), options, horizon, rounding, use);
  }

  <T> T asStated(
      StoredFleet fleet,
      RemainingSessions remaining,
      OptionValues options,
      Horizon horizon,
      StayRounding rounding,
      Function<Made, T> use) {
    PlanQuestion site =
        requests.plan(
            options.only(Option.join(Option.OF_A_SITE, Option.in(Option.Group.FILES))),
            horizon.zone());
    List<String> warnings =
        Stream.concat(
                site.notes().readings().stream().flatMap(reading -> reading.warnings().stream()),
                ofUnusedPolicy(fleet, options).stream())
            .toList();
    return aggregate(
        fleet, new Source(remaining, site.goal(), options, warnings), horizon, rounding, use);
  }

  /** The warning that a live fleet's limits are left out, if they are. */
  Optional<String> ofUnusedPolicy(StoredFleet fleet, OptionValues options) {
    return fleets
        .policyOf(fleet)
        .filter(
            policy ->
                !statesASite(options)
                    && Stream.of(Option.LIMIT, Option.LIMIT_A, Option.CIRCUITS)
                        .anyMatch(policy::has))
        .map(
            policy ->
                "This answer leaves out the limits in the fleet's policy. To keep them, add "
                    + FleetQueries.BY_POLICY
                    + "=true to the query.");
  }

  /** Aggregates a live fleet as its policy has it, and as it will be when the horizon opens. */
  public <T> T byPolicy(
      StoredFleet fleet,
      OptionValues options,
      Horizon horizon,
      StayRounding rounding,
      Function<Made, T> use) {
    requireNoneStated(options);
    SessionFollower.Outlook outlook = fleets.outlook(fleet, horizon);
    OptionValues policy = fleets.policyOf(fleet).orElse(options).without(List.of(Option.STRICT));

    return aggregate(
        fleet,
        new Source(
            outlook.remaining(),
            outlook.site(),
            policy.with(Option.STRICT, options.flag(Option.STRICT)),
            Spelling.FIELDS.spell(differences(policy, horizon, rounding))),
        horizon,
        rounding,
        use);
  }

  /** Why a live fleet may not draw a load that its aggregate allows. */
  private List<String> differences(OptionValues policy, Horizon horizon, StayRounding rounding) {
    List<String> warnings = new ArrayList<>();
    NOT_HELD.stream()
        .filter(policy::has)
        .forEach(
            option ->
                warnings.add("The aggregate takes no account of the policy's " + option + "."));
    if (policy.flag(Option.HARD_LIMIT)) {
      warnings.add(
          "The aggregate keeps the limits on each step's mean. Under the policy's "
              + Option.HARD_LIMIT
              + ", the fleet may have less room where cars come or go within a step.");
    }
    AggregateQuestion own = requests.aggregate(policy, horizon.zone());
    if ((policy.has(Option.STEP)
            && horizon.stepSeconds() % own.horizon(horizon::openTime).stepSeconds() != 0)
        || (own.rounding() == StayRounding.WHOLE_STEPS && rounding != own.rounding())) {
      warnings.add(
          "The fleet is planned on coarser steps than these, and may not follow a load on them."
              + " Give the same "
              + Option.STEP
              + " and "
              + Option.WHOLE_STEPS
              + " as its policy has.");
    }
    return warnings;
  }

  private <T> T aggregate(
      StoredFleet fleet,
      Source source,
      Horizon horizon,
      StayRounding rounding,
      Function<Made, T> use) {
    UnaryOperator<Session> defaults = requests.sessionDefaults(source.options);
    long bytes =
        statesASite(source.options) || source.site.limitKw().isPresent()
            ? MemoryNeeds.ofSite(fleet.sessions(), horizon, source.site)
            : MemoryNeeds.ofAggregate(fleet.sessions(), horizon);
    memory.require(bytes, "This aggregate");
    // A live site may have had no car yet, and still has its other load.
    Iterable<Session> sessions =
        fleet.uploadId() == null && !source.remaining.equals(RemainingSessions.ALL)
            ? List.of()
            : source.remaining.of(fleets.streamOf(fleet));
    return memory.with(
        bytes,
        () -> {
          Aggregator aggregator =
              Aggregator.on(horizon, rounding, source.site)
                  .spelling(Spelling.FIELDS)
                  .skipped(fleet.firstSkipped());
          sessions.forEach(session -> aggregator.accept(defaults.apply(session)));
          if (source.options.flag(Option.STRICT)) {
            aggregator.requireClean();
          }
          return use.apply(
              new Made(
                  aggregator.aggregate(),
                  aggregator.sessions(),
                  Stream.concat(aggregator.warnings().stream(), source.warnings.stream()).toList(),
                  source.remaining.at()));
        });
  }
}
