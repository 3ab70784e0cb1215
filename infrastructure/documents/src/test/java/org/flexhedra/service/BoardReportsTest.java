package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.assertj.core.data.Offset;
import org.flexhedra.application.internal.control.ChargerState.Condition;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.BoardCircuit;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.CarChange;
import org.flexhedra.service.live.LimitChange;
import org.flexhedra.service.live.LiveStatus;
import org.flexhedra.service.live.PowerReading;
import org.flexhedra.service.live.RiskCause;
import org.flexhedra.service.live.RiskCause.Kind;
import org.junit.jupiter.api.Test;

/**
 * What an operator sees of meters, faulty chargers, priorities and temporary limits, on a fuse of
 * 16 kW.
 */
class BoardReportsTest extends InMemoryLive {
  private static final String SHED = ",'circuits':[{'circuit':'shed','limit_kw':12}]";
  private static final Offset<Double> NEARLY = within(1e-3);

  private final BoardReader boards =
      new BoardReader(fleets, storage.live(), policies, livePrices, memory, 1 << 20, clock);

  private void start(String more) {
    policy("{'limit':16,'hard_limit':true,'step':'15m'," + hourly(0.1, 0.2, 0.3, 0.4) + more + "}");
  }

  private Board board() {
    return boards.of(tenant, fleet).orElseThrow();
  }

  private BoardCar shown(String id) {
    return board().car(id).orElseThrow();
  }

  private List<Kind> causes(String id) {
    return shown(id).causes().stream().map(RiskCause::kind).toList();
  }

  private static String meter(double kw, String more) {
    return "{'type':'meter','power_kw':" + kw + more + "}";
  }

  private void limit(LimitChange change) {
    changedBy(() -> events.accept(tenant, fleet, change));
  }

  private void read(String id, double kw, int times) {
    for (int reading = 0; reading < times; reading++) {
      pass(Duration.ofSeconds(20));
      send(update(id, "'power_kw':" + kw));
    }
  }

  @Test
  void measuredLoadStandsBesideThePlannedAndFollowsReadingsThatMakeNoRevision() {
    start(SHED);
    send(meter(3, ""), meter(1, ",'circuit':'shed'"));
    send(arrive("van", "20:00", 30, ",'circuit':'shed'"));
    pass(Duration.ofSeconds(30));
    send(meter(13, ""), meter(11, ",'circuit':'shed'"));
    LiveStatus before = status();
    assertThat(board().connection().loadKw()).isEqualTo(13);
    pass(Duration.ofSeconds(1));
    send(meter(12.9, ""), meter(10.9, ",'circuit':'shed'"));

    assertThat(status()).isEqualTo(before);
    assertThat(List.of(board().connection(), board().circuits().get(0)))
        .extracting(BoardCircuit::loadKw, circuit -> Math.round(circuit.nowKw()))
        .containsExactly(tuple(12.9, 13L), tuple(10.9, 11L));

    pass(Duration.ofMinutes(3));
    assertThat(board().connection().isMeterSilent()).isTrue();
    assertThat(board().connection().loadKw()).as("as planned").isCloseTo(13, NEARLY);
  }

  @Test
  void eachStepHasTheMeanOfItsReadingsAndNoneWithout() {
    start("");
    pass(Duration.ofMinutes(15));
    for (int minute = 0; minute < 50; minute++) {
      send(meter(2 + minute / 15, ""));
      pass(Duration.ofMinutes(1));
    }
    assertThat(board().steps().stream().limit(6).map(Board.Step::meteredKw))
        .containsExactly(Double.NaN, 2.0, 3.0, 4.0, 5.0, Double.NaN);
    assertThat(board().underWay().orElseThrow().otherKw()).isCloseTo(5, NEARLY);
  }

  @Test
  void operatorSetsAndEndsLimitsAndTheLowestIsShown() {
    start(SHED);
    send(arrive("van", "14:00", 20, ",'circuit':'shed'"));
    limit(new LimitChange("grid", "", 7, null, time("12:10")));
    limit(new LimitChange("work", "shed", 4, time("13:00"), time("14:00")));
    limit(new LimitChange("idle", "shed", 30, null, time("14:00")));

    assertThat(board().limits())
        .extracting(TemporaryLimit::id)
        .containsExactly("grid", "idle", "work");
    assertThat(List.of(board().connection(), board().circuits().get(0)))
        .extracting(BoardCircuit::limitKw, BoardCircuit::isLimitTemporary)
        .containsExactly(tuple(7.0, true), tuple(12.0, false));
    assertThat(board().steps().get(0).limitKw()).isCloseTo(10, NEARLY);
    assertThat(shown("van").powerKw()).isCloseTo(7, NEARLY);
    assertThat(shown("van").causes())
        .extracting(cause -> cause.temporary().id())
        .contains("work")
        .doesNotContain("idle");

    board().limits().forEach(own -> limit(LimitChange.ending(own)));
    assertThat(board().limits()).isEmpty();
    assertThat(board().connection().limitKw()).isEqualTo(16);
    assertThat(shown("van").powerKw()).isEqualTo(10);
    assertThat(alerts()).isEmpty();
  }

  @Test
  void policysLimitIsBlamedBesideATemporaryOneOnlyIfItIsTooLowItself() {
    start("");
    send(arrive("a", "14:00", 20, ""));
    limit(new LimitChange("grid", "", 5, null, time("14:00")));
    assertThat(causes("a")).containsExactly(Kind.TEMPORARY_LIMIT);
    send(arrive("b", "14:00", 20, ""));
    assertThat(causes("a")).containsExactly(Kind.TEMPORARY_LIMIT, Kind.LIMIT);
  }

