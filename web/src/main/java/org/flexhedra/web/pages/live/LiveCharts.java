package org.flexhedra.web.pages.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flexhedra.service.live.Board;

/**
 * A live page's charts, as the JSON that the report's script draws. {@code prices} is empty if
 * there are none.
 */
public record LiveCharts(String offsets, String load, String prices) {
  private static final int MOST_POINTS = 1500;

  static LiveCharts of(Board board) {
    // With steps of a minute, those that are furthest ahead are left out.
    List<Board.Step> steps = board.steps().subList(0, Math.min(MOST_POINTS, board.steps().size()));
    if (steps.isEmpty()) {
      return new LiveCharts("[[0,0]]", "", "");
    }
    Instant now = board.underWay().orElse(steps.get(0)).start();
    ObjectNode load = chart(steps, "kW", board.at());
    if (steps.stream().anyMatch(step -> step.generationKw() != 0)) {
      line(load, steps, "Solar", "#e69f00", "area", Board.Step::generationKw);
    }
    if (steps.stream().anyMatch(step -> Math.abs(step.otherKw()) > 1e-6)) {
      line(load, steps, "Other load", "#cc79a7", "plain", Board.Step::otherKw);
    }
    // The step under way is in both, so that the lines meet.
    line(
        load,
        steps,
        "Site so far",
        "#0072b2",
        "solid",
        step -> step.start().isAfter(now) ? Double.NaN : step.totalKw());
    line(
        load,
        steps,
        "Site as planned",
        "#56b4e9",
        "area",
        step -> step.start().isBefore(now) ? Double.NaN : step.totalKw());
    if (steps.stream().anyMatch(step -> Double.isFinite(step.limitKw()))) {
      line(load, steps, "Limit", "#000000", "dashed", Board.Step::limitKw);
    }
    ObjectNode prices = chart(steps, (board.month().currency() + " per kWh").strip(), board.at());
    line(prices, steps, "Price", "#009e73", "area", Board.Step::price);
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
        steps.stream().anyMatch(step -> !Double.isNaN(step.price())) ? prices.toString() : "");
  }

  private static ObjectNode chart(List<Board.Step> steps, String unit, Instant now) {
    ObjectNode chart =
        JsonNodeFactory.instance
            .objectNode()
            .put("unit", unit)
            .put("stepped", true)
            .put("now", now.getEpochSecond());
    ArrayNode times = chart.putArray("times");
    steps.forEach(step -> times.add(step.start().getEpochSecond()));
    times.add(steps.get(steps.size() - 1).end().getEpochSecond());
    return chart;
  }

  private static void line(
      ObjectNode chart,
      List<Board.Step> steps,
      String label,
      String colour,
      String style,
      ToDoubleFunction<Board.Step> valueOf) {
    ArrayNode values =
        chart
            .withArray("/lines")
            .addObject()
            .put("label", label)
            .put("colour", colour)
            .put("style", style)
            .putArray("values");
    Stream.concat(steps.stream(), Stream.of(steps.get(steps.size() - 1)))
        .mapToDouble(valueOf)
        .forEach(
            value ->
                values.add(
                    Double.isFinite(value) ? Double.valueOf(Math.rint(1e4 * value) / 1e4) : null));
  }
}
