package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Cars obey their payloads and their true charging curves, second by second, and must have their
 * energy.
 */
class CurvePayloadsTest {
  private static final Instant START = Instant.parse("2026-01-15T18:00:00Z");
  private static final int HOURS = 8;
  private static final double NOISE_KWH = 2e-3;

  /**
   * Made up, in the shapes that real curves have: a taper, stairs, a slow start with a dip, and a
   * long tail below 6 A.
   */
  private static final List<String> CURVES =
      List.of(
          "0:90 55:90 100:9",
          "0:100 35:100 36:70 60:70 61:45 80:45 81:22 100:8",
          "0:25 15:80 40:85 50:40 60:60 100:12",
          "0:60 40:60 75:12 90:3 100:2");

  private static Instant at(double hours) {
    return START.plusSeconds((long) (3600 * hours));
  }

  private static Session.Builder stay(String id, double from, double to, Battery.Builder battery) {
    return Session.builder(id)
        .arrival(at(from))
        .departure(at(to))
        .maxPowerKw(75)
        .battery(battery.build());
  }

  /** Two cars, and a vehicle with two stays. */
  private static Fleet fleet(Random random) {
    Supplier<String> curve = () -> CURVES.get(random.nextInt(CURVES.size()));
    String ofBus = curve.get();
    return Fleet.of(
        stay("back", 4.2, HOURS, Battery.builder(90).curve(ofBus))
            .vehicle("bus", 35 + random.nextInt(15))
            .build(),
        stay(
                "a",
                0,
                7,
                Battery.builder(60, random.nextInt(40))
                    .targetSoc(80 + random.nextInt(12))
                    .curve(curve.get()))
            .build(),
        stay("b", 0.7, 7.6, Battery.builder(70, random.nextInt(30)).curve(curve.get()))
            .energyKwh(45)
            .build(),
        stay("out", 0, 2.9, Battery.builder(90, 10 + random.nextInt(30)).curve(ofBus))
            .vehicle("bus", 30)
            .build());
  }

  private static PlanRequest.Builder request(Fleet fleet, Random random) {
    double[] hourly = random.doubles(HOURS, 0.1, 0.4).toArray();
    return PlanRequest.builder(fleet, Horizon.of(START, at(HOURS), Duration.ofMinutes(15)))
        .minimiseCost(
            Series.perStep(
                IntStream.range(0, 4 * HOURS).mapToDouble(step -> hourly[step / 4]).toArray()));
  }

  /** The state of charge with which a car leaves. */
  private static double socAfter(
      Profiles.Profile profile, ProfileRequest.Unit unit, double arrivalSoc) {
    Session session = profile.session();
    Battery battery = session.battery().orElseThrow();
    ChargingCurve curve = battery.chargingCurve().orElseThrow();
    double soc = arrivalSoc;
    for (long second = 0;
        second < Duration.between(session.arrival(), session.departure()).toSeconds();
        second++) {
      double limitKw = Math.min(session.maxPowerKw(), limitKw(profile, unit, second));
      double perKw = (limitKw > 0 ? 0.95 : 1 / 0.95) / 36 / battery.capacityKwh();
      double halfway = soc + Math.min(limitKw, curve.kwAt(soc)) * perKw / 2;
      // No car charges below 6 A.
      soc += Math.abs(limitKw) < 4.14 - 1e-6 ? 0 : Math.min(limitKw, curve.kwAt(halfway)) * perKw;
    }
    return soc;
  }

  private static double limitKw(Profiles.Profile profile, ProfileRequest.Unit unit, long second) {
    double limit = 0;
    for (Profiles.Period period : profile.periods()) {
      limit = period.startSecond() <= second ? period.limit() : limit;
    }
    return limit * (unit == ProfileRequest.Unit.A ? 0.23 * profile.phases() : 0.001);
  }

