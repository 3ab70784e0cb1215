package org.flexhedra.web.views;

import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.web.http.Body;

/** A fleet that is to be made. */
@RegisterForReflection
@Schema(name = "NewFleet", examples = "{\"name\": \"Vans\"}")
public record FleetBody(@NotNull(message = "must be given") @Name String name) implements Body {}
