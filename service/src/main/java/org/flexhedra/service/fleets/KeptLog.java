package org.flexhedra.service.fleets;

import java.time.Instant;
import java.util.UUID;

/**
 * Describes a file of charging sessions that somebody uploaded on the web pages, and that the fleet
 * keeps unchanged. The file can so be downloaded, or read again with other columns. This record
 * holds no content, which {@link KeptLogs} gives. It is stored as JSON, so its fields must keep
 * their names.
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