  /** What the cars lack together, in kWh at the charger. */
  private static double missingKwh(Profiles profiles) {
    double missingKwh = 0;
    double busSoc = Double.NaN;
    for (Profiles.Profile profile :
        profiles.all().stream()
            .sorted(Comparator.comparing(own -> own.session().arrival()))
            .toList()) {
      Session session = profile.session();
      Battery battery = session.battery().orElseThrow();
      double kwhPerPercent = battery.capacityKwh() / 95;
      double soc =
          socAfter(profile, profiles.unit(), session.id().equals("back") ? busSoc : battery.soc());
      double tripSoc = 100 * session.tripKwh().orElse(0) / battery.capacityKwh();
      double neededSoc =
          session.vehicle().isPresent()
              ? 20 + tripSoc
              : battery.soc() + session.minEnergyKwh() / kwhPerPercent;
      missingKwh += Math.max(0, neededSoc - soc) * kwhPerPercent;
      busSoc = session.vehicle().isPresent() ? Math.max(soc, neededSoc) - tripSoc : busSoc;
    }
    return missingKwh;
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 4));
  }

  private static void forEachCharger(Plan plan, BiConsumer<Profiles, Integer> check) {
    for (ProfileRequest.Unit unit : ProfileRequest.Unit.values()) {
      for (int periods : new int[] {1, 2, 3, 6, ProfileRequest.MAX_PERIODS}) {
        Profiles profiles =
            Profiles.of(ProfileRequest.builder(plan).unit(unit).maxPeriods(periods).build());
        assertThat(profiles.all())
            .allSatisfy(profile -> assertThat(profile.periods()).hasSizeLessThanOrEqualTo(periods));
        check.accept(profiles, periods);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyCarHasItsEnergyWithoutAHardLimit(int seed) {
    Random random = new Random(31L * seed + 5);
    Plan plan =
        Planner.standard()
            .plan(
                request(fleet(random), random)
                    .limit(Series.constant(seed % 2 == 0 ? 200 : 45))
                    .build());
    assertThat(plan.shortfallKwh()).isZero();
    forEachCharger(
        plan,
        (profiles, periods) -> {
          assertThat(missingKwh(profiles))
              .as("%s in %d periods", profiles.unit(), periods)
              .isLessThan(NOISE_KWH);
          assertThat(profiles.lostKwh()).isZero();
        });
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void underAHardLimitEveryCarHasItsEnergyOrTheLossIsReported(int seed) {
    Random random = new Random(31L * seed + 5);
    double hardKw = seed % 2 == 0 ? 225 : 50;
    Plan plan =
        Planner.standard()
            .plan(
                request(fleet(random), random)
                    .limit(Series.constant(hardKw))
                    .hardLimit(true)
                    .build());
    forEachCharger(
        plan,
        (profiles, periods) -> {
          boolean hasRoom = hardKw == 225 || periods == ProfileRequest.MAX_PERIODS;
          assertThat(missingKwh(profiles))
              .as("%s in %d periods", profiles.unit(), periods)
              .isLessThan(NOISE_KWH + (hasRoom ? 0 : profiles.lostKwh()));
          assertThat(
                  profiles.warnings().stream()
                      .anyMatch(warning -> warning.contains("less than planned")))
              .isEqualTo(profiles.lostKwh() > 1e-3);
          for (long second = 0; second < 3600 * HOURS; second += 59) {
            Instant now = START.plusSeconds(second);
            double kw =
                profiles.all().stream()
                    .filter(own -> now.isBefore(own.session().departure()))
                    .mapToDouble(
                        own ->
                            Math.min(
                                75,
                                limitKw(
                                    own,
                                    profiles.unit(),
                                    Duration.between(own.session().arrival(), now).toSeconds())))
                    .sum();
            assertThat(kw).isLessThan(hardKw + 1e-4);
          }
        });
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void carsThatDischargeHaveTheirEnergyOrTheLossIsReported(int seed) {
    Random random = new Random(31L * seed + 5);
    Fleet fleet =
        fleet(random)
            .with(
                session ->
                    session.id().equals("b")
                        ? session
                        : session.toBuilder().detail(Detail.MAX_DISCHARGE_KW, 30.0).build());
    Plan plan =
        Planner.standard()
            .plan(
                request(fleet, random).limit(Series.constant(90)).hardLimit(seed % 2 == 0).build());
    assumeTrue(plan.load().dischargedKwh() > 0);

    Profiles profiles = Profiles.of(ProfileRequest.builder(plan).build());

    assertThat(missingKwh(profiles))
        .isLessThan(NOISE_KWH + plan.shortfallKwh() + profiles.lostKwh());
  }
}
