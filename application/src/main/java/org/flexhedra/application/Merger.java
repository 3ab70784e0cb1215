package org.flexhedra.application;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.layers.EqualCars;
import org.jspecify.annotations.Nullable;

/** The merge stage: adds aggregates, and names the two that do not go together. */
public final class Merger {
  private final Map<Long, String> nameOfPart = new HashMap<>();
  private final List<AggregatedSite> sites = new ArrayList<>();
  private @Nullable Aggregate first;
  private String firstName = "";
  private final List<String> lackingHalfSteps = new ArrayList<>();

  /** Starts with no aggregates. */
  public Merger() {}

  /**
   * Adds an aggregate, which messages call {@code name}. If it is a site that has no name yet, it
   * gets this one.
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
    if (first == null) {
      first = aggregate;
      firstName = name;
    } else {
      try {
        first.requireFits(aggregate);
      } catch (InvalidInputException misfit) {
        throw new InvalidInputException(
            firstName + " and " + name + " cannot be merged. " + misfit.message(), misfit);
      }
    }
    aggregate.origin().parts().forEach(part -> nameOfPart.put(part, name));
    List<AggregatedSite> added = aggregate.named(name).asSites();
    sites.addAll(added);
    if (added.stream().anyMatch(Merger::lacksHalfSteps)) {
      lackingHalfSteps.add(name);
    }
    if (sites.stream().allMatch(AggregatedSite::isFree)) {
      // Cars with no limits are summed at once, so that any number of aggregates fits.
      List<AggregatedSite> sum = Aggregate.ofSites(aggregate.horizon(), sites).asSites();
      sites.clear();
      sites.addAll(sum);
    }
    return this;
  }

  /**
   * The aggregate of all their cars, shown in the first one's zone.
   *
   * @throws InvalidInputException if sites meet an older release's file that lacks what they need
   */
  public Aggregate aggregate() {
    if (first == null) {
      throw new InvalidInputException("There is nothing to merge. Add an aggregate.");
    }
    Aggregate all = Aggregate.ofSites(first.horizon(), sites);
    // Once the cars with no limits are summed, no later stage can tell whose file was at fault.
    if (!all.sites().isEmpty() && !lackingHalfSteps.isEmpty()) {
      throw new InvalidInputException(
          lackingHalfSteps.get(0)
              + " has cars with a range of energy, and lacks the table that is needed to merge them"
              + " with sites. Files from older releases lack it. Aggregate that log again, with"
              + " this release."
              + (lackingHalfSteps.size() > 1
                  ? " The same holds for " + (lackingHalfSteps.size() - 1) + " more."
                  : ""));
    }
    return all;
  }

  private static boolean lacksHalfSteps(AggregatedSite site) {
    return site.isFree() && EqualCars.of(site.allCars()).isEmpty();
  }
}
