package org.flexhedra.web.health;

import io.smallrye.health.api.AsyncHealthCheck;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.context.ManagedExecutor;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;

/**
 * A replica is alive only if a request would get a thread, and the collector leaves it time to run.
 */
@Liveness
@Singleton
class Responsiveness implements AsyncHealthCheck {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final long WINDOW_MILLIS = 30_000;
  private static final double MOST_PAUSED_SHARE = 0.8;
  private final Executor workers;
  private long windowStart = System.nanoTime() / 1_000_000;
  private long pausedBefore = pausedMillis();
  private double pausedShare;

  Responsiveness(ManagedExecutor workers) {
    this.workers = workers;
  }

  @Override
  public Uni<HealthCheckResponse> call() {
    return Uni.createFrom()
        .completionStage(
            CompletableFuture.supplyAsync(() -> true, workers)
                .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS))
        .map(
            answers -> {
              double paused = pausedShare();
              return HealthCheckResponse.named("Requests are served")
                  .status(answers && paused < MOST_PAUSED_SHARE)
                  .withData("a_thread_is_free", answers)
                  .withData("percent_paused_for_memory", Math.round(100 * paused))
                  .build();
            });
  }

  /** Over the last window that has ended. */
  private synchronized double pausedShare() {
    long now = System.nanoTime() / 1_000_000;
    if (now - windowStart >= WINDOW_MILLIS) {
      pausedShare = (pausedMillis() - pausedBefore) / (double) (now - windowStart);
      pausedBefore = pausedMillis();
      windowStart = now;
    }
    return pausedShare;
  }

  private static long pausedMillis() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .filter(collector -> !collector.getName().matches(".*(Cycles|Concurrent).*"))
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }
}
