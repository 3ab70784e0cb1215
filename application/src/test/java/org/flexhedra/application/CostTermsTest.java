package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.application.PlannerTest.car;
import static org.flexhedra.application.PlannerTest.horizon;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.methods.backend.Backend;
import org.flexhedra.domain.internal.methods.backend.BackendMethods;
import org.flexhedra.domain.internal.methods.backend.DirectDevices;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.methods.optimise.ShortcutScheduler;
import org.flexhedra.domain.internal.methods.twoway.TwoWayOptimum;
import org.flexhedra.domain.internal.methods.twoway.TwoWaySearch;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.CostTerms;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.PeakCharge;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every method and the proof serve any cost terms, also those that no option can ask for. */
class CostTermsTest {
  private static final int STEPS = 8;

  /** What a method found, and by how much it says that this can exceed the optimum. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Found(double[] loadKwh, double excess, Duals duals) {}

  @Test
  void tiersAreFilledInTheOrderOfTheirPrices() {
    // The first hour's tiers cost 1, 3 and 5, and the second's 2, 4 and 6.
    List<StepCost> steps =
        List.of(
            StepCost.linear(5).cheaperBelow(2, 2).cheaperBelow(4, 2),
            StepCost.linear(6).cheaperBelow(1, 2).cheaperBelow(5, 2));
    assertEveryMethodFinds(
        oneCar(2, 8, CostTerms.ofMoney(steps, List.of(), 0)), 2 + 2 + 2 * 3 + 3 * 4, 4, 4);
  }

  @Test
  void eachPeakChargeCountsOnlyItsOwnSteps() {
    // Up to the peaks so far, 3 + 3 + 1 kWh are free. The other 2 cost 1 as a peak of two hours,
    // and would cost 2 * 0.8 in the last hour.
    double[] noBase = new double[3];
    List<PeakCharge> peaks =
        List.of(
            new PeakCharge(new int[] {0, 1}, 1, 3, noBase),
            new PeakCharge(new int[] {2}, 0.8, 1, noBase));
    List<StepCost> steps = List.of(StepCost.FREE, StepCost.FREE, StepCost.FREE);
    assertEveryMethodFinds(oneCar(3, 9, CostTerms.ofMoney(steps, peaks, 0)), 4 + 0.8, 4, 4, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "0, false, false",
    "0, true, false",
    "2, false, false",
    "2, true, false",
    "0, false, true",
    "2, false, true",
    "2, true, true"
  })
  void methodsAgreeWithDirectAndTheProofCloses(int peaks, boolean squares, boolean discharges) {
    Seeds.forEach(
        12,
        seed -> {
          ChargingProblem problem = randomProblem(new Random(seed), peaks, squares, discharges);
          Map<String, Found> byMethod = solveByEveryMethod(problem);
          double optimum = problem.terms().of(byMethod.get("direct").loadKwh);
          byMethod.forEach((method, found) -> assertProved(problem, method, found, optimum));
        });
  }

  private static void assertEveryMethodFinds(
      ChargingProblem problem, double optimum, double... loadKwh) {
    solveByEveryMethod(problem)
        .forEach(
            (method, found) -> {
              assertThat(found.loadKwh).as(method).containsExactly(loadKwh, within(1e-5));
              assertProved(problem, method, found, optimum);
            });
  }

  private static void assertProved(
      ChargingProblem problem, String method, Found found, double optimum) {
    double tolerance = 1e-6 * Math.max(1, Math.abs(optimum));
    assertThat(problem.terms().of(found.loadKwh)).as(method).isCloseTo(optimum, within(tolerance));
    assertThat(found.excess).as("the gap of " + method).isCloseTo(0, within(tolerance));
    assertThat(Proof.of(problem, found.duals).lowerBound(new double[problem.cars().size]))
        .as("the proof of " + method)
        .isCloseTo(optimum, within(tolerance));
  }

  private static Map<String, Found> solveByEveryMethod(ChargingProblem problem) {
    StepGoal goal = problem.goal();
    Cars cars = problem.cars();
    Backend backend = new Backend(Solvers.installed().named(Solvers.DEFAULT), Deadline.none());
    Map<String, Found> found = new LinkedHashMap<>();
    found.put("interior", asDevices(problem, new InteriorSolver(Deadline.none(), share -> {})));
    if (cars.bands != null) {
      found.put("direct", asDevices(problem, new DirectDevices(backend)));
      return found;
    }
    Envelope fleet = Envelope.of(cars);
    Network network = goal.networkOf(cars);
    SeparableSolver split = SeparableSolver.split(fleet, goal.horizon);
    SeparableSolver flow = SeparableSolver.flow(fleet, cars, network, ShortcutScheduler.NONE);
    Function<SeparableSolver, BackendMethods> programs =
        inner -> new BackendMethods(goal, fleet, inner, backend);
    found.put("direct", foundIn(programs.apply(flow).direct(cars, network)));
    found.put("lifted", foundIn(programs.apply(split).lifted(cars)));
    found.put("facets on split", foundIn(programs.apply(split).facets(share -> {})));
    found.put("facets on flow", foundIn(programs.apply(flow).facets(share -> {})));
    if (!goal.couplesSteps()) {
      Map.of("split", split, "flow", flow)
          .forEach(
              (name, solver) ->
                  found.put(
                      name,
                      foundIn(
                          BoundedLoad.separable(
                              goal, fleet, solver, Deadline.none(), share -> {}))));
    }
    return found;
  }

  private static Found foundIn(Optional<BoundedLoad> answer) {
    BoundedLoad load = answer.orElseThrow();
    return new Found(
        load.solution().energyKwh, load.certificate().excess(), load.certificate().duals().get());
  }

  private static Found asDevices(ChargingProblem problem, DeviceSolver solver) {
    CircuitEnergyBounds rooms = CircuitEnergyBounds.of(problem.goal(), problem.cars());
    TwoWayOptimum optimum = new TwoWaySearch(problem.goal(), problem.cars(), rooms, solver).run();
    double[] loadKwh = optimum.energies().loadKwh();
    return new Found(loadKwh, problem.terms().of(loadKwh) - optimum.bound(), optimum.duals().get());
  }

  private static ChargingProblem oneCar(int hours, double kwh, CostTerms terms) {
    return problem(List.of(car("a", 0, hours, 7, kwh).build()), horizon(hours, 60), terms);
  }

  /** Three kinks a step. The peak charges overlap in some seeds, and leave the last step out. */
  private static ChargingProblem randomProblem(
      Random random, int peaks, boolean squares, boolean discharges) {
    List<Session> sessions = new ArrayList<>();
    for (int index = 0; index < 5; index++) {
      // Whole steps, which lifted needs.
      double from = 0.5 * random.nextInt(5);
      double hours = Math.min(4 - from, 0.5 * (2 + random.nextInt(7)));
      Session.Builder session =
          car("car " + index, from, from + hours, 7, 6 * hours * random.nextDouble());
      if (discharges) {
        session.battery(Battery.builder(80, 40).maxDischargeKw(7).efficiencyPercent(95).build());
      }
      sessions.add(session.build());
    }
    List<StepCost> steps = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      // Whole tenths, so that tiers of different steps tie.
      StepCost cost =
          StepCost.linear(0.1 * (7 + random.nextInt(6)))
              .plus(0, squares && random.nextBoolean() ? 0.002 : 0);
      for (int kink = 0; kink < 3; kink++) {
        cost = cost.cheaperBelow(10 * random.nextDouble() - 3, 0.1 * (1 + random.nextInt(2)));
      }
      steps.add(cost);
    }
    double[] baseKwh = random.doubles(STEPS, -1, 3).toArray();
    List<PeakCharge> charges = new ArrayList<>();
    for (int peak = 0; peak < peaks; peak++) {
      int[] counted = IntStream.range(3 * peak, peak == 0 ? 3 + random.nextInt(5) : 7).toArray();
      charges.add(
          new PeakCharge(counted, 0.1 + random.nextDouble(), 4 * random.nextDouble(), baseKwh));
    }
    return problem(sessions, horizon(STEPS, 30), CostTerms.ofMoney(steps, charges, 0));
  }

  private static ChargingProblem problem(List<Session> sessions, Horizon horizon, CostTerms terms) {
    Goal goal = Goal.builder().minimiseCost(Series.constant(0)).build();
    return ChargingProblem.of(
        new StepGoal(goal, horizon).billedBy(onSteps -> terms),
        CarRules.plain(false, true).place(Fleet.of(sessions), horizon),
        false);
  }
}
