package org.flexhedra.formats.read.internal.table;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.source.Text;

/** An ENTSO-E document of prices or loads, with a row for each point. */
final class EntsoeGrid implements Grid {
  // Before this, a second curve in quarter hours was another auction's.
  private static final Instant QUARTER_HOUR_AUCTION = Instant.parse("2025-09-30T22:00:00Z");
  private static final Map<String, String> PLANTS =
      Map.of("B16", "solar", "B18", "wind offshore", "B19", "wind onshore");
  private static final int MOST_ROWS = 500_000;
  private static final boolean[] TYPED = {false, false, false, false, false, true, false};

  private final Source source;
  private final List<Row> rows = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private record Period(
      XmlElement series,
      XmlElement element,
      Instant start,
      Instant end,
      Duration step,
      List<String> group) {}

  private EntsoeGrid(Source source) {
    this.source = source;
  }

  static Found find(Text text) {
    Source source = text.source();
    XmlElement root = XmlElement.parse(text);
    if (root.name().equals("Acknowledgement_MarketDocument")) {
      throw source.refusal(
          "is ENTSO-E's reply that it has no data: \"%s\". It may not be published yet: try again later, or ask for another period or area."
              .formatted(UserText.shown(root.text("Reason", "text"), 300)));
    }
    if (!root.name().endsWith("_MarketDocument")) {
      throw source.refusal(
          "is XML, but not an ENTSO-E market document: its root is %s. Give CSV, XLSX or JSON."
              .formatted(UserText.quote(root.name())));
    }
    EntsoeGrid grid = new EntsoeGrid(source);
    List<Period> periods = new ArrayList<>();
    List<XmlElement> all = root.children("TimeSeries");
    List<Function<XmlElement, String>> marks = marks(all);
    for (XmlElement series : all) {
      List<String> group = List.of(area(series), auction(series), kind(series, marks));
      series.children("Period").forEach(period -> periods.add(grid.period(series, period, group)));
    }
    boolean prices = periods.stream().allMatch(period -> !currency(period).isEmpty());
    grid.withoutRivals(periods).forEach(period -> grid.addPoints(period, prices));
    if (grid.rows.isEmpty()) {
      throw source.refusal(
          "is an ENTSO-E document with no points. Ask for another period or area.");
    }
    List<String> names =
        new ArrayList<>(
            List.of(
                "start", "end", "area", "sequence", "unit", prices ? "price.amount" : "quantity"));
    if (periods.stream().anyMatch(period -> !period.group.get(2).isEmpty())) {
      names.add("series");
    }
    return new Found(grid, new Header(names, 0, List.of(), 0));
  }

