package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.service.StorageDownException;

/**
 * The background loop that finds the live fleets that need planning, and runs {@link LivePlanner}
 * for each on a worker thread. It holds a fleet in the {@link LiveQueue} while planning it, so that
 * only one instance of the service (one replica) plans the fleet at a time. All events that wait
 * when a fleet's turn comes share one plan.
 */
public final class LiveWorkers {
  private static final System.Logger LOG = System.getLogger(LiveWorkers.class.getName());
  private static final Duration HOLD = Duration.ofSeconds(6);
  private static final Duration AFTER_A_FAULT = Duration.ofSeconds(5);
  private static final Duration TIME_TO_END = Duration.ofSeconds(2);

  // The number of quick plans that run at once. A plan that has become slow stops counting, so that
  // slow plans do not hold up quick ones.
  private static final int PLACES = 4;
  private static final int MOST_AT_ONCE = 32;

  private final UUID replica = UUID.randomUUID();
  private final LiveQueue queue;
  private final LivePlanner planner;
  private final Executor threads;
  private final Clock clock;
  private final Map<UUID, Run> running = new HashMap<>();
  private final Map<UUID, Instant> resting = new HashMap<>();
  private final List<LiveQueue.Due> waiting = new ArrayList<>();
  private int workers;
  private boolean stopping;

  private record Run(UUID tenantId, Thread thread, Instant heldAt, boolean isSlow) {}

  public LiveWorkers(LiveQueue queue, LivePlanner planner, Executor threads, Clock clock) {
    this.queue = queue;
    this.planner = planner;
    this.threads = threads;
    this.clock = clock;
  }

  /**
   * Looks for fleets that are due, starts workers for them, and renews the holds on the fleets that
   * are being planned. Call it several times a second.
   */
  public void tick() {
    Instant now = clock.instant();
    Map<UUID, Run> busy = busy();
    busy.forEach(
        (id, run) -> {
          if (run.heldAt.plus(HOLD.dividedBy(3)).isBefore(now)
              && queue.hold(id, replica, now, now.plus(HOLD))) {
            renewed(id, now);
          }
        });
    List<LiveQueue.Due> due =
        queue.due(replica, now).stream().filter(fleet -> !busy.containsKey(fleet.id())).toList();
    for (int more = refill(due, now); more > 0; more--) {
      threads.execute(this::work);
    }
  }

  /**
   * The fleets that are being planned. No other fleet starts until the next refill, as the list of
   * due fleets that is being fetched could miss its plan.
   */
  private synchronized Map<UUID, Run> busy() {
    waiting.clear();
    return Map.copyOf(running);
  }

  private synchronized void renewed(UUID id, Instant now) {
    running.computeIfPresent(id, (same, run) -> new Run(run.tenantId, run.thread, now, true));
  }

  /** Returns the number of workers to start. */
  private synchronized int refill(List<LiveQueue.Due> due, Instant now) {
    resting.values().removeIf(until -> !until.isAfter(now));
    due.stream().filter(fleet -> !resting.containsKey(fleet.id())).forEach(waiting::add);
    int slow = (int) running.values().stream().filter(Run::isSlow).count();
    int more =
        Math.max(0, Math.min(waiting.size(), Math.min(MOST_AT_ONCE, PLACES + slow) - workers));
    workers += more;
    return more;
  }

  private void work() {
    for (Optional<UUID> next = next(); next.isPresent(); next = next()) {
      UUID id = next.get();
      boolean isDone = false;
      try {
        if (queue.hold(id, replica, clock.instant(), clock.instant().plus(HOLD))) {
          planner.plan(id);
        }
        isDone = true;
      } catch (RuntimeException | OutOfMemoryError failure) {
        tell(id, failure);
      } finally {
        end(id, isDone);
      }
    }
  }

  private synchronized Optional<UUID> next() {
    for (Iterator<LiveQueue.Due> fleets = waiting.iterator(); fleets.hasNext() && !stopping; ) {
      LiveQueue.Due fleet = fleets.next();
      if (running.values().stream().filter(run -> run.tenantId.equals(fleet.tenantId())).count()
          < fleet.mostAtOnce()) {
        fleets.remove();
        running.put(
            fleet.id(), new Run(fleet.tenantId(), Thread.currentThread(), clock.instant(), false));
        return Optional.of(fleet.id());
      }
    }
    workers--;
    return Optional.empty();
  }

  private void tell(UUID id, Throwable failure) {
    if (failure instanceof CancellationException || isStopping()) {
      return;
    }
    boolean isRefusal =
        failure instanceof InvalidInputException && !(failure instanceof StorageDownException);
    LOG.log(
        isRefusal ? System.Logger.Level.DEBUG : System.Logger.Level.ERROR,
        "Live fleet " + id + " could not be planned.",
        failure);
    try {
      queue.fail(
          id,
          "The fleet cannot be planned, and its last schedules stand. "
              + (failure instanceof InvalidInputException refused
                  ? refused.message(Spelling.FIELDS)
                  : failure instanceof OutOfMemoryError
                      ? "The service ran out of memory."
                      : "This is a fault in Flexhedra. Please report it, with the fleet's id."));
    } catch (RuntimeException unreachable) {
      LOG.log(System.Logger.Level.WARNING, "That could not be noted.", unreachable);
    }
  }

  private synchronized void end(UUID id, boolean isDone) {
    running.remove(id);
    notifyAll();
    if (!isDone) {
      resting.put(id, clock.instant().plus(AFTER_A_FAULT));
    }
  }

  /**
   * Ends the running plans, and lets another replica take their fleets at once. Their events are
   * still stored.
   */
  public void stop() {
    synchronized (this) {
      stopping = true;
      running.values().forEach(run -> run.thread.interrupt());
      awaitRunning();
    }
    queue.release(replica);
  }

  /** A plan that is being stored needs the database, which closes after this stop. */
  private synchronized void awaitRunning() {
    long until = System.nanoTime() + TIME_TO_END.toNanos();
    try {
      while (!running.isEmpty() && until - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, until - System.nanoTime());
      }
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
  }

  /** A plan that the stop has cut off is no fault, and another replica makes it again. */
  private synchronized boolean isStopping() {
    return stopping;
  }
}
