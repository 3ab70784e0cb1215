package org.flexhedra.service.live;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A stored webhook: the address to which each change of a live fleet's schedules is posted, and how
 * far delivery has got. The changes are numbered, and are called revisions. A fleet has at most one
 * webhook.
 *
 * @param secret what they are signed with
 * @param delivered the last revision that the receiver accepted
 * @param failures the number of failed tries in a row
 * @param problem why the last try failed
 */
public record Webhook(
    UUID fleetId,
    String url,
    String secret,
    long delivered,
    int failures,
    @Nullable String problem) {}
