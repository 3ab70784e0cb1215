package org.flexhedra.application;

import java.util.HashMap;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.jspecify.annotations.Nullable;

/** The merge stage: adds aggregates, and names the two that do not go together. */
public final class Merger {
  private final Map<Long, String> nameOfPart = new HashMap<>();
  private @Nullable Aggregate sum;
  private String firstName = "";

  /** Starts with no aggregates. */
  public Merger() {}

  /**
   * Adds an aggregate, which messages call {@code name}.
   *
   * @throws InvalidInputException if it is on other steps, or holds cars that were already added
   */
  public Merger add(String name, Aggregate aggregate) {
    for (long part : aggregate.origin().parts()) {
      String earlier = nameOfPart.get(part);
      if (earlier != null) {
        throw new InvalidInputException(
            name
                + " holds the same cars as "
                + earlier
                + ", which would count twice. Leave one out.");
      }
    }
    if (sum == null) {
      sum = aggregate;
      firstName = name;
    } else {
      try {
        sum = sum.plus(aggregate);
      } catch (InvalidInputException misfit) {
        throw new InvalidInputException(
            firstName + " and " + name + " cannot be merged. " + misfit.message(), misfit);
      }
    }
    aggregate.origin().parts().forEach(part -> nameOfPart.put(part, name));
    return this;
  }

  /** The aggregate of all their cars, shown in the first one's zone. */
  public Aggregate aggregate() {
    if (sum == null) {
      throw new InvalidInputException("There is nothing to merge. Add an aggregate.");
    }
    return sum;
  }
}
