package org.flexhedra.application;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.time.Series;

/**
 * A fleet and a goal that once showed a fault. Its file has a line for each car and each part of
 * the goal.
 */
record StoredCase(RandomCase sample, Goal goal) {
  static StoredCase named(String name) throws IOException {
    Goal.Builder goal = Goal.builder();
    RandomCase sample = null;
    try (InputStream file = StoredCase.class.getResourceAsStream("/regressions/" + name + ".txt")) {
      for (String line : new String(file.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
        String[] words = line.split(" ", -1);
        double[] values = Arrays.stream(words).skip(1).mapToDouble(Double::parseDouble).toArray();
        switch (words[0]) {
          case "EXACT", "WHOLE_STEPS" ->
              sample =
                  new RandomCase(
                      Duration.ofSeconds((long) values[0]),
                      (int) values[1],
                      StayRounding.valueOf(words[0]));
          case "car" ->
              sample.sessions.add(
                  Session.builder("car-" + sample.sessions.size())
                      .arrival(RandomCase.START.plusSeconds((long) values[0]))
                      .departure(RandomCase.START.plusSeconds((long) values[1]))
                      .maxPowerKw(values[2])
                      .minEnergyKwh(values[3])
                      .energyKwh(values[4])
                      .build());
          case "prices" -> goal.prices(Series.perStep(values));
          case "price_slope" -> goal.priceSlope(Series.perStep(values));
          case "signal" -> goal.signal(Series.perStep(values));
          case "base_load" -> goal.baseLoad(Series.perStep(values));
          case "limit" -> goal.limit(Series.perStep(values));
          case "energy_value" -> goal.energyValue(values[0]);
          case "demand_charge" -> goal.demandCharge(values[0]);
          case "ramp" -> goal.ramp(values[0]);
          case "norm" -> goal.norm(values[0]);
          default -> goal.objective(Objective.valueOf(words[0]));
        }
      }
    }
    return new StoredCase(sample, goal.build());
  }
}
