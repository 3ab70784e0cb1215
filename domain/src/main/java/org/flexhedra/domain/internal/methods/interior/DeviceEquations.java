package org.flexhedra.domain.internal.methods.interior;

/**
 * The equations of some cars or batteries inside the built-in solver, {@link PredictorCorrector}.
 * They solve for the devices' own variables, so that only a small system remains for their circuit,
 * however many devices there are. Each array has an entry for each <em>slot</em> (a step, or a part
 * of one) of that circuit.
 */
interface DeviceEquations {
  /**
   * Takes the Newton step, adds the devices' energy to {@code loadKwh}, and starts the next
   * predictor.
   */
  void move(
      double primalLength,
      double dualLength,
      double[] balanceMultiplier,
      double[] loadKwh,
      PassTotals totals);

  /**
   * Factors the devices' rows, and adds their Schur complement to the lower triangle of a matrix.
   * {@code scratch} may be overwritten.
   */
  void addSchurComplement(double[][] matrix, double[] scratch);

  /**
   * The forward half of a solve. Adds to each balance row the residual that the devices would leave
   * after the step, once the step satisfies their own rows.
   */
  void gather(double[] residualKwh);

  /**
   * The backward half of a solve. Completes the devices' step, given the change of the balance
   * rows' multipliers.
   */
  void scatter(double[] balanceChange);

  void correct(double target);

  void finishStep(PassTotals totals);

  /** Hands each device's schedule to the list that it came from. */
  void keep(DeviceList list);
}
