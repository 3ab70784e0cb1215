package org.flexhedra.service.fleets;

import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.service.ReadingNote;

/**
 * One version of a fleet's charging sessions, as they were read from the user's files. An upload
 * never changes: a change to the sessions makes a new upload. So a plan keeps its exact input by
 * pointing to the upload that it was asked for.
 *
 * @param skipped the rows that were no sessions
 * @param readings how they were read, for a plan's warnings and report
 */
public record Upload(Fleet fleet, List<Problem> skipped, List<ReadingNote> readings) {
  private static final int MOST_READINGS = 10;

  /**
   * With sessions added and updated by id. A row that was skipped earlier stays on record until a
   * session with its id arrives.
   */
  Upload updatedBy(Upload fresh) {
    Fleet.Builder all = Fleet.builder();
    for (Session session : fleet) {
      if (fresh.fleet.indexOf(session.id()).isEmpty()) {
        all.add(session);
      }
    }
    fresh.fleet.forEach(all::add);
    Stream<Problem> stillSkipped =
        skipped.stream().filter(row -> fresh.fleet.indexOf(row.id()).isEmpty());
    return new Upload(
        all.build(),
        Stream.concat(stillSkipped, fresh.skipped.stream()).distinct().toList(),
        Stream.concat(readings.stream().limit(MOST_READINGS - 1), fresh.readings.stream())
            .distinct()
            .toList());
  }

  /** How a fleet's history was read, for a summary and a report. */
  public ReadingNote readingAsHistory() {
    return new ReadingNote(
        "The fleet's history", readings.get(0).description(), readings.get(0).warnings());
  }
}
