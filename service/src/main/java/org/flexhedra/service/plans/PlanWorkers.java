package org.flexhedra.service.plans;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.service.StorageDownException;

/** Takes plans from the queue and runs them, renewing each one's lease meanwhile. */
public final class PlanWorkers {
  private static final System.Logger LOG = System.getLogger(PlanWorkers.class.getName());
  private static final int MOST_WORKERS = 32;
  private final PlanQueue queue;
  private final PlanRunner runner;
  private final BiConsumer<String, Duration> outcomes;
  private final Semaphore places;
  private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor();
  private final Set<Run> running = ConcurrentHashMap.newKeySet();
  private volatile boolean stopping;

  private static final class Run {
    final Thread thread = Thread.currentThread();
    volatile String progress = "starting";
    private boolean over;

    synchronized void stop() {
      if (!over) {
        thread.interrupt();
      }
    }

    /** No interrupt may reach the thread's next task. */
    synchronized void end() {
      over = true;
      Thread.interrupted();
    }
  }

  /** {@code outcomes} hears how each attempt ended, and how long it took. */
  public PlanWorkers(
      PlanQueue queue, PlanRunner runner, int workers, BiConsumer<String, Duration> outcomes) {
    this.queue = queue;
    this.runner = runner;
    this.outcomes = outcomes;
    places = new Semaphore(Math.min(MOST_WORKERS, workers));
  }

  /** Works on the caller's thread until no plan may start, unless this replica is already busy. */
  public void work() {
    if (!places.tryAcquire()) {
      return;
    }
    try {
      for (Optional<PlanJob> plan = next(); plan.isPresent(); plan = next()) {
        run(plan.get());
      }
    } finally {
      places.release();
    }
  }

  /** The number of plans that this replica is running. */
  public int running() {
    return running.size();
  }

  private Optional<PlanJob> next() {
    return stopping ? Optional.empty() : queue.claim();
  }

  private void run(PlanJob plan) {
    Run run = new Run();
    running.add(run);
    long start = System.nanoTime();
    ScheduledFuture<?> beat =
        heart.scheduleWithFixedDelay(() -> renew(plan, run), 500, 500, TimeUnit.MILLISECONDS);
    String outcome;
    try {
      String summary = runner.run(plan, progress -> run.progress = progress);
      run.end();
      outcome = queue.finish(plan, summary) ? "done" : "dropped";
    } catch (RuntimeException | OutOfMemoryError failure) {
      run.end();
      outcome = end(plan, failure);
    } finally {
      beat.cancel(false);
      running.remove(run);
    }
    outcomes.accept(outcome, Duration.ofNanos(System.nanoTime() - start));
    LOG.log(
        System.Logger.Level.INFO,
        "Plan " + plan.id() + " of tenant " + plan.tenantId() + ": " + outcome);
  }

  private void renew(PlanJob plan, Run run) {
    try {
      if (stopping || !queue.renew(plan, run.progress)) {
        run.stop();
      }
    } catch (RuntimeException unreachable) {
      LOG.log(System.Logger.Level.WARNING, "A lease could not be renewed.", unreachable);
    }
  }

  private String end(PlanJob plan, Throwable failure) {
    if (stopping) {
      queue.release(plan);
      return "released";
    }
    if (failure instanceof StorageDownException && queue.renew(plan, "waiting to be tried again")) {
      // The lease now lapses, which tries the plan again and counts as a crash.
      LOG.log(
          System.Logger.Level.WARNING,
          "Plan " + plan.id() + " could not use the database.",
          failure);
      return "released";
    }
    String reason =
        failure instanceof OutOfMemoryError
            ? "The service ran out of memory. Plan fewer cars or steps."
            : failure instanceof InvalidInputException refused
                ? refused.message(Spelling.FIELDS)
                : "This is a fault in Flexhedra. Please report it, with the plan's id.";
    if (!queue.fail(plan, reason)) {
      return "dropped";
    }
    if (!(failure instanceof InvalidInputException)) {
      LOG.log(System.Logger.Level.ERROR, "Plan " + plan.id() + " met a fault.", failure);
    }
    return "failed";
  }

  /** Hands the running plans back, so that another replica or the next start takes them at once. */
  public void stop() throws InterruptedException {
    stopping = true;
    running.forEach(Run::stop);
    for (int wait = 0; wait < 150 && !running.isEmpty(); wait++) {
      Thread.sleep(100);
    }
    heart.shutdownNow();
  }
}
