package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.series;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows all advice in the refusals of awkward files, as a user would who copies it from the
 * message. Advice that stands alone must be right. Where a message offers a choice between facts
 * that the file leaves open, the true one must be among them.
 */
class AdviceTest {
  private static final int HOURS = 30;
  private static final LocalDateTime START = LocalDateTime.parse("2026-06-05T00:00");
  private static final Horizon HORIZON =
      Horizon.of(
          START.toInstant(ZoneOffset.UTC),
          START.plusHours(12).toInstant(ZoneOffset.UTC),
          Duration.ofHours(1));
  private static final Pattern FLAG =
      Pattern.compile(
          "--([a-z-]+-column|column|date-order|decimal) (?!asks)(?:'([^']*)'|([^ ;,]*[^ ;,.]))");

  /** A file, its right values, and how a user who knows the file would name them. */
  private record Awkward(
      SeriesKind kind,
      String text,
      List<Double> right,
      String names,
      String unit,
      boolean isDayFirst,
      String typed) {}

  static IntStream seeds() {
    return IntStream.range(0, 4 * Integer.getInteger("seeds", 1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void adviceLeadsToTheRightSeries(int seed) {
    Random random = new Random(seed);
    int advised = 0;
    for (int count = 0; count < 40; count++) {
      Awkward file = awkward(random);
      Map<String, String> flags = file.typed.isEmpty() ? Map.of() : Map.of("column", file.typed);
      int refusals = follow(file, flags, 0);
      advised += refusals > 0 ? 1 : 0;
    }
    assertThat(advised).isGreaterThan(10);
  }

  /** Reads the file, and follows each piece of advice. Returns the most refusals on the way. */
  private static int follow(Awkward file, Map<String, String> flags, int depth) {
    String context = flags + "\n" + file.text;
    assertThat(depth).as(context).isLessThan(6);
    String message;
    try {
      assertThat(read(file, flags).meanPerStep(HORIZON))
          .as(context)
          .containsExactly(file.right.stream().mapToDouble(value -> value).toArray(), within(1e-9));
      return depth;
    } catch (InvalidInputException refusal) {
      message = refusal.getMessage();
    }
    List<Map<String, String>> offers = new ArrayList<>();
    for (MatchResult flag : FLAG.matcher(message).results().toList()) {
      String value = flag.group(2) == null ? flag.group(3) : flag.group(2);
      Map<String, String> followed = new HashMap<>(flags);
      followed.put(
          flag.group(1).replaceFirst(".*-column", "column"),
          value.startsWith("NAME") ? file.names + ":" + file.unit : value);
      offers.add(followed);
      // No advice is a dead end, though it be false of this file.
      Throwable next = catchThrowable(() -> read(file, followed));
      assertThat(
              next == null
                  || (FLAG.matcher(next.getMessage()).find() && !next.getMessage().equals(message)))
          .as("%s%n%s%n%s", message, next, context)
          .isTrue();
    }
    boolean isChoice = message.contains(" or --");
    List<Map<String, String>> taken =
        offers.stream().filter(offer -> !isChoice || isTrue(file, flags, offer)).toList();
    assertThat(taken).as(message + "\n" + context).isNotEmpty();
    return taken.stream().mapToInt(offer -> follow(file, offer, depth + 1)).max().orElseThrow();
  }

  private static boolean isTrue(
      Awkward file, Map<String, String> before, Map<String, String> offer) {
    return offer.entrySet().stream()
        .filter(flag -> !flag.getValue().equals(before.get(flag.getKey())))
        .allMatch(
            flag ->
                switch (flag.getKey()) {
                  case "date-order" -> flag.getValue().equals("day-first") == file.isDayFirst;
                  case "decimal" -> flag.getValue().equals("comma") == file.text.contains(";");
                  default ->
                      Pattern.compile(":([^+]+)")
                          .matcher(flag.getValue())
                          .results()
                          .allMatch(unit -> unit.group(1).equals(file.unit));
                });
  }

  private static Series read(Awkward file, Map<String, String> flags) {
    SeriesOptions.Builder options = options(file.kind).column(flags.get("column"));
    if (flags.containsKey("date-order")) {
      options.dateOrder(
          flags.get("date-order").equals("day-first")
              ? DateOrder.DAY_FIRST
              : DateOrder.MONTH_FIRST);
    }
    if (flags.containsKey("decimal")) {
      options.decimalMark(
          flags.get("decimal").equals("comma") ? DecimalMark.COMMA : DecimalMark.POINT);
    }
    return series(file.text, options).series();
  }

  private static Awkward awkward(Random random) {
    boolean isPrice = random.nextBoolean();
    int scale = random.nextInt(isPrice ? 2 : 3);
    String unit = (isPrice ? List.of("EUR/MWh", "ct/kWh") : List.of("kW", "kWh", "W")).get(scale);
    double factor = isPrice ? (scale == 0 ? 1000 : 100) : scale == 2 ? 1000 : 1;
    List<String> names =
        isPrice
            ? pick(
                random,
                List.of("price"),
                List.of("cena"),
                List.of("per_kwh"),
                List.of("spot price"),
                List.of("value"))
            : pick(
                random,
                List.of("Hall"),
                List.of("consumption"),
                List.of("L1", "L2", "L3"),
                List.of("Phase A", "Phase B"),
                List.of("A+"),
                List.of("use T1", "use T2"));
    if (names.contains("per_kwh") && scale == 0) {
      names = List.of("rrp");
    }
    String typed =
        !isPrice && random.nextInt(4) == 0 ? pick(random, ":" + unit, String.join("+", names)) : "";
    String label = random.nextInt(3) == 0 ? " (" + unit + ")" : "";
    int rows = pick(random, 12, HOURS);
    double[] right = new double[rows];
    Map<String, IntFunction<String>> columns = new LinkedHashMap<>();
    for (String name : names) {
      boolean isIdleByDay = name.endsWith("T1");
      double[] kw =
          IntStream.range(0, rows)
              .mapToDouble(
                  hour ->
                      name.contains(" T") && (hour < 7) != isIdleByDay
                          ? 0
                          : (isPrice ? 60 + random.nextInt(400) : 1001 + random.nextInt(8000))
                              / 1000.0)
              .toArray();
      Arrays.setAll(right, hour -> right[hour] + kw[hour]);
      columns.put(
          name + label,
          hour ->
              BigDecimal.valueOf(kw[hour])
                  .multiply(BigDecimal.valueOf(factor))
                  .stripTrailingZeros()
                  .toPlainString());
    }
    Map<String, IntFunction<String>> decoys = new LinkedHashMap<>();
    decoys.put("POS", hour -> "0");
    decoys.put("GROUP", hour -> "1");
    decoys.put("Zeile", hour -> Integer.toString(hour + 1));
    decoys.put("Contador", hour -> "001700000042");
    decoys.put("Quality", hour -> "A");
    decoys.put("Temperature", hour -> Integer.toString(10 + hour % 7));
    decoys.put("Exported at", hour -> "2026-07-14 08:12");
    decoys.keySet().removeIf(name -> random.nextInt(3) > 0);
    columns.putAll(decoys);
    boolean isDayFirst = random.nextBoolean();
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(
            pick(random, "yyyy-MM-dd HH:mm", isDayFirst ? "dd/MM/yyyy HH:mm" : "MM/dd/yyyy HH:mm"));
    columns.put(
        pick(random, "time", "Czas", "last_changed"), hour -> format.format(START.plusHours(hour)));
    List<String> order = new ArrayList<>(columns.keySet());
    Collections.shuffle(order, random);
    String separator = pick(random, ",", ";");
    String text =
        pick(
                random,
                "",
                "Report\n\n",
                "Meter id,Start date,End date,Total energy (kWh),Site\nM7,2026-06-05,2026-06-07,77,Yard\n"
                    .replace(",", separator))
            + String.join(separator, order)
            + "\n"
            + Fixtures.rows(
                rows,
                hour ->
                    order.stream()
                        .map(
                            name ->
                                columns
                                    .get(name)
                                    .apply(hour)
                                    .replace('.', separator.equals(";") ? ',' : '.'))
                        .collect(Collectors.joining(separator)));
    return new Awkward(
        isPrice ? SeriesKind.PRICES : SeriesKind.BASE_LOAD,
        text,
        Arrays.stream(right).limit(HORIZON.steps()).boxed().toList(),
        String.join("+", names),
        unit,
        isDayFirst,
        typed);
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @Test
  void unitThatMakesAbsurdPricesIsNotOffered() {
    assertThat(
            catchThrowable(
                () -> Fixtures.prices("time,price\n2026-06-15T10:00,25\n2026-06-15T11:00,25\n")))
        .hasMessageEndingWith(
            "as with --prices-column price:EUR/MWh or --prices-column price:ct/kWh. That gives"
                + " prices near 0.025 per kWh or prices near 0.25 per kWh.");
  }

  @Test
  void seriesOfZerosIsNoExample() {
    assertThat(
            catchThrowable(
                () ->
                    Fixtures.prices(
                        "time,price A (EUR/MWh),price B (EUR/MWh)\n2026-06-15T10:00,0,25\n")))
        .hasMessageContaining("as with --prices-column 'price B'");
  }

  @Test
  void deadEndIsToldInPlaceOfTheAdvice() {
    assertThat(
            catchThrowable(
                () ->
                    series(
                        "time,Hall\n2026-06-15T10:00,4\n2026-06-15T11:00,5x\n",
                        options(SeriesKind.BASE_LOAD))))
        .hasMessageContainingAll("--base-load-column NAME:UNIT.", "line 3", "\"5x\"")
        .hasMessageNotContaining("Hall:");
  }

  @Test
  void answerThatMeetsAnotherFaultStaysAmongTheChoices() {
    assertThat(
            catchThrowable(
                () -> series("time,Hall\n2026-06-15T10:00,4\n", options(SeriesKind.BASE_LOAD))))
        .hasMessageContaining("Hall:kW or --base-load-column Hall:kWh");
  }

  @Test
  void logsAdviceKeepsTheUsersUnit() {
    String text =
        "id,arrival,departure,AC energy,DC energy,max_power_kw\na,"
            + Fixtures.STAY
            + ",300,200,7\n";
    assertThat(catchThrowable(() -> Fixtures.log(text, options().column("energy=:Wh"))))
        .hasMessageContaining("--column 'energy=AC energy:Wh'");
  }

  @Test
  void logsDeadEndIsToldInPlaceOfTheAdvice() {
    String text =
        "id,arrival,departure,AC energy (kWh),DC energy (kWh),max_power_kw\n"
            + "a,2026-01-16T18:00,2026-01-15T07:00,3,2,7\n";
    assertThat(catchThrowable(() -> Fixtures.log(text)))
        .hasMessageContainingAll("--column energy=NAME", "line 2");
  }
}
