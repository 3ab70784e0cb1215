package org.flexhedra.domain.internal.checking.schedules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.fuse.PayloadFit;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feeds the checker schedules that break each of its rules, beside schedules that just keep it. */
class CheckerTest {
  private static final Instant START = Instant.parse("2026-01-15T00:00:00Z");
  private static final Horizon THREE_HOURS =
      Horizon.of(START, START.plusSeconds(3 * 3600), Duration.ofHours(1));
  private static final String PASSES = "passes";

  /** It can take 2, 4 and 4 kWh, at 1 kW or more, and needs 5 to 6 kWh. */
  private static final Cars CAR = place(session().minPowerKw(1).minEnergyKwh(5).energyKwh(6));

  /** Its level may lie 3 kWh below that on arrival and 4 kWh above, and must end 1 kWh above. */
  private static final Cars BATTERY =
      place(
          session()
              .energyKwh(1)
              .battery(
                  Battery.builder(10, 50)
                      .minSoc(20)
                      .maxSoc(90)
                      .maxDischargeKw(3)
                      .efficiencyPercent(100)
                      .build()));

  private static Session.Builder session() {
    return Session.builder("a")
        .arrival(START.plusSeconds(1800))
        .departure(THREE_HOURS.end())
        .maxPowerKw(4)
        .circuit("row");
  }

  private static Cars place(Session.Builder session) {
    return CarRules.plain(false, true).place(Fleet.of(session.build()), THREE_HOURS);
  }

