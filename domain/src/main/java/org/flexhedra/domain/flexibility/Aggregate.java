package org.flexhedra.domain.flexibility;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.flow.CheapestSiteLoad;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.aggregate.SiteFleet;
import org.flexhedra.domain.internal.model.aggregate.SiteWiring;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.FleetTables;
import org.flexhedra.domain.internal.model.layers.HalfSteps;
import org.flexhedra.domain.internal.model.layers.Layers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * Exactly what a fleet can do together: the Minkowski sum of its cars' sets, held as one
 * permutahedron for each window of steps (equation 11 of Mukhi and Abate). That holds for stays
 * counted to the second too. It is built in constant time a car, holds no ids, and its size is
 * bounded by the number of steps alone. An aggregate never changes.
 *
 * <p>An aggregate may also hold <em>sites</em>, each with its circuits, limits and other load. It
 * is then what the cars can do within those limits.
 */
public final class Aggregate implements FlexibilitySet {
  private final Horizon horizon;
  private final Envelope envelope;
  private final Supplier<Envelope> halfSteps;
  private final Supplier<FleetFingerprint> origin;
  // Empty unless some cars have limits or other load.
  private final List<AggregatedSite> sites;

  /**
   * Wraps the stored form of cars with no limits. What costs a pass over the cars is asked for only
   * when needed.
   */
  @Internal
  public Aggregate(
      Horizon horizon,
      Envelope envelope,
      Supplier<Envelope> halfSteps,
      Supplier<FleetFingerprint> origin) {
    this(horizon, envelope, halfSteps, origin, List.of());
  }

  private Aggregate(
      Horizon horizon,
      Envelope envelope,
      Supplier<Envelope> halfSteps,
      Supplier<FleetFingerprint> origin,
      List<AggregatedSite> sites) {
    this.horizon = horizon;
    this.envelope = envelope;
    this.halfSteps = halfSteps;
    this.origin = origin;
    this.sites = sites;
  }

  /**
   * The aggregate of one or more sites. Those with no limits become one, and the others get
   * distinct names.
   */
  @Internal
  public static Aggregate ofSites(Horizon horizon, List<AggregatedSite> given) {
    List<AggregatedSite> sites = new ArrayList<>();
    List<AggregatedSite> free = given.stream().filter(AggregatedSite::isFree).toList();
    Set<String> names = new HashSet<>(free.isEmpty() ? Set.of() : Set.of(free.get(0).shownName()));
    for (AggregatedSite site : given) {
      if (!site.isFree()) {
        sites.add(given.size() == 1 ? site : site.named(SiteFleet.unused(site.shownName(), names)));
      }
    }
    if (!sites.isEmpty() && !free.isEmpty()) {
      sites.add(AggregatedSite.free(originOf(free), carsOf(free)));
    }
    FleetTables all = carsOf(given);
    FleetFingerprint origin = originOf(given);
    return new Aggregate(horizon, all.envelope(), all::halfSteps, () -> origin, List.copyOf(sites));
  }

  private static FleetFingerprint originOf(List<AggregatedSite> sites) {
    return sites.stream().map(AggregatedSite::origin).reduce(FleetFingerprint::plus).orElseThrow();
  }

  private static FleetTables carsOf(List<AggregatedSite> sites) {
    return FleetTables.sumOf(sites.stream().map(AggregatedSite::allCars).toList());
  }

  /** Starts an aggregate with no cars, to which they are added one at a time. */
  public static AggregateBuilder builder(Horizon horizon, StayRounding rounding) {
    return builder(horizon, rounding, Goal.builder().build());
  }

  /**
   * Starts the aggregate of a site. A session's circuit places it.
   *
   * @param site has the site's circuits, limits, other load and generation. Its objective and its
   *     prices play no part
   */
  public static AggregateBuilder builder(Horizon horizon, StayRounding rounding, Goal site) {
    return new AggregateBuilder(
        SiteWiring.limitsOf(site, horizon),
        FleetTables.none(horizon.steps()),
        FleetFingerprint.of(0, rounding == StayRounding.WHOLE_STEPS, 0));
  }

