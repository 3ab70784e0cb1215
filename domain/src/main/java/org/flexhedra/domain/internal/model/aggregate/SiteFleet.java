package org.flexhedra.domain.internal.model.aggregate;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.layers.EqualCars;
import org.flexhedra.domain.internal.model.layers.FleetTables;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * Some {@link AggregatedSite}s as an ordinary planning problem: a small fleet that can do exactly
 * what the sites' cars can, and the circuits that the fleet hangs on. The usual methods then plan
 * it, at a cost that does not depend on the number of real cars.
 */
public final class SiteFleet {
  public final Fleet fleet;

  /** The circuits, their limits and their other load. It has no objective. */
  public final Goal limits;

  private final Horizon horizon;
  // For each site, the number of the fleet's sessions up to its last.
  private final int[] ends;

  private SiteFleet(
      List<AggregatedSite> sites,
      Horizon horizon,
      List<IntFunction<String>> circuitNames,
      Goal limits) {
    // A layer's kWh already allow for a first step that opens late.
    this.horizon = horizon.openBetween(horizon.start(), horizon.end());
    this.limits = limits;
    ends = new int[sites.size()];
    Fleet.Builder sessions = Fleet.builder();
    int count = 0;
    for (int index = 0; index < ends.length; index++) {
      AggregatedSite site = sites.get(index);
      for (Map.Entry<Integer, FleetTables> table : site.tables().entrySet()) {
        String circuit = circuitNames.get(index).apply(table.getKey());
        for (EqualCars.Car car :
            EqualCars.of(table.getValue()).orElseThrow(SiteFleet::lacksHalfSteps)) {
          Session.Builder session =
              Session.builder("car-" + ++count)
                  .arrival(timeOf(car.fromHalf()))
                  .departure(timeOf(car.toHalf()))
                  .maxPowerKw(car.stepKwh() / horizon.stepHours())
                  .energyKwh(car.mostKwh())
                  .minEnergyKwh(car.leastKwh());
          sessions.add((circuit.isEmpty() ? session : session.circuit(circuit)).build());
        }
      }
      ends[index] = count;
    }
    fleet = sessions.build();
  }

  /** One site behind its own connection. */
  public static SiteFleet of(AggregatedSite site, Horizon horizon) {
    return new SiteFleet(
        List.of(site), horizon, List.of(site.wiring().tree()::name), site.wiring().goal());
  }

  /**
   * Sites side by side. Each site's connection becomes a circuit with the site's name, and a
   * circuit below it is named as in "north/garage". Circuits that cannot bind are left out.
   */
  public static SiteFleet sideBySide(List<AggregatedSite> sites, Horizon horizon) {
    Circuits.Builder tree = Circuits.builder();
    Goal.Builder limits = Goal.builder();
    Set<String> taken = new HashSet<>();
    List<IntFunction<String>> circuitNames = new ArrayList<>();
    for (AggregatedSite site : sites) {
      SiteWiring wiring = site.wiring();
      Map<Integer, String> names = new HashMap<>();
      IntFunction<String> nearest =
          circuit ->
              wiring
                  .tree()
                  .pathUp(circuit)
                  .mapToObj(names::get)
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElse("");
      for (int circuit : site.isFree() ? Set.<Integer>of() : site.tables().keySet()) {
        String name =
            unused(
                site.shownName()
                    + (circuit == Circuits.CONNECTION ? "" : "/" + wiring.tree().name(circuit)),
                taken);
        double[] limitKw = wiring.limitKw(circuit, horizon.steps());
        boolean isConstant =
            limitKw[0] >= 0 && Arrays.stream(limitKw).allMatch(kw -> kw == limitKw[0]);
        tree.add(name, nearest.apply(circuit), isConstant ? limitKw[0] : Double.POSITIVE_INFINITY);
        if (!isConstant) {
          limits.circuitLimit(name, Series.perStep(limitKw));
        }
        names.put(circuit, name);
      }
      Map<String, double[]> loadsKw = new LinkedHashMap<>();
      wiring
          .loadsKw()
          .forEach((circuit, kw) -> loadsKw.merge(nearest.apply(circuit), kw, Vectors::plus));
      loadsKw.forEach((name, kw) -> limits.circuitLoad(name, Series.perStep(kw)));
      circuitNames.add(nearest);
    }
    return new SiteFleet(
        sites, horizon, circuitNames, limits.circuits(tree.buildAtAnyDepth()).build());
  }

  /** A name that is not yet taken, with a number after it if need be. It is then taken. */
  public static String unused(String name, Set<String> taken) {
    String own = name;
    for (int number = 2; !taken.add(own); number++) {
      own = name + "-" + number;
    }
    return own;
  }

  private Instant timeOf(int halfSteps) {
    long twiceSeconds = (long) halfSteps * horizon.stepSeconds();
    if (twiceSeconds % 2 != 0) {
      throw new InvalidInputException(
          "Steps of "
              + horizon.stepSeconds()
              + " seconds have no middle, which this aggregate's cars need. Aggregate with an even"
              + " number of seconds in "
              + Option.STEP
              + ", or with "
              + Option.WHOLE_STEPS
              + ".");
    }
    return horizon.start().plusSeconds(twiceSeconds / 2);
  }

  private static InvalidInputException lacksHalfSteps() {
    return new InvalidInputException(
        "This aggregate has cars with a range of energy, and lacks the table that is needed to turn"
            + " them back into cars. Files from older releases lack it. Aggregate the logs that"
            + " have no limits again, with this release.");
  }

  /**
   * A goal for the total load of {@linkplain #sideBySide sites side by side}, with the sites'
   * limits and other load added.
   */
  public Goal within(Goal total) {
    Goal.Builder goal = Goal.builder().goal(total).circuits(limits.circuits());
    limits.circuitLimitsKw().forEach(goal::circuitLimit);
    limits.circuitLoadsKw().forEach(goal::circuitLoad);
    return goal.build();
  }

  /** The fleet on the steps. */
  public Cars cars() {
    return new Cars(fleet, horizon, false);
  }

  /** Each site's energy in each step, from schedules of the {@link #cars}. */
  public List<double[]> kwhBySite(StepEnergies energies) {
    List<double[]> loads = new ArrayList<>();
    int car = 0;
    for (int end : ends) {
      double[] kwh = new double[horizon.steps()];
      for (; car < end; car++) {
        energies.addTo(kwh, car);
      }
      loads.add(kwh);
    }
    return loads;
  }
}
