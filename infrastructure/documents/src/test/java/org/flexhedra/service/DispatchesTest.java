package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.flexhedra.application.Progress;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.exchange.DispatchFile;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.read.Input;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.live.DispatchedShares;
import org.flexhedra.service.plans.JobWork;
import org.flexhedra.service.plans.PlanJob;
import org.junit.jupiter.api.Test;

/**
 * Dispatches of several fleets. The clock starts at noon, and each fleet's own prices favour the
 * first hours.
 */
class DispatchesTest extends InMemoryLive {
  private static final ListPage ALL = new ListPage(0, 1000);
  private static final String OWN_PRICES = hourly(0.1, 0.2, 0.3, 0.4);
  private static final String IMBALANCE = "{'buy_price': 1, 'sell_price': 0}";
  private static final String AFTERNOON =
      "'start': '2026-01-15T12:00', 'end': '2026-01-15T18:00', 'step': '1h'";

  private final DispatchedShares shares =
      new DispatchedShares(dispatches, dispatchDocuments, storage.fleets(), livePolicies, clock);
  private final FleetQueries queries = new FleetQueries(fleets, memory, requests, fleetDocuments);

  private String live(String name, String settings, String... cars) {
    fleet = fleets.create(tenant, name).toString();
    policy("{" + OWN_PRICES + settings + "}");
    if (cars.length > 0) {
      send(cars);
    }
    return fleet;
  }

  private static String members(String... ids) {
    return Stream.of(ids)
        .map(id -> "{'id': '" + id + "'}")
        .collect(Collectors.joining(",", "'fleets': [", "]"));
  }

  private String submit(String fields) {
    return dispatches
        .submit(
            tenant,
            dispatchDocuments.request(
                ("{" + fields + "}").replace('\'', '"').getBytes(StandardCharsets.UTF_8)),
            "")
        .toString();
  }

  private PlanJob run(String fields) {
    String id = submit(fields);
    workers.work();
    return dispatches.find(tenant, id);
  }

  private static Map<String, Object> summaryOf(PlanJob job) {
    assertThat(job.error()).isNull();
    return JsonTree.read(job.summary().getBytes(StandardCharsets.UTF_8));
  }

  private static double[] powerKw(Object part) {
    return ((List<?>) at(part, "power_kw")).stream().mapToDouble(InMemoryLive::number).toArray();
  }

  private DispatchedShares.HandOver handOver(PlanJob job, String prices) {
    DispatchedShares.HandOver done = shares.handOver(tenant, job.id().toString(), options(prices));
    replica.tick();
    return done;
  }

  /** The mean power of some cars' live schedules, in the steps of a dispatch. */
  private double[] scheduledKw(Map<String, Object> summary, String fleetId, String... cars) {
    fleet = fleetId;
    long start = OffsetDateTime.parse(summary.get("start").toString()).toEpochSecond();
    long seconds = (long) number(summary, "step_seconds");
    List<Run> runs = Stream.of(cars).flatMap(car -> runs(car).stream()).toList();
    return LongStream.range(0, (long) number(summary, "steps"))
        .map(step -> start + step * seconds)
        .mapToDouble(
            from ->
                runs.stream()
                        .mapToDouble(
                            run ->
                                run.powerKw()
                                    * Math.max(
                                        0,
                                        Math.min(from + seconds, run.end().getEpochSecond())
                                            - Math.max(from, run.start().getEpochSecond())))
                        .sum()
                    / seconds)
        .toArray();
  }

