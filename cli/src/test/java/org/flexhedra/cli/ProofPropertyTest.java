package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Status;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.AmpereValue;
import org.flexhedra.domain.internal.checking.proof.LimitValue;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class ProofPropertyTest {
  // For a longer hunt, run with -Dseeds=20.
  private static final int FACTOR = Integer.getInteger("seeds", 1);

  @Test
  void noMultipliersPutTheBoundAboveAPlan() {
    for (int seed = 0; seed < 300 * FACTOR; seed++) {
      AnyPlan any = new AnyPlan(seed, false);
      Plan plan =
          any.plan()
              .filter(found -> found.status() != Status.PARTIAL && found.expected().isEmpty())
              .orElse(null);
      for (int tries = 0; plan != null && tries < 6; tries++) {
        Duals own = plan.proof().duals;
        double size = Math.pow(10, -tries / 2.0) * (0.1 + Vectors.maxAbs(own.step()));
        UnaryOperator<double[]> shaken =
            values ->
                Arrays.stream(values)
                    .map(value -> value + size * any.random.nextGaussian() * any.random.nextInt(2))
                    .toArray();
        Map<Integer, Duals.Row> rows = new TreeMap<>();
        own.behind()
            .forEach(
                (circuit, row) ->
                    rows.put(circuit, new Duals.Row(row.from(), shaken.apply(row.prices()))));
        Duals other =
            new Duals(
                shaken.apply(own.step()),
                tries % 2 == 0 ? own.shared() : shaken.apply(own.shared()),
                any.traits.contains("ramp") ? shaken.apply(own.ramp()) : own.ramp(),
                own.slotSeconds(),
                rows,
                own.lines().stream()
                    .map(
                        line ->
                            new Duals.OnLine(
                                line.limit(),
                                line.export(),
                                new Duals.Row(
                                    line.surcharges().from(),
                                    shaken.apply(line.surcharges().prices()))))
                    .toList());

        assertThat(
                new Proof(plan.proof().problem, other)
                    .lowerBound(new double[plan.schedules().size()]))
            .as(seed + " " + any.traits)
            .isLessThanOrEqualTo(plan.objectiveValue() + 1e-3);
      }
    }
  }

  @Test
  void valueOfALimitIsWhatPlanningAgainSaves() {
    int exact = 0;
    int all = 0;
    for (int seed = 0; seed < 150 * FACTOR; seed++) {
      AnyPlan any = new AnyPlan(seed, true);
      Plan plan = any.plan().filter(found -> found.status() == Status.OPTIMAL).orElse(null);
      for (String limit :
          plan == null
              ? List.<String>of()
              : Stream.concat(Stream.of(""), any.circuitKw.keySet().stream()).toList()) {
        AnyPlan raised = new AnyPlan(seed, true);
        raised.limitKw += limit.isEmpty() ? 0.01 : 0;
        raised.circuitKw.computeIfPresent(limit, (same, kw) -> kw + 0.01);
        double saved =
            (plan.objectiveValue() - raised.plan().orElseThrow().objectiveValue()) / 0.01;
        double stated =
            plan.limitValues().stream()
                .filter(value -> value.circuit().equals(limit))
                .mapToDouble(LimitValue::perKw)
                .sum();

        assertThat(saved).as(seed + " " + limit + any.traits).isLessThanOrEqualTo(stated + 1e-3);
        all += stated > 1e-3 ? 1 : 0;
        exact += stated > 1e-3 && saved > 0.95 * stated - 1e-3 ? 1 : 0;
      }
    }
    // At a corner, a first kW saves less than its multiplier says.
    assertThat(exact).isGreaterThan(20).isGreaterThan(all * 9 / 10);
  }

  @Test
  void valueOfAnAmpereIsWhatPlanningAgainSaves() {
    int exact = 0;
    int all = 0;
    for (int seed = 0; seed < 700 * FACTOR; seed++) {
      AnyPlan any = new AnyPlan(seed, true);
      Plan plan =
          any.circuitA.isEmpty()
              ? null
              : any.plan().filter(found -> found.status() == Status.OPTIMAL).orElse(null);
      for (String circuit : plan == null ? Set.<String>of() : any.circuitA.keySet()) {
        List<Double> stated =
            plan.ampereValues().stream()
                .filter(value -> value.circuit().equals(circuit))
                .findFirst()
                .map(AmpereValue::byLine)
                .orElse(List.of(0.0, 0.0, 0.0));
        AnyPlan raised = new AnyPlan(seed, true);
        raised.circuitA.merge(circuit, 0.02, Double::sum);
        double saved =
            (plan.objectiveValue() - raised.plan().orElseThrow().objectiveValue()) / 0.02;
        double ofAll = stated.stream().mapToDouble(Double::doubleValue).sum();
        assertThat(saved).as(seed + " " + circuit + any.traits).isLessThanOrEqualTo(ofAll + 1e-3);
        all += ofAll > 1e-3 ? 1 : 0;
        exact += ofAll > 1e-3 && saved > 0.95 * ofAll - 1e-3 ? 1 : 0;
        for (int line = 0; circuit.isEmpty() && line < 3; line++) {
          // Less other load on one line alone lets that line draw more, and feed in less.
          AnyPlan relieved = new AnyPlan(seed, true);
          relieved.goal.unevenLoad(
              new Goal.Line("", line), Series.constant(-0.02 * any.volts / 1000));
          assertThat(
                  (plan.objectiveValue() - relieved.plan().orElseThrow().objectiveValue()) / 0.02)
              .as(seed + " L" + (line + 1) + any.traits)
              .isLessThanOrEqualTo(stated.get(line) + 1e-3);
        }
      }
    }
    assertThat(exact).isGreaterThan(20).isGreaterThan(all * 9 / 10);
  }

  @Test
  void marginalPriceIsWhatOneMoreKwhAdds() {
    int exact = 0;
    int all = 0;
    for (int seed = 0; seed < 200 * FACTOR; seed++) {
      AnyPlan any = new AnyPlan(seed, true);
      // With these, other load does not count in the objective as a car's does.
      Plan plan =
          any.plan()
              .filter(
                  found ->
                      found.status() == Status.OPTIMAL
                          && Collections.disjoint(
                              any.traits, List.of("ramp", "solar", "price slope")))
              .orElse(null);
      int step = any.random.nextInt(any.horizon.steps());
      any.baseKw[step] += 0.02;
      Plan more =
          plan == null || any.baseKw[step] + 0.7 > any.limitKw
              ? null
              : any.plan().filter(found -> found.status() == Status.OPTIMAL).orElse(null);
      if (more != null) {
        // The objective leaves out what that load itself pays.
        double added =
            (more.objectiveValue() - plan.objectiveValue()) / 0.01 + plan.stepGoal().prices[step];
        assertThat(added)
            .as(seed + " " + any.traits)
            .isGreaterThanOrEqualTo(plan.marginalPrices()[step] - 1e-3);
        all++;
        exact += added < plan.marginalPrices()[step] + 1e-3 ? 1 : 0;
      }
    }
    assertThat(exact).isGreaterThan(40).isGreaterThan(all * 9 / 10);
  }
}
