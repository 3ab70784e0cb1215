package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;

class PreviousPlanTest {
  private static final Planner PLANNER = Planner.standard();
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");
  private static final Horizon DAY =
      Horizon.of(NOON, NOON.plusSeconds(86_400), Duration.ofMinutes(15));

  private static List<Session> homes(int count, int seed) {
    List<Session> sessions = new ArrayList<>();
    FleetProfile.HOME
        .sessions(count, seed, LocalDate.of(2026, 1, 15), ZoneOffset.UTC)
        .forEach(sessions::add);
    return sessions;
  }

  /** Prices that are lowest at night, and hold for some steps each. */
  private static Series prices(int stepsAlike) {
    return Series.perStep(
        IntStream.range(0, 96)
            .map(step -> step / stepsAlike * stepsAlike)
            .mapToDouble(step -> 0.25 + 0.1 * Math.cos((step - 12) * Math.PI / 48) + 1e-5 * step)
            .toArray());
  }

  /** Counts by the runs themselves, and holds the plan's own count to that. */
  private static long changed(Plan before, Plan after, UnaryOperator<List<Run>> asGiven) {
    Schedules now = after.schedules();
    long count =
        IntStream.range(0, now.size())
            .filter(
                car -> {
                  OptionalInt old = before.schedules().indexOf(now.session(car).id());
                  return old.isEmpty()
                      || differ(
                          asGiven.apply(before.schedules().runs(old.getAsInt())), now.runs(car));
                })
            .count();
    assertThat(after.changed()).hasValue((int) count);
    return count;
  }

  /** In any second at which either starts or stops, by more than the last decimal. */
  private static boolean differ(List<Run> one, List<Run> other) {
    return Stream.concat(one.stream(), other.stream())
        .flatMap(run -> Stream.of(run.start(), run.end()))
        .anyMatch(time -> Math.abs(kwAt(one, time) - kwAt(other, time)) > 1e-6);
  }

  private static double kwAt(List<Run> runs, Instant time) {
    return runs.stream()
        .filter(run -> !run.start().isAfter(time) && run.end().isAfter(time))
        .mapToDouble(Run::powerKw)
        .sum();
  }

  private static List<Run> rounded(List<Run> runs) {
    return runs.stream()
        .map(run -> new Run(run.start(), run.end(), Math.rint(run.powerKw() * 1e6) / 1e6))
        .toList();
  }

  /** The schedules as their file holds them. */
  private static Map<String, List<Run>> stored(Plan plan) {
    Map<String, List<Run>> runs = new HashMap<>();
    IntStream.range(0, plan.schedules().size())
        .forEach(
            car ->
                runs.put(plan.schedules().session(car).id(), rounded(plan.schedules().runs(car))));
    return runs;
  }

  @Test
  void newCarChangesFewSchedulesAtTheSameCost() {
    for (int[] size : new int[][] {{200, 20, 10}, {20_000, 200, 1}}) {
      for (int stepsAlike : new int[] {1, 4, 32}) {
        List<Session> sessions = homes(size[0], 1);
        UnaryOperator<PlanRequest.Builder> goal =
            request -> request.prices(prices(stepsAlike)).limit(1.7 * size[0]);
        Plan before =
            PLANNER.plan(goal.apply(PlanRequest.builder(Fleet.of(sessions), DAY)).build());
        assertThat(before.load().peakKw()).isCloseTo(1.7 * size[0], within(1e-6));
        for (Session fresh : homes(size[2], 2)) {
          sessions.add(fresh.toBuilder().id("new " + fresh.id()).build());
          PlanRequest.Builder request = goal.apply(PlanRequest.builder(Fleet.of(sessions), DAY));
          Plan best = PLANNER.plan(request.build());
          Plan after = PLANNER.plan(request.previous(stored(before)).build());
          assertThat(changed(before, after, PreviousPlanTest::rounded))
              .isBetween(1L, (long) size[1]);
          assertThat(after.status()).isEqualTo(Status.OPTIMAL);
          assertThat(after.objectiveValue())
              .isCloseTo(best.objectiveValue(), within(1e-7 * best.objectiveValue()));
          before = after;
        }
      }
    }
  }

  @Test
  void anySiteKeepsItsLimitsAndItsOptimumAndAnUnchangedOneItsSchedules() {
    int[] kept = new int[2];
    Seeds.forEach(
        400,
        seed -> {
          RandomDepot depot = new RandomDepot(seed, 8, 10, 2.5, seed % 7 == 0 ? 1.38 : 0);
          RandomCase sample = depot.sample;
          Goal.Builder free = seed % 3 == 0 ? sample.goal().norm(2) : depot.site.sunnyGoal();
          if (seed % 4 < 3) {
            free.limit(sample.limit());
          }
          if (seed % 11 == 0) {
            free.demandCharge(0.2);
          }
          boolean hard = seed % 5 == 0 && seed % 4 < 3;
          boolean chargesOnly = seed / 5 % 2 == 0;
          if (chargesOnly) {
            depot.batteries.clear();
            sample.sessions.replaceAll(PreviousPlanTest::withoutBattery);
          }
          Goal goal = depot.site.wired(free).build();
          Supplier<PlanRequest.Builder> request = () -> depot.request(goal).hardLimit(hard);
          if (sample.sessions.isEmpty()) {
            return;
          }
          Session last = sample.sessions.remove(sample.sessions.size() - 1);
          Plan before = PLANNER.plan(request.get().build());
          assertThat(
                  changed(
                      before,
                      PLANNER.plan(request.get().previous(stored(before)).build()),
                      PreviousPlanTest::rounded))
              .isZero();
          sample.sessions.add(last);
          Plan best = PLANNER.plan(request.get().build());
          Plan after = PLANNER.plan(request.get().previous(before).build());
          depot.audit(after, hard);
          kept[chargesOnly ? 0 : 1] +=
              changed(before, after, runs -> runs) < after.schedules().size() - 1 ? 1 : 0;
          if (!hard) {
            assertThat(after.status() == Status.PARTIAL).isEqualTo(best.status() == Status.PARTIAL);
            // Runs at a minimum power last whole seconds. Where directions had to be fixed, they
            // may beat a fresh plan.
            double secondsKwh =
                depot.devices().stream().mapToDouble(ReferenceDevice::secondKwh).sum();
            double share = secondsKwh > 0 ? 2e-4 : 1e-6;
            double size = Math.max(1, Math.abs(best.objectiveValue()));
            assertThat(after.shortfallKwh())
                .isCloseTo(best.shortfallKwh(), within(1e-3 + secondsKwh));
            assertThat(after.objectiveValue() - best.objectiveValue())
                .isBetween(-(share + best.gap()) * size, share * size);
          }
        });
    assertThat(Math.min(kept[0], kept[1])).isGreaterThan(80);
  }

  private static Session withoutBattery(Session session) {
    Session.Builder plain = session.toBuilder();
    Detail.OF_A_BATTERY.forEach(column -> plain.detail(column, null));
    return plain.energyKwh(session.energyKwh()).minEnergyKwh(session.minEnergyKwh()).build();
  }
}
