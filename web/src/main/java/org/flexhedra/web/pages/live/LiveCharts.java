package org.flexhedra.web.pages.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.service.live.Board;

/**
 * A live page's charts, as the JSON that the report's script draws. {@code prices} and {@code call}
 * are empty if there are none.
 */
public record LiveCharts(String offsets, String load, String prices, String call) {
  private static final int MOST_POINTS = 1500;

  static LiveCharts of(Board board) {
    // With steps of a minute, those that are furthest ahead are left out.
    List<Board.Step> steps = board.steps().subList(0, Math.min(MOST_POINTS, board.steps().size()));
    if (steps.isEmpty()) {
      return new LiveCharts("[[0,0]]", "", "", "");
    }
    Instant now = board.underWay().orElse(steps.get(0)).start();
    List<Point> points = pointsOf(steps, board.at());
    ObjectNode load = chart(points, "kW", board.at());
    if (steps.stream().anyMatch(step -> step.generationKw() != 0)) {
      line(load, points, "Solar", "#e69f00", "area", Board.Step::generationKw);
    }
    if (steps.stream().anyMatch(step -> Math.abs(step.otherKw()) > 1e-6)) {
      line(load, points, "Other load", "#cc79a7", "plain", Board.Step::otherKw);
    }
    // The step under way is in both, so that the lines meet.
    line(
        load,
        points,
        "Site so far",
        "#0072b2",
        "solid",
        step -> step.start().isAfter(now) ? Double.NaN : step.totalKw());
    line(
        load,
        points,
        "Site as planned",
        "#56b4e9",
        "area",
        step -> step.start().isBefore(now) ? Double.NaN : step.totalKw());
    if (steps.stream().anyMatch(step -> !Double.isNaN(step.meteredKw()))) {
      line(load, points, "Site as measured", "#d55e00", "bold", Board.Step::meteredKw);
    }
    if (steps.stream().anyMatch(step -> Double.isFinite(step.limitKw()))) {
      line(load, points, "Limit", "#000000", "dashed", Board.Step::limitKw);
      if (board.headroomKw() > 0) {
        line(
            load,
            points,
            "Limit less headroom",
            "#000000",
            "dotted",
            step -> Math.max(0, step.limitKw() - board.headroomKw()));
      }
    }
    if (steps.stream().anyMatch(step -> !Double.isNaN(step.positionKw()))) {
      line(load, points, "Position", "#009e73", "dashed", Board.Step::positionKw);
    }
    if (steps.stream().anyMatch(step -> !Double.isNaN(board.reserveKw(step)))) {
      line(load, points, "Sold reserve", "#882255", "dotted", board::reserveKw);
    }
    ObjectNode prices = chart(points, (board.month().currency() + " per kWh").strip(), board.at());
    line(prices, points, "Price", "#009e73", "area", Board.Step::price);
    ArrayNode offsets = JsonNodeFactory.instance.arrayNode();
    ZoneRules rules = board.zone().getRules();
    Instant start = steps.get(0).start();
    Stream.concat(
            Stream.of(start),
            Stream.ofNullable(rules.nextTransition(start)).map(ZoneOffsetTransition::getInstant))
        .forEach(
            from ->
                offsets
                    .addArray()
                    .add(from.getEpochSecond())
                    .add(rules.getOffset(from).getTotalSeconds()));
    return new LiveCharts(
        offsets.toString(),
        load.toString(),
        steps.stream().anyMatch(step -> !Double.isNaN(step.price())) ? prices.toString() : "",
        shownCall(board).map(call -> chartOf(call, board.at()).toString()).orElse(""));
  }

  /** The call that is under way, or else the next, or else the last. */
  private static Optional<Activation> shownCall(Board board) {
    return board.calls().stream()
        .filter(call -> call.terms().end() > board.at().getEpochSecond())
        .findFirst()
        .or(() -> board.calls().stream().reduce((earlier, later) -> later));
  }

