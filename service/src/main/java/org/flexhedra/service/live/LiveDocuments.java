package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.Plan;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.ChargerUpdates;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.service.requests.InputNotes;

/**
 * Reads and writes the JSON documents of live fleets, so that the service itself needs to know no
 * format. It parses a fleet's policy (the standing settings by which the fleet is planned), and
 * writes plan summaries, cars' schedules, OCPP payloads and webhook messages. The module {@code
 * documents} implements this interface.
 */
public interface LiveDocuments {
  /** Reads a policy with the files in it. The options must name their zone. */
  PolicyDocument policy(OptionValues options, Instant setAt);

  /** The stored options of a policy. */
  OptionValues policyOptions(String json);

  /**
   * The summary of one round's plan.
   *
   * @param laterShortKwh what the cars will lack beyond the plan's horizon
   * @param changed the number of cars whose schedules changed
   */
  String summary(
      Plan plan, double laterShortKwh, InputNotes notes, int changed, List<String> warnings);

  /**
   * One car's schedule and its charger's state at a time, with its payload if a version of OCPP is
   * given.
   */
  String car(
      Policy policy, ScheduledCar car, ChargerState charger, Instant now, Optional<String> version);

  /** Updates, with their payloads in a version of OCPP. */
  String updates(Policy policy, ChargerUpdates updates, String version);

  /** The body of the webhook's call for a revision. */
  String webhookMessage(Policy policy, UUID fleet, long revision, ChargerUpdates updates);
}
