package org.flexhedra.service.plans;

import java.time.Clock;
import java.util.function.Function;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * The two kinds of job that answer what a fleet asks before a purchase: what it would have saved,
 * and how large a connection it needs.
 */
public record ReplayJobs(Replays replays, Replays sizings) {
  public static ReplayJobs of(
      PlanStore store,
      PlanFileStore files,
      Fleets fleets,
      FeedPrices prices,
      RequestDocuments requests,
      ReplayDocuments documents,
      Clock clock) {
    Function<JobKind, Replays> jobs =
        kind -> new Replays(kind, store, files, fleets, prices, requests, documents, clock);
    return new ReplayJobs(jobs.apply(JobKind.REPLAY), jobs.apply(JobKind.SIZING));
  }
}
