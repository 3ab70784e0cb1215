package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.CarChange;
import org.flexhedra.service.live.Demonstration;
import org.flexhedra.service.live.MonthCharge;
import org.flexhedra.service.live.Overview;
import org.junit.jupiter.api.Test;

class BoardTest extends InMemoryLive {
  private final BoardReader boards =
      new BoardReader(fleets, storage.live(), policies, livePrices, memory, 1 << 20, clock);

  private Board board() {
    return boards.of(tenant, fleet).orElseThrow();
  }

  private Overview.Month month() {
    return boards.glance(fleets.find(tenant, fleet)).orElseThrow().month();
  }

  private void passHours(int hours) {
    IntStream.range(0, hours).forEach(hour -> pass(Duration.ofHours(1)));
  }

  private void assertMonth(double cost, double saving) {
    assertThat(new double[] {month().cost(), month().saving()})
        .containsExactly(new double[] {cost, saving}, within(1e-4));
  }

  @Test
  void eachDemandChargeKeepsItsOwnPeakForTheMonth() {
    policy(
        "{'prices':0.2,'step':'1h','demand_charges':[{'name':'all','price_per_kw':1},{'name':'evening','price_per_kw':5,'from':'16:00','to':'21:00'}],'peak_so_far':{'evening':2}}");
    send(arrive("a", "13:00", 8, ""));
    pass(Duration.ofHours(4));
    send(arrive("b", "18:00", 6, ""));
    for (int day = 0; day < 3; day++) {
      pass(Duration.ofHours(20));
    }
    assertThat(month().charges()).extracting(MonthCharge::name).containsExactly("all", "evening");
    assertThat(
            month().charges().stream()
                .flatMapToDouble(
                    charge -> DoubleStream.of(charge.peakKw(), charge.uncontrolledPeakKw()))
                .toArray())
        .containsExactly(new double[] {8, 8, 3, 6}, within(1e-4));
    assertMonth(14 * 0.2 + 8 + 15, 15);
    // The next plan too knows both peaks, though their steps are no longer kept.
    assertThat(number(summary(), "cost")).isCloseTo(8 + 15, within(1e-4));
  }

  @Test
  void savingCountsOnlyEnergyThatWasDrawnAndFollowsTheMeter() {
    policy("{" + hourly(0.4, 0.3, 0.1, 0.2) + "}");
    send(arrive("van", "16:00", 10, ""));
    passHours(2);
    assertMonth(0, 0);
    passHours(1);
    assertMonth(1, 3);
    send(update("van", "'charged_kwh':5"), leave("van", ""));
    replica = newReplica();
    passHours(8);
    assertMonth(0.5, 1.5);
  }

