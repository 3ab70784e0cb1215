package org.flexhedra.application;

import java.util.List;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.GoalBuilder;
import org.flexhedra.domain.time.Horizon;

/** What to plan, toward which goal, and how. */
public final class PlanRequest {
  final Fleet fleet;
  final Horizon horizon;
  final Goal goal;
  final StayRounding rounding;
  final Method method;
  final List<Problem> skipped;
  final boolean strict;
  final Progress progress;

  private PlanRequest(Builder builder, Goal goal) {
    this.fleet = builder.fleet;
    this.horizon = builder.horizon;
    this.goal = goal;
    this.rounding = builder.rounding;
    this.method = builder.method;
    this.skipped = builder.skipped;
    this.strict = builder.strict;
    this.progress = builder.progress;
  }

  /** Starts a request. With nothing else set, it flattens the fleet's load. */
  public static Builder builder(Fleet fleet, Horizon horizon) {
    return new Builder(fleet, horizon);
  }

  /** Collects a request. The setters of the goal come from {@link GoalBuilder}. */
  public static final class Builder extends GoalBuilder<Builder> {
    private final Fleet fleet;
    private final Horizon horizon;
    private StayRounding rounding = StayRounding.EXACT;
    private Method method = Method.AUTO;
    private List<Problem> skipped = List.of();
    private boolean strict;
    private Progress progress = Progress.NONE;

    private Builder(Fleet fleet, Horizon horizon) {
      this.fleet = fleet;
      this.horizon = horizon;
    }

    @Override
    protected Builder self() {
      return this;
    }

    /** Sets how partial steps are treated; exactly by default. */
    public Builder rounding(StayRounding rounding) {
      this.rounding = rounding;
      return this;
    }

    /** Sets the method; {@link Method#AUTO} by default. */
    public Builder method(Method method) {
      this.method = method;
      return this;
    }

    /** Names the rows of the input that were no sessions, so that the plan accounts for them. */
    public Builder skipped(List<Problem> skipped) {
      this.skipped = List.copyOf(skipped);
      return this;
    }

    /** Sets whether to refuse a fleet in which any row is skipped or would be adjusted. */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /** Sets who hears how planning is getting on. */
    public Builder progress(Progress progress) {
      this.progress = progress;
      return this;
    }

    /** The request. */
    public PlanRequest build() {
      return new PlanRequest(this, buildGoal());
    }
  }
}
