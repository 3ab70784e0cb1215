package org.flexhedra.service.capacity;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * Limits how many tasks each tenant (a customer's account) runs at once, so that one customer
 * cannot take all the service's threads. It works like a semaphore for each tenant. Further tasks
 * wait in their order and hold no thread meanwhile, and a task is refused if too many already wait.
 */
public final class FairTurns {
  private final int atOnce;
  private final int mostWaiting;
  private final Map<UUID, Line> lines = new HashMap<>();

  private static final class Line {
    int inside;
    final Deque<CompletableFuture<Runnable>> waiting = new ArrayDeque<>();
  }

  public FairTurns(int atOnce, int mostWaiting) {
    this.atOnce = atOnce;
    this.mostWaiting = mostWaiting;
  }

  /** Completes when it is the tenant's turn, with the action that ends the turn. */
  public synchronized CompletionStage<Runnable> enter(UUID tenantId) {
    Line line = lines.computeIfAbsent(tenantId, id -> new Line());
    CompletableFuture<Runnable> turn = new CompletableFuture<>();
    if (line.inside < atOnce) {
      line.inside++;
      turn.complete(endOfTurn(tenantId, line));
    } else if (line.waiting.size() < mostWaiting) {
      line.waiting.add(turn);
    } else {
      turn.completeExceptionally(
          new InvalidInputException(
              ErrorKind.BUSY,
              "Too many of this tenant's requests are under way. Send fewer at once."));
    }
    return turn.minimalCompletionStage();
  }

  private Runnable endOfTurn(UUID tenantId, Line line) {
    AtomicBoolean ended = new AtomicBoolean();
    return () -> {
      if (!ended.getAndSet(true)) {
        next(tenantId, line).ifPresent(turn -> turn.complete(endOfTurn(tenantId, line)));
      }
    };
  }

  private synchronized Optional<CompletableFuture<Runnable>> next(UUID tenantId, Line line) {
    if (line.waiting.isEmpty() && --line.inside == 0) {
      lines.remove(tenantId);
    }
    return Optional.ofNullable(line.waiting.poll());
  }
}
