package org.flexhedra.cli.options;

import org.flexhedra.application.Scheduler;
import picocli.CommandLine.Option;

/** How a load is shared out over the cars. */
public final class SchedulerOption {
  @Option(
      names = "--scheduler",
      paramLabel = "NAME",
      description = "on-off (the default) for few, long runs, or the paper's proportional.")
  private Scheduler scheduler = Scheduler.ON_OFF;

  /** The scheduler. */
  public Scheduler chosen() {
    return scheduler;
  }
}
