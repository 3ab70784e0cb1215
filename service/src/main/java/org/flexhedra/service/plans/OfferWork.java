package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.Instant;
import org.flexhedra.application.Offer;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Progress;
import org.flexhedra.application.Stage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.requests.InputNotes;
import org.flexhedra.service.requests.OfferQuestion;
import org.flexhedra.service.requests.PricedQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/** Makes an offer from a fleet's history as it is when the job starts. */
public record OfferWork(
    FleetStore fleets, RequestDocuments requests, OfferDocuments documents, Clock clock)
    implements JobWork {
  @Override
  public JobKind kind() {
    return JobKind.OFFER;
  }

  @Override
  public Task read(PlanJob job, byte[] request) {
    return new Offering(job, requests.offerOptions(request));
  }

  private final class Offering implements Task {
    private final PlanJob job;
    private final OptionValues options;
    private final OfferQuestion asked;

    Offering(PlanJob job, OptionValues options) {
      this.job = job;
      this.options = options;
      asked = requests.offer(options, options.zone().orElseThrow());
    }

    @Override
    public PricedQuestion question() {
      return asked;
    }

    @Override
    public Horizon horizon() {
      return asked.horizon();
    }

    @Override
    public long bytes() {
      UploadFacts history = fleets.historyFacts(job.fleetId()).orElseThrow(Offers::noHistory);
      return MemoryNeeds.ofOffer(history.sessions(), horizon(), options.has(Option.BACKTEST));
    }

    @Override
    public Result run(Tenant tenant, Planner planner, Progress progress) {
      Upload past =
          fleets
              .history(job.fleetId(), requests.sessionDefaults(options))
              .orElseThrow(Offers::noHistory);
      asked.note(past.readingAsHistory());
      Offer offer =
          planner.offer(
              asked
                  .request(past.fleet(), past.skipped())
                  .solver(job.solver())
                  .timeLimit(tenant.timeLimit(asked.timeLimit()))
                  .progress(endingLongBacktests(tenant, progress))
                  .build());
      InputNotes notes = asked.notes();
      return new Result(documents.files(offer, notes), () -> documents.summary(offer, notes));
    }

    /**
     * A time limit holds for each plan, and a backtest makes hundreds. So the tenant's also holds
     * for them all.
     */
    private Progress endingLongBacktests(Tenant tenant, Progress progress) {
      int mostSeconds = tenant.limits().maxSeconds();
      Instant end = clock.instant().plusSeconds(mostSeconds);
      return (stage, share) -> {
        if (stage == Stage.VERIFY && options.has(Option.BACKTEST) && clock.instant().isAfter(end)) {
          throw new InvalidInputException(
              ErrorKind.TOO_LARGE,
              "The backtest was "
                  + Math.round(100 * share)
                  + "% done after this tenant's "
                  + mostSeconds
                  + " s. Set a lower "
                  + Option.BACKTEST
                  + ", or ask the admin for more time.");
        }
        progress.report(stage, share);
      };
    }
  }
}
