package org.flexhedra.domain.internal.model.layers;

/** Takes layers, and knows how a car falls into them. */
@FunctionalInterface
public interface LayerSink {
  void add(int first, int last, int count, double kwh);

  /**
   * Adds a car with a fixed energy, as at most four layers.
   *
   * <p>Measured in full steps, the car has a part of its first step, a part of its last, and an
   * energy that is no whole number. Round all three with one shared threshold in [0, 1), and the
   * result is a car on whole steps. Each of energy, energy less first, energy less last and energy
   * less both is then rounded to a neighbouring whole number, and what a car can take in a set of
   * steps is linear between those. So the mean over all thresholds is the car itself, exactly.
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
    // The last step is used on an arc of its own length that ends at energyPart, and may wrap.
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
