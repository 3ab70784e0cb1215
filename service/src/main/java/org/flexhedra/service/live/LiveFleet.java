package org.flexhedra.service.live;

import java.time.Instant;
import java.util.UUID;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * The stored state of a fleet that has, or once had, a policy or a webhook.
 *
 * @param policyVersion counts its policies, and is 0 while it has none
 * @param calls counts the times that it was to be planned for a reason other than events and the
 *     clock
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
