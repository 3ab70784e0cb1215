package org.flexhedra.domain.internal.model.layers;

/**
 * A callback that receives cars' charging needs as simple pieces, such as "2.5 kWh in each of any 3
 * of the time steps from 18:00 to 22:00". Like pieces of different cars add up to one, so the
 * optimiser can plan a huge fleet from a short list.
 *
 * <p>A piece is called a <em>layer</em>. {@link #addCar} splits a car into its layers, and {@link
 * Layers} holds a fleet's sum.
 */
@FunctionalInterface
public interface LayerSink {
  /** Receives the layer that takes {@code kwh} in each of any {@code count} steps of a window. */
  void add(int first, int last, int count, double kwh);

  /**
   * Adds a car with a fixed energy, exactly, as at most four layers.
   *
   * <p>Layers have whole steps, but a car does not. Measured in full steps, the car has a fraction
   * of its first step, a fraction of its last step, and a fractional energy. Round all three up or
   * down by one shared threshold in [0, 1), and the result is a layer. The mean of these layers
   * over all thresholds is the car: what a car can take in a set of steps is linear between whole
   * values of its energy, less either edge step or both, and the rounding keeps the mean of all
   * four numbers. Only three thresholds change the layer. See "Real timestamps" in docs/method.md.
   */
  default void addCar(
      int first, int last, double firstKwh, double lastKwh, double innerKwh, double energyKwh) {
    if (energyKwh <= 0) {
      return;
    }
    if (first == last) {
      add(first, last, 1, energyKwh);
      return;
    }
    double fullSteps = energyKwh / innerKwh;
    int wholeSteps = (int) fullSteps;
    double energyPart = fullSteps - wholeSteps;
    double firstPart = firstKwh / innerKwh;
    double lastPart = lastKwh / innerKwh;
    // Picture the thresholds on a circle. The last step is used on an arc of length lastPart that
    // ends at energyPart, and may wrap past 0.
    boolean wraps = energyPart < lastPart;
    double arcStart = wraps ? energyPart + (1 - lastPart) : energyPart - lastPart;
    for (double threshold = 0; threshold < 1; ) {
      boolean usesFirst = threshold < firstPart;
      boolean roundsUp = threshold < energyPart;
      boolean beforeArc = threshold < arcStart;
      boolean usesLast = wraps ? roundsUp || !beforeArc : roundsUp && !beforeArc;
      double next = usesFirst && firstPart < 1 ? firstPart : 1;
      next = roundsUp && energyPart < next ? energyPart : next;
      next = beforeArc && arcStart < next ? arcStart : next;
      int from = usesFirst ? first : first + 1;
      int to = usesLast ? last : last - 1;
      int count = Math.min(to - from + 1, roundsUp ? wholeSteps + 1 : wholeSteps);
      if (count > 0) {
        add(from, to, count, innerKwh * (next - threshold));
      }
      threshold = next;
    }
  }
}
