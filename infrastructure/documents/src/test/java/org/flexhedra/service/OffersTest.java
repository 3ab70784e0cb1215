package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.PartialSeries;
import org.flexhedra.domain.time.Series;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.service.plans.JobWork;
import org.flexhedra.service.plans.OfferWork;
import org.flexhedra.service.plans.PlanJob;
import org.junit.jupiter.api.Test;

/** Offers as jobs. On every past day, two cars came at 18:00 and each took 10 kWh by 22:00. */
class OffersTest extends InMemoryLive {
  private static final ListPage ALL = new ListPage(0, 100);
  private static final String TONIGHT =
      "'start': '2026-01-15T18:00', 'end': '2026-01-15T22:00', 'step': '1h', 'days': 'all'";
  private static final String TOMORROW = TONIGHT.replace("01-15", "01-16");
  private static final String WITH_RESERVE =
      ", 'prices': 0.2, 'reserve_price': 0.1, 'reserve_duration': '1h'";

  private final SoldOffers sold = new SoldOffers(offers, offerResults, livePolicies);

  private void history(int days) {
    String rows =
        IntStream.rangeClosed(1, days)
            .mapToObj(back -> LocalDate.of(2026, 1, 15).minusDays(back).toString())
            .map(
                day ->
                    "aDAY,DAYT18:00,DAYT22:00,10,10\nbDAY,DAYT18:00,DAYT22:00,10,10\n"
                        .replace("DAY", day))
            .collect(Collectors.joining());
    fleets.replaceHistory(tenant, fleet, file(HEADER + rows), options("{}"));
  }

  private String submit(String fields) {
    return offers.submit(tenant, fleet, options("{" + fields + "}"), "").toString();
  }

  private String offer(String fields) {
    String id = submit(fields);
    workers.work();
    return id;
  }

  private List<Double> column(String id, String name) {
    return offerResults.rows(tenant, id, "offer.csv", Optional.empty(), ALL).stream()
        .map(row -> ((Number) row.get(name)).doubleValue())
        .toList();
  }

  /** What the policy has for each hour from 18:00 to 22:00 of a day, or 0. */
  private List<Double> inPolicy(Function<Market, Optional<Series>> series, String day) {
    OptionValues policy = livePolicies.options(tenant, fleet).orElseThrow();
    Market market = requests.plan(policy, ZoneOffset.UTC).goal().market();
    Instant start = Instant.parse(day + "T18:00:00Z");
    return Arrays.stream(
            new PartialSeries(series.apply(market).orElseThrow())
                .meanPerStep(
                    Horizon.of(start, start.plus(Duration.ofHours(4)), Duration.ofHours(1))))
        .boxed()
        .toList();
  }

  @Test
  void fleetWithOnlyAHistoryBuysItsEnergyInTheFeedsCheapestHour() {
    history(3);
    String id = offer(TONIGHT + ", 'prices': {'feed': 'hourly', 'area': 'x'}");

    assertThat(column(id, "position_kw")).containsExactly(20.0, 0.0, 0.0, 0.0);
    assertThat(offers.find(tenant, id).summary())
        .contains("\"cost\": 3.6", "EUR", "The fleet's history");
  }

  @Test
  void offerIsNoPlanAndPlanIsNoOffer() {
    history(3);
    fleets.replaceSessions(tenant, fleet, file(ONE_CAR), options("{}"));
    String offer = offer(TONIGHT);
    String plan = plans.submit(tenant, fleet, options("{}"), "").toString();

    assertThat(plans.list(tenant, Optional.empty(), ALL))
        .extracting(job -> job.id().toString())
        .containsExactly(plan);
    assertThat(offers.list(tenant, Optional.of(fleet), ALL))
        .extracting(job -> job.id().toString())
        .containsExactly(offer);
    assertRefused(
        ErrorKind.NOT_FOUND, "no such plan", () -> results.open(tenant, offer, "summary.json"));
    assertRefused(ErrorKind.NOT_FOUND, "no such plan", () -> plans.remove(tenant, offer));
    assertRefused(
        ErrorKind.NOT_FOUND,
        "`previous`",
        () -> plans.submit(tenant, fleet, options("{'previous': '" + offer + "'}"), ""));
    assertRefused(ErrorKind.NOT_FOUND, "no such offer", () -> offers.cancel(tenant, plan));
    assertRefused(
        ErrorKind.NOT_FOUND,
        "no such offer",
        () -> sold.takeOver(tenant(TenantLimits.USUAL), offer, options("{}")));
  }

