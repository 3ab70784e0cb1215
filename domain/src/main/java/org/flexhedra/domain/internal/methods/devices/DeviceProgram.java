package org.flexhedra.domain.internal.methods.devices;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.flexhedra.domain.internal.model.cars.Trips;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.jspecify.annotations.Nullable;

/**
 * States the problem of finding the best charging schedules car by car: what each car or stationary
 * battery (a <em>device</em>) can do, the site's power limits, and the costs. A {@link
 * DeviceSolver} solves it, for plans in which the fleet cannot be treated as one big load, as when
 * cars may discharge.
 *
 * <p>In each <em>slot</em> (a time step, or a part of one) of its stay, a device has variables for
 * its kWh in, its kWh out and its <em>level</em> of stored energy. Each circuit's devices and child
 * circuits add up to its load. A device may charge and discharge at once, unless its direction is
 * fixed.
 */
public final class DeviceProgram {
  // Prices that are multiplied by this dwarf every cost.
  private static final double FAR = 1e12;

  /**
   * In place of a slot: a battery that starts outside its band runs only towards it, and so need
   * never come back.
   */
  public static final int ONLY_TOWARDS_BAND = -1;

  public final Cars cars;
  public final BatteryBounds bands;
  public final CircuitEnergyBounds rooms;
  public final ConnectionRows connection;
  public final DeviceCosts costs;

  /** Negative where a device may only discharge, and positive where it may only charge. */
  private final @Nullable StepEnergies directions;

  // By car, the slot from which its battery must stay within its band. It is empty if none must.
  private int[] inBandFrom = {};

  private final double[] slotHours;
  private final double highestPriceOfMissing;

  public DeviceProgram(
      Cars cars,
      BatteryBounds bands,
      CircuitEnergyBounds rooms,
      ConnectionRows connection,
      DeviceCosts costs,
      @Nullable StepEnergies directions) {
    this.cars = cars;
    this.bands = bands;
    this.rooms = rooms;
    this.connection = connection;
    this.costs = costs;
    this.directions = directions;
    highestPriceOfMissing =
        costs.mayMiss()
            ? IntStream.range(0, cars.size)
                .mapToDouble(costs::priceOfMissing)
                .reduce(Device.PRICE_OF_MISSING, Math::max)
            : 0;
    slotHours =
        IntStream.range(0, cars.slots)
            .mapToDouble(slot -> (cars.openSecondOf(slot + 1) - cars.openSecondOf(slot)) / 3600.0)
            .toArray();
  }

  public DeviceProgram with(ConnectionRows otherConnection, DeviceCosts otherCosts) {
    return new DeviceProgram(cars, bands, rooms, otherConnection, otherCosts, directions)
        .inBandFrom(inBandFrom);
  }

  public DeviceProgram with(BatteryBounds otherBands) {
    return new DeviceProgram(cars, otherBands, rooms, connection, costs, directions)
        .inBandFrom(inBandFrom);
  }

  public DeviceProgram withDirections(StepEnergies signs) {
    return new DeviceProgram(cars, bands, rooms, connection, costs, signs).inBandFrom(inBandFrom);
  }

  /** This program, in which each car's battery must also be within its band from some slot on. */
  public DeviceProgram withinBandsFrom(int[] slots) {
    return new DeviceProgram(cars, bands, rooms, connection, costs, directions)
        .inBandFrom(
            inBandFrom.length == 0
                ? slots
                : IntStream.range(0, cars.size)
                    .map(car -> Math.min(slots[car], inBandFrom[car]))
                    .toArray());
  }

  private DeviceProgram inBandFrom(int[] slots) {
    inBandFrom = slots;
    return this;
  }

