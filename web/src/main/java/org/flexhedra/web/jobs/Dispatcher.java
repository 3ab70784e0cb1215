package org.flexhedra.web.jobs;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.flexhedra.service.plans.PlanQueue;
import org.flexhedra.service.plans.PlanWorkers;
import org.flexhedra.web.Settings;
import org.jboss.logging.Logger;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.JobKey;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;

/**
 * Has Quartz's cluster call a worker for each plan. A call names no plan: the worker takes
 * whichever is fairest by then. So a lost or spare call does no harm, and the sweep makes up for
 * any that is lost.
 *
 * <p>Each replica times its own chores. Quarkus would put them in Quartz's store by a check and
 * then an insert, which brings down one of two replicas that start together.
 */
@ApplicationScoped
public class Dispatcher {
  private static final Logger LOG = Logger.getLogger(Dispatcher.class);
  private static final JobKey WORK = JobKey.jobKey("work");
  private static final Duration LEASE = Duration.ofSeconds(15);
  private static final int MOST_CALLS_A_SWEEP = 8;

  private final Scheduler quartz;
  private final PlanWorkers workers;
  private final PlanQueue queue;
  private final Settings settings;
  private final AtomicLong waiting = new AtomicLong();

  Dispatcher(
      Scheduler quartz,
      PlanWorkers workers,
      PlanQueue queue,
      Settings settings,
      MeterRegistry meters) {
    this.quartz = quartz;
    this.workers = workers;
    meters.gauge("flexhedra.plans.running", workers, PlanWorkers::running);
    this.queue = queue;
    this.settings = settings;
    meters.gauge("flexhedra.plans.queued", waiting);
  }

  void register(@Observes StartupEvent start) throws SchedulerException {
    quartz.addJob(JobBuilder.newJob(Work.class).withIdentity(WORK).storeDurably().build(), true);
  }

  void stop(@Observes ShutdownEvent shutdown) throws InterruptedException {
    workers.stop();
  }

  /** Asks some replica to look at the queue. Call it once a new plan is committed. */
  public void callWorker() {
    try {
      quartz.triggerJob(WORK);
    } catch (SchedulerException missed) {
      LOG.warn("No worker could be called; the next sweep will.", missed);
    }
  }

  @Scheduled(
      identity = "sweep",
      every = "3s",
      executeWith = Scheduled.SIMPLE,
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void sweep() {
    queue.recover(LEASE);
    waiting.set(queue.waiting());
    for (long call = Math.min(MOST_CALLS_A_SWEEP, waiting.get()); call > 0; call--) {
      callWorker();
    }
  }

  @Scheduled(
      identity = "expire",
      every = "15s",
      executeWith = Scheduled.SIMPLE,
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void expire() {
    queue.expire(settings.keepPlans());
  }

  /** The job that Quartz runs. It finds the class by the name in its store, so that must stay. */
  @RegisterForReflection
  @Singleton
  public static class Work implements Job {
    private final PlanWorkers workers;

    Work(PlanWorkers workers) {
      this.workers = workers;
    }

    @Override
    public void execute(JobExecutionContext context) {
      workers.work();
    }
  }
}
