package org.flexhedra.web.pages.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardCar;
import org.flexhedra.service.live.BoardCircuit;
import org.flexhedra.service.live.PowerReading;
import org.flexhedra.service.live.RiskCause;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.views.PlanView;
import org.jspecify.annotations.Nullable;

/**
 * What a live page shows of a board.
 *
 * @param stamp changes whenever the page would
 * @param step the one under way, if it is known
 * @param risks the first reasons why cars are at risk
 * @param moreAlerts the number of alerts that there is no room for
 */
public record LiveLayout(
    Board board,
    String stamp,
    String plannedAt,
    Board.@Nullable Step step,
    int charging,
    int atRisk,
    List<RiskWords> risks,
    int moreRisks,
    List<AlertRow> alerts,
    int moreAlerts,
    List<String> warnings,
    LiveCharts charts,
    List<BoardCircuit> circuits,
    List<LimitRow> limits,
    List<CallRow> calls,
    List<CarRow> batteries,
    Listing<CarRow> cars,
    String timelineEnd) {
  private static final int MOST_CIRCUITS = 30;
  private static final int MOST_WARNINGS = 3;
  private static final int MOST_ALERTS = 6;
  private static final int MOST_RISKS = 5;

  /** An alert, with its kind in words. A fault is a charger or a meter that is not working now. */
  public record AlertRow(String kind, String message, boolean isFault) {
    static AlertRow of(Alert alert) {
      String kind = Names.ofState(alert.kind()).replace('_', ' ');
      return new AlertRow(
          Words.capitalised(kind),
          alert.message(),
          alert.kind() == Alert.Kind.CHARGER || alert.kind() == Alert.Kind.SILENT_METER);
    }
  }

  static String stampOf(Board board) {
    return board.status().revision() + "-" + board.at().toEpochMilli();
  }

  static LiveLayout of(Board board, Query query) {
    Instant end =
        board.steps().isEmpty()
            ? board.at().plus(Duration.ofDays(1))
            : board.steps().get(board.steps().size() - 1).end();
    Instant plannedAt = board.status().plannedAt();
    JsonNode summary =
        Objects.requireNonNullElse(
            PlanView.treeOf(board.status().summary()), MissingNode.getInstance());
    List<Map.Entry<RiskCause, List<BoardCar>>> risks = board.risks();
    // The table of cars has the other two kinds.
    List<Alert> alerts =
        board.status().alerts().items().stream()
            .filter(
                alert ->
                    alert.kind() != Alert.Kind.AT_RISK && alert.kind() != Alert.Kind.CHARGE_NOW)
            .toList();
    Set<String> alerted = alerts.stream().map(Alert::message).collect(Collectors.toSet());
    return new LiveLayout(
        board,
        stampOf(board),
        plannedAt == null ? "" : Words.near(plannedAt, board.at(), board.zone()),
        board.underWay().orElse(null),
        (int) board.cars().stream().filter(car -> car.powerKw() > 0).count(),
        (int) board.cars().stream().filter(BoardCar::isAtRisk).count(),
        risks.stream()
            .limit(MOST_RISKS)
            .map(risk -> RiskWords.of(risk.getKey(), risk.getValue(), board))
            .toList(),
        Math.max(0, risks.size() - MOST_RISKS),
        someOfEachKind(alerts).stream().map(AlertRow::of).toList(),
        Math.max(0, alerts.size() - MOST_ALERTS),
        summary
            .path("warnings")
            .valueStream()
            .map(JsonNode::asText)
            .filter(warning -> !alerted.contains(warning))
            .limit(MOST_WARNINGS)
            .toList(),
        LiveCharts.of(board),
        board.circuits().stream().limit(MOST_CIRCUITS).toList(),
        board.limits().stream().map(limit -> LimitRow.of(limit, board)).toList(),
        board.calls().stream().map(call -> CallRow.of(call, board)).toList(),
        board.batteries().stream()
            .limit(MOST_CIRCUITS)
            .map(battery -> CarRow.of(battery, board, end))
            .toList(),
        Listing.<BoardCar>of(
                query,
                (search, slice) ->
                    slice.of(
                        board.cars().stream()
                            .filter(car -> ListedSession.of(car.session()).matches(search))))
            .map(car -> CarRow.of(car, board, end)),
        Words.near(end, board.at(), board.zone()));
  }

  /** The kinds take turns, so that many faulty chargers cannot hide a silent meter. */
  private static List<Alert> someOfEachKind(List<Alert> alerts) {
    Map<Alert.Kind, List<Alert>> byKind =
        alerts.stream().collect(Collectors.groupingBy(Alert::kind));
    return alerts.stream()
        .sorted(
            Comparator.comparingInt(
                alert -> byKind.getOrDefault(alert.kind(), List.of()).indexOf(alert)))
        .limit(MOST_ALERTS)
        .sorted(Comparator.comparing(Alert::kind))
        .toList();
  }

  public boolean hasFaults() {
    return alerts.stream().anyMatch(AlertRow::isFault);
  }

  /** The power that the steered cars may not use. */
  public double keptFreeKw() {
    return board.headroomKw() + board.bookedKw();
  }

  /** The number of cars of which nobody can tell whether they will be ready. */
  public int unknown() {
    return (int) board.cars().stream().filter(BoardCar::isReadinessUnknown).count();
  }

  public String timeOf(PowerReading reading) {
    return Words.near(reading.at(), board.at(), board.zone());
  }

  public boolean hasSolar() {
    return board.steps().stream().anyMatch(own -> own.generationKw() != 0);
  }

  public boolean hasPosition() {
    return step != null && !Double.isNaN(step.positionKw());
  }

  /** The reserve that is sold for the step under way. */
  public double reserveKw() {
    return step == null || Double.isNaN(board.reserveKw(step)) ? 0 : board.reserveKw(step);
  }

  public String price() {
    return step == null || Double.isNaN(step.price())
        ? ""
        : String.format(Locale.ROOT, "%.3f %s", step.price(), board.month().currency()).strip();
  }
}
