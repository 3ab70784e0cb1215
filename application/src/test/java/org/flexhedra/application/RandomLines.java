package org.flexhedra.application;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A random site with limits in amperes, and its per-car program, which shares no code with the
 * product's.
 */
final class RandomLines {
  private static final Instant START = Instant.parse("2026-03-02T08:00:00Z");
  private static final int STEPS = 8;
  private static final Horizon HORIZON =
      Horizon.of(START, START.plus(Duration.ofHours(4)), Duration.ofMinutes(30));
  private static final String[] ROTATIONS = {"L1L2L3", "L2L3L1", "L3L1L2", "L1L3L2"};

  final Random random;
  final List<Session> sessions = new ArrayList<>();
  final double[] prices;
  private final int grain;
  // The phases of all cars, or 0 if they differ.
  private final int alikePhases;
  private final double volts;
  private final double[] baseKw;
  // By circuit, with 0 for the connection.
  private final int[] parent;
  private final double[] limitA;
  private final double[] limitKw;
  private final String[] rotation;
  private final List<ReferenceDevice> devices = new ArrayList<>();

  /** A limit in each step, and what each device's kW adds to it when drawn and when fed in. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Row(
      String name,
      IntToDoubleFunction inRoom,
      IntToDoubleFunction outRoom,
      double[] inFactor,
      double[] outFactor) {}

  /** Cars come and go on multiples of {@code grain} seconds. */
  RandomLines(int seed, int grain, boolean discharges, double minKw) {
    this.grain = grain;
    alikePhases = Math.max(0, seed % 7 - 3);
    random = new Random(new SplittableRandom(seed).nextLong());
    volts = random.nextBoolean() ? 230 : 220;
    prices = random.doubles(STEPS, 0.05, 0.4).toArray();
    baseKw = random.nextBoolean() ? new double[STEPS] : random.doubles(STEPS, -6, 9).toArray();
    int circuits = 1 + random.nextInt(4);
    parent =
        IntStream.range(0, circuits)
            .map(circuit -> circuit == 0 ? -1 : random.nextInt(circuit))
            .toArray();
    limitA =
        IntStream.range(0, circuits)
            .mapToDouble(
                circuit ->
                    circuit == circuits - 1 || random.nextBoolean()
                        ? 16 + random.nextInt(circuit == 0 ? 40 : 20)
                        : Double.POSITIVE_INFINITY)
            .toArray();
    limitKw =
        IntStream.range(0, circuits)
            .mapToDouble(
                circuit ->
                    random.nextInt(3) == 0 ? 10 + random.nextInt(20) : Double.POSITIVE_INFINITY)
            .toArray();
    rotation =
        IntStream.range(0, circuits)
            .mapToObj(
                circuit ->
                    circuit > 0 && random.nextBoolean() ? ROTATIONS[random.nextInt(4)] : null)
            .toArray(String[]::new);
    for (int car = 2 + random.nextInt(7); car > 0; car--) {
      add("car " + car, discharges && random.nextBoolean(), minKw);
    }
  }

  private void add(String id, boolean discharges, double minKw) {
    int phases = alikePhases > 0 ? alikePhases : 1 + random.nextInt(3);
    int from = random.nextInt(7200) / grain * grain;
    int seconds = 1800 + random.nextInt(4 * 3600 - 1800 - from) / grain * grain;
    double kw = phases * (random.nextBoolean() ? 3.68 : 7.36);
    int circuit = random.nextInt(parent.length);
    Session.Builder car =
        Session.builder(id)
            .arrival(START.plusSeconds(from))
            .departure(START.plusSeconds(from + seconds))
            .maxPowerKw(kw)
            .minPowerKw(phases * minKw)
            .energyKwh((0.1 + 0.5 * random.nextDouble()) * kw * seconds / 3600)
            .priority(random.nextInt(2))
            .circuit(circuit == 0 ? "" : "c" + circuit);
    if (phases == 3 && random.nextBoolean()) {
      car.dc();
    } else {
      car.phases(phases);
    }
    if (alikePhases > 0) {
      car.rotation(ROTATIONS[1]);
    } else if (random.nextInt(4) > 0) {
      car.rotation(
          ROTATIONS[random.nextInt(4)].substring(0, phases == 1 && random.nextBoolean() ? 2 : 6));
    }
    Session charging = car.build();
    Session asked =
        discharges
            ? car.battery(Battery.builder(100, 40).maxDischargeKw(kw).wearPerKwh(0.01).build())
                .build()
            : charging;
    sessions.add(asked);
    // A car whose lines are not known must not discharge.
    Session planned = linesOf(asked).isEmpty() && isUnderAmperes(asked) ? charging : asked;
    devices.add(
        new ReferenceDevice(
            new ReferenceCar(planned, HORIZON, StayRounding.EXACT), HORIZON, StayRounding.EXACT));
  }