  /** Fills a device with a car's data, and returns the device. */
  public Device describe(int car, Device device) {
    int first = cars.first[car];
    int slots = cars.staySteps(car);
    device.branch = rooms.wiring.branchOfCar[car];
    device.first = first;
    device.slots = slots;
    // With a hedge no scheduler follows, so the nudge has each car charge early, and some before
    // others.
    Hedge hedge = costs.hedge();
    double lateness =
        hedge != null && Hedge.favoursEarly(cars)
            ? costs.extraWear() * (1 + car * 0.6180339887 % 1) / (4 * cars.slots)
            : 0;
    Hedge.Chances chances = hedge == null ? null : hedge.of(cars, car);
    Taper taper = cars.taper(car);
    device.taper = taper;
    device.count = 1;
    double inKw = taper == null ? cars.maxPowerKw(car) : taper.topKw;
    double outKw = bands.outKw[car];
    for (int place = 0; place < slots; place++) {
      double hours =
          place == 0 || place == slots - 1
              ? cars.hoursIn(car, first + place)
              : slotHours[first + place];
      double sign = directions == null ? 0 : directions.kwh(car, first + place);
      device.hours[place] = hours;
      device.inKwh[place] = sign < 0 ? 0 : inKw * hours;
      device.outKwh[place] = sign > 0 ? 0 : outKw * hours;
      device.inCost[place] =
          hedge == null || chances == null
              ? 0
              : hedge.price() * chances.goneBy(first + place) + lateness * place;
    }
    device.efficiency = bands.efficiency[car];

    device.outCost = (costs.countsWear() ? bands.wear[car] : 0) + costs.extraWear();
    device.floorKwh = bands.floorKwh[car];
    device.ceilingKwh = bands.ceilingKwh[car];
    device.endLeastKwh = bands.endLeastKwh[car];
    device.endMostKwh = bands.endMostKwh[car];
    describeBand(car, device);
    describeTrips(car, device);
    device.endCost = device.tripAfter >= 0 ? 0 : -costs.energyValue() / device.efficiency;
    device.missableKwh = costs.mayMiss() ? Math.max(0, device.endLeastKwh / device.efficiency) : 0;
    device.priceOfMissing = costs.priceOfMissing(car);
    return device;
  }

  private void describeBand(int car, Device device) {
    boolean isOneWay = inBandFrom.length > 0 && inBandFrom[car] == ONLY_TOWARDS_BAND;
    if (isOneWay) {
      Arrays.fill(
          bands.isInBand(car, bands.floorKwh[car]) ? device.inKwh : device.outKwh,
          0,
          device.slots,
          0);
    }
    device.inBandFrom =
        inBandFrom.length == 0 || isOneWay ? Integer.MAX_VALUE : inBandFrom[car] - device.first;
    device.bandFloorKwh = bands.bandFloorKwh[car];
    device.bandCeilingKwh = bands.bandCeilingKwh[car];
    if (device.inBandFrom < device.slots) {
      device.endMostKwh = Math.min(device.endMostKwh, device.bandCeilingKwh);
      // A vehicle's least level is what it needs, and the rest is carried on.
      device.endLeastKwh =
          Math.min(
              device.endMostKwh,
              cars.isVehicle(car)
                  ? device.endLeastKwh
                  : Math.max(device.endLeastKwh, device.bandFloorKwh));
    }
  }

  private void describeTrips(int car, Device device) {
    Trips trips = cars.trips;
    device.tripBefore = trips == null ? -1 : trips.before[car];
    device.tripAfter = trips == null || trips.after[car] < 0 ? -1 : car;
    if (device.tripBefore >= 0) {
      device.carriedShare = cars.levelCarriedShare(car);
      device.mostCarriedKwh =
          bands.endMostKwh[device.tripBefore] - bands.endLeastKwh[device.tripBefore];
    }
  }

  /** The most that one more kWh can cost anywhere, by which tolerances are scaled. Never 0. */
  public double steepestSlope() {
    double slope =
        connection.steepestSlope()
            + (costs.countsWear() && cars.size > 0 ? Vectors.max(bands.wear) : 0)
            + Math.abs(costs.energyValue())
            + (costs.hedge() == null ? 0 : costs.hedge().price())
            + highestPriceOfMissing;
    return slope > 0 ? slope : 1;
  }

  /** Prices of 0. */
  public CircuitPrices noPrices() {
    double[][] multipliers = rooms.table();
    multipliers[0] = new double[connection.rows()];
    return new CircuitPrices(
        rooms,
        multipliers,
        rooms.lines.rows.stream()
            .map(row -> new double[row.slots().length])
            .toArray(double[][]::new));
  }

