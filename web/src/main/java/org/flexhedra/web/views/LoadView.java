package org.flexhedra.web.views;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.live.LoadStep;
import org.jspecify.annotations.Nullable;

/** A live site's load in each step of a range. */
@Schema(name = "Load")
public record LoadView(List<LoadItem> items) {
  /** The mean load of the whole site in one step. */
  public record LoadItem(
      Instant start,
      Instant end,
      @Schema(
              description =
                  "The cars and the other load, less the generation. For the past, as it was"
                      + " planned at the time.")
          double plannedKw,
      @Schema(description = "The mean of the connection's meter. Null for a step with no reading.")
          @Nullable Double meteredKw,
      @Schema(
              description =
                  "The load from which a change is counted: that of a call and its rebound, or else"
                      + " the position, or else the planned load.")
          double baselineKw,
      @Schema(
              description =
                  "The connection's lowest limit in the step, temporary ones included. Null if it"
                      + " has none.")
          @Nullable Double limitKw) {
    static LoadItem of(LoadStep step) {
      return new LoadItem(
          step.start(),
          step.end(),
          rounded(step.plannedKw()),
          Optional.ofNullable(step.meteredKw()).map(LoadView::rounded).orElse(null),
          rounded(step.baselineKw()),
          step.limitKw());
    }
  }

  public static LoadView of(List<LoadStep> steps) {
    return new LoadView(steps.stream().map(LoadItem::of).toList());
  }

  /** To six decimals, as in a plan's files. */
  static double rounded(double kw) {
    return Math.round(kw * 1e6) / 1e6;
  }
}