  @Test
  void whatCannotWorkIsRefusedWithTheWayOut() {
    assertRefused(ErrorKind.CONFLICT, "Upload a log", () -> submit(TONIGHT));
    history(10);
    assertRefused(ErrorKind.INVALID_INPUT, "`start` is missing", () -> submit(""));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "`end`",
        () -> submit(TONIGHT + ", 'prices': [{'time': '2026-01-15T18:00', 'value': 1}]"));
    assertThat(offers.find(tenant, offer(TONIGHT + WITH_RESERVE)).error())
        .contains("the log has 10", "set `confidence`");

    String cancelled = submit(TONIGHT);
    offers.cancel(tenant, cancelled);
    assertRefused(
        ErrorKind.CONFLICT,
        "The offer is cancelled",
        () -> sold.takeOver(tenant, cancelled, options("{}")));

    String orphan = submit(TONIGHT);
    fleets.removeHistory(tenant, fleet);
    workers.work();
    assertThat(offers.find(tenant, orphan).error()).contains("has none");
  }

  @Test
  void backtestEndsWithTheTenantsTime() {
    history(5);
    PlanJob job = offers.find(tenant, submit(TONIGHT + ", 'backtest': 2"));
    JobWork.Task task =
        new OfferWork(storage.fleets(), requests, offerDocuments, clock)
            .read(job, requests.toJson(offerResults.request(tenant, job.id().toString())));

    assertRefused(
        ErrorKind.TOO_LARGE,
        "Set a lower `backtest`",
        () ->
            task.run(
                tenant, Planner.standard(), (stage, share) -> clock.pass(Duration.ofMinutes(6))));
  }

  @Test
  void tomorrowsOfferLeavesTodaysInThePolicy() {
    history(25);
    policy("{'prices': 0.3, 'limit': 50}");
    String today = offer(TONIGHT + WITH_RESERVE);
    String tomorrow = offer(TOMORROW + WITH_RESERVE + ", 'base_load': 1");
    sold.takeOver(tenant, today, options("{'buy_price': 0.5, 'sell_price': 0.1}"));
    clock.pass(Duration.ofMinutes(7 * 60 + 10));
    sold.takeOver(tenant, tomorrow, options("{}"));

    // Only the hour that is over is dropped.
    assertThat(column(today, "reserve_kw").stream().mapToDouble(kw -> kw).sum()).isGreaterThan(15);
    assertThat(inPolicy(Market::reserveKw, "2026-01-15").subList(1, 4))
        .isEqualTo(column(today, "reserve_kw").subList(1, 4));
    assertThat(inPolicy(Market::positionKw, "2026-01-15").subList(1, 4))
        .isEqualTo(column(today, "position_kw").subList(1, 4));
    assertThat(inPolicy(Market::reserveKw, "2026-01-16")).isEqualTo(column(tomorrow, "reserve_kw"));
    assertThat(inPolicy(Market::positionKw, "2026-01-16"))
        .isEqualTo(column(tomorrow, "position_kw"));
    assertThat(livePolicies.get(tenant, fleet))
        .containsPattern("\"limit\": ?50")
        .containsPattern("\"prices\": ?0.3")
        .contains("buy_price", "\"1h\"")
        .doesNotContain("base_load", "reserve_price");
  }

  @Test
  void takingOverLeavesThePeakSoFarInTheMonthForWhichItWasStated() {
    history(25);
    Instant now = clock.now;
    clock.now = now.minus(Duration.ofDays(31));
    policy("{'prices': 0.3, 'demand_charge': 5, 'peak_so_far': 50}");
    clock.now = now;
    sold.takeOver(tenant, offer(TONIGHT + WITH_RESERVE), options("{'buy_price': 0.5}"));
    replica.tick();
    assertThat(livePolicies.get(tenant, fleet)).contains("position");
    assertThat(number(summary(), "peak_so_far_kw")).isLessThan(50);
  }

  @Test
  void takingOverLosesNothingSilently() {
    history(25);
    String today = offer(TONIGHT + WITH_RESERVE);
    String shorterCalls = offer(TOMORROW + WITH_RESERVE.replace("1h", "15m"));
    policy("{'prices': 0.3, 'reserve': 5}");
    assertRefused(
        ErrorKind.CONFLICT,
        "`reserve` has no dates",
        () -> sold.takeOver(tenant, today, options("{}")));

    livePolicies.remove(tenant, fleet);
    assertThat(sold.takeOver(tenant, today, options("{}"))).containsPattern("\"prices\": ?0.2");
    assertRefused(
        ErrorKind.CONFLICT,
        "calls of 1h",
        () -> sold.takeOver(tenant, shorterCalls, options("{}")));

    clock.pass(Duration.ofHours(11));
    assertRefused(ErrorKind.CONFLICT, "is past", () -> sold.takeOver(tenant, today, options("{}")));
    assertThat(sold.takeOver(tenant, shorterCalls, options("{}")))
        .contains("15m")
        .doesNotContain("2026-01-15");
  }
}