  @Test
  void monthComesToWhatItsPlanSaidOfItselfAndOfUncontrolledCharging() {
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(seed);
      clock.pass(Duration.between(clock.instant(), time("12:00").plus(Duration.ofDays(seed))));
      fleet = fleets.create(tenant, "Depot").toString();
      policy(
          "{'prices':{'text':'from,to,price\\n"
              + "00:00,15:00,0.4\\n"
              + "15:00,17:00,0.15\\n"
              + "17:00,00:00,0.3'},'export_price':0.05,'price_slope':0.002,'demand_charge':0.5,'base_load':4,'generation':{'text':'from,to,power_kw\\n"
              + "00:00,14:00,15\\n"
              + "14:00,00:00,0'},'step':'1h','limit':30}");
      send(
          IntStream.range(0, 5)
              .mapToObj(
                  car ->
                      "{'type':'arrive','id':'%d','arrival':'%s','departure':'%s','energy_kwh':%d,'max_power_kw':10}"
                          .formatted(
                              car,
                              clock.instant().plusSeconds(random.nextInt(7200)),
                              clock.instant().plusSeconds(18_000 + random.nextInt(10_000)),
                              5 + random.nextInt(20)))
              .toArray(String[]::new));
      Map<String, Object> planned = summary();
      // With no round in between, the cars keep this plan.
      pass(Duration.ofHours(9));

      assertMonth(
          number(planned, "cost"), number(planned, "baseline", "cost") - number(planned, "cost"));
      livePolicies.remove(tenant, fleet);
    }
  }

  @Test
  void batteryEarnsAndANewMonthStartsFromNothingThoughItsCarCameInTheOld() {
    policy(
        "{"
            + hourly(0.5, 0.1, 0.2)
            + ",'horizon':'2h','batteries':[{'id':'store','battery_kwh':10,'soc':100,'max_power_kw':10,'efficiency':100,'wear_per_kwh':0.05}]}");
    pass(Duration.ofMinutes(30));
    assertThat(board().batteries())
        .singleElement()
        .satisfies(store -> assertThat(store.soc()).isCloseTo(50, within(1e-3)));
    pass(Duration.ofMinutes(90));
    assertMonth(-5 + 1 + 0.5, 3.5);

    clock.pass(Duration.between(clock.instant(), Instant.parse("2026-01-31T20:00:00Z")));
    policy("{'prices':{'text':'from,to,price\\n00:00,12:00,0.1\\n12:00,00:00,0.4'},'step':'1h'}");
    send(
        "{'type':'arrive','id':'van','departure':'2026-02-01T03:00Z','energy_kwh':20,'max_power_kw':10}");
    passHours(4);
    assertMonth(0, 0);
    passHours(3);
    assertMonth(2, 6);
  }

  @Test
  void stayOfDaysIsComparedAtItsArrivalsTimeOfDay() {
    policy(
        "{'prices':{'text':'days,from,to,price\\n"
            + "Mon-Sun,12:00,00:00,0.4\\n"
            + "Mon-Fri,00:00,12:00,0.3\\n"
            + "Sat-Sun,00:00,12:00,0.1'},'step':'1h','horizon':'3d'}");
    send(
        "{'type':'arrive','id':'van','departure':'2026-01-17T06:00Z','energy_kwh':10,'max_power_kw':10}");
    passHours(42);
    assertMonth(1, 3);
  }

  @Test
  void carsAtRiskComeFirstAndCircuitsCountAllBelowThem() {
    policy(
        "{"
            + hourly(0.1, 0.4)
            + ",'limit':50,'generation':3,'circuit_load':{'row':2},'circuits':[{'circuit':'hall','limit_kw':40},{'circuit':'row','parent':'hall','limit_kw':12}]}");
    send(
        arrive("early", "13:00", 5, ",'circuit':'hall'"),
        arrive("greedy", "14:00", 30, ",'circuit':'row'"));
    pass(Duration.ofMinutes(90));
    send(arrive("late", "18:00", 1, ""), leave("early", ""));

    Board board = board();
    assertThat(board.cars())
        .extracting(car -> car.session().id())
        .containsExactly("greedy", "late");
    assertThat(board.cars().get(0).shortKwh()).isCloseTo(10, within(1e-6));
    assertThat(board.cars().get(0).takenKwh()).isCloseTo(15, within(1e-6));
    assertThat(boards.glance(fleets.find(tenant, fleet)).orElseThrow().atRisk()).isEqualTo(1);
    assertThat(board.steps().get(0).totalKw()).isCloseTo(5 + 10 + 2 - 3, within(1e-6));
    assertThat(board.circuits())
        .extracting(circuit -> circuit.name() + " " + Math.round(100 * circuit.shareNow()))
        .containsExactly("row 100", "hall 30");
  }

  @Test
  void operatorChangesWhatACarNeedsAndKeepsWhatItMayTake() {
    policy("{" + hourly(0.4, 0.1) + "}");
    send(
        arrive("range", "16:00", 30, ",'min_energy_kwh':10"),
        "{'type':'arrive','id':'soc','departure':'2026-01-15T16:00Z','max_power_kw':10,'battery_kwh':50,'soc':20,'target_soc':80}");
    changedBy(
        () ->
            List.of("range", "soc")
                .forEach(
                    car ->
                        events.change(
                            tenant, fleet, new CarChange(car, time("17:00"), 15.0, null))));

    assertThat(board().cars())
        .extracting(BoardCar::session)
        .allSatisfy(
            session -> {
              assertThat(session.minEnergyKwh()).isEqualTo(15);
              assertThat(session.departure()).isEqualTo(time("17:00"));
            });
    assertThat(board().car("range").orElseThrow().session().energyKwh()).isEqualTo(30);
    assertRefused(
        ErrorKind.CONFLICT,
        "no longer plugged in",
        () -> events.change(tenant, fleet, new CarChange("gone", null, null, true)));
  }

  @Test
  void demonstrationHasAPastAndItsCarsComeAndGoUntilItIsStopped() {
    Demonstration demonstration =
        new Demonstration(
            tenants,
            storage.tenants(),
            storage.fleets(),
            livePolicies,
            storage.live(),
            newPlanner(),
            storage.transactions(),
            clock);
    Tenant own = demonstration.open("a link", ZoneId.of("Europe/Berlin")).tenant();
    String id = Demonstration.FLEET.toString();
    Board first = boards.of(own, id).orElseThrow();
    assertThat(first.status().problem()).isNull();
    assertThat(first.month().saving()).isPositive();
    assertThat(first.steps()).allMatch(step -> step.totalKw() <= step.limitKw() + 1e-3);

    String kept = first.cars().get(0).session().id();
    events.change(own, id, new CarChange(kept, time("23:00"), null, null));
    clock.pass(Duration.ofHours(3));
    demonstration.moveCars();
    replica.tick();
    List<Session> later =
        boards.of(own, id).orElseThrow().cars().stream().map(BoardCar::session).toList();
    assertThat(later)
        .allMatch(car -> car.departure().isAfter(clock.instant()))
        .anyMatch(car -> car.id().equals(kept))
        .anyMatch(car -> car.arrival().isAfter(time("14:30")));

    livePolicies.remove(own, id);
    demonstration.moveCars();
    assertThat(boards.of(own, id)).isEmpty();
    assertThat(demonstration.open("a link", ZoneOffset.UTC).tenant()).isEqualTo(own);
    assertThat(boards.of(own, id)).as("A later link leaves it stopped.").isEmpty();
    demonstration.start(own, id, ZoneOffset.UTC);
    assertThat(boards.of(own, id)).isPresent();

    fleets.remove(own, id);
    demonstration.open("a link", ZoneOffset.UTC);
    assertThat(demonstration.isDeleted()).isTrue();
    assertRefused(
        ErrorKind.NOT_FOUND,
        "demonstration",
        () -> demonstration.start(tenant, id, ZoneOffset.UTC));
  }

  @Test
  void carThatStaysBeyondThePlanIsAtRiskOnlyForWhatCannotFitLater() {
    policy("{" + hourly(0.1) + ",'horizon':'2h'}");
    send(arrive("calm", "20:00", 70, ""), arrive("greedy", "20:00", 90, ""));
    assertThat(board().cars())
        .extracting(car -> Math.round(car.shortKwh()))
        .containsExactly(10L, 0L);
    assertThat(boards.glance(fleets.find(tenant, fleet)).orElseThrow().atRisk()).isEqualTo(1);
  }

  @Test
  void newPolicyCountsAtOnceAndMoneyOfTwoKindsIsNeverAdded() {
    String priced = "{'prices':{'text':'from,to,price (%s/kWh)\\n00:00,00:00,0.2'},'step':'1h'%s}";
    policy(priced.formatted("EUR", ""));
    send(arrive("van", "13:00", 10, ""));
    passHours(1);
    policy(priced.formatted("EUR", ",'demand_charge':1"));
    assertMonth(12, 0);
    policy("{'prices':0.3,'step':'1h'}");
    assertThat(month().currency()).isEqualTo("EUR");
    policy(priced.formatted("GBP", ""));
    assertMonth(0, 0);
    assertThat(otherMoney()).containsExactly("2.00 EUR, saving 0.00");
    policy(priced.formatted("EUR", ",'demand_charge':1"));
    assertMonth(12, 0);
    assertThat(otherMoney()).isEmpty();
    policy(priced.formatted("GBP", ""));
    assertThat(otherMoney()).containsExactly("12.00 EUR, saving 0.00");
  }

  private List<String> otherMoney() {
    return month().others().stream()
        .map(
            other ->
                String.format(
                    Locale.ROOT,
                    "%.2f %s, saving %.2f",
                    other.cost(),
                    other.currency(),
                    other.saving()))
        .toList();
  }

  @Test
  void eachCurrencyKeepsWhatWasSpentInItUntilTheMonthEnds() {
    String priced =
        "{'prices':{'text':'from,to,price (%s/kWh)\\n"
            + "12:00,13:00,%s\\n"
            + "13:00,12:00,%s'},'step':'1h'}";
    policy(priced.formatted("EUR", 0.5, 0.2));
    send(arrive("first", "14:00", 10, ""));
    passHours(1);
    // The last hour in euros ends with no round, as when the service is down.
    clock.pass(Duration.ofHours(1));
    policy(priced.formatted("SEK", 3, 3));
    send(arrive("second", "15:00", 10, ""));
    passHours(1);
    assertMonth(30, 0);
    assertThat(otherMoney()).containsExactly("2.00 EUR, saving 3.00");

    policy(priced.formatted("EUR", 0.1, 0.1));
    send(arrive("third", "16:00", 10, ""));
    replica = newReplica();
    passHours(1);
    assertMonth(3, 3);
    assertThat(otherMoney()).containsExactly("30.00 SEK, saving 0.00");
    assertThat(month().allEnergyKwh()).isCloseTo(30, within(1e-6));

    clock.pass(Duration.ofDays(17));
    assertThat(otherMoney()).isEmpty();
    policy(priced.formatted("SEK", 3, 3));
    assertMonth(0, 0);
  }

  @Test
  void formThatIsOldOrHasOldPricesSetsNoPolicy() {
    policy("{'limit':300}");
    String seen = livePolicies.stamp(tenant, fleet);
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "which is past",
        () ->
            livePolicies.setByHand(
                tenant,
                fleet,
                options(
                    "{'prices':[{'time':'2026-01-01T00:00Z','value':1},{'time':'2026-01-01T01:00Z','value':1}]}"),
                seen,
                () -> {}));
    livePolicies.setByHand(tenant, fleet, options("{'limit':100}"), seen, () -> {});
    assertRefused(
        ErrorKind.CONFLICT,
        "has changed these settings",
        () -> livePolicies.setByHand(tenant, fleet, options("{'limit':300}"), seen, () -> {}));
  }
}