  /**
   * The scale of the whole cost: the steepest slope times all the energy that the devices can hold.
   */
  public double sizeOfCost() {
    return steepestSlope() * (1 + Vectors.sum(bands.ceilingKwh) - Vectors.sum(bands.floorKwh));
  }

  /**
   * The Lagrangian lower bound on the cost. It holds for any prices, and is exact at the optimum's
   * prices.
   */
  public double lowerBound(CircuitPrices prices) {
    return plusLeastBehindTheConnection(connection.leastCost(prices.multipliers), prices);
  }

  /** Turns the program's prices into the multipliers of a proof. */
  public Duals dualsOf(CircuitPrices prices) {
    Duals ofSteps = connection.dualsOf(prices.multipliers);
    BindingCircuits wiring = rooms.wiring;
    Map<Integer, Duals.Row> rows = new TreeMap<>();
    for (int branch = cars.isCut() ? 0 : 1; branch < wiring.branches; branch++) {
      rows.put(
          wiring.circuit[branch],
          new Duals.Row(
              wiring.first[branch],
              Arrays.copyOf(
                  prices.byBranch[branch], wiring.last[branch] + 1 - wiring.first[branch])));
    }
    return new Duals(
        ofSteps.step(),
        ofSteps.shared(),
        ofSteps.ramp(),
        cars.slotSeconds(),
        rows,
        rooms.lines.rows.stream()
            .map(row -> dualsOf(row, prices.surcharges[row.number()]))
            .toList());
  }

  private static Duals.OnLine dualsOf(LineRooms.Row row, double[] surcharges) {
    int[] slots = row.slots();
    double[] prices = new double[slots[slots.length - 1] + 1 - slots[0]];
    IntStream.range(0, slots.length)
        .forEach(place -> prices[slots[place] - slots[0]] = Math.max(0, surcharges[place]));
    return new Duals.OnLine(row.limit(), row.side().export(), new Duals.Row(slots[0], prices));
  }

  /** Adds to a cost the least that the circuits and the devices can cost at some prices. */
  public double plusLeastBehindTheConnection(double cost, CircuitPrices prices) {
    double bound = cost;
    BindingCircuits wiring = rooms.wiring;
    for (int branch = 1; branch < wiring.branches; branch++) {
      for (int slot = wiring.first[branch], place = 0;
          slot <= wiring.last[branch];
          slot++, place++) {
        double slope = prices.at(wiring.parent[branch], slot) - prices.at(branch, slot);
        bound += slope * (slope > 0 ? rooms.leastKwh : rooms.mostKwh)[branch][place];
      }
    }
    for (LineRooms.Row row : rooms.lines.rows) {
      for (int place = 0; place < row.slots().length; place++) {
        double surcharge = prices.surcharges[row.number()][place];
        bound -= surcharge * (surcharge > 0 ? row.mostKwh() : row.leastKwh())[place];
      }
    }
    for (double least : Parallel.map(cars.size, 512, (from, to) -> leastCost(from, to, prices))) {
      bound += least;
    }
    return bound;
  }

  /** Whether these prices prove that no answer exists: the bound grows without end along them. */
  public boolean isProvedOverloadedBy(CircuitPrices prices) {
    return lowerBound(prices.times(FAR)) / FAR > 1e-7 * sizeOfCost();
  }

  private double leastCost(int from, int to, CircuitPrices prices) {
    Device device = new Device(cars.slots);
    BestResponse response = new BestResponse(cars.slots);
    double cost = 0;
    LevelCosts ofVehicle = new LevelCosts();
    for (int car = from; car < to; car++) {
      describe(car, device);
      if (device.tripBefore < 0 && device.tripAfter < 0) {
        cost +=
            response.find(
                    device, prices.ofCar(car), device.first - rooms.wiring.first[device.branch])
                - response.rounding;
      } else if (device.tripBefore < 0) {
        ofVehicle.start();
        for (int stay : Objects.requireNonNull(cars.trips).staysWith(car).toArray()) {
          describe(stay, device);
          ofVehicle.stay(
              device, prices.ofCar(stay), device.first - rooms.wiring.first[device.branch]);
        }
        cost += ofVehicle.leastCost(device);
      }
    }
    return cost;
  }
}
