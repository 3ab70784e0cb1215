package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.StreamSupport;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Progress;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.requests.PricedQuestion;
import org.flexhedra.service.requests.ReplayQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Replays a fleet's log, once or in the search for its connection's size. The log is the history as
 * it is when the job starts, or with none the sessions as they were when the job was asked for.
 *
 * @param kind {@link JobKind#REPLAY} or {@link JobKind#SIZING}
 */
public record ReplayWork(
    JobKind kind,
    FleetStore fleets,
    MemoryBudget memory,
    RequestDocuments requests,
    ReplayDocuments documents,
    Clock clock)
    implements JobWork {
  @Override
  public Task read(PlanJob job, byte[] request) {
    return new Replaying(job, requests.replayOptions(request));
  }

  private final class Replaying implements Task {
    private final PlanJob job;
    private final OptionValues options;
    private final ReplayQuestion asked;

    // A live fleet's history grows, and the steps must stay those that a feed was asked for.
    private final Interval stays;

    Replaying(PlanJob job, OptionValues options) {
      this.job = job;
      this.options = options;
      asked = Replays.questionOf(kind, requests, options, options.zone().orElseThrow());
      stays = ofLog(asked::staysOf);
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
      return ofLog(
          log ->
              MemoryNeeds.ofReplay(
                  log, horizon(), asked.goal(), asked.batteries().size(), options));
    }

    /** A history can only be loaded whole, so a look at the log reserves its own memory. */
    private <T> T ofLog(Function<Fleet, T> figure) {
      long sessions =
          fleets
              .historyFacts(job.fleetId())
              .map(facts -> (long) facts.sessions())
              .filter(count -> count > 0)
              .orElseGet(
                  () ->
                      job.uploadId() == null
                          ? 0
                          : StreamSupport.stream(
                                  fleets.sessions(job.uploadId()).spliterator(), false)
                              .count());
      long bytes = MemoryNeeds.ofSessions(sessions);
      memory.require(bytes, "This " + kind.noun());
      return memory.with(bytes, () -> figure.apply(log().fleet()));
    }

    private Upload log() {
      UnaryOperator<Session> defaults = requests.sessionDefaults(options);
      return fleets
          .history(job.fleetId(), defaults)
          .filter(past -> past.fleet().size() > 0)
          .map(past -> new Upload(past.fleet(), past.skipped(), List.of(past.readingAsHistory())))
          .or(() -> Optional.ofNullable(job.uploadId()).flatMap(id -> fleets.upload(id, defaults)))
          .orElseThrow(Replays::noLog);
    }

    @Override
    public Result run(Tenant tenant, Planner planner, Progress progress) {
      Upload log = log();
      log.readings().forEach(asked::note);
      PlanRequest request =
          asked
              .request(log.fleet(), log.skipped(), () -> stays)
              .solver(job.solver())
              .timeLimit(tenant.timeLimit(asked.timeLimit()))
              .progress(endingInTime(tenant, progress))
              .build();
      if (kind == JobKind.SIZING) {
        return documents.of(
            planner.size(request, asked.site(), asked.missingPercent()), asked.notes());
      }
      Simulation replay = planner.simulate(request, asked.site());
      replay.tradeOffs(); // These replays must end before any file is begun.
      return documents.of(replay, asked.notes());
    }

    /**
     * A time limit holds for each plan, and a replay makes thousands. So the tenant's also holds
     * for them all.
     */
    private Progress endingInTime(Tenant tenant, Progress progress) {
      int mostSeconds = tenant.limits().maxSeconds();
      Instant end = clock.instant().plusSeconds(mostSeconds);
      return (stage, share) -> {
        if (clock.instant().isAfter(end)) {
          throw new InvalidInputException(
              ErrorKind.TOO_LARGE,
              "The "
                  + kind.noun()
                  + " took longer than this tenant's "
                  + mostSeconds
                  + " s. Replay fewer days, with "
                  + Option.START
                  + " and "
                  + Option.END
                  + ", or ask the admin for more time.");
        }
        progress.report(stage, share);
      };
    }
  }
}
