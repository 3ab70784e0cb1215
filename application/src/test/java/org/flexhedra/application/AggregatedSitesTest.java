package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.AggregateBuilder;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.layers.HalfSteps;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class AggregatedSitesTest {
  private static final Planner PLANNER = Planner.standard();
  private static final Instant START = RandomCase.START;
  private static final Horizon HOURS =
      Horizon.of(START, START.plusSeconds(4 * 3600), Duration.ofHours(1));

  /** A random tree, in which each circuit on the connection is a site with a log of its own. */
  private static final class Sites {
    final RandomSite whole;
    final Horizon horizon;
    final Map<String, List<Session>> logs = new LinkedHashMap<>();

    Sites(int seed) {
      whole = new RandomSite(seed, 10, 30, 2.5);
      horizon =
          seed % 7 == 0
              ? whole.sample.horizon.openBetween(START.plusSeconds(200), whole.sample.horizon.end())
              : whole.sample.horizon;
      whole.parents.forEach(
          (name, parent) -> {
            if (parent.isEmpty()) {
              logs.put(
                  name,
                  whole.sample.sessions.stream()
                      .filter(car -> whole.isUnder(car, name))
                      .map(
                          car ->
                              car.circuit().orElse("").equals(name)
                                  ? car.toBuilder().circuit("").build()
                                  : car)
                      .toList());
            }
          });
      for (Session car : whole.sample.sessions) {
        if (car.circuit().isEmpty()) {
          logs.computeIfAbsent("free-" + car.id().hashCode() % 2, name -> new ArrayList<>())
              .add(car);
        }
      }
    }

    Goal limitsOf(String site) {
      Goal.Builder goal = Goal.builder();
      Circuits.Builder tree = Circuits.builder();
      Session anyCar = car("any", 0, 1, 1);
      whole.parents.forEach(
          (name, parent) -> {
            if (!name.equals(site)
                && whole.isUnder(anyCar.toBuilder().circuit(name).build(), site)) {
              double[] kw = whole.limitKw.get(name);
              boolean isConstant = kw != null && Arrays.stream(kw).distinct().count() == 1;
              tree.add(
                  name,
                  parent.equals(site) ? "" : parent,
                  isConstant ? kw[0] : Double.POSITIVE_INFINITY);
              if (kw != null && !isConstant) {
                goal.circuitLimit(name, Series.perStep(kw));
              }
              if (whole.loadKw.containsKey(name)) {
                goal.circuitLoad(name, Series.perStep(whole.loadKw.get(name)));
              }
            }
          });
      if (whole.limitKw.containsKey(site)) {
        goal.limit(Series.perStep(whole.limitKw.get(site)));
      }
      if (whole.loadKw.containsKey(site)) {
        goal.baseLoad(Series.perStep(whole.loadKw.get(site)));
      }
      return goal.circuits(tree.build()).build();
    }

    Aggregate merged() {
      Merger merger = new Merger();
      logs.forEach(
          (name, log) -> {
            Aggregator site = Aggregator.on(horizon, whole.sample.rounding, limitsOf(name));
            log.forEach(site);
            merger.add(name, site.aggregate());
          });
      return merger.aggregate();
    }

    Plan planOfAll(Goal goal) {
      return PLANNER.plan(
          PlanRequest.builder(whole.sample.fleet(), horizon)
              .rounding(whole.sample.rounding)
              .goal(whole.wired(Goal.builder().goal(goal)).build())
              .build());
    }
  }

  @Test
  void mergedSitesHaveTheOptimumOfOnePlanAndKeepTheirLimits() {
    int[] servedAndRefused = {0, 0};
    Seeds.forEach(
        400,
        seed -> {
          Sites sites = new Sites(seed);
          RandomCase sample = sites.whole.sample;
          Goal.Builder asked =
              seed % 3 == 0 ? sites.whole.sunnyGoal().demandCharge(seed % 2 * 0.3) : sample.goal();
          Goal goal = (seed % 4 == 0 ? asked.limit(sample.limit()) : asked).build();
          Plan ofAll = sites.planOfAll(goal);
          if (ofAll.status() == Status.PARTIAL) {
            assertThatThrownBy(
                    () ->
                        PLANNER.optimise(
                            OptimiseRequest.builder(sites.merged()).goal(goal).build()))
                .isInstanceOf(LimitTooLowException.class);
            servedAndRefused[1]++;
            return;
          }
          Optimised optimum =
              PLANNER.optimise(OptimiseRequest.builder(sites.merged()).goal(goal).build());
          assertThat(optimum.status()).isEqualTo(Status.OPTIMAL);
          assertThat(optimum.objectiveValue())
              .isCloseTo(
                  ofAll.objectiveValue(),
                  within(1e-6 * Math.max(1, Math.abs(ofAll.objectiveValue()))));
          requireSharesKeepLimits(sites, optimum, ofAll.goal());
          servedAndRefused[0]++;
        });
    assertThat(servedAndRefused[0]).isGreaterThan(150);
    assertThat(servedAndRefused[1]).isGreaterThan(30);
  }

  private static void requireSharesKeepLimits(Sites sites, Optimised optimum, Goal wired) {
    Dispatch dispatch = optimum.dispatch();
    Map<String, double[]> carKwh = new LinkedHashMap<>();
    sites.logs.forEach(
        (name, log) -> {
          if (!ReferenceCar.allOf(log, sites.horizon, sites.whole.sample.rounding).isEmpty()
              && Aggregate.of(Fleet.of(log), sites.horizon).cars() > 0) {
            Share share =
                PLANNER.disaggregate(DisaggregateRequest.builder(Fleet.of(log), dispatch).build());
            assertThat(share.warnings())
                .noneMatch(
                    warning -> warning.contains("off the load") || warning.contains("not one of"));
            if (dispatch.sites().contains(name)) {
              assertThat(share.load().powerKw())
                  .containsExactly(dispatch.powerKw(name), within(1e-6));
            }
            IntStream.range(0, share.schedules().size())
                .forEach(
                    car ->
                        carKwh.put(
                            share.schedules().session(car).id(),
                            share.schedules().energyKwhPerStep(car)));
          }
        });
    for (String circuit : sites.whole.circuits()) {
      double[] kw = new double[sites.horizon.steps()];
      sites.whole.sample.sessions.stream()
          .filter(car -> sites.whole.isUnder(car, circuit) && carKwh.containsKey(car.id()))
          .forEach(
              car -> Vectors.addScaled(kw, 1 / sites.horizon.stepHours(), carKwh.get(car.id())));
      for (int step = 0; step < kw.length; step++) {
        assertThat(kw[step])
            .as(circuit)
            .isLessThanOrEqualTo(
                sites.horizon.openShare(step) * sites.whole.roomKw(wired, circuit, step) + 1e-6);
      }
      if (circuit.isEmpty()) {
        assertThat(kw).containsExactly(optimum.load().powerKw(), within(1e-5));
      }
    }
  }

  @Test
  void boundsAndVerticesOfSitesAreThoseOfThePerCarProgram() {
    int[] tighter = {0};
    Seeds.forEach(
        120,
        seed -> {
          Sites sites = new Sites(7 * seed + 1);
          if (sites.planOfAll(Goal.builder().build()).status() == Status.PARTIAL) {
            return;
          }
          Aggregate fleet = sites.merged();
          int steps = fleet.steps();
          IntPredicate chosen = step -> (seed >> step % 5 & 1) == 1;
          for (double price : new double[] {-1, 1}) {
            Series prices =
                Series.perStep(
                    IntStream.range(0, steps)
                        .mapToDouble(step -> chosen.test(step) ? price : 0)
                        .toArray());
            assertThat(price < 0 ? fleet.mostKwh(chosen) : fleet.leastKwh(chosen))
                .isCloseTo(
                    price
                        * sites.whole.best(
                            sites.whole.wired(Goal.builder().minimiseCost(prices)).build(),
                            false,
                            null,
                            car -> false),
                    within(1e-5));
          }
          double[] vertex = fleet.vertex(IntStream.range(0, steps).toArray());
          for (int end = 1; end <= steps; end++) {
            int before = end;
            assertThat(Vectors.sum(vertex, 0, end))
                .isCloseTo(fleet.mostKwh(step -> step < before), within(1e-6));
          }
          tighter[0] +=
              Aggregate.of(sites.whole.sample.fleet(), sites.horizon, sites.whole.sample.rounding)
                          .mostKwh(chosen)
                      > fleet.mostKwh(chosen) + 0.01
                  ? 1
                  : 0;
        });
    assertThat(tighter[0]).isGreaterThan(15);
  }

  @Test
  void equalFleetHasTheBoundsOfTheRealCarsInEverySetOfSteps() {
    Seeds.forEach(
        600,
        seed -> {
          RandomCase sample = new RandomCase(seed, 6, 25, false);
          AggregateBuilder builder = Aggregate.builder(sample.horizon, sample.rounding);
          sample.sessions.forEach(builder::add);
          Aggregate fleet =
              seed % 2 == 0
                  ? builder.build()
                  : Aggregate.of(sample.fleet(), sample.horizon, sample.rounding);
          List<Session> equal = new ArrayList<>();
          fleet.equalFleet().fleet.forEach(equal::add);
          List<ReferenceCar> cars = ReferenceCar.allOf(equal, sample.horizon, StayRounding.EXACT);
          for (int set = 0; set < 1 << fleet.steps(); set++) {
            assertThat(boundsKwh(cars, set))
                .containsExactly(boundsKwh(sample.cars(), set), within(1e-8));
          }
        });
  }

  private static double[] boundsKwh(List<ReferenceCar> cars, int set) {
    double[] bounds = new double[2];
    for (ReferenceCar car : cars) {
      double insideKwh =
          IntStream.range(0, car.capacityKwh.length)
              .filter(step -> (set >> step & 1) == 1)
              .mapToDouble(step -> car.capacityKwh[step])
              .sum();
      bounds[0] += Math.max(0, car.leastKwh - (Vectors.sum(car.capacityKwh) - insideKwh));
      bounds[1] += Math.min(car.mostKwh, insideKwh);
    }
    return bounds;
  }

  @Test
  void rangeWithoutItsHalfStepsIsRefusedAndNotApproximated() {
    Aggregate whole =
        Aggregate.of(
            Fleet.of(car("van", 0.5, 3.5, 25).toBuilder().minEnergyKwh(20).build()), HOURS);
    assertThat(whole.equalFleet().fleet.size()).isEqualTo(1);
    Aggregate older =
        new Aggregate(HOURS, whole.envelope(), () -> HalfSteps.none(4), whole::origin);
    assertThatThrownBy(older::equalFleet)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("Aggregate the logs that have no limits again");

    Merger merger =
        new Merger()
            .add("old.json", older)
            .add("new.json", Aggregate.of(Fleet.of(car("a", 0, 4, 8)), HOURS));
    assertThat(merger.aggregate().cars()).isEqualTo(2);
    merger.add(
        "site.json",
        Aggregate.builder(HOURS, StayRounding.EXACT, Goal.builder().limit(8).build())
            .add(car("b", 0, 4, 8))
            .build());
    assertThatThrownBy(merger::aggregate).hasMessageStartingWith("old.json has cars with a range");
  }

  @Test
  void limitInAmperesHoldsForCarsThatLoadTheLinesAlikeAndIsElseRefused() {
    AggregateBuilder site =
        Aggregate.builder(
            HOURS,
            StayRounding.EXACT,
            Goal.builder().limitA(20).baseLoad(Series.constant(3)).build());
    site.add(car("one", 0, 4, 15)).add(car("two", 0, 4, 15));
    assertThat(site.build().mostKwhPerStep())
        .containsExactly(new double[] {10.8, 10.8, 10.8, 10.8}, within(1e-9));
    assertThat(site.build().leastKwh(step -> step < 2)).isCloseTo(30 - 2 * 10.8, within(1e-9));
    Session singlePhase = car("three", 0, 4, 2).toBuilder().maxPowerKw(3.7).build();
    assertThatThrownBy(site.add(singlePhase)::build)
        .hasMessageContaining("load them in different ways");
    assertThat(site.withdraw(singlePhase).build().cars()).isEqualTo(2);
  }

  @Test
  void onlyFirmGenerationWidensASitesLimit() {
    Goal sunny =
        Goal.builder().limit(4).generation(Series.constant(10)).firmGenerationPercent(30).build();
    assertThat(
            Aggregate.builder(HOURS, StayRounding.EXACT, sunny)
                .add(car("van", 0, 4, 20))
                .build()
                .mostKwh(step -> step == 0))
        .isCloseTo(7, within(1e-9));
  }

  @Test
  void changedLogNeedsItsSitesNameAndStillKeepsTheLimit() {
    Goal limit = Goal.builder().limit(8).build();
    Aggregate north =
        Aggregate.builder(HOURS, StayRounding.EXACT, limit)
            .add(car("a", 0, 4, 16))
            .build()
            .named("north");
    Aggregate south =
        Aggregate.builder(HOURS, StayRounding.EXACT, limit).add(car("b", 0, 4, 8)).build();
    Dispatch dispatch =
        PLANNER
            .optimise(
                OptimiseRequest.builder(north.plus(south))
                    .minimiseCost(Series.perStep(1, 2, 3, 4))
                    .build())
            .dispatch();
    assertThat(dispatch.sites()).containsExactly("north", "site");
    assertThat(dispatch.energyKwh(north)).containsExactly(new double[] {8, 8, 0, 0}, within(1e-9));

    DisaggregateRequest.Builder changed =
        DisaggregateRequest.builder(Fleet.of(car("a", 0, 4, 20)), dispatch);
    assertThatThrownBy(() -> PLANNER.disaggregate(changed.build()))
        .hasMessageContaining("--site: the dispatch has \"north\", \"site\"");
    Share share = PLANNER.disaggregate(changed.site("north").build());
    assertThat(share.load().powerKw()).containsExactly(new double[] {8, 8, 2, 2}, within(1e-9));
    assertThat(share.warnings()).anyMatch(warning -> warning.contains("up to 2 kW off the load"));

    DisaggregateRequest ofSouth =
        DisaggregateRequest.builder(Fleet.of(car("b", 0, 4, 8)), dispatch).site("north").build();
    assertThatThrownBy(() -> PLANNER.disaggregate(ofSouth))
        .hasMessageContaining("aggregated as the site \"site\", and not as \"north\"");
  }

  @Test
  void carThatMovedToAnotherCircuitIsNotBlamedOnAHardLimit() {
    Goal wired = Goal.builder().circuits(Circuits.builder().add("row", "", 4).build()).build();
    Aggregate site =
        Aggregate.builder(HOURS, StayRounding.EXACT, wired).add(car("a", 0, 4, 10)).build();
    Dispatch dispatch =
        PLANNER
            .optimise(
                OptimiseRequest.builder(site).minimiseCost(Series.perStep(1, 2, 3, 4)).build())
            .dispatch();
    Fleet moved = Fleet.of(car("a", 0, 4, 10).toBuilder().circuit("row").build());
    assertThat(
            PLANNER.disaggregate(DisaggregateRequest.builder(moved, dispatch).build()).warnings())
        .anyMatch(
            warning -> warning.contains("6 kW off") && warning.contains("not on the circuits"));
  }

  @Test
  void checkProvesThatASitesLimitStopsASignal() {
    Aggregate site =
        Aggregate.builder(HOURS, StayRounding.EXACT, Goal.builder().limit(8).build())
            .add(car("a", 0, 4, 20))
            .build();
    SignalCheck check = PLANNER.check(site, Series.perStep(10, 10, 0, 0));
    assertThat(check.canFollow()).isFalse();
    assertThat(check.proofs().get(0).boundKwh()).isCloseTo(16, within(1e-9));
    assertThat(PLANNER.check(site, Series.perStep(8, 8, 4, 0)).canFollow()).isTrue();
  }

  private static Session car(String id, double fromHour, double toHour, double kwh) {
    return Session.builder(id)
        .arrival(START.plusSeconds((long) (3600 * fromHour)))
        .departure(START.plusSeconds((long) (3600 * toHour)))
        .energyKwh(kwh)
        .maxPowerKw(10)
        .build();
  }
}
