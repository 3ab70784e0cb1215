package org.flexhedra.web.views;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.domain.solver.Solver;
import org.jspecify.annotations.Nullable;

/** A backend. */
@Schema(name = "Solver")
public record SolverView(
    String name,
    String description,
    @Schema(description = "Why it cannot run.") @Nullable String unavailable) {
  public static SolverView of(Solver solver) {
    return new SolverView(
        solver.name(), solver.description(), solver.unavailableReason().orElse(null));
  }
}
