package org.flexhedra.formats.read;

import java.util.List;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.Internal;

/**
 * A log that was read into memory.
 *
 * @param fleet its sessions, of which there is at least one
 * @param skipped the rows that cannot be sessions, by line
 * @param rowsRead the sessions and the skipped rows; titles and totals do not count
 * @param reading how it was understood
 */
public record SessionLog(Fleet fleet, List<Problem> skipped, int rowsRead, Reading reading) {
  /** Keeps its own copy of the skipped rows. */
  @Internal
  public SessionLog {
    skipped = List.copyOf(skipped);
  }
}
