package org.flexhedra.service.plans;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Reading;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SummaryJson;
import org.flexhedra.service.Ids;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.RemainingSessions;
import org.flexhedra.service.fleets.SessionFollower;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.prices.FeedPrices;

/** Runs one plan by the same use case as the command line, and stores its files. */
public final class PlanRunner {
  private final TenantStore tenants;
  private final FleetStore fleets;
  private final SessionFollower live;
  private final PlanStore plans;
  private final PlanFileStore files;
  private final FeedPrices prices;
  private final Planner planner;
  private final MemoryBudget memory;

  public PlanRunner(
      TenantStore tenants,
      FleetStore fleets,
      SessionFollower live,
      PlanStore plans,
      PlanFileStore files,
      FeedPrices prices,
      Solvers solvers,
      MemoryBudget memory) {
    this.memory = memory;
    this.tenants = tenants;
    this.fleets = fleets;
    this.live = live;
    this.plans = plans;
    this.files = files;
    this.prices = prices;
    this.planner = Planner.using(solvers);
  }

  /** Returns the summary. */
  String run(PlanJob job, Consumer<String> progress) {
    OptionValues options =
        JsonTree.options(
            PlanResults.readAll(files.open(job, PlanFileStore.REQUEST).orElseThrow()),
            PlanOptions.OF_A_PLAN);
    RunInputs inputs = RunInputs.ofRequest(options.zone().orElseThrow());
    PlanOptions asked = new PlanOptions(options, inputs);
    // A live fleet's cars have gone on charging while the plan waited.
    RemainingSessions remaining = live.remaining(job.fleetId());
    Iterable<Session> sessions = remaining.of(fleets.sessions(job.uploadId()));
    Interval stays = remaining.staysOf(fleets.sessions(job.uploadId()));
    // A slow feed must hold no memory.
    asked
        .feed()
        .map(prices::feed)
        .ifPresent(
            feed -> {
              progress.accept("fetching prices");
              inputs.notes().currency(feed.currency());
              asked.prices(prices.covering(feed, asked.horizon(() -> stays), inputs::tell));
            });
    long bytes =
        MemoryNeeds.ofPlan(
                sessions,
                asked.horizon(() -> stays),
                asked.goal(),
                asked.batteries().size(),
                options)
            + (asked.wantsOwnHistory()
                ? MemoryNeeds.ofSessions(
                    fleets.historyFacts(job.fleetId()).map(UploadFacts::sessions).orElse(0))
                : 0);
    memory.require(bytes, "This plan");
    progress.accept("waiting for memory");
    return memory.with(
        bytes,
        () -> {
          progress.accept("starting");
          Plan plan =
              planner.plan(
                  request(job, remaining, options, asked, inputs)
                      .progress(
                          (stage, share) ->
                              progress.accept(
                                  Names.ofState(stage) + " " + Math.round(100 * share) + "%"))
                      .build());
          inputs.notes().times(plan.times());
          progress.accept("storing");
          try {
            return store(job, plan, inputs.notes());
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }

  private PlanRequest.Builder request(
      PlanJob job,
      RemainingSessions remaining,
      OptionValues options,
      PlanOptions asked,
      RunInputs inputs) {
    Upload upload =
        remaining.of(fleets.upload(job.uploadId(), ReadingOptions.defaults(options)).orElseThrow());
    upload.readings().forEach(inputs::tell);
    if (!remaining.isAll()) {
      inputs.tell(
          new Reading(
              "The live cars",
              "what they still needed at "
                  + Times.local(remaining.at().truncatedTo(ChronoUnit.MINUTES), inputs.zone()),
              List.of()));
    }
    if (asked.wantsOwnHistory()) {
      Upload past =
          fleets
              .history(job.fleetId(), ReadingOptions.defaults(options))
              .orElseThrow(StoredFleet::noHistory);
      Reading reading = past.readings().get(0);
      asked.history(
          past.fleet(),
          past.skipped().size(),
          new Reading("The fleet's history", reading.description(), reading.warnings()));
    }
    PlanRequest.Builder request =
        asked.request(upload.fleet(), upload.skipped(), upload.fleet()::span);
    Plans.previousOf(options, job.tenantId(), plans)
        .map(
            previous ->
                StoredPlan.schedules(
                    name ->
                        Input.spool(
                            name,
                            files
                                .open(previous, name)
                                .orElseThrow(() -> Ids.notFound("previous plan")))))
        .map(remaining::ofRuns)
        .ifPresent(request::previous);
    return request
        .solver(job.solver())
        .timeLimit(
            tenants
                .get(job.tenantId())
                .orElseThrow()
                .timeLimit(TimeText.duration(options, Option.TIME_LIMIT)));
  }

  private String store(PlanJob job, Plan plan, RunNotes notes) throws IOException {
    Map<String, Content> contents = new LinkedHashMap<>(PlanFiles.of(plan, notes));
    contents.put("fleet.json", out -> AggregateFile.of(plan.aggregate()).writeTo(out));
    plan.goal()
        .prices()
        .ifPresent(
            series ->
                contents.put(
                    "prices.csv",
                    PlanCsv.series(
                        "price_per_kwh", plan.horizon(), series.meanPerStep(plan.horizon()))));
    for (Map.Entry<String, Content> file : contents.entrySet()) {
      try (OutputStream out = files.create(job, file.getKey())) {
        file.getValue().writeTo(out);
      }
    }
    ByteArrayOutputStream summary = new ByteArrayOutputStream();
    SummaryJson.of(plan, notes).writeTo(summary);
    return summary.toString(StandardCharsets.UTF_8);
  }
}
