package org.flexhedra.web.jobs;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.persistence.PersistenceException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.persistence.PlanQueue;
import org.flexhedra.persistence.PlanRow;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.core.Settings;
import org.jboss.logging.Logger;

/** Takes plans from the queue and runs them, renewing each one's lease meanwhile. */
@Singleton
public class Worker {
  private static final Logger LOG = Logger.getLogger(Worker.class);

  private static final int MOST_WORKERS = 32;

  private final PlanQueue queue;
  private final PlanRunner runner;
  private final MeterRegistry meters;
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

  Worker(PlanQueue queue, PlanRunner runner, MeterRegistry meters, Settings settings) {
    this.queue = queue;
    this.runner = runner;
    this.meters = meters;
    places = new Semaphore(Math.min(MOST_WORKERS, settings.workers()));
    meters.gauge("flexhedra.plans.running", running, Set::size);
  }

  /** Works until no plan may start, unless this replica is already busy. */
  void work() {
    if (!places.tryAcquire()) {
      return;
    }
    try {
      for (Optional<PlanRow> plan = next(); plan.isPresent(); plan = next()) {
        run(plan.get());
      }
    } finally {
      places.release();
    }
  }

  private Optional<PlanRow> next() {
    return stopping ? Optional.empty() : queue.claim();
  }

  private void run(PlanRow plan) {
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
    meters
        .timer("flexhedra.plans", "outcome", outcome)
        .record(Duration.ofNanos(System.nanoTime() - start));
    LOG.infof("Plan %s of tenant %s: %s", plan.id, plan.tenantId, outcome);
  }

  private void renew(PlanRow plan, Run run) {
    try {
      if (stopping || !queue.renew(plan, run.progress)) {
        run.stop();
      }
    } catch (RuntimeException unreachable) {
      LOG.warn("A lease could not be renewed.", unreachable);
    }
  }

  private String end(PlanRow plan, Throwable failure) {
    if (stopping) {
      queue.release(plan);
      return "released";
    }
    if (failure instanceof PersistenceException && queue.renew(plan, "waiting to be tried again")) {
      // The lease now lapses, which tries the plan again and counts as a crash.
      LOG.warn("Plan " + plan.id + " could not use the database.", failure);
      return "released";
    }
    String reason =
        failure instanceof OutOfMemoryError
            ? "The service ran out of memory. Plan fewer cars or steps."
            : failure instanceof InvalidInputException
                ? Refusal.inRequestTerms(String.valueOf(failure.getMessage()))
                : "This is a fault in Flexhedra. Please report it, with the plan's id.";
    if (!queue.fail(plan, reason)) {
      return "dropped";
    }
    if (!(failure instanceof InvalidInputException)) {
      LOG.error("Plan " + plan.id + " met a fault.", failure);
    }
    return "failed";
  }

  /** Hands the running plans back, so that another replica or the next start takes them at once. */
  void stop(@Observes ShutdownEvent shutdown) throws InterruptedException {
    stopping = true;
    running.forEach(Run::stop);
    for (int wait = 0; wait < 150 && !running.isEmpty(); wait++) {
      Thread.sleep(100);
    }
    heart.shutdownNow();
  }
}
