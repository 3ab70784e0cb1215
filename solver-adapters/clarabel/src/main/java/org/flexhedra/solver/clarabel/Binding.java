package org.flexhedra.solver.clarabel;

import java.util.List;
import org.flexhedra.domain.solver.Answer;

/** The native call. The Rust crate in {@code native/} is its other side. */
final class Binding {
  /** What {@link #solve}'s result stands for. */
  static final List<Answer.Status> OUTCOMES =
      List.of(
          Answer.Status.OPTIMAL,
          Answer.Status.INFEASIBLE,
          Answer.Status.UNBOUNDED,
          Answer.Status.TIME_LIMIT,
          Answer.Status.NUMERICAL_TROUBLE);

  private Binding() {}

  /**
   * Minimises x'Px / 2 + q'x, where the first rows of Ax equal their bounds and the others are at
   * most theirs.
   *
   * @param quadratic the upper triangle of P
   * @throws IllegalArgumentException if sizes or indices do not fit, or a number is not finite
   * @throws IllegalStateException if Clarabel panics
   */
  static native int solve(
      Entries quadratic,
      double[] costs,
      Entries constraints,
      double[] bounds,
      int equalities,
      double seconds,
      double[] values,
      double[] duals);
}