  private static String enclosed(String name, InputStream file) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (file;
        OutputStream gzip = new GZIPOutputStream(packed)) {
      file.transferTo(gzip);
    }
    return "{'name': '"
        + name
        + "', 'base64': '"
        + Base64.getEncoder().encodeToString(packed.toByteArray())
        + "'}";
  }

  @Test
  void twoLiveSitesFollowTheirSharesWithinTheirLimitsAndAddUpToTheOptimum() {
    String north =
        live(
            "North",
            ", 'limit': 12, 'base_load': 3, 'hard_limit': true",
            arrive("a", "18:00", 20, ""),
            arrive("b", "16:00", 12, ""));
    String south =
        live(
            "South",
            ", 'circuits': [{'circuit': 'row', 'limit_kw': 5}], 'circuit_load': {'row': 1}",
            arrive("c", "18:00", 14, ",'circuit':'row'"),
            arrive("d", "17:00", 15, ""));
    String goal = hourly(0.5, 0.4, 0.1, 0.2, 0.05, 0.3) + ", 'limit': 21, " + AFTERNOON;
    PlanJob job = run(members(north, south) + ", " + goal);
    Map<String, Object> summary = summaryOf(job);

    String all =
        fleet(
            tenant,
            HEADER.replace("\n", ",circuit\n")
                + "a,NOON,DAY18:00,20,10,north\nb,NOON,DAY16:00,12,10,north\nc,NOON,DAY18:00,14,10,row\nd,NOON,DAY17:00,15,10,\n"
                    .replace("NOON", "DAY12:00")
                    .replace("DAY", "2026-01-15T"));
    UUID plan =
        plans.submit(
            tenant,
            all,
            options(
                "{"
                    + goal
                    + ", 'circuits': [{'circuit': 'north', 'limit_kw': 12}, {'circuit': 'row',"
                    + " 'limit_kw': 5}], 'circuit_load': {'north': 3, 'row': 1}}"),
            "");
    workers.work();
    double[] optimum =
        results.rows(tenant, plan.toString(), "aggregate.csv", Optional.empty(), ALL).stream()
            .mapToDouble(row -> number(row, "power_kw"))
            .toArray();
    // The three cheapest hours fill the shared limit, and the last has only what two sites' limits
    // leave.
    assertThat(optimum).containsExactly(new double[] {0, 0, 17, 17, 17, 10}, within(1e-6));
    assertThat(summary.get("status")).isEqualTo("optimal");
    assertThat(summary.get("warnings").toString())
        .contains("\"North\"", "`hard_limit`")
        .doesNotContain("South");
    assertThat(powerKw(summary)).containsExactly(optimum, within(1e-6));
    assertThat(scheduledKw(summary, north, "a", "b")[0]).isCloseTo(9, within(0.01));

    assertThat(handOver(job, IMBALANCE).handedOver())
        .containsExactly(UUID.fromString(north), UUID.fromString(south));
    double[] northKw = scheduledKw(summary, north, "a", "b");
    double[] southKw = scheduledKw(summary, south, "c", "d");
    assertThat(northKw).containsExactly(powerKw(at(summary, "members", 0)), within(0.01));
    assertThat(southKw).containsExactly(powerKw(at(summary, "members", 1)), within(0.01));
    assertThat(Vectors.plus(northKw, southKw)).containsExactly(optimum, within(0.01));
    assertThat(Vectors.max(northKw)).isLessThan(9.01);
    assertThat(Vectors.max(scheduledKw(summary, south, "c"))).isLessThan(4.01);
    assertThat(number(summary(), "imbalance_kwh")).isCloseTo(0, within(1e-4));
  }

  @Test
  void randomSitesThatAreChargingFollowOneDispatchAfterAnother() {
    for (int seed = 0; seed < Integer.getInteger("seeds", 4); seed++) {
      Random random = new Random(seed);
      clock.now = time("12:00");
      List<String> sites = new ArrayList<>();
      for (int site = 0; site < 3; site++) {
        String[] cars =
            IntStream.range(0, 3)
                .mapToObj(
                    car ->
                        arrive(
                            "car-" + car,
                            (17 + random.nextInt(3)) + ":" + (10 + random.nextInt(50)),
                            4 + 8 * random.nextDouble(),
                            ""))
                .toArray(String[]::new);
        sites.add(
            live(
                "Site",
                List.of(
                        "",
                        ", 'limit': 12, 'base_load': 3, 'headroom_kw': 1",
                        ", 'limit': 9, 'generation': 2, 'firm_generation': '50%'")
                    .get(site),
                cars));
      }
      for (String goal :
          List.of(hourly(random.doubles(8, 0.05, 0.5).toArray()), "'objective': 'flatten'")) {
        clock.pass(Duration.ofMinutes(7 + random.nextInt(40)));
        replica.tick();
        PlanJob job = run(members(sites.toArray(String[]::new)) + ", 'step': '30m', " + goal);
        Map<String, Object> summary = summaryOf(job);
        assertThat(OffsetDateTime.parse(summary.get("start").toString()).toInstant())
            .isBetween(clock.instant(), clock.instant().plusSeconds(1799));
        handOver(job, IMBALANCE);
        for (int site = 0; site < 3; site++) {
          assertThat(scheduledKw(summary, sites.get(site), "car-0", "car-1", "car-2"))
              .as("seed %d, site %d", seed, site)
              .containsExactly(powerKw(at(summary, "members", site)), within(0.05));
        }
      }
      sites.forEach(site -> fleets.remove(tenant, site));
    }
  }

  @Test
  void uploadedAggregatesOfBothVersionsJoinAStatedSiteOnAFeedsPrices() throws IOException {
    Function<String, String> log =
        car -> fleet(tenant, HEADER + car + ",2026-01-15T12:00,2026-01-15T18:00,12,10\n");
    String free =
        enclosed(
            "=free",
            queries
                .aggregate(tenant, log.apply("a"), options("{" + AFTERNOON + "}"), false)
                .json());
    String limited =
        enclosed(
            "Vans",
            queries
                .aggregate(
                    tenant, log.apply("b"), options("{" + AFTERNOON + ", 'limit': 4}"), false)
                .json());
    String request =
        "'fleets': [{'id': '"
            + log.apply("c")
            + "', 'limit': 7, 'base_load': 1}, {'id': '"
            + log.apply("d")
            + "', 'max_power': 3}], 'aggregates': ["
            + free
            + ", "
            + limited
            + "]";
    PlanJob job = run(request + ", 'prices': {'feed': 'hourly', 'area': 'x'}");
    Map<String, Object> summary = summaryOf(job);

    assertThat((List<?>) summary.get("members"))
        .map(member -> at(member, "name") + " " + at(member, "power_kw"))
        .containsExactly(
            "Vans [6, 6, 0, 0, 0, 0]",
            "Vans-2 [10, 2, 0, 0, 0, 0]",
            "=free [10, 2, 0, 0, 0, 0]",
            "Vans-3 [4, 4, 4, 0, 0, 0]");
    assertThat(number(summary, "cost")).isCloseTo(30 * 0.12 + 14 * 0.13 + 4 * 0.14, within(1e-6));
    String id = job.id().toString();
    Dispatch dispatch =
        DispatchFile.read(
            Input.spool("dispatch", dispatches.results().open(tenant, id, "dispatch.json")));
    assertThat(dispatch.powerKw("Vans-3"))
        .containsExactly(new double[] {4, 4, 4, 0, 0, 0}, within(1e-9));
    assertThat(
            AggregateFile.read(
                    Input.spool("merged", dispatches.results().open(tenant, id, "fleet.json")))
                .sites())
        .containsExactly("Vans", "Vans-3", "others");
    assertThat(dispatches.results().rows(tenant, id, "shares.csv", Optional.empty(), ALL).get(12))
        .containsEntry("member", "=free")
        .containsEntry("position_kw", null);
    assertRefused(ErrorKind.CONFLICT, "for no fleet that is live", () -> handOver(job, IMBALANCE));
    assertRefused(
        ErrorKind.INVALID_INPUT, "Leave out `step`", () -> submit(request + ", 'step': '15m'"));
    assertThat(run("'aggregates': [" + free + ", " + free + "]").error())
        .contains("\"=free-2\" holds the same cars as \"=free\"");
  }

  @Test
  void siteWithNoCarsGetsItsOtherLoadAndABegunStepGetsNoPosition() {
    String idle = live("a/b, \"c\" <d>", ", 'limit': 9, 'base_load': 2");
    String busy = live("others", "", arrive("a", "18:00", 20, ""));
    String empty = live("Empty", "");
    clock.pass(Duration.ofMinutes(30));
    PlanJob job = run(members(idle, busy, empty) + ", " + AFTERNOON);

    assertThat(summaryOf(job).get("warnings").toString())
        .contains("Fleet \"Empty\": No session", "get no position");
    assertThat(number(summaryOf(job), "energy_kwh")).isEqualTo(15);
    assertThat(dispatches.positions(tenant, job.id().toString()).get(UUID.fromString(idle)))
        .startsWith("start,end,position_kw\n2026-01-15T13:00:00Z,2026-01-15T14:00:00Z,2\n");
    assertThat(handOver(job, IMBALANCE).handedOver()).hasSize(3);
    assertThat(scheduledKw(summaryOf(job), busy, "a"))
        .containsExactly(new double[] {2.5, 2.5, 2.5, 2.5, 2.5, 2.5}, within(0.01));
  }

  @Test
  void fleetThatCannotBeAggregatedIsRefusedByItsName() {
    String good = live("Good", "", arrive("a", "18:00", 20, ""));
    Function<String, String> errorWith = id -> run(members(good, id)).error();
    assertThat(errorWith.apply(live("Tight", ", 'limit': 2", arrive("b", "14:00", 10, ""))))
        .startsWith("Fleet \"Tight\" cannot be aggregated: ")
        .contains("`limit` 5 would serve");
    assertThat(errorWith.apply(live("Slow", ", 'ramp': 5", arrive("c", "14:00", 5, ""))))
        .contains("\"Slow\"", "Leave out `ramp`");
    assertThat(
            errorWith.apply(
                live(
                    "Mixed",
                    ", 'limit_a': 63",
                    arrive("d", "18:00", 5, ",'phases':1"),
                    arrive("e", "18:00", 5, ",'phases':3"))))
        .contains("\"Mixed\"", "Give those limits in kW");
    assertThat(errorWith.apply(fleets.create(tenant, "Blank").toString()))
        .contains("\"Blank\"", "Upload some");

    assertRefused(ErrorKind.INVALID_INPUT, "no members", () -> submit(""));
    assertRefused(
        ErrorKind.INVALID_INPUT, "\"Good\" is listed twice", () -> submit(members(good, good)));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "\"Good\": The fleet's policy gives",
        () -> submit("'fleets': [{'id': '" + good + "', 'limit': 5}]"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "fleets[0].prices",
        () -> submit("'fleets': [{'id': '" + good + "', 'prices': 5}]"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "the aggregate of one fleet",
        () -> submit(members(good) + ", 'limit_a': 63"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "\"aggregate-1\" is no aggregate file",
        () -> submit("'aggregates': [{'text': 'id,arrival'}]"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "aggregates[0].text is missing",
        () -> submit("'aggregates': [{'text': {}}]"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "\"aggregate-1\"",
        () -> submit("'aggregates': [{'base64': 'H4sIAAAAAAAA/6s='}]"));
  }

  @Test
  void noPolicyChangesUnlessEveryFleetWouldFollowItsShare() {
    String first = live("First", "", arrive("a", "18:00", 20, ""));
    String second = live("Second", ", 'objective': 'flatten'", arrive("b", "18:00", 20, ""));
    PlanJob job = run(members(first, second));
    String before = livePolicies.get(tenant, first);
    assertRefused(
        ErrorKind.CONFLICT,
        "\"First\": A fleet keeps to its position only",
        () -> handOver(job, "{}"));
    assertRefused(
        ErrorKind.CONFLICT,
        "\"Second\": Only a fleet that minimises",
        () -> handOver(job, IMBALANCE));
    policy("{'prices': 0.2, 'position': 5}");
    assertRefused(
        ErrorKind.CONFLICT,
        "\"Second\": The live settings' `position` has no dates",
        () -> handOver(job, IMBALANCE));
    assertThat(livePolicies.get(tenant, first)).isEqualTo(before);

    fleets.remove(tenant, second);
    assertThat(handOver(job, IMBALANCE).noLongerLive()).containsExactly(UUID.fromString(second));
    Map<String, Object> after = livePolicies.options(tenant, first).orElseThrow().byKey();
    handOver(job, "{}");
    assertThat(livePolicies.options(tenant, first).orElseThrow().byKey())
        .isEqualTo(after)
        .containsKey("position");
    clock.pass(Duration.ofHours(6));
    assertRefused(ErrorKind.CONFLICT, "The dispatch ended", () -> handOver(job, "{}"));
  }

  @Test
  void handOverLeavesThePeakSoFarInTheMonthForWhichItWasStated() {
    fleet = fleets.create(tenant, "Depot").toString();
    policy("{'prices': 0.2, 'step': '1h', 'demand_charge': 5, 'peak_so_far': 50}");
    assertThat(number(summary(), "peak_so_far_kw")).isEqualTo(50);
    pass(Duration.ofDays(31));
    send(
        "{'type': 'arrive', 'id': 'a', 'departure': '2026-02-15T16:00Z', 'energy_kwh': 8,"
            + " 'max_power_kw': 10}");
    PlanJob job = run(members(fleet) + ", 'step': '1h'");
    handOver(job, IMBALANCE);
    assertThat(number(summary(), "peak_so_far_kw")).isZero();
    assertThat(scheduledKw(summaryOf(job), fleet, "a"))
        .containsExactly(new double[] {2, 2, 2, 2}, within(0.01));
  }

  @Test
  void tenantsAreClosedToEachOtherAndHeldToTheirMemoryAndTime() {
    Tenant other = tenant(TenantLimits.USUAL);
    assertRefused(
        ErrorKind.NOT_FOUND, "no such fleet", () -> submit(members(fleet(other, ONE_CAR))));
    String id =
        submit(
            members(fleet(tenant, ONE_CAR), fleet(tenant, ONE_CAR.replace("van", "bus")))
                + ", 'step': '1s'");
    assertRefused(
        ErrorKind.NOT_FOUND,
        "no such dispatch",
        () -> shares.handOver(other, id, options(IMBALANCE)));
    assertRefused(
        ErrorKind.NOT_FOUND,
        "no such dispatch",
        () -> dispatches.results().open(other, id, "request.json"));
    assertThat(dispatches.list(other, Optional.empty(), ALL)).isEmpty();

    Function<MemoryBudget, JobWork.Task> task =
        budget -> {
          try (InputStream request = dispatches.results().open(tenant, id, "request.json")) {
            return dispatchWork(budget).read(dispatches.find(tenant, id), request.readAllBytes());
          } catch (IOException lost) {
            throw new UncheckedIOException(lost);
          }
        };
    assertRefused(
        ErrorKind.TOO_LARGE,
        "This dispatch would take",
        () -> task.apply(new MemoryBudget(34 << 20)).prepare(tenant, Progress.NONE));
    assertRefused(
        ErrorKind.TOO_LARGE,
        "Only 1 of 2 members",
        () ->
            task.apply(memory)
                .prepare(tenant, (stage, share) -> clock.pass(Duration.ofMinutes(3))));
  }
}