  /** A call and its rebound against the baseline, by the minute. */
  private static ObjectNode chartOf(Activation call, Instant now) {
    List<Activation.Minute> minutes =
        Stream.concat(call.minutes().stream(), call.reboundMinutes().stream())
            .collect(Collectors.toCollection(ArrayList::new));
    List<Instant> times =
        Stream.concat(minutes.stream().map(Activation.Minute::start), Stream.of(call.reboundEnd()))
            .map(Instant::ofEpochSecond)
            .toList();
    minutes.add(minutes.get(minutes.size() - 1));
    ObjectNode chart = chartAt(times, "kW", now);
    long end = call.terms().end();
    Double reboundKw = call.terms().reboundKw();
    lineOf(
        chart, "Site", "#56b4e9", "area", minutes.stream().mapToDouble(Activation.Minute::loadKw));
    lineOf(
        chart,
        "Baseline",
        "#000000",
        "dashed",
        minutes.stream().mapToDouble(Activation.Minute::baselineKw));
    lineOf(
        chart,
        "Called for",
        "#d55e00",
        "bold",
        minutes.stream()
            .mapToDouble(
                minute ->
                    minute.start() < end
                        ? minute.baselineKw() + call.terms().changeKw()
                        : Double.NaN));
    if (reboundKw != null) {
      lineOf(
          chart,
          "Most rebound",
          "#d55e00",
          "dotted",
          minutes.stream()
              .mapToDouble(
                  minute -> minute.start() < end ? Double.NaN : minute.baselineKw() + reboundKw));
      lineOf(
          chart,
          "Least rebound",
          "#882255",
          "dotted",
          minutes.stream()
              .mapToDouble(
                  minute ->
                      minute.start() < end || minute.baselineKw() < reboundKw
                          ? Double.NaN
                          : minute.baselineKw() - reboundKw));
    }
    return chart;
  }

  /** A time from which the lines have a step's values. */
  private record Point(Instant time, Board.Step step) {}

  /** A line ends at its last point, so a step after which a line ends gets a second point. */
  private static List<Point> pointsOf(List<Board.Step> steps, Instant now) {
    List<Point> points = new ArrayList<>();
    for (int index = 0; index < steps.size(); index++) {
      Board.Step step = steps.get(index);
      points.add(new Point(step.start(), step));
      if (index == steps.size() - 1) {
        points.add(new Point(step.end(), step));
      } else if (!Double.isNaN(step.meteredKw())
          && Double.isNaN(steps.get(index + 1).meteredKw())) {
        long second = Math.min(now.getEpochSecond(), step.end().getEpochSecond() - 1);
        points.add(
            new Point(
                Instant.ofEpochSecond(Math.max(second, step.start().getEpochSecond() + 1)), step));
      }
    }
    return points;
  }

  private static ObjectNode chart(List<Point> points, String unit, Instant now) {
    return chartAt(points.stream().map(Point::time).toList(), unit, now);
  }

  private static ObjectNode chartAt(List<Instant> times, String unit, Instant now) {
    ObjectNode chart =
        JsonNodeFactory.instance
            .objectNode()
            .put("unit", unit)
            .put("stepped", true)
            .put("now", now.getEpochSecond());
    ArrayNode seconds = chart.putArray("times");
    times.forEach(time -> seconds.add(time.getEpochSecond()));
    return chart;
  }

  private static void line(
      ObjectNode chart,
      List<Point> points,
      String label,
      String colour,
      String style,
      ToDoubleFunction<Board.Step> valueOf) {
    lineOf(chart, label, colour, style, points.stream().map(Point::step).mapToDouble(valueOf));
  }

  private static void lineOf(
      ObjectNode chart, String label, String colour, String style, DoubleStream figures) {
    ArrayNode values =
        chart
            .withArray("/lines")
            .addObject()
            .put("label", label)
            .put("colour", colour)
            .put("style", style)
            .putArray("values");
    figures.forEach(
        value ->
            values.add(
                Double.isFinite(value) ? Double.valueOf(Math.rint(1e4 * value) / 1e4) : null));
  }
}
