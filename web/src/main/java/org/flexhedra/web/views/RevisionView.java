package org.flexhedra.web.views;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.application.internal.control.Revision;

/** The data of one event of a stream. */
@RegisterForReflection
@Schema(name = "Revision")
public record RevisionView(long revision, Instant plannedAt, List<String> changed) {
  public static RevisionView of(Revision revision) {
    return new RevisionView(
        revision.number(), Instant.ofEpochSecond(revision.plannedAt()), revision.changed());
  }
}
