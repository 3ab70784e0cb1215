package org.flexhedra.formats.read;

import java.util.List;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.Internal;

/**
 * What is left of a log once its sessions have been handed on.
 *
 * @param skipped the rows that cannot be sessions, by line
 * @param rowsRead the sessions and the skipped rows; titles and totals do not count
 * @param reading how it was understood
 * @param hasIds whether the ids are the log's own, and not its line numbers
 */
public record StreamedLog(List<Problem> skipped, int rowsRead, Reading reading, boolean hasIds) {
  /** Keeps its own copy of the skipped rows. */
  @Internal
  public StreamedLog {
    skipped = List.copyOf(skipped);
  }
}
