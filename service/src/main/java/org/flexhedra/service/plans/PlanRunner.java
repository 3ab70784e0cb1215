package org.flexhedra.service.plans;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.flexhedra.service.Document;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ReadingNote;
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
import org.flexhedra.service.requests.InputNotes;
import org.flexhedra.service.requests.PlanQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Does the work of one queued plan, for {@link PlanWorkers}. It loads the request and the sessions,
 * fetches any market prices, reserves memory, calls the same {@link Planner} as the command line
 * does, and stores the result files.
 */
public final class PlanRunner {
  private final TenantStore tenants;
  private final FleetStore fleets;
  private final SessionFollower live;
  private final PlanStore plans;
  private final PlanFileStore files;
  private final FeedPrices prices;
  private final Planner planner;
  private final MemoryBudget memory;
  private final RequestDocuments requests;
  private final PlanDocuments documents;

  public PlanRunner(
      TenantStore tenants,
      FleetStore fleets,
      SessionFollower live,
      PlanStore plans,
      PlanFileStore files,
      FeedPrices prices,
      Solvers solvers,
      MemoryBudget memory,
      RequestDocuments requests,
      PlanDocuments documents) {
    this.requests = requests;
    this.documents = documents;
    this.memory = memory;
    this.tenants = tenants;
    this.fleets = fleets;
    this.live = live;
    this.plans = plans;
    this.files = files;
    this.prices = prices;
    this.planner = Planner.using(solvers);
  }

  /** Makes and stores a plan, and returns its summary as JSON. */
  String run(PlanJob job, Consumer<String> progress) {
    OptionValues options =
        requests.planOptions(
            PlanResults.readAll(files.open(job, PlanFileStore.REQUEST).orElseThrow()));
    PlanQuestion asked = requests.plan(options, options.zone().orElseThrow());
    // A live fleet's cars have gone on charging while the plan waited.
    RemainingSessions remaining = live.remaining(job.fleetId());
    Iterable<Session> sessions = remaining.of(fleets.sessions(job.uploadId()));
    Interval stays = remaining.staysOf(fleets.sessions(job.uploadId()));
    // Fetch the prices before reserving memory, as a feed can be slow.
    asked
        .feed()
        .map(prices::feed)
        .ifPresent(
            feed -> {
              progress.accept("fetching prices");

              asked.prices(
                  prices.covering(feed, asked.horizon(() -> stays), asked::note), feed.currency());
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
                  request(job, remaining, options, asked)
                      .progress(
                          (stage, share) ->
                              progress.accept(
                                  Names.ofState(stage) + " " + Math.round(100 * share) + "%"))
                      .build());

          progress.accept("storing");
          try {
            return store(job, plan, asked.notes());
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }

  private PlanRequest.Builder request(
      PlanJob job, RemainingSessions remaining, OptionValues options, PlanQuestion asked) {
    Upload upload =
        remaining.of(
            fleets.upload(job.uploadId(), requests.sessionDefaults(options)).orElseThrow());
    upload.readings().forEach(asked::note);
    if (!remaining.isAll()) {
      asked.note(
          new ReadingNote(
              "The live cars",
              "what they still needed at "
                  + Times.local(
                      remaining.at().truncatedTo(ChronoUnit.MINUTES), options.zone().orElseThrow()),
              List.of()));
    }
    if (asked.wantsOwnHistory()) {
      Upload past =
          fleets
              .history(job.fleetId(), requests.sessionDefaults(options))
              .orElseThrow(StoredFleet::noHistory);
      ReadingNote reading = past.readings().get(0);
      asked.history(
          past.fleet(),
          past.skipped().size(),
          new ReadingNote("The fleet's history", reading.description(), reading.warnings()));
    }
    PlanRequest.Builder request =
        asked.request(upload.fleet(), upload.skipped(), upload.fleet()::span);
    Plans.previousOf(options, job.tenantId(), plans)
        .map(
            previous ->
                documents.schedules(
                    name ->
                        files
                            .open(previous, name)
                            .orElseThrow(() -> Ids.notFound("previous plan"))))
        .map(remaining::ofRuns)
        .ifPresent(request::previous);
    return request
        .solver(job.solver())
        .timeLimit(tenants.get(job.tenantId()).orElseThrow().timeLimit(asked.timeLimit()));
  }

  private String store(PlanJob job, Plan plan, InputNotes notes) throws IOException {
    for (Map.Entry<String, Document> file : documents.files(plan, notes).entrySet()) {
      try (OutputStream out = files.create(job, file.getKey())) {
        file.getValue().writeTo(out);
      }
    }
    return documents.summary(plan, notes);
  }
}
