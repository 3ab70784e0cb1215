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
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.service.StorageDownException;

/**
 * The background workers that take requested plans from the {@link PlanQueue}, run each with {@link
 * JobRunner}, and record how it ended. While a plan runs, they keep renewing its lease: the hold
 * that tells other instances of the service that its worker is alive. A plan whose lease cannot be
 * renewed because it was cancelled or given away is interrupted.
 */
public final class PlanWorkers {
  private static final System.Logger LOG = System.getLogger(PlanWorkers.class.getName());
  private static final int MOST_WORKERS = 32;
  private static final int MOST_EXTRA_WORKERS = 16;
  private final PlanQueue queue;
  private final JobRunner runner;
  private final Observer observer;
  private final int workers;
  private final Semaphore places;
  private final Semaphore extraPlaces;
  private final AtomicInteger busyWorkers = new AtomicInteger();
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

  /** Hears of each attempt, on the thread that runs it. */
  public interface Observer {
    void started(PlanJob plan);

    void ended(PlanJob plan, String outcome, Duration time);
  }

  public PlanWorkers(PlanQueue queue, JobRunner runner, int workers, Observer observer) {
    this.queue = queue;
    this.runner = runner;
    this.observer = observer;
    this.workers = Math.min(MOST_WORKERS, workers);
    places = new Semaphore(this.workers);
    extraPlaces = new Semaphore(workers > 0 ? MOST_EXTRA_WORKERS : 0);
  }

  /**
   * Works on the caller's thread until no plan may start. While every worker is busy, each tenant
   * may still run one small plan beside them.
   */
  public void work() {
    if (places.tryAcquire()) {
      try {
        runAll(queue::claim, busyWorkers);
      } finally {
        places.release();
      }
    } else if (busyWorkers.get() == workers && extraPlaces.tryAcquire()) {
      try {
        runAll(queue::claimSmall, new AtomicInteger());
      } finally {
        extraPlaces.release();
      }
    }
  }

  private void runAll(Supplier<Optional<PlanJob>> claim, AtomicInteger busy) {
    while (!stopping) {
      Optional<PlanJob> plan = claim.get();
      if (plan.isEmpty()) {
        return;
      }
      busy.incrementAndGet();
      try {
        run(plan.get());
      } finally {
        busy.decrementAndGet();
      }
    }
  }

  /** The number of plans that this replica is running. */
  public int running() {
    return running.size();
  }

  private void run(PlanJob plan) {
    Run run = new Run();
    running.add(run);
    observer.started(plan);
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
    observer.ended(plan, outcome, Duration.ofNanos(System.nanoTime() - start));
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
                : "This is a fault in Flexhedra. Please report it, with the "
                    + plan.kind().noun()
                    + "'s id.";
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
