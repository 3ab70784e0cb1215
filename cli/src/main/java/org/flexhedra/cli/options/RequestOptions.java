package org.flexhedra.cli.options;

import org.flexhedra.application.PlanRequest;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.read.SessionLog;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** All that says what to plan: the options that {@code plan} and {@code simulate} share. */
public final class RequestOptions {
  @Mixin private GoalOptions goalOptions;

  @Option(
      names = "--hard-limit",
      description = "Keep --limit at every second, as a fuse needs. It may cost money or energy.")
  private boolean hardLimit;

  @Mixin private SolvingOptions solving;
  @Mixin private SchedulerOption scheduler;
  @Mixin private HorizonOptions horizonOptions;
  @Mixin private LogOptions logOptions;

  /** Reads the log and the other files, and makes the request. */
  public PlanRequest read(String sessions, Workspace work) {
    Goal goal = goalOptions.read(work);
    SessionLog log = logOptions.read(sessions, work);
    Horizon horizon = horizonOptions.horizon(work.zone(), goal, true, log.fleet()::span);
    return solving
        .applyTo(PlanRequest.builder(log.fleet(), horizon), work.console)
        .goal(goal)
        .hardLimit(hardLimit)
        .scheduler(scheduler.chosen())
        .rounding(horizonOptions.rounding())
        .skipped(log.skipped())
        .strict(logOptions.strict())
        .build();
  }
}
