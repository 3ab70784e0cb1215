package org.flexhedra.service.live;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where a fleet's revisions are posted.
 *
 * @param secret what they are signed with
 * @param delivered the last revision that was taken
 * @param failures the tries in a row that were not
 * @param problem what became of the last of those
 */
public record Webhook(
    UUID fleetId,
    String url,
    String secret,
    long delivered,
    int failures,
    @Nullable String problem) {}
