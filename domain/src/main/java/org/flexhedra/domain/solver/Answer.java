package org.flexhedra.domain.solver;

/** What a {@link Solver} found. */
public final class Answer {
  /** How a solve ended. */
  public enum Status {
    /** The values are an optimum. */
    OPTIMAL,
    /** No values keep all bounds. */
    INFEASIBLE,
    /** The objective can fall without end. */
    UNBOUNDED,
    /** The time ran out, or the thread was interrupted. */
    TIME_LIMIT,
    /** The solver could not reach its accuracy. */
    NUMERICAL_TROUBLE
  }

  private final Status status;
  private final double[] values;
  private final double[] duals;

  private Answer(Status status, double[] values, double[] duals) {
    this.status = status;
    this.values = values.clone();
    this.duals = duals.clone();
  }

  /** An answer with no values. */
  public static Answer of(Status status) {
    return of(status, new double[0], new double[0]);
  }

  /** An answer with values, and with duals unless that array is empty. */
  public static Answer of(Status status, double[] values, double[] duals) {
    return new Answer(status, values, duals);
  }

  /** How the solve ended. */
  public Status status() {
    return status;
  }

  /** A value for each variable, or none. Unless they are optimal, they may break any bound. */
  public double[] values() {
    return values.clone();
  }

  /**
   * For each row, how fast the optimum falls as its bounds rise: positive at an upper bound, and
   * negative at a lower one. A solver may give none, but then a plan with a demand charge or a ramp
   * cannot be proved optimal.
   */
  public double[] duals() {
    return duals.clone();
  }
}
