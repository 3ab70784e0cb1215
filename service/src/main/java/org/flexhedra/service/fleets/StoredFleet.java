package org.flexhedra.service.fleets;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.time.Interval;
import org.jspecify.annotations.Nullable;

/**
 * The stored record of a fleet, which is a named set of charging sessions that belongs to one
 * tenant (a customer's account). It holds only a summary of the sessions, and the id of the {@link
 * Upload} that has them, so it is cheap to read.
 *
 * @param uploadId the id of its sessions, or null if it has none yet
 */
public record StoredFleet(
    UUID id,
    UUID tenantId,
    String name,
    @Nullable UUID uploadId,
    @Nullable UploadFacts facts,
    Instant createdAt) {
  /** The zone of times that name none. */
  public ZoneId zone() {
    return facts == null ? ZoneId.of("UTC") : ZoneId.of(facts.zone());
  }

  public int sessions() {
    return facts == null ? 0 : facts.sessions();
  }

  /** What was said about its last log. */
  Answers answers() {
    return Optional.ofNullable(facts).map(UploadFacts::answers).orElse(Answers.NONE);
  }

  /** From the first arrival to the last departure. */
  public Interval stays() {
    if (facts == null || facts.sessions() == 0) {
      throw empty();
    }
    return facts.stays();
  }

  static InvalidInputException empty() {
    return new InvalidInputException(
        ErrorKind.CONFLICT, "The fleet has no sessions. Upload some first.");
  }

  /** The refusal of a plan that has no history to learn from. */
  public static InvalidInputException noHistory() {
    return new InvalidInputException(
        "The fleet has no history to learn from. "
            + Part.WayOut.UPLOAD_HISTORY
            + " a past log as "
            + Option.HISTORY
            + ".");
  }

  List<Problem> firstSkipped() {
    return facts == null
        ? List.of()
        : facts.problems().stream()
            .map(row -> new Problem(row.line(), "", Problem.Action.SKIPPED, row.reason()))
            .toList();
  }
}
