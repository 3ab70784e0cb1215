package org.flexhedra.web.views;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A webhook that has just been set. */
@Schema(name = "Webhook")
public record WebhookView(
    String url,
    @Schema(description = "What its messages are signed with. It is not shown again.")
        String secret) {}