  /**
   * A builder that starts from this aggregate, to add cars or withdraw them.
   *
   * @throws InvalidInputException if it has sites
   */
  public AggregateBuilder toBuilder() {
    if (hasSites()) {
      throw new InvalidInputException(
          "An aggregate of sites no longer tells every circuit's cars apart. Keep the builder that"
              + " made each site, and add cars there.");
    }
    return new AggregateBuilder(
        SiteWiring.limitsOf(Goal.builder().build(), horizon),
        new FleetTables(envelope, halfSteps.get()),
        origin());
  }

  /** The aggregate of a fleet, with its stays counted to the second. */
  public static Aggregate of(Fleet fleet, Horizon horizon) {
    return of(fleet, horizon, StayRounding.EXACT);
  }

  /** The aggregate of a fleet. */
  public static Aggregate of(Fleet fleet, Horizon horizon, StayRounding rounding) {
    Cars cars = new Cars(fleet, horizon, rounding == StayRounding.WHOLE_STEPS);
    FleetFingerprint origin = FleetFingerprint.of(cars);
    Envelope halfSteps = HalfSteps.of(cars);
    return new Aggregate(horizon, Envelope.of(cars), () -> halfSteps, () -> origin);
  }

  /**
   * The aggregate of both fleets together. Their sites stand side by side, and keep their limits.
   *
   * @throws InvalidInputException if the two are on other steps, round stays differently, or share
   *     their cars
   */
  public Aggregate plus(Aggregate other) {
    requireFits(other);
    return ofSites(horizon, Stream.concat(asSites().stream(), other.asSites().stream()).toList());
  }

  /** Refuses an aggregate that cannot be added to this one. */
  @Internal
  public void requireFits(Aggregate other) {
    FleetFingerprint own = origin();
    FleetFingerprint theirs = other.origin();
    if (!horizon.hasSameSteps(other.horizon)) {
      throw new InvalidInputException(
          "One runs from "
              + horizon
              + ", and the other from "
              + other.horizon
              + ". Aggregate both with the same "
              + Option.START
              + ", "
              + Option.END
              + " and "
              + Option.STEP
              + ".");
    }
    if (own.wholeSteps() != theirs.wholeSteps()) {
      throw new InvalidInputException(
          "Only one was made with "
              + Option.WHOLE_STEPS
              + ". Aggregate both with it, or both without.");
    }
    if (!Collections.disjoint(own.parts(), theirs.parts())) {
      throw new InvalidInputException(
          "Both hold the same cars, which would count twice. Leave one out.");
    }
  }

  /**
   * The same aggregate, with a name for its site, if it is one site that has no name yet. A
   * dispatch knows each site by its name.
   */
  public Aggregate named(String name) {
    return sites.size() == 1 && sites.get(0).name().isEmpty()
        ? new Aggregate(
            horizon, envelope, halfSteps, origin, List.of(sites.get(0).named(name.strip())))
        : this;
  }

  /** The same aggregate, with its times shown, and its tariffs read, in another zone. */
  public Aggregate shownIn(ZoneId zone) {
    return new Aggregate(horizon.shownIn(zone), envelope, halfSteps, origin, sites);
  }

  /** The number of sessions in it. */
  public long cars() {
    return origin().cars();
  }

  /** Which cars it stands for. */
  @Internal
  public FleetFingerprint origin() {
    return origin.get();
  }

  /** The steps that the aggregate is on. */
  public Horizon horizon() {
    return horizon;
  }

  /**
   * The names of its sites. There are none unless some cars have limits or other load. All other
   * cars are then one more site, "others".
   */
  public List<String> sites() {
    return sites.stream().map(AggregatedSite::shownName).toList();
  }

