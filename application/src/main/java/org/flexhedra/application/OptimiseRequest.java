package org.flexhedra.application;

import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.domain.flexibility.Aggregate;

/** An aggregate to optimise, toward which goal, and how. */
public final class OptimiseRequest {
  final Aggregate aggregate;
  final SolveSettings solving;

  private OptimiseRequest(Aggregate aggregate, SolveSettings solving) {
    this.aggregate = aggregate;
    this.solving = solving;
  }

  /** Starts a request. With nothing else set, it flattens the load. */
  public static Builder builder(Aggregate aggregate) {
    return new Builder(aggregate);
  }

  /** Collects a request. Its setters are inherited. */
  public static final class Builder extends SolvingBuilder<Builder> {
    private final Aggregate aggregate;

    private Builder(Aggregate aggregate) {
      this.aggregate = aggregate;
    }

    @Override
    protected Builder self() {
      return this;
    }

    /** The request. */
    public OptimiseRequest build() {
      return new OptimiseRequest(aggregate, buildSolving());
    }
  }
}