  /** A site with at most one limit, written as {@code "row 3"}. */
  private static StepGoal site(String limit) {
    String kind = limit.split(" ", -1)[0];
    double kw = kind.equals("free") ? 0 : Double.parseDouble(limit.split(" ", -1)[1]);
    Goal.Builder goal =
        Goal.builder()
            .circuits(Circuits.builder().add("row", null, kind.equals("row") ? kw : 100).build());
    switch (kind) {
      case "limit" -> goal.limit(kw);
      case "export" -> goal.exportLimit(kw);
      case "ramp" -> goal.ramp(kw);
      default -> {}
    }
    return new StepGoal(goal.build(), THREE_HOURS);
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.trim().split(" +", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static StepEnergies taking(Cars cars, String kwhPerStep) {
    StepEnergies energies = new StepEnergies(cars);
    double[] kwh = numbers(kwhPerStep);
    IntStream.range(0, kwh.length).forEach(step -> energies.set(0, step, kwh[step]));
    return energies;
  }

  /** Each run is written as its first minute, its last minute and its kW. */
  private static List<PowerSpan> runs(String text) {
    return Arrays.stream(text.split(";", -1))
        .map(CheckerTest::numbers)
        .map(run -> new PowerSpan(second(run[0]), second(run[1]), run[2]))
        .toList();
  }

  private static long second(double minute) {
    return START.getEpochSecond() + (long) (60 * minute);
  }

  private static Cars device(String name) {
    return name.equals("car") ? CAR : BATTERY;
  }

  private static Checker checker(Cars cars, String limit) {
    return checker(cars, limit, false);
  }

  private static Checker checker(Cars cars, String limit, boolean hard) {
    return new Checker(
        ChargingProblem.of(site(limit), cars, hard),
        cars.bands == null
            ? Tolerance.ofCharging(Envelope.of(cars))
            : Tolerance.ofDevices(cars, false));
  }

  private static String finding(Verdict verdict) {
    return verdict.schedules().isPresent() ? PASSES : verdict.fault().getMessage();
  }

  @ParameterizedTest
  @CsvSource({
    "car, free, 2 0 4, passes",
    "car, free, 2.001 0 3, car a runs outside its powers",
    "car, free, 0 4.001 1, car a runs outside its powers",
    "car, free, 2 -0.001 4, car a runs outside its powers",
    "car, free, 2 NaN 3, car a runs outside its powers",
    "car, free, 1 1 2.999, not 5.0 to 6.0",
    "car, free, 2 2 2.001, not 5.0 to 6.0",
    "car, limit 3, 0 3 3, passes",
    "car, limit 2.999, 0 3 3, the limit or the ramp",
    "car, ramp 3, 0 3 3, passes",
    "car, ramp 2.999, 0 3 3, the limit or the ramp",
    "car, row 3, 0 3 3, passes",
    "car, row 2.999, 0 3 3, the load breaks the limit of the circuit \"row\"",
    "battery, free, 0 -3 4, passes",
    "battery, free, -1.501 0 2.501, car a runs outside its powers",
    "battery, free, 2.001 0 -1.001, car a runs outside its powers",
    "battery, free, 0 NaN 1, car a runs outside its powers",
    "battery, free, -1 -2.001 4, not -3.0 to 4.0",
    "battery, free, 2 2.001 -3, not -3.0 to 4.0",
    "battery, free, 0 0 0.999, not 1.0 to",
    "battery, free, 0 0 1.001, not 1.0 to",
    "battery, export 3, 0 -3 4, passes",
    "battery, export 2.999, 0 -3 4, given back breaks the limit of the connection",
    "battery, row 3, 1 3 -3, passes",
    "battery, row 2.999, 1.4 2.6 -3, given back breaks the limit of the circuit \"row\"",
  })
  void energiesMustKeepEveryRule(String device, String limit, String kwh, String finding) {
    Cars cars = device(device);
    assertThat(finding(checker(cars, limit).checkEnergies(taking(cars, kwh), numbers(kwh))))
        .contains(finding);
  }

  @Test
  void carsMustAddUpToThePlannedLoad() {
    Verdict verdict =
        checker(CAR, "free").checkEnergies(taking(CAR, "2 0 4"), numbers("2 0.001 4"));
    assertThatThrownBy(verdict::orElseThrow)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("step 1");
  }

  @ParameterizedTest
  @CsvSource({"0 0 0, passes", "0 0 -0.001, not 0.0 to"})
  void deviceThatMayGoShortIsNeverDrained(String kwh, String finding) {
    Checker checker =
        new Checker(
            ChargingProblem.of(site("free"), BATTERY, false), Tolerance.ofDevices(BATTERY, true));
    assertThat(finding(checker.checkEnergies(taking(BATTERY, kwh), numbers(kwh))))
        .contains(finding);
  }

  @ParameterizedTest
  @CsvSource({
    "car, limit 4, 30 120 4, passes",
    "car, free, 29 60 4, outside its stay",
    "car, free, 120 181 4, outside its stay",
    "car, free, 60 90 2; 89 100 2, two at once",
    "car, free, 60 90 4.001, outside its powers",
    "car, free, 60 90 0.999, outside its powers",
    "car, free, 60 90 -1, outside its powers",
    "car, free, 30 121 4, not 0.0 to 6.0",
    "car, limit 3.999, 60 61 4, above a hard limit",
    "car, row 3.999, 60 61 4, above a hard limit",
    "car, ramp 3.9, 60 120 4, the limit or the ramp",
    "battery, export 3, 60 120 -3; 120 180 4, passes",
    "battery, free, 60 90 -3.001, outside its powers",
    "battery, free, 60 121 -3, not -3.0 to 4.0",
    "battery, free, 60 90 -3; 100 110 4, in one step",
    "battery, free, 60 90 4, not -3.0 to 1.0",
    "battery, export 2.999, 60 61 -3, above a hard limit",
  })
  void layoutMustKeepEveryRule(String device, String limit, String spans, String finding) {
    Cars cars = device(device);
    Runs runs = PowerSpan.runsOf(car -> runs(spans));
    assertThat(finding(checker(cars, limit, true).checkLayout(Layout.energiesOf(cars, runs), runs)))
        .contains(finding);
  }

  @ParameterizedTest
  @CsvSource({
    "limit 3, false, 60 90 4, passes",
    "limit 3, true, 60 90 4, above a hard limit",
    "limit 3, true, 60 120 3.0000004, passes",
    "limit 3, false, 60 120 3.001, the limit or the ramp",
    "row 3, false, 60 120 3.001, the limit of the circuit \"row\"",
    "free, false, 60 180 3.1, not 0.0 to 6.0",
  })
  void keptRunsMayCarryOnlyTheirRounding(String limit, boolean hard, String spans, String finding) {
    Runs runs = PowerSpan.runsOf(car -> runs(spans));
    Checker checker =
        new Checker(
            ChargingProblem.of(site(limit), CAR, hard),
            Tolerance.ofKept(new EarlierRuns(CAR, id -> runs(spans))));
    assertThat(finding(checker.checkKept(Layout.energiesOf(CAR, runs), runs))).contains(finding);
  }

  @ParameterizedTest
  @CsvSource({
    "export 3, true, passes",
    "export 2, false, passes",
    "export 2, true, above a hard limit",
    "export 1.4, false, given back breaks",
    "ramp 1.4, false, the limit or the ramp",
  })
  void carsMustKeepTheLimitsWithoutTheStandIns(String limit, boolean hard, String finding) {
    Runs runs = PowerSpan.runsOf(car -> runs("60 90 -3"));
    VerifiedSchedules all =
        checker(BATTERY, "free").checkLayout(Layout.energiesOf(BATTERY, runs), runs).orElseThrow();
    assertThat(finding(checker(BATTERY, limit, hard).checkFirstCars(all))).contains(finding);
  }

  @ParameterizedTest
  @CsvSource({
    "limit 3, 60 90 3, passes",
    "limit 2.6, 60 90 2.6, above a hard limit",
    "export 3, 60 90 -3, passes",
    "export 2.6, 60 90 -2.6, above a hard limit",
  })
  void payloadsAreJudgedByWhatTheChargersDraw(String limit, String spans, String finding) {
    PayloadFit.Chargers toWholeKw =
        new PayloadFit.Chargers() {
          @Override
          public List<PowerSpan> drawn(int car, List<PowerSpan> runs) {
            return runs.stream()
                .map(run -> new PowerSpan(run.start(), run.end(), Math.rint(run.kw())))
                .toList();
          }

          @Override
          public double resolutionKw(int car) {
            return 1;
          }
        };
    StepGoal goal = site(limit);
    PayloadFit fit =
        new PayloadFit(
            BATTERY, HardLimits.of(goal), HardLimits.ofExport(goal), toWholeKw, new BitSet());
    Verdict verdict = Checker.checkPayloads(fit, PowerSpan.runsOf(car -> runs(spans)));
    assertThat(finding(verdict)).contains(finding);
    assertThat(verdict.breach().map(HardLimits.Breach::time))
        .isEqualTo(Optional.of(START.plusSeconds(3600)).filter(time -> !finding.equals(PASSES)));
  }

  @Test
  void dispatchMustBeThePlannedLoadWithinTheLimit() {
    double[] loadKwh = numbers("0 3 3");
    Checker.requireLoad(site("limit 3"), loadKwh, loadKwh, 1);
    assertThatThrownBy(() -> Checker.requireLoad(site("limit 3"), loadKwh, numbers("0 3 2.999"), 1))
        .hasMessageContaining("step 2");
    assertThatThrownBy(() -> Checker.requireLoad(site("limit 2.999"), loadKwh, loadKwh, 1))
        .hasMessageContaining("the limit or the ramp");
  }
}