  @Test
  void limitThatWouldDoIncludesTheHeadroom() {
    String site = "{'headroom_kw':2.5,'limit':%s," + hourly(0.1) + "}";
    policy(site.formatted(10));
    send(arrive("van", "14:00", 18, ""));
    double enoughKw = shown("van").causes().get(0).finding().enoughKw();
    assertThat(enoughKw).isEqualTo(11.5);
    policy(site.formatted(enoughKw));
    assertThat(shown("van").isAtRisk()).isFalse();
  }

  @Test
  void meteredLoadIsNamedOnlyWhereItIsAboveItsForecast() {
    start(",'base_load':9");
    send(meter(9, ""));
    send(arrive("van", "13:00", 10, ""));
    assertThat(causes("van")).containsExactly(Kind.LIMIT);
    pass(Duration.ofSeconds(30));
    send(meter(20, ""));
    assertThat(causes("van")).containsExactly(Kind.LIMIT, Kind.METERED_LOAD);
    assertThat(board().connection().isOverloaded()).isTrue();
  }

  @Test
  void faultyChargerIsNamedForItsOwnCarAndForThoseThatShareItsLimit() {
    start("");
    send(arrive("bad", "14:00", 10, ""), arrive("other", "14:00", 20, ""));
    send(update("bad", "'status':'refusing'"));
    assertThat(shown("bad").charger()).isEqualTo(Condition.REFUSING);
    assertThat(shown("bad").bookedKw()).isEqualTo(10);
    assertThat(causes("bad")).containsExactly(Kind.CHARGER);
    assertThat(causes("other")).containsExactly(Kind.LIMIT, Kind.OTHER_CHARGER);
  }

  @Test
  void slowCarIsNotBlamedOnALimitOrItsProfile() {
    start("");
    send(arrive("slow", "14:00", 18, ""));
    read("slow", 5, 3);
    assertThat(shown("slow").charger()).isEqualTo(Condition.SLOW);
    assertThat(shown("slow").reading()).isEqualTo(new PowerReading(5, clock.instant()));
    assertThat(causes("slow")).containsExactly(Kind.SLOW);

    send(leave("slow", ""));
    pass(Duration.ofHours(1));
    send(arrive("slow", "18:00", 18, ""));
    assertThat(shown("slow").reading()).as("of its earlier stay").isNull();
  }

  @Test
  void fullAndOverdrawingCarsAreToldApart() {
    start("");
    send(arrive("full", "14:00", 20, ",'priority':1"), arrive("wild", "14:00", 12, ""));
    read("wild", 10, 2);
    assertThat(shown("wild").charger()).isEqualTo(Condition.OVERDRAWING);
    assertThat(board().bookedKw()).isBetween(10.0, 10.5);
    send(update("full", "'status':'full'"));
    assertThat(shown("full").charger()).isEqualTo(Condition.FULL);
    assertThat(shown("full").isAtRisk()).isFalse();
  }

  @Test
  void carWhoseRoomIsNotConfirmedFreeIsHeldBackAndNotAtRisk() {
    policy("{'limit':10,'hard_limit':true,'confirm':true,'step':'15m'," + hourly(0.1, 0.2) + "}");
    send(arrive("first", "20:00", 10, ""));
    assertThat(shown("first").charger()).isEqualTo(Condition.WAITING);
    send(update("first", "'applied':" + status().revision()));
    assertThat(shown("first").charger()).isEqualTo(Condition.OK);

    send(arrive("hurried", "13:00", 10, ""));
    assertThat(shown("hurried").state()).isEqualTo(BoardCar.State.HELD_BACK);
    assertThat(shown("hurried").heldBackKwh()).isCloseTo(10, NEARLY);
    assertThat(shown("hurried").doneAt()).isEqualTo(time("13:00"));
    assertThat(shown("hurried").isAtRisk()).isFalse();
    pass(Duration.ofMinutes(1));
    assertThat(shown("first").charger()).isEqualTo(Condition.SILENT);
  }

  @Test
  void guessIsMarkedUntilAnOperatorStatesIt() {
    start(",'defaults':{'stay':'2h','energy_kwh':10,'max_power_kw':10}");
    send("{'type':'arrive','id':'mute'}");
    Supplier<List<Boolean>> marks =
        () ->
            List.of(
                shown("mute").guessesDeparture(),
                shown("mute").guessesEnergy(),
                shown("mute").isReadinessUnknown());
    assertThat(marks.get()).containsExactly(true, true, true);
    changedBy(() -> events.change(tenant, fleet, new CarChange("mute", null, 12.0, null)));
    assertThat(marks.get()).containsExactly(true, false, true);
    changedBy(() -> events.change(tenant, fleet, new CarChange("mute", time("15:00"), null, null)));
    assertThat(marks.get()).containsExactly(false, false, false);
  }

  @Test
  void operatorsPriorityIsServedFirstAndNamedToTheOthers() {
    start("");
    send(arrive("a", "14:00", 20, ""), arrive("b", "14:00", 20, ""));
    assertThat(causes("a")).containsExactly(Kind.LIMIT);
    changedBy(() -> events.change(tenant, fleet, new CarChange("b", null, null, null, 2)));
    assertThat(shown("b").session().priority()).isEqualTo(2);
    assertThat(causes("a")).containsExactly(Kind.LIMIT, Kind.PRIORITY);
    assertThat(shown("b").isAtRisk()).isFalse();

    changedBy(() -> events.change(tenant, fleet, new CarChange("b", null, null, null, 0)));
    assertThat(causes("a")).doesNotContain(Kind.PRIORITY);
  }
}
