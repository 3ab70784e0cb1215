package org.flexhedra.application.internal.control;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * One numbered update of a live site's charging schedules: which cars' schedules changed, and how.
 * The number lets a client ask for only the changes since the last update that it saw. It is stored
 * as JSON, so its fields must keep their names.
 *
 * @param plannedAt in seconds since the epoch
 * @param changes in the order in which to send them
 * @param gone the cars that no longer have a schedule
 */
public record Revision(long number, long plannedAt, List<Change> changes, List<String> gone) {
  /** A car's runs from the revision's time on, before and after the round. */
  public record Change(String id, List<PowerSpan> before, List<PowerSpan> after) {}

  /** Some changes, with every power that is lowered before one that is raised. */
  public static List<Change> inSendingOrder(Collection<Change> changes, long now) {
    return changes.stream()
        .map(change -> Map.entry(Schedule.sendingOrder(change.before, change.after, now), change))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  public List<String> changed() {
    return changes.stream().map(Change::id).toList();
  }
}
