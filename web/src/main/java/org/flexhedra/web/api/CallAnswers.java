package org.flexhedra.web.api;

import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flexhedra.service.live.LiveActivations;
import org.flexhedra.web.views.ActivationView;

/**
 * Waits until a fleet's controller, on whichever replica, has planned some calls. No thread is held
 * meanwhile.
 */
@Singleton
class CallAnswers {
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
  private static final long PAUSE_MILLIS = 40;

  private final LiveActivations activations;

  CallAnswers(LiveActivations activations) {
    this.activations = activations;
  }

  /** The promises for some calls, or just their ids if planning takes too long. */
  CompletableFuture<ActivationView.Promises> await(UUID fleet, List<String> calls) {
    return await(fleet, calls, System.nanoTime() + LONGEST_WAIT.toNanos());
  }

  private CompletableFuture<ActivationView.Promises> await(
      UUID fleet, List<String> calls, long lastNanos) {
    return CompletableFuture.supplyAsync(
            () -> activations.answered(fleet, calls),
            CompletableFuture.delayedExecutor(
                PAUSE_MILLIS, TimeUnit.MILLISECONDS, Infrastructure.getDefaultWorkerPool()))
        .thenCompose(
            answered ->
                answered.isPresent() || System.nanoTime() - lastNanos > 0
                    ? CompletableFuture.completedFuture(
                        ActivationView.Promises.of(calls, answered.orElse(List.of())))
                    : await(fleet, calls, lastNanos));
  }
}