  private static int circuitOf(Session session) {
    return session.circuit().map(name -> Integer.parseInt(name.substring(1))).orElse(0);
  }

  private IntStream above(Session session) {
    return IntStream.iterate(
        circuitOf(session), circuit -> circuit >= 0, circuit -> parent[circuit]);
  }

  private boolean isUnderAmperes(Session session) {
    return above(session).anyMatch(circuit -> Double.isFinite(limitA[circuit]));
  }

  /** As in L2L3, or empty if they are not known. */
  private String linesOf(Session session) {
    int phases = session.phases().orElse(3);
    String order = session.rotation().orElse(rotation[circuitOf(session)]);
    return phases == 3 ? "L1L2L3" : order == null ? "" : order.substring(0, 2 * phases);
  }

  PlanRequest.Builder request() {
    Circuits.Builder wiring = Circuits.builder();
    for (int circuit = 1; circuit < parent.length; circuit++) {
      wiring
          .add("c" + circuit, parent[circuit] == 0 ? null : "c" + parent[circuit], limitKw[circuit])
          .limitA("c" + circuit, limitA[circuit]);
      if (rotation[circuit] != null) {
        wiring.rotation("c" + circuit, rotation[circuit]);
      }
    }
    PlanRequest.Builder request =
        PlanRequest.builder(Fleet.of(sessions), HORIZON)
            .minimiseCost(Series.perStep(prices))
            .baseLoad(Series.perStep(baseKw))
            .circuits(wiring.build())
            .limitA(limitA[0])
            .voltage(volts);
    return Double.isFinite(limitKw[0]) ? request.limit(limitKw[0]) : request;
  }

  /** Sets a limit to what a congestion says would do. */
  void raise(Congestion congestion) {
    int circuit = congestion.circuit().map(name -> Integer.parseInt(name.substring(1))).orElse(0);
    congestion
        .leastLimitA()
        .ifPresentOrElse(
            amperes -> limitA[circuit] = amperes,
            () -> limitKw[circuit] = congestion.leastLimitKw());
  }

  void lowerByATenth(Congestion congestion) {
    limitA[congestion.circuit().map(name -> Integer.parseInt(name.substring(1))).orElse(0)] -= 0.1;
  }

