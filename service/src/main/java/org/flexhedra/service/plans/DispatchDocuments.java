package org.flexhedra.service.plans;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.Optimised;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.service.requests.DispatchQuestion;
import org.flexhedra.service.requests.DispatchRequest;
import org.flexhedra.service.requests.InputNotes;

/**
 * Reads a dispatch's request, writes its files, and reads them back. The module {@code documents}
 * implements this interface.
 */
public interface DispatchDocuments extends JobDocuments {
  /**
   * One fleet or one uploaded aggregate in a dispatch.
   *
   * @param name differs from every other member's
   * @param fleetId empty for an uploaded aggregate
   * @param liveFrom for a live fleet, the time from which its cars count. Only the steps from then
   *     on get a position
   */
  record Member(
      String name, Aggregate aggregate, Optional<UUID> fleetId, Optional<Instant> liveFrom) {}

  /** A request as it was sent or stored. Its aggregate files are not read yet. */
  DispatchRequest request(byte[] json);

  byte[] toJson(DispatchRequest request);

  /** Parses options that name their zone. */
  DispatchQuestion question(OptionValues options);

  /** The length of an uploaded file once it is unpacked. */
  long bytesOf(DispatchRequest.Uploaded file);

  Aggregate aggregate(DispatchRequest.Uploaded file);

  JobWork.Result of(Optimised optimum, Aggregate merged, List<Member> members, InputNotes notes);

  /** The position of each fleet that was live, as a table with dates. */
  Map<UUID, String> positions(PlanDocuments.Folder dispatch);

  /**
   * A policy with one of those tables as its position. What the policy has for other times stays.
   */
  OptionValues withPosition(OptionValues policy, String table, Instant now);
}
