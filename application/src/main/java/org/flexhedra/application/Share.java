package org.flexhedra.application;

import java.util.List;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.application.internal.notes.SharedConnectors;
import org.flexhedra.application.internal.stages.RowOutcomes;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.schedule.Schedules;

/** Some cars' part of a dispatch. The shares of all its cars add up to its load. */
public final class Share implements Scheduled {
  private final Schedules schedules;
  private final Load load;
  private final Aggregate aggregate;
  private final RowOutcomes rowAccount;
  private final boolean isOneOfTheLogs;
  private final List<String> warnings;

  Share(
      Schedules schedules,
      Load load,
      Aggregate aggregate,
      RowOutcomes rowAccount,
      Dispatch dispatch) {
    this.schedules = schedules;
    this.load = load;
    this.aggregate = aggregate;
    this.rowAccount = rowAccount;
    List<Warning> found = InputWarnings.ofCars(schedules.cars());
    isOneOfTheLogs = covers(dispatch.origin(), aggregate.origin());
    if (!isOneOfTheLogs) {
      found.add(
          new Warning(
              Warning.Kind.DOUBTFUL_INPUT,
              "These sessions are not one of the logs that were aggregated. That is fine for a part"
                  + " of one. If they have changed, or were read with other options, the shares"
                  + " will not add up to the optimum."));
    }
    found.addAll(InputWarnings.ofAggregating(rowAccount.cars.fleet));
    found.addAll(SharedConnectors.warningsOf(rowAccount.cars));
    warnings = rowAccount.spelling.sentences(found);
  }

  /** Whether these sessions are exactly one of the logs that were aggregated, or all of them. */
  @Internal
  public boolean isOneOfTheLogs() {
    return isOneOfTheLogs;
  }

  private static boolean covers(FleetFingerprint whole, FleetFingerprint share) {
    return whole.parts().containsAll(share.parts())
        || share.parts().contains(whole.parts().stream().mapToLong(Long::longValue).sum());
  }

  @Override
  public Schedules schedules() {
    return schedules;
  }

  @Override
  public Load load() {
    return load;
  }

  @Override
  public Aggregate aggregate() {
    return aggregate;
  }

  @Override
  public SessionCounts sessions() {
    return rowAccount.counts();
  }

  @Override
  public List<Problem> problems() {
    return rowAccount.problems();
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }
}
