package org.flexhedra.service.live;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where a fleet's revisions are posted.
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
