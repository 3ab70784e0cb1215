package org.flexhedra.domain.internal.model.aggregate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.FleetTables;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.flexhedra.domain.time.Horizon;

/**
 * One site within an aggregate. The cars that have no limits, from whichever logs, count as one
 * more site, whose wiring is {@link SiteWiring#NONE}.
 *
 * @param name empty until the site is merged with others
 * @param tables for the connection, and for each circuit whose limit can bind, the cars that have
 *     no other such circuit in between. Circuits are known by their numbers
 */
public record AggregatedSite(
    String name,
    FleetFingerprint origin,
    SiteWiring wiring,
    SortedMap<Integer, FleetTables> tables) {

  /** Cars that have no limits. */
  public static AggregatedSite free(FleetFingerprint origin, FleetTables cars) {
    return new AggregatedSite(
        "", origin, SiteWiring.NONE, new TreeMap<>(Map.of(Circuits.CONNECTION, cars)));
  }

  /**
   * A site from the cars on each of its circuits. Cars move up from a circuit that they cannot
   * overload.
   */
  public static AggregatedSite of(
      FleetFingerprint origin,
      SiteWiring wiring,
      Horizon horizon,
      Map<Integer, FleetTables> onCircuits) {
    StepCircuits rooms = new StepGoal(wiring.goal(), horizon).circuits;
    TreeMap<Integer, Below> open = new TreeMap<>();
    Function<Integer, Below> nothing =
        circuit ->
            new Below(
                new ArrayList<>(List.of(FleetTables.none(horizon.steps()))),
                new double[horizon.steps()]);
    open.computeIfAbsent(Circuits.CONNECTION, nothing);
    onCircuits.forEach(
        (circuit, cars) ->
            open.computeIfAbsent(circuit, nothing)
                .add(List.of(cars), cars.envelope().most.ceilingKwh()));
    SortedMap<Integer, FleetTables> kept = new TreeMap<>();
    while (!open.isEmpty()) {
      int circuit = open.lastKey();
      Below below = Objects.requireNonNull(open.remove(circuit));
      double[] roomKwh =
          IntStream.range(0, horizon.steps()).mapToDouble(rooms.roomKwh(circuit)).toArray();
      boolean binds =
          circuit == Circuits.CONNECTION
              || IntStream.range(0, roomKwh.length)
                  .anyMatch(step -> below.reachKwh[step] > roomKwh[step] * (1 + 1e-13));
      if (binds) {
        kept.put(circuit, FleetTables.sumOf(below.cars));
      }
      if (circuit != Circuits.CONNECTION) {
        Arrays.setAll(roomKwh, step -> Math.min(roomKwh[step], below.reachKwh[step]));
        open.computeIfAbsent(wiring.tree().parent(circuit), nothing)
            .add(binds ? List.of() : below.cars, roomKwh);
      }
    }
    return new AggregatedSite("", origin, wiring, kept);
  }

  /**
   * The cars that count on a circuit, and the most energy that could pass through it in each step.
   */
  private static final class Below {
    final List<FleetTables> cars;
    final double[] reachKwh;

    Below(List<FleetTables> cars, double[] reachKwh) {
      this.cars = cars;
      this.reachKwh = reachKwh;
    }

    void add(List<FleetTables> more, double[] moreKwh) {
      cars.addAll(more);
      Vectors.addScaled(reachKwh, 1, moreKwh);
    }
  }

  public boolean isFree() {
    return wiring.isNone();
  }

  public AggregatedSite named(String other) {
    return new AggregatedSite(other, origin, wiring, tables);
  }

  /** The name by which messages and a dispatch know the site. */
  public String shownName() {
    return !name.isEmpty() ? name : isFree() ? "others" : "site";
  }

  /** All the site's cars, without their limits. */
  public FleetTables allCars() {
    return FleetTables.sumOf(List.copyOf(tables.values()));
  }
}