  @Override
  public String description() {
    return "XML (ENTSO-E)";
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public void scan(Predicate<Row> visitor, DoubleConsumer progress) {
    for (Row row : rows) {
      if (!visitor.test(row)) {
        return;
      }
    }
  }

  private Period period(XmlElement series, XmlElement period, List<String> group) {
    String start = period.text("timeInterval", "start");
    String end = period.text("timeInterval", "end");
    String step = period.text("resolution");
    try {
      Period parsed =
          new Period(series, period, instant(start), instant(end), Duration.parse(step), group);
      if (parsed.step.toMinutes() > 0
          && parsed.step.toDays() <= 7
          && parsed.end.isAfter(parsed.start)) {
        return parsed;
      }
    } catch (DateTimeParseException e) {
      // The refusal below shows all three values.
    }
    throw source.refusal(
        period.line(),
        "a period from %s to %s in steps of %s cannot be read. Download it again."
            .formatted(UserText.quote(start), UserText.quote(end), UserText.quote(step)));
  }

  /** Where one auction has a day in two resolutions, keeps the one that the market cleared in. */
  private List<Period> withoutRivals(List<Period> periods) {
    Map<List<Object>, Duration> cleared = new HashMap<>();
    for (Period period : periods) {
      boolean hourly = period.start.isBefore(QUARTER_HOUR_AUCTION);
      cleared.merge(
          day(period),
          period.step,
          (one, other) -> (one.compareTo(other) > 0) == hourly ? one : other);
    }
    List<Period> kept =
        periods.stream().filter(period -> period.step.equals(cleared.get(day(period)))).toList();
    if (kept.size() < periods.size()) {
      warnings.add(
          "has some days in two resolutions. Hours were taken before October 2025, and quarter"
              + " hours since, as the day-ahead auction cleared.");
    }
    return kept;
  }

  private void addPoints(Period period, boolean prices) {
    List<XmlElement> points = new ArrayList<>(period.element.children("Point"));
    points.sort(Comparator.comparingInt(EntsoeGrid::position));
    long count = Duration.between(period.start, period.end).dividedBy(period.step);
    // Curve type A03 leaves out each point that repeats the one before.
    boolean fills = period.series.text("curveType").equals("A03");
    String unit = prices ? currency(period) + "/" + priceMeasure(period) : quantityMeasure(period);
    for (int index = 0; index < points.size(); index++) {
      XmlElement point = points.get(index);
      int position = position(point);
      if (position < 1 || position > count) {
        throw source.refusal(
            point.line(),
            "position %s is not from 1 to %d. Download it again."
                .formatted(UserText.quote(point.text("position")), count));
      }
      long next = index + 1 < points.size() ? position(points.get(index + 1)) : count + 1;
      long last = fills ? Math.max(position, Math.min(count, next - 1)) : position;
      if (rows.size() + last - position >= MOST_ROWS) {
        throw source.refusal("has more than 500,000 intervals. Ask for a shorter period.");
      }
      String value = point.text(prices ? "price.amount" : "quantity");
      for (long each = position; each <= last; each++) {
        Instant end = period.start.plus(period.step.multipliedBy(each));
        String[] cells = {
          end.minus(period.step).toString(),
          end.toString(),
          period.group.get(0),
          period.group.get(1),
          unit,
          value,
          period.group.get(2)
        };
        rows.add(new Row(point.line(), cells, TYPED));
      }
    }
  }

  private static List<Object> day(Period period) {
    return List.of(period.group, period.start, period.end);
  }

  private static Instant instant(String text) {
    OffsetDateTime time = OffsetDateTime.parse(text);
    if (time.getYear() < 1 || time.getYear() > 9999) {
      throw new DateTimeParseException("The year is out of range.", text, 0);
    }
    return time.toInstant();
  }

  private static int position(XmlElement point) {
    return Cells.wholeNumber(point.text("position"));
  }

  /** What tells the series of one area apart: the kind of plant, and whatever else is needed. */
  private static List<Function<XmlElement, String>> marks(List<XmlElement> all) {
    List<Function<XmlElement, String>> marks = new ArrayList<>(List.of(EntsoeGrid::plant));
    List<Function<XmlElement, String>> others =
        List.of(
            series -> series.text("MktPSRType", "PowerSystemResources", "name"),
            series -> series.text("registeredResource.name"),
            series -> series.text("out_Domain.mRID"),
            series -> series.text("flowDirection.direction"),
            series -> series.text("businessType"));
    for (Function<XmlElement, String> other : others) {
      long before = kinds(all, marks);
      marks.add(other);
      if (kinds(all, marks) == before) {
        marks.remove(other);
      }
    }
    return marks;
  }

  private static long kinds(List<XmlElement> all, List<Function<XmlElement, String>> marks) {
    return all.stream()
        .map(series -> List.of(area(series), auction(series), kind(series, marks)))
        .distinct()
        .count();
  }

  private static String kind(XmlElement series, List<Function<XmlElement, String>> marks) {
    return marks.stream()
        .map(mark -> mark.apply(series))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(Choice.PIECES));
  }

  private static String plant(XmlElement series) {
    String code = series.text("MktPSRType", "psrType");
    // A plant's own use is filed under the zone that it leaves.
    boolean isUse = !code.isEmpty() && !series.text("outBiddingZone_Domain.mRID").isEmpty();
    return isUse
        ? "consumption of " + code
        : PLANTS.containsKey(code) ? code + Choice.PIECES + PLANTS.get(code) : code;
  }

  private static String area(XmlElement series) {
    return Stream.of("in_Domain.mRID", "inBiddingZone_Domain.mRID", "outBiddingZone_Domain.mRID")
        .map(series::text)
        .filter(area -> !area.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static String auction(XmlElement series) {
    String sequence = series.text("classificationSequence_AttributeInstanceComponent.position");
    boolean intraday = series.text("contract_MarketAgreement.type").equals("A07");
    return intraday ? ("intraday " + sequence).strip() : sequence.isEmpty() ? "1" : sequence;
  }

  private static String currency(Period period) {
    return period.series.text("currency_Unit.name");
  }

  private static String priceMeasure(Period period) {
    String measure = period.series.text("price_Measure_Unit.name");
    return measure.isEmpty() ? "MWh" : measure;
  }

  private static String quantityMeasure(Period period) {
    String measure = period.series.text("quantity_Measure_Unit.name");
    return measure.equals("MAW") ? "MW" : measure;
  }
}
