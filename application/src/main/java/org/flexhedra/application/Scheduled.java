package org.flexhedra.application;

import java.util.List;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.schedule.Schedules;

/** Cars that each have a verified schedule: a whole plan, or one depot's share of a dispatch. */
public sealed interface Scheduled permits Plan, Share {
  /** What each car does. */
  Schedules schedules();

  /** What they draw together. */
  Load load();

  /** All that they could have done. */
  Aggregate aggregate();

  /** What became of the rows of the input. */
  SessionCounts sessions();

  /** The sessions that were not planned just as they were given, by line. */
  List<Problem> problems();

  /** What the user should know before running the schedules, a sentence or two each. */
  List<String> warnings();
}
