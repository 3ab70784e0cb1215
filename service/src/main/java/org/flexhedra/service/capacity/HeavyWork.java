package org.flexhedra.service.capacity;

import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * A thread pool for the requests whose work grows with the size of a fleet, so that they do not
 * block the web server's own threads. Each tenant (a customer's account) runs two such requests at
 * a time, and its others wait.
 */
public final class HeavyWork {
  private final FairTurns turns = new FairTurns(2, 64);
  private final Executor threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "heavy-work");
            thread.setDaemon(true);
            return thread;
          });

  public <T> CompletionStage<T> run(UUID tenantId, Supplier<T> work) {
    return turns
        .enter(tenantId)
        .thenApplyAsync(
            endTurn -> {
              try {
                return work.get();
              } finally {
                endTurn.run();
              }
            },
            threads);
  }
}
