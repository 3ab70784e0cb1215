package org.flexhedra.service.plans;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Progress;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.RemainingSessions;
import org.flexhedra.service.fleets.SessionFollower;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.requests.InputNotes;
import org.flexhedra.service.requests.PlanQuestion;
import org.flexhedra.service.requests.PricedQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/** Makes a plan of a fleet's sessions as they were when the plan was asked for. */
public record PlanWork(
    FleetStore fleets,
    SessionFollower live,
    PlanStore plans,
    PlanFileStore files,
    RequestDocuments requests,
    PlanDocuments documents)
    implements JobWork {
  @Override
  public JobKind kind() {
    return JobKind.PLAN;
  }

  @Override
  public Task read(PlanJob job, byte[] request) {
    return new Planning(job, requests.planOptions(request));
  }

  private final class Planning implements Task {
    private final PlanJob job;
    private final UUID uploadId;
    private final OptionValues options;
    private final PlanQuestion asked;
    private final RemainingSessions remaining;
    private final Interval stays;

    Planning(PlanJob job, OptionValues options) {
      this.job = job;
      this.options = options;
      uploadId = Objects.requireNonNull(job.uploadId());
      asked = requests.plan(options, options.zone().orElseThrow());
      // A live fleet's cars have gone on charging while the plan waited.
      remaining = live.remaining(job.fleetId());
      stays = remaining.staysOf(fleets.sessions(uploadId));
    }

    @Override
    public PricedQuestion question() {
      return asked;
    }

    @Override
    public Horizon horizon() {
      return asked.horizon(() -> stays);
    }

    @Override
    public long bytes() {
      return MemoryNeeds.ofPlan(
              remaining.of(fleets.sessions(uploadId)),
              horizon(),
              asked.goal(),
              asked.batteries().size(),
              options)
          + (asked.wantsOwnHistory()
              ? MemoryNeeds.ofSessions(
                  fleets.historyFacts(job.fleetId()).map(UploadFacts::sessions).orElse(0))
              : 0);
    }

    @Override
    public Result run(Tenant tenant, Planner planner, Progress progress) {
      Plan plan =
          planner.plan(
              request()
                  .solver(job.solver())
                  .timeLimit(tenant.timeLimit(asked.timeLimit()))
                  .progress(progress)
                  .build());
      InputNotes notes = asked.notes();
      return new Result(documents.files(plan, notes), () -> documents.summary(plan, notes));
    }

    private PlanRequest.Builder request() {
      Upload upload =
          remaining.of(fleets.upload(uploadId, requests.sessionDefaults(options)).orElseThrow());
      upload.readings().forEach(asked::note);
      if (!remaining.isAll()) {
        asked.note(
            new ReadingNote(
                "The live cars",
                "what they still needed at "
                    + Times.local(
                        remaining.at().truncatedTo(ChronoUnit.MINUTES),
                        options.zone().orElseThrow()),
                List.of()));
      }
      if (asked.wantsOwnHistory()) {
        Upload past =
            fleets
                .history(job.fleetId(), requests.sessionDefaults(options))
                .orElseThrow(StoredFleet::noHistory);
        asked.history(past.fleet(), past.skipped().size(), past.readingAsHistory());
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
      return request;
    }
  }
}
