package org.flexhedra.web.jobs;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanWorkers;
import org.flexhedra.web.http.RequestIds;
import org.jboss.logging.Logger;
import org.jboss.logging.MDC;

/** Counts and logs each attempt at a plan, under the id of the request that asked for it. */
public record PlanLog(MeterRegistry meters) implements PlanWorkers.Observer {
  private static final Logger LOG = Logger.getLogger(PlanLog.class);

  @Override
  public void started(PlanJob plan) {
    MDC.put(RequestIds.IN_THE_LOG, plan.requestId());
  }

  @Override
  public void ended(PlanJob plan, String outcome, Duration time) {
    meters.timer("flexhedra.plans", "outcome", outcome).record(time);
    LOG.infof("Plan %s of tenant %s: %s", plan.id(), plan.tenantId(), outcome);
    MDC.remove(RequestIds.IN_THE_LOG);
  }
}
