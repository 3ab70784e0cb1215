package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.offers.Confidence;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OfferTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final Set<DayOfWeek> ALL = EnumSet.allOf(DayOfWeek.class);
  private static final LocalDate MONDAY = LocalDate.of(2026, 3, 2);
  private static final Planner PLANNER = Planner.standard();

  private static Instant at(LocalDate date, double hours) {
    return date.atStartOfDay().plusSeconds(Math.round(3600 * hours)).atZone(BERLIN).toInstant();
  }

  private static Horizon day(LocalDate date) {
    return Horizon.builder()
        .start(at(date, 0))
        .end(at(date, 24))
        .step(Duration.ofMinutes(30))
        .zone(BERLIN)
        .build();
  }

  private static Session car(String name, LocalDate date, double from, double to, double kwh) {
    return Session.builder(date + " " + name)
        .arrival(at(date, from))
        .departure(at(date, to))
        .energyKwh(kwh)
        .maxPowerKw(10)
        .build();
  }

  /** The cars of each of some days before a date. */
  private static List<Session> before(
      LocalDate date, int days, Function<LocalDate, List<Session>> cars) {
    return date.minusDays(days).datesUntil(date).flatMap(day -> cars.apply(day).stream()).toList();
  }

  /** One car, which has four hours before its last half hour, and needs 5 kW in them. */
  private static List<Session> oneCar(LocalDate date) {
    return List.of(car("a", date, 8, 12.5, 20));
  }

  /**
   * Cars that stay within their day. Some have no time for a call, and some a range of energies.
   */
  private static List<Session> office(LocalDate date, int seed, int count) {
    Random random = new Random(new SplittableRandom(1000L * date.toEpochDay() + seed).nextLong());
    return IntStream.range(0, count + random.nextInt(count / 2))
        .mapToObj(
            number -> {
              double from = 4 + 4 * random.nextDouble();
              double hours = number % 5 == 0 ? 1 : 8 + 7 * random.nextDouble();
              double kwh = number % 5 == 0 ? 8 : 5 + 25 * random.nextDouble();
              return car("car " + number, date, from, from + hours, kwh).toBuilder()
                  .minEnergyKwh(number % 5 == 1 ? kwh / 2 : kwh)
                  .build();
            })
        .toList();
  }

  private static OfferRequest.Builder request(List<Session> log, LocalDate date) {
    return OfferRequest.builder(Fleet.of(log), day(date))
        .days(ALL)
        .reservePrice(Series.constant(0.02));
  }

  private static Offer offer(List<Session> log, LocalDate date) {
    return PLANNER.offer(request(log, date).build());
  }

  /** The kW from one hour of a day of 24 hours to another. */
  private static double[] between(double fromHour, double toHour, double kw) {
    return IntStream.range(0, 48)
        .mapToDouble(step -> step >= 2 * fromHour && step < 2 * toHour ? kw : 0)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "90,8,0,18",
    "90,9,1,18",
    "90,18,1,18",
    "90,19,2,18",
    "90,29,3,18",
    "95,18,0,38",
    "95,19,1,38",
    "80,19,4,8",
    "50,1,1,2",
    "85,6,1,12",
    "99.9,998,0,1998",
    "99.9,999,1,1998"
  })
  void rankAndLeastDaysHaveTheirKnownValues(
      double percent, int scalingDays, int rank, int leastDays) {
    assertThat(new Confidence(percent).rankAmong(scalingDays)).isEqualTo(rank);
    assertThat(new Confidence(percent).leastDays()).isEqualTo(leastDays);
  }

  @Test
  void equalDaysOfferAllTheirEnergy() {
    Offer offer = offer(before(MONDAY, 18, OfferTest::oneCar), MONDAY);

    assertThat(offer.reserveKw()).containsExactly(between(8, 12, 5), within(1e-9));
    assertThat(offer.positionKw()).containsExactly(between(8, 12, 5), within(1e-6));
    assertThat(offer.reserveIncome()).isCloseTo(0.4, within(1e-9));
    assertThat(offer.forecast().cars()).isEqualTo(1);
    assertThat(offer.learnedFrom())
        .extracting(Offer.Day::date)
        .containsExactlyElementsOf(MONDAY.minusDays(18).datesUntil(MONDAY).toList());
    assertThat(offer.warnings()).isEmpty();
  }

  @Test
  void shortHistoryIsRefusedWithTheDaysThatItNeeds() {
    List<Session> log = before(MONDAY, 17, OfferTest::oneCar);

    assertThatThrownBy(() -> offer(log, MONDAY))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("90% needs 18 like days", "the log has 17", "--confidence 88%");
    assertThat(PLANNER.offer(request(log, MONDAY).confidencePercent(88).build()).reserveKw())
        .containsExactly(between(8, 12, 5), within(1e-9));
    assertThatThrownBy(() -> offer(List.of(), MONDAY)).hasMessageContaining("the log has 0");
  }

  /**
   * The greatest multiple of a reserve that some cars can hold, by a program with a variable for
   * each car and step.
   */
  private static double greatestMultiple(
      List<Session> cars, Horizon day, double[] reserveKw, double limitKw) {
    Program.Builder program = Program.builder();
    int multiple = program.variable(0, 1000, -1);
    List<List<Integer>> counted =
        Stream.<List<Integer>>generate(ArrayList::new).limit(day.steps()).toList();
    double[] roomKwh = Vectors.filled(day.steps(), limitKw * day.stepHours());
    for (Session car : cars) {
      Instant ready = car.departure().minusSeconds(1800);
      if (car.minEnergyKwh()
          > car.maxPowerKw() * Duration.between(car.arrival(), ready).toSeconds() / 3600) {
        double[] capacityKwh = new ReferenceCar(car, day, StayRounding.EXACT).capacityKwh;
        double leftKwh = car.minEnergyKwh();
        for (int step = 0; step < day.steps(); step++) {
          roomKwh[step] -= Math.min(leftKwh, capacityKwh[step]);
          leftKwh -= Math.min(leftKwh, capacityKwh[step]);
        }
        continue;
      }
      double[] capacityKwh =
          new ReferenceCar(car.toBuilder().departure(ready).build(), day, StayRounding.EXACT)
              .capacityKwh;
      int[] own = Arrays.stream(capacityKwh).mapToInt(kwh -> program.variable(0, kwh, 0)).toArray();
      program.row(car.minEnergyKwh(), car.energyKwh(), own, Vectors.filled(own.length, 1));
      IntStream.range(0, own.length).forEach(step -> counted.get(step).add(own[step]));
    }
    for (int step = 0; step < day.steps(); step++) {
      int[] terms = counted.get(step).stream().mapToInt(Integer::intValue).toArray();
      program.row(0, roomKwh[step], terms, Vectors.filled(terms.length, 1));
      double[] factors = Vectors.filled(terms.length + 1, 1);
      factors[terms.length] = -reserveKw[step] * day.stepHours();
      program.row(
          0,
          Double.POSITIVE_INFINITY,
          IntStream.concat(Arrays.stream(terms), IntStream.of(multiple)).toArray(),
          factors);
    }
    Answer answer = Backends.solve(program.build());
    assertThat(answer.status()).isEqualTo(Answer.Status.OPTIMAL);
    return answer.values()[multiple];
  }

  @Test
  void offerIsTheSecondLeastThatAProgramOfCarsHoldsOnTheScalingDays() {
    Seeds.forEach(
        4,
        seed -> {
          double limitKw = seed % 2 == 0 ? 1000 : 60;
          Random random = new Random(seed);
          Offer offer =
              PLANNER.offer(
                  request(before(MONDAY, 45, date -> office(date, seed, 12)), MONDAY)
                      .limit(limitKw)
                      .prices(Series.perStep(random.doubles(48, 0.1, 0.12).toArray()))
                      .reservePrice(Series.perStep(random.doubles(48, 0.01, 0.05).toArray()))
                      .build());

          List<Double> multiples = new ArrayList<>();
          for (Offer.Day past : offer.learnedFrom()) {
            if (past.heldMultiple().isPresent()) {
              double multiple =
                  greatestMultiple(
                      office(past.date(), seed, 12), day(past.date()), offer.reserveKw(), limitKw);
              // The offer is rounded down to a watt.
              assertThat(multiple)
                  .isCloseTo(past.heldMultiple().getAsDouble(), within(0.002 * multiple + 1e-9));
              multiples.add(multiple);
            }
          }
          assertThat(offer.learnedFrom()).hasSize(38);
          assertThat(multiples).hasSize(19);
          assertThat(multiples.stream().sorted().toList().get(1)).isBetween(1 - 1e-7, 1.002);
          double[] positionKw = offer.positionKw();
          assertThat(Vectors.max(positionKw)).isLessThan(limitKw + 1e-6);
          assertThat(Vectors.max(Vectors.minus(offer.reserveKw(), positionKw))).isLessThan(1e-6);
          assertThat(PLANNER.check(offer.forecast(), Series.perStep(positionKw)).canFollow())
              .isTrue();
        });
  }

  /**
   * At 75% and seven scaling days, k is 2, so just a quarter of the new days should miss. The
   * bounds are three standard deviations.
   */
  @Test
  void newDaysHoldAsOftenAsTheConfidenceSays() {
    long held =
        IntStream.range(0, 120)
            .filter(
                seed -> {
                  Offer offer =
                      PLANNER.offer(
                          request(before(MONDAY, 14, date -> office(date, seed, 12)), MONDAY)
                              .confidencePercent(75)
                              .build());
                  return PLANNER
                          .plan(
                              PlanRequest.builder(Fleet.of(office(MONDAY, seed, 12)), day(MONDAY))
                                  .reserve(Series.perStep(offer.reserveKw()))
                                  .build())
                          .reserve()
                          .orElseThrow()
                          .shortKw()
                      == 0;
                })
            .count();

    assertThat(held).isBetween(76L, 104L);
  }

  @Test
  void nothingFromTheOfferedDayOrLaterIsUsed() {
    List<Session> past = before(MONDAY, 22, date -> office(date, 1, 10));
    List<Session> later =
        new ArrayList<>(before(MONDAY.plusDays(5), 5, date -> office(date, 2, 40)));
    later.add(car("still there", MONDAY.minusDays(3), 9, 3 * 24 + 0.01, 500));
    later.addAll(past);

    Offer without = PLANNER.offer(request(past, MONDAY).backtest(1).build());
    Offer with = PLANNER.offer(request(later, MONDAY).backtest(1).build());

    assertThat(Vectors.max(without.reserveKw())).isPositive();
    assertThat(with.reserveKw()).containsExactly(without.reserveKw());
    assertThat(with.positionKw()).containsExactly(without.positionKw());
    assertThat(with.forecast().origin()).isEqualTo(without.forecast().origin());
    assertThat(with.learnedFrom()).isEqualTo(without.learnedFrom());
    assertThat(with.backtest().orElseThrow().days())
        .isEqualTo(without.backtest().orElseThrow().days());
    assertThat(with.sessions().outside()).isEqualTo(later.size() - past.size());
  }

  @Test
  void forecastIsTheMeanOfTheLikeDays() {
    Offer offer =
        PLANNER.offer(
            OfferRequest.builder(
                    Fleet.of(before(MONDAY, 14, date -> office(date, 3, 8))), day(MONDAY))
                .build());

    List<Aggregate> weekdays =
        MONDAY
            .minusDays(14)
            .datesUntil(MONDAY)
            .filter(date -> date.getDayOfWeek().getValue() <= 5)
            .map(date -> Aggregate.of(Fleet.of(office(date, 3, 8)), day(date)))
            .toList();
    Seeds.forEach(
        20,
        seed -> {
          BitSet steps = BitSet.valueOf(new long[] {new SplittableRandom(seed).nextLong()});
          assertThat(offer.forecast().mostKwh(steps::get))
              .isCloseTo(
                  weekdays.stream()
                      .mapToDouble(day -> day.mostKwh(steps::get))
                      .average()
                      .orElseThrow(),
                  within(1e-9));
          assertThat(offer.forecast().leastKwh(steps::get))
              .isCloseTo(
                  weekdays.stream()
                      .mapToDouble(day -> day.leastKwh(steps::get))
                      .average()
                      .orElseThrow(),
                  within(1e-9));
        });
    assertThat(offer.reserveKw()).containsOnly(0);
    assertThat(offer.confidencePercent()).isEmpty();
  }

  @Test
  void forecastOfCarsWithRangesCanBeTurnedBackIntoCars() {
    Function<LocalDate, List<Session>> ranged =
        date ->
            List.of(
                Session.builder("van-" + date)
                    .arrival(
                        day(date).start().plusSeconds(8 * 3600 + 60 * date.getDayOfMonth() + 30))
                    .departure(day(date).start().plusSeconds(11 * 3600 + 1000))
                    .energyKwh(25)
                    .minEnergyKwh(20)
                    .maxPowerKw(11)
                    .build());
    Aggregate forecast =
        PLANNER
            .offer(OfferRequest.builder(Fleet.of(before(MONDAY, 14, ranged)), day(MONDAY)).build())
            .forecast();
    Aggregate ofCars = Aggregate.of(forecast.equalFleet().fleet, forecast.horizon());
    Seeds.forEach(
        20,
        seed -> {
          BitSet steps = BitSet.valueOf(new long[] {new SplittableRandom(seed).nextLong()});
          assertThat(ofCars.mostKwh(steps::get))
              .isCloseTo(forecast.mostKwh(steps::get), within(1e-9));
          assertThat(ofCars.leastKwh(steps::get))
              .isCloseTo(forecast.leastKwh(steps::get), within(1e-9));
        });
  }

  @Test
  void saturdaysScaleASaturdaysOffer() {
    LocalDate saturday = MONDAY.minusDays(2);
    Offer offer =
        PLANNER.offer(
            OfferRequest.builder(Fleet.of(before(saturday, 70, OfferTest::oneCar)), day(saturday))
                .reservePrice(Series.constant(1))
                .build());

    assertThat(offer.learnedFrom())
        .hasSize(20)
        .allSatisfy(
            day ->
                assertThat(day.date().getDayOfWeek())
                    .isEqualTo(
                        day.heldMultiple().isPresent() ? DayOfWeek.SATURDAY : DayOfWeek.SUNDAY));
  }

  /** The car charges from 20:00 to 06:00, so 4 tenths of its energy are due before midnight. */
  @Test
  void stayOverMidnightGivesEachDayItsShare() {
    List<Session> log = before(MONDAY, 45, date -> List.of(car("a", date, 20, 30.5, 20)));
    Offer offer = offer(log, MONDAY);

    assertThat(offer.learnedFrom())
        .hasSize(38)
        .allSatisfy(day -> assertThat(day.energyKwh()).isCloseTo(20, within(1e-9)));
    assertThat(offer.reserveKw())
        .containsExactly(Vectors.plus(between(0, 6, 2), between(20, 24, 2)), within(0.1));
    assertThat(offer.learnedFrom().get(37).date()).isEqualTo(MONDAY.minusDays(3));
    assertThat(offer.warnings())
        .singleElement()
        .asString()
        .contains("last day, 2026-02-28, is left out");
  }

  /**
   * A day that had no car in the night would hold no multiple of a reserve that covers the night.
   */
  @ParameterizedTest
  @ValueSource(ints = {22, 23})
  void firstDayLacksTheCarsOfTheNightBeforeAndIsLeftOut(int days) {
    Offer offer =
        offer(before(MONDAY, days, date -> List.of(car("a", date, 20, 30.5, 20))), MONDAY);

    assertThat(offer.reserveKw())
        .containsExactly(Vectors.plus(between(0, 6, 2), between(20, 24, 2)), within(0.1));
    assertThat(offer.warnings())
        .anyMatch(warning -> warning.contains("first day, " + MONDAY.minusDays(days)));
  }

  @Test
  void logThatBeginsWithinADayLeavesThatDayOut() {
    List<Session> log = new ArrayList<>(before(MONDAY, 18, date -> office(date, 1, 10)));
    Offer ofWholeDays = offer(log, MONDAY);
    log.add(car("evening", MONDAY.minusDays(19), 20, 22, 5));
    Offer offer = offer(log, MONDAY);

    assertThat(offer.learnedFrom()).hasSize(18).isEqualTo(ofWholeDays.learnedFrom());
    assertThat(offer.positionKw()).containsExactly(ofWholeDays.positionKw());
  }

  @ParameterizedTest
  @CsvSource({"2026-03-29,46", "2026-10-25,50", "2026-04-06,48", "2026-11-02,48"})
  void carsKeepTheirWallClockWhenClocksChange(LocalDate date, int steps) {
    Offer offer =
        PLANNER.offer(request(before(date, 20, OfferTest::oneCar), date).backtest(2).build());

    Horizon day = offer.horizon();
    assertThat(day.steps()).isEqualTo(steps);
    assertThat(offer.reserveKw())
        .containsExactly(
            IntStream.range(0, steps)
                .mapToDouble(step -> day.startOf(step).atZone(BERLIN).getHour() / 4 == 2 ? 5 : 0)
                .toArray(),
            within(1e-9));
    assertThat(offer.backtest().orElseThrow().offeredShare()).isCloseTo(1, within(1e-9));
  }

  @Test
  void shortStayInTheSkippedHourIsKept() {
    LocalDate spring = LocalDate.of(2026, 3, 29);
    Offer offer =
        PLANNER.offer(
            OfferRequest.builder(
                    Fleet.of(before(spring, 3, date -> List.of(car("a", date, 2.75, 3.25, 4)))),
                    day(spring))
                .days(ALL)
                .build());

    assertThat(offer.load().energyKwh()).isCloseTo(4, within(1e-9));
  }

  /**
   * Of 19 days that scale it, one may fail. The mean day then lacks a 38th of the energy for each.
   */
  @ParameterizedTest
  @CsvSource({"4,4,4.868", "5,5,4.868", "4,5,4.736", "5,7,4.736", "4,6,0"})
  void daysWithNoCarsCount(int oneAgo, int otherAgo, double kw) {
    List<LocalDate> empty = List.of(MONDAY.minusDays(oneAgo), MONDAY.minusDays(otherAgo));
    Offer offer =
        offer(before(MONDAY, 38, date -> empty.contains(date) ? List.of() : oneCar(date)), MONDAY);

    assertThat(offer.reserveKw()).containsExactly(between(8, 12, kw), within(1e-9));
    assertThat(offer.warnings().get(0)).contains("had no cars", empty.get(0).toString());
    assertThat(
            offer.warnings().stream()
                .anyMatch(warning -> warning.contains("No reserve is offered")))
        .isEqualTo(kw == 0);
  }

  @Test
  void gapInTheLogAndTheTimeAfterItsEndAreNoQuietDays() {
    List<Session> log = new ArrayList<>(before(MONDAY.minusDays(40), 10, OfferTest::oneCar));
    log.addAll(before(MONDAY.minusDays(20), 10, OfferTest::oneCar));
    Offer offer = offer(log, MONDAY);

    assertThat(offer.learnedFrom()).hasSize(20);
    assertThat(offer.reserveKw()).containsExactly(between(8, 12, 5), within(1e-9));
    assertThat(offer.warnings())
        .satisfiesExactly(
            old -> assertThat(old).contains("21 days before"),
            gap -> assertThat(gap).contains("gap in the log", "and 7 more"));
  }

  /** Energy costs 0.1 more from 08:00 to 10:00, and the two hours after that can take it all. */
  @ParameterizedTest
  @CsvSource({"0.02,0,10", "5,5,5"})
  void reserveIsNotHeldWhereEnergyCostsMoreThanItEarns(
      double price, double dearKw, double cheapKw) {
    Offer offer =
        PLANNER.offer(
            request(before(MONDAY, 18, OfferTest::oneCar), MONDAY)
                .prices(Series.perStep(Vectors.plus(between(0, 24, 0.2), between(8, 10, 0.1))))
                .reservePrice(Series.constant(price))
                .build());

    assertThat(offer.reserveKw())
        .containsExactly(
            Vectors.plus(between(8, 10, dearKw), between(10, 12, cheapKw)), within(0.5));
    assertThat(offer.load().cost().orElseThrow()).isCloseTo(4 + 0.2 * dearKw, within(0.1));
  }

  @Test
  void otherLoadIsInThePositionAndLeavesLessRoomUnderALimit() {
    double[] otherKw = Vectors.plus(between(0, 24, 20), between(8, 10, 6));
    Offer offer =
        PLANNER.offer(
            request(before(MONDAY, 18, OfferTest::oneCar), MONDAY)
                .baseLoad(Series.perStep(otherKw))
                .limit(28)
                .build());

    double[] carsKw = Vectors.plus(between(8, 10, 2), between(10, 12, 8));
    assertThat(offer.reserveKw()).containsExactly(carsKw, within(1e-9));
    assertThat(offer.positionKw()).containsExactly(Vectors.plus(otherKw, carsKw), within(1e-6));
    assertThat(offer.warnings()).singleElement().asString().contains("room to catch up");
  }

  @Test
  void backtestJudgesEachDayByItsOwnOfferAndReplay() {
    LocalDate quiet = MONDAY.minusDays(1);
    List<Session> log =
        before(
            MONDAY,
            21,
            date -> date.equals(quiet) ? List.of(car("a", date, 10, 12.5, 10)) : oneCar(date));
    Backtest backtest =
        PLANNER
            .offer(request(log, MONDAY).prices(Series.constant(0.2)).backtest(3).build())
            .backtest()
            .orElseThrow();

    assertThat(backtest.days())
        .extracting(Backtest.Day::date, Backtest.Day::missedBlocks)
        .containsExactly(
            tuple(MONDAY.minusDays(3), 0), tuple(MONDAY.minusDays(2), 0), tuple(quiet, 2));
    assertThat(backtest.days().get(2).shortKw()).isCloseTo(5, within(1e-6));
    assertThat(backtest.heldShare()).isEqualTo(2 / 3.0);
    assertThat(backtest.offeredShare()).isCloseTo(60 / 50.0, within(1e-6));
    assertThat(backtest.imbalanceShare()).isCloseTo(10 / 50.0, within(1e-4));
    assertThatThrownBy(() -> PLANNER.offer(request(log, MONDAY).backtest(4).build()))
        .hasMessageContainingAll("--backtest 4 needs 22 like days", "--backtest 3");
  }

  @Test
  void whatAnOfferCannotUseIsRefused() {
    Map<String, UnaryOperator<OfferRequest.Builder>> refused =
        Map.of(
            "not take --demand-charge", request -> request.demandCharge(1),
            "not take --ramp", request -> request.ramp(5),
            "not take --limit-a", request -> request.limitA(63),
            "not take --reserve.", request -> request.reserve(Series.constant(1)),
            "not take --position", request -> request.position(Series.constant(1)),
            "from 50% to 99.9%", request -> request.confidencePercent(100),
            "Give at least 18", request -> request.learnFrom(10),
            "Add --reserve-price", request -> request.noReservePrice().confidencePercent(80));

    refused.forEach(
        (words, change) ->
            assertThatThrownBy(() -> change.apply(request(List.of(), MONDAY)).build())
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(words));
    assertThatThrownBy(
            () ->
                OfferRequest.builder(
                        Fleet.of(), Horizon.of(at(MONDAY, 0), at(MONDAY, 25), Duration.ofHours(1)))
                    .build())
        .hasMessageContaining("at most one day");
  }
}
