package org.flexhedra.domain.internal.methods.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.flexhedra.domain.internal.Vectors;
import org.junit.jupiter.api.Test;

class BestResponseTest {
  private static final double ROUNDING = 1e-9;

  // One object serves every device of a test, as it serves a whole fleet.
  private final BestResponse response = new BestResponse(5);

  /** A lossless device that must end where it began, with a band too wide to bind. */
  private static Device device(int slots, double chargeKwh, double dischargeKwh) {
    Device device = new Device(slots);
    device.slots = slots;
    device.efficiency = 1;
    Arrays.fill(device.inKwh, chargeKwh);
    Arrays.fill(device.outKwh, dischargeKwh);
    device.floorKwh = -100;
    device.ceilingKwh = 100;
    return device;
  }

  private static Device car(int slots, double chargeKwh, double leastKwh, double mostKwh) {
    Device car = device(slots, chargeKwh, 0);
    car.endLeastKwh = leastKwh;
    car.endMostKwh = mostKwh;
    return car;
  }

  private void assertBest(Device device, double[] prices, double cost, double... netKwh) {
    assertThat(response.find(device, prices, 0)).isCloseTo(cost, within(ROUNDING));
    assertThat(Arrays.copyOf(Vectors.minus(response.inKwh, response.outKwh), device.slots))
        .containsExactly(netKwh, within(ROUNDING));
  }

  @Test
  void carFillsItsCheapestSlotsFirst() {
    assertBest(car(3, 4, 6, 6), new double[] {3, 1, 2}, 4 * 1 + 2 * 2, 0, 4, 2);
  }

  @Test
  void carTakesMoreThanItsMinimumOnlyWhereThePriceIsBelowTheEnergysValue() {
    Device car = car(3, 4, 2, 12);
    car.endCost = -2.5;
    assertBest(car, new double[] {3, 1, 2}, 4 * 1 + 4 * 2 - 6 * 2.5, 0, 4, 4);
  }

  @Test
  void batteryTradesBetweenItsFloorAndItsCeiling() {
    Device battery = device(4, 4, 4);
    battery.floorKwh = -1;
    battery.ceilingKwh = 2;
    assertBest(battery, new double[] {1, 5, 2, 4}, 2 * 1 - 3 * 5 + 3 * 2 - 2 * 4, 2, -3, 3, -2);
  }

  @Test
  void batteryCyclesOnlyIfTheSpreadPaysForLossesAndWear() {
    // Of 5 kWh bought, 4 are stored and 3.2 are sold. That breaks even at a price of 1.5625.
    Device battery = device(2, 5, 5);
    battery.efficiency = 0.8;
    assertBest(battery, new double[] {1, 2}, 5 - 3.2 * 2, 5, -3.2);
    assertBest(battery, new double[] {1, 1.5}, 0, 0, 0);
    battery.outCost = 0.5;
    assertBest(battery, new double[] {1, 2}, 0, 0, 0);
  }

  @Test
  void carMissesEnergyThatDoesNotFitOrCostsMoreThanMissingIt() {
    Device car = car(1, 7, 8, 8);
    car.missableKwh = 8;
    assertBest(car, new double[] {1}, 7 + 1000 + 1.0 / 16, 7);
    // The marginal cost of missing m kWh is 1000 + m / 8, which meets this price at m = 2.
    assertBest(car, new double[] {1000.25}, 6 * 1000.25 + 2000 + 4.0 / 16, 6);
  }

  @Test
  void randomDevicesGetAFeasibleScheduleThatNoOtherBeats() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      Device device = randomDevice(random);
      int offset = random.nextInt(3);
      double[] prices = random.doubles(offset + device.slots, -1, 3).toArray();

      assertThat(response.find(device, prices, offset))
          .as("seed %d", seed)
          .isCloseTo(leastCost(device, prices, offset, 0, 0), within(ROUNDING));
      double level = 0;
      for (int slot = 0; slot < device.slots; slot++) {
        assertBetween(response.inKwh[slot], 0, device.inKwh[slot]);
        assertBetween(response.outKwh[slot], 0, device.outKwh[slot]);
        level +=
            response.inKwh[slot] * device.efficiency - response.outKwh[slot] / device.efficiency;
        assertBetween(level, device.floorKwh, device.ceilingKwh);
      }
      assertBetween(level, device.endLeastKwh, device.endMostKwh);
    }
  }

  private static void assertBetween(double kwh, double least, double most) {
    assertThat(kwh).isBetween(least - ROUNDING, most + ROUNDING);
  }

  /** Every bound is a whole number of stored kWh, so some best schedule has whole levels too. */
  private static Device randomDevice(Random random) {
    Device device = device(1 + random.nextInt(5), 0, 0);
    device.efficiency = random.nextBoolean() ? 1 : 0.8;
    int reachableKwh = 0;
    for (int slot = 0; slot < device.slots; slot++) {
      int riseKwh = random.nextInt(4);
      reachableKwh += riseKwh;
      device.inKwh[slot] = riseKwh / device.efficiency;
      device.outKwh[slot] = random.nextInt(3) * device.efficiency;
      device.inCost[slot] = random.nextDouble(0.5);
    }
    int floor = -random.nextInt(3);
    int ceiling = random.nextInt(5);
    int endLeast = random.nextInt(floor, Math.min(ceiling, reachableKwh) + 1);
    device.floorKwh = floor;
    device.ceilingKwh = ceiling;
    device.endLeastKwh = endLeast;
    device.endMostKwh = random.nextInt(Math.max(0, endLeast), ceiling + 1);
    device.outCost = random.nextDouble(0.5);
    device.endCost = -random.nextDouble(2);
    return device;
  }

  /** Tries every whole rise and fall of the level, from this slot on. */
  private static double leastCost(Device device, double[] prices, int offset, int slot, int level) {
    if (slot == device.slots) {
      return level < device.endLeastKwh || level > device.endMostKwh
          ? Double.POSITIVE_INFINITY
          : device.endCost * (level - device.endLeastKwh);
    }
    double price = prices[offset + slot];
    double least = Double.POSITIVE_INFINITY;
    for (int rise = 0; rise / device.efficiency <= device.inKwh[slot]; rise++) {
      for (int fall = 0; fall * device.efficiency <= device.outKwh[slot]; fall++) {
        int next = level + rise - fall;
        if (next >= device.floorKwh && next <= device.ceilingKwh) {
          double cost =
              rise / device.efficiency * (price + device.inCost[slot])
                  + fall * device.efficiency * (device.outCost - price);
          least = Math.min(least, cost + leastCost(device, prices, offset, slot + 1, next));
        }
      }
    }
    return least;
  }
}