  private boolean hasSites() {
    return !sites.isEmpty();
  }

  /** The stored form of its sites. An aggregate with no limits is one site here. */
  @Internal
  public List<AggregatedSite> asSites() {
    return hasSites()
        ? sites
        : List.of(AggregatedSite.free(origin(), new FleetTables(envelope, halfSteps.get())));
  }

  /**
   * A small fleet that can draw exactly the loads of this aggregate, with the circuits and limits
   * that it hangs on.
   *
   * @throws InvalidInputException if an older release wrote the aggregate, and left out what is
   *     needed
   */
  @Internal
  public SiteFleet equalFleet() {
    return SiteFleet.sideBySide(asSites(), horizon);
  }

  @Override
  public int steps() {
    return horizon.steps();
  }

  @Override
  public double[] vertex(int[] order) {
    Orders.require(order, order.length == steps() ? steps() : steps() + 1);
    if (!hasSites()) {
      return envelope.vertex(order);
    }
    double[] places = Vectors.filled(steps() + 1, steps());
    IntStream.range(0, order.length).forEach(place -> places[order[place]] = place);
    double[] vertex = Arrays.copyOf(sumOverSites(site -> site.at(places)), order.length);
    if (order.length > steps()) {
      vertex[steps()] = Math.max(0, envelope.totalKwh() - Vectors.sum(vertex));
    }
    return vertex;
  }

  @Override
  public double mostKwh(IntPredicate chosen) {
    return hasSites() ? boundKwh(chosen, -1) : FlexibilitySet.super.mostKwh(chosen);
  }

  @Override
  public double leastKwh(IntPredicate chosen) {
    return hasSites() ? boundKwh(chosen, 1) : FlexibilitySet.super.leastKwh(chosen);
  }

  /** The least energy that the fleet must take in each step, taken one step at a time. */
  public double[] leastKwhPerStep() {
    return hasSites() ? boundsKwh(1) : envelope.least.floorKwh();
  }

  /** The most energy that the fleet can take in each step, taken one step at a time. */
  public double[] mostKwhPerStep() {
    return hasSites() ? boundsKwh(-1) : envelope.most.ceilingKwh();
  }

  private double boundKwh(IntPredicate chosen, double price) {
    return sumOverSites(site -> new double[] {site.kwhIn(chosen, price)})[0];
  }

  private double[] boundsKwh(double price) {
    return sumOverSites(
        site ->
            IntStream.range(0, steps())
                .mapToDouble(step -> site.kwhIn(other -> other == step, price))
                .toArray());
  }

  /** Sites share no limit, so each answers on its own. */
  private double[] sumOverSites(Function<CheapestSiteLoad, double[]> answer) {
    return sites.stream()
        .map(site -> answer.apply(new CheapestSiteLoad(site, horizon)))
        .reduce(Vectors::plus)
        .orElseThrow();
  }

  /**
   * The permutahedron of one window, with every car at its most energy (equation 10). It is that of
   * the cars alone, without any site's limits.
   *
   * @param firstStep the window's first step
   * @param endStep the step after its last
   */
  public Permutahedron window(int firstStep, int endStep) {
    if (firstStep < 0 || endStep <= firstStep || endStep > steps()) {
      throw new InvalidInputException(
          "Steps %d up to %d are no window. Give a rising pair from 0 to %d."
              .formatted(firstStep, endStep, steps()));
    }
    double[] entries = new double[endStep - firstStep];
    Layers layers = envelope.most;
    for (int layer = 0; layer < layers.size(); layer++) {
      if (layers.first(layer) == firstStep && layers.last(layer) == endStep - 1) {
        for (int entry = 0; entry < layers.count(layer); entry++) {
          entries[entry] += layers.kwh(layer);
        }
      }
    }
    return Permutahedron.of(entries);
  }

  /** What the cars could do without any site's limits. */
  @Internal
  public Envelope envelope() {
    return envelope;
  }
}