  private List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (int each = 0; each < parent.length; each++) {
      int circuit = each;
      IntToDoubleFunction otherKw = step -> circuit == 0 ? baseKw[step] : 0;
      double[] isUnder =
          sessions.stream()
              .mapToDouble(session -> above(session).anyMatch(own -> own == circuit) ? 1 : 0)
              .toArray();
      rows.add(
          new Row(
              "kW of " + circuit,
              step -> limitKw[circuit] - otherKw.applyAsDouble(step),
              step -> limitKw[circuit] + otherKw.applyAsDouble(step),
              isUnder,
              isUnder));
      for (String line : List.of("L1", "L2", "L3")) {
        double[] in = new double[sessions.size()];
        double[] out = new double[sessions.size()];
        for (int car = 0; car < in.length; car++) {
          String lines = linesOf(sessions.get(car));
          double amperes = isUnder[car] * 1000 / volts / sessions.get(car).phases().orElse(3);
          out[car] = lines.contains(line) ? amperes : 0;
          in[car] = lines.isEmpty() ? amperes : out[car];
        }
        rows.add(
            new Row(
                line + " of " + circuit,
                step -> limitA[circuit] - otherKw.applyAsDouble(step) * 1000 / volts / 3,
                step -> limitA[circuit] + otherKw.applyAsDouble(step) * 1000 / volts / 3,
                in,
                out));
      }
    }
    return rows.stream().filter(row -> Double.isFinite(row.inRoom.applyAsDouble(0))).toList();
  }

  /**
   * Checks a plan's runs, at every second or on each step's mean, and returns what each car misses.
   */
  double[] audit(Plan plan, boolean everySecond) {
    double[][] kw = new double[sessions.size()][STEPS * 1800];
    for (int car = 0; car < kw.length; car++) {
      for (Run run : plan.schedules().runs(car)) {
        Arrays.fill(
            kw[car],
            (int) Duration.between(START, run.start()).toSeconds(),
            (int) Duration.between(START, run.end()).toSeconds(),
            run.powerKw());
      }
    }
    int span = everySecond ? 1 : 1800;
    for (Row row : rows()) {
      for (int from = 0; from < STEPS * 1800; from += span) {
        double drawn = 0;
        double fedIn = 0;
        for (int car = 0; car < kw.length; car++) {
          double meanKw = 0;
          for (int second = from; second < from + span; second++) {
            meanKw += kw[car][second] / span;
          }
          drawn += row.inFactor[car] * meanKw;
          fedIn -= row.outFactor[car] * meanKw;
        }
        if (drawn > Math.max(0, row.inRoom.applyAsDouble(from / 1800)) + 1e-4
            || fedIn > Math.max(0, row.outRoom.applyAsDouble(from / 1800)) + 1e-4) {
          throw new AssertionError(row.name + " carries " + drawn + " from second " + from);
        }
      }
    }
    return IntStream.range(0, kw.length)
        .mapToDouble(car -> devices.get(car).audit(plan.schedules().runs(car)))
        .toArray();
  }

  /**
   * The least that a priority must miss, if no car of a higher one misses more than it is given
   * here.
   */
  double leastMissingKwh(int priority, double[] missingKwh) {
    return optimum(
        0,
        car ->
            sessions.get(car).priority() > priority
                ? missingKwh[car] + 2e-6
                : devices.get(car).endLeast / devices.get(car).efficiency,
        car -> sessions.get(car).priority() == priority ? 1 : 0);
  }

  /** The least cost, if no car misses more than it is given here. */
  double leastCost(double[] missingKwh) {
    return optimum(1, car -> missingKwh[car], car -> 0);
  }

  private double optimum(
      double weightOfMoney, IntToDoubleFunction mostMissing, IntToDoubleFunction priceOfMissing) {
    Program.Builder program = Program.builder();
    int[][] flows = new int[devices.size()][2 * STEPS + 1];
    for (int car = 0; car < flows.length; car++) {
      ReferenceDevice device = devices.get(car);
      for (int step = 0; step < STEPS; step++) {
        flows[car][2 * step] =
            program.variable(0, device.inKwh[step], weightOfMoney * prices[step]);
        flows[car][2 * step + 1] =
            program.variable(0, device.outKwh[step], weightOfMoney * (device.wear - prices[step]));
        program.row(
            device.floor,
            Math.min(device.ceiling, step == STEPS - 1 ? device.endMost : device.ceiling),
            Arrays.copyOf(flows[car], 2 * step + 2),
            device.levelFactors(step + 1, 0));
      }
      flows[car][2 * STEPS] =
          program.variable(0, mostMissing.applyAsDouble(car), priceOfMissing.applyAsDouble(car));
      program.row(
          device.endLeast, Double.POSITIVE_INFINITY, flows[car], device.levelFactors(STEPS, 1));
    }
    for (Row row : rows()) {
      for (int each = 0; each < STEPS; each++) {
        int step = each;
        int[] variables =
            IntStream.range(0, 2 * flows.length)
                .map(place -> flows[place / 2][2 * step + place % 2])
                .toArray();
        program.row(
            Double.NEGATIVE_INFINITY,
            Math.max(0, row.inRoom.applyAsDouble(step)) / 2,
            variables,
            IntStream.range(0, variables.length)
                .mapToDouble(place -> (1 - place % 2 * 2) * row.inFactor[place / 2])
                .toArray());
        program.row(
            Double.NEGATIVE_INFINITY,
            Math.max(0, row.outRoom.applyAsDouble(step)) / 2,
            variables,
            IntStream.range(0, variables.length)
                .mapToDouble(place -> (place % 2 * 2 - 1) * row.outFactor[place / 2])
                .toArray());
      }
    }
    Program built = program.build();
    return built.objective(Backends.solve(built).values());
  }
}
