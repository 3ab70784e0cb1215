package org.flexhedra.web.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.persistence.FleetRow;
import org.flexhedra.persistence.PlanQueue;
import org.flexhedra.persistence.Plans;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Order;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.core.Settings;
import org.jboss.logging.Logger;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.JobKey;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;

/**
 * Accepts plans, and has Quartz's cluster call a worker for each. A call names no plan: the worker
 * takes whichever is fairest by then. So a lost or spare call does no harm, and the sweep makes up
 * for any that is lost.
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
  private final Plans plans;
  private final PlanQueue queue;
  private final Settings settings;
  private final AtomicLong waiting = new AtomicLong();

  Dispatcher(
      Scheduler quartz, Plans plans, PlanQueue queue, Settings settings, MeterRegistry meters) {
    this.quartz = quartz;
    this.plans = plans;
    this.queue = queue;
    this.settings = settings;
    meters.gauge("flexhedra.plans.queued", waiting);
  }

  void register(@Observes StartupEvent start) throws SchedulerException {
    quartz.addJob(JobBuilder.newJob(Work.class).withIdentity(WORK).storeDurably().build(), true);
  }

  /** Checks a request and stores its plan. Call {@link #callWorker} once that is committed. */
  public UUID accept(TenantRow tenant, FleetRow fleet, byte[] request) {
    Fields fields = Fields.of(request);
    Order order = new Order(fields, fleet);
    order.check(tenant, fleet);
    // The fleet's zone can change, and the plan must keep the one that it was asked in.
    byte[] kept = fields.copy().put("zone", Names.ofZone(order.zone())).toString().getBytes(UTF_8);
    return plans
        .add(tenant, fleet, kept)
        .orElseThrow(
            () ->
                new Refusal(
                    429,
                    "This tenant already has "
                        + tenant.maxQueued
                        + " plans waiting. Try again when some are done."));
  }

  /** Asks some replica to look at the queue. */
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
    private final Worker worker;

    Work(Worker worker) {
      this.worker = worker;
    }

    @Override
    public void execute(JobExecutionContext context) {
      worker.work();
    }
  }
}
