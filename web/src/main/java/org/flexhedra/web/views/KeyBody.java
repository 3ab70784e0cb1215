package org.flexhedra.web.views;

import io.quarkus.runtime.annotations.RegisterForReflection;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.web.http.Body;
import org.jspecify.annotations.Nullable;

/** A key to add. */
@RegisterForReflection
@Schema(name = "NewKey", examples = "{\"name\": \"Billing\"}")
public record KeyBody(@Schema(description = "What the key is for.") @Name @Nullable String name)
    implements Body.Lenient {
  public @Nullable String strippedName() {
    return name == null ? null : name.strip();
  }
}
