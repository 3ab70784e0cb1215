package org.flexhedra.service.fleets;

import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.function.BiFunction;
import org.flexhedra.application.Aggregator;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.write.AnswerJson;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.service.accounts.Tenant;

/**
 * What can be asked of a fleet with no plan. Each answer is the file that the command line writes.
 */
public final class FleetQuestions {
  public static final List<Option> OF_SESSIONS = List.of(Option.ZONE);
  public static final List<Option> OF_AN_AGGREGATE =
      Option.join(Option.in(Option.Group.HORIZON, Option.Group.SESSIONS), OF_SESSIONS);
  public static final List<Option> OF_BOUNDS =
      Option.join(Option.in(Option.Group.BOUNDS), OF_AN_AGGREGATE);
  public static final List<Option> OF_A_CHECK =
      Option.join(
          List.of(Option.SIGNAL, Option.SIGNAL_COLUMN),
          Option.in(Option.Group.HORIZON, Option.Group.SESSIONS, Option.Group.FILES));
  private final Fleets fleets;
  private final TenantTurns turns;

  public FleetQuestions(Fleets fleets, TenantTurns turns) {
    this.fleets = fleets;
    this.turns = turns;
  }

  /** The sessions as they were understood, as CSV. */
  public Content sessions(Tenant tenant, String id, OptionValues options) {
    return answer(tenant, id, options, (upload, zone) -> SessionsCsv.whole(upload.fleet(), zone));
  }

  /** The fleet's exact set. */
  public Content aggregate(Tenant tenant, String id, OptionValues options) {
    return answer(
        tenant,
        id,
        options,
        (upload, zone) -> {
          HorizonOptions steps = new HorizonOptions(options, zone);
          return AggregateFile.of(
              aggregateOf(upload, steps, steps.forAggregate(upload.fleet()::span)));
        });
  }

  /** The least and most energy between two times. */
  public Content bounds(Tenant tenant, String id, OptionValues options) {
    return answer(
        tenant,
        id,
        options,
        (upload, zone) -> {
          HorizonOptions steps = new HorizonOptions(options, zone);
          return AnswerJson.of(
              steps.bounds(aggregateOf(upload, steps, steps.forBounds(upload.fleet()::span))),
              zone);
        });
  }

  /** Whether the fleet can follow a signal. */
  public Content check(Tenant tenant, String id, OptionValues options) {
    return answer(
        tenant,
        id,
        options,
        (upload, zone) -> {
          PlanRequest request =
              new PlanOptions(options, RunInputs.ofRequest(zone))
                  .signalCheck(upload.fleet(), upload.skipped())
                  .timeLimit(Duration.ofSeconds(tenant.limits().maxSeconds()))
                  .build();
          return AnswerJson.of(SignalCheck.of(Planner.standard().plan(request)));
        });
  }

  private static Aggregate aggregateOf(Upload upload, HorizonOptions steps, Horizon horizon) {
    Aggregator aggregator =
        Aggregator.on(horizon, steps.rounding())
            .spelling(Spelling.FIELDS)
            .skipped(upload.skipped());
    upload.fleet().forEach(aggregator);
    if (steps.values().flag(Option.STRICT)) {
      aggregator.requireClean();
    }
    return aggregator.aggregate();
  }

  private Content answer(
      Tenant tenant,
      String id,
      OptionValues options,
      BiFunction<Upload, ZoneId, Content> question) {
    StoredFleet fleet = fleets.find(tenant, id);
    ZoneId zone = options.zone().orElse(fleet.zone());
    return turns.take(
        tenant,
        () -> {
          Upload read = fleets.sessionsOf(fleet);
          return question.apply(
              new Upload(
                  ReadingOptions.withDefaults(read.fleet(), options),
                  read.skipped(),
                  read.readings()),
              zone);
        });
  }
}
