package org.flexhedra.service.live;

import java.time.Instant;
import java.util.UUID;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * The stored bookkeeping for a fleet whose charging is controlled in real time (a live fleet):
 * whether that control is on, and counters that tell what has changed. It holds no cars. A fleet is
 * live while it has a policy: standing settings by which it is planned again whenever events come
 * in. One such planning is a round, and a round that changes the schedules makes a new numbered
 * revision of them. The record exists for every fleet that has, or once had, a policy or a webhook.
 *
 * @param policyVersion rises with each new policy or change to its stations, and is 0 while it has
 *     none
 * @param calls counts the requests to plan it again that came from neither an event nor the clock,
 *     such as for a new policy or new prices
 * @param rounds counts the rounds that were stored, also those that made no revision
 * @param cars the number of cars present at its last revision
 * @param settledRevision the revision as of which its stored sessions and history were last brought
 *     up to date
 */
public record LiveFleet(
    UUID id,
    UUID tenantId,
    long policyVersion,
    long calls,
    long rounds,
    long revision,
    int cars,
    boolean hasWebhook,
    long settledRevision,
    Instant settledAt) {
  public boolean isLive() {
    return policyVersion > 0;
  }

  static InvalidInputException notLive() {
    return new InvalidInputException(
        ErrorKind.CONFLICT, "The fleet is not live. PUT a policy to its /policy first.");
  }
}
