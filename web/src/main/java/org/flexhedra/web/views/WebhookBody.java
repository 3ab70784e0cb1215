package org.flexhedra.web.views;

import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.web.http.Body;
import org.jspecify.annotations.Nullable;

/** Where a fleet's revisions are to be posted. */
@RegisterForReflection
@Schema(name = "NewWebhook", examples = "{\"url\": \"https://example.com/profiles\"}")
public record WebhookBody(@Schema(required = true) @Nullable String url) implements Body {}
