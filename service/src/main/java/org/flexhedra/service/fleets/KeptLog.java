package org.flexhedra.service.fleets;

import java.time.Instant;
import java.util.UUID;

/**
 * A log that somebody uploaded on the pages, which its fleet keeps as it was. It is stored under
 * these names.
 *
 * @param name that of its file
 * @param uploadedAt in seconds since 1970
 */
public record KeptLog(
    UUID id, boolean isHistory, String name, long bytes, long uploadedAt, Answers answers) {
  public Instant time() {
    return Instant.ofEpochSecond(uploadedAt);
  }
}
