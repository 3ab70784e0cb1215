package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.STAY;
import static org.flexhedra.formats.read.Fixtures.options;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RandomDamageTest {
  private static final int ROUNDS = Integer.getInteger("flexhedra.damageRounds", 300);
  private static final List<String> INSERTS =
      List.of(
          "\"",
          ",",
          ";",
          "\n",
          "\r",
          "\t",
          " ",
          "-",
          ":",
          ".",
          "/",
          "0",
          "9",
          "99999999999",
          "e9",
          "e308",
          "T",
          "+",
          "{",
          "}",
          "[",
          "]",
          "<",
          ">",
          "&",
          "%s",
          "\0",
          "\u00ff",
          "null",
          "PM");
  private static final String SIX = "2026-01-15T18:00Z";
  private static final String LOG =
      HEADER
          + "a,"
          + STAY
          + ",14.5,7.4\n"
          + "\"b\",1/15/26 6:00 PM,\"Fri, 16 Jan 2026 07:00 GMT\",\"1,234.5\",11 kW\n"
          + "c,46037.75,1768546800,0,0\n";

  static Stream<Arguments> formats() {
    Consumer<Input> sessions = input -> SessionReader.read(input, options().zone(BERLIN).build());
    return Stream.of(
        bytes("CSV", LOG.getBytes(UTF_8), sessions),
        bytes("UTF-16", LOG.getBytes(UTF_16), sessions),
        bytes("gzip", Fixtures.gzip(LOG.getBytes(UTF_8)), sessions),
        text(
            "split times",
            "Nr;Datum;Von;Bis;Meter start (Wh);Meter stop (Wh);kW\n"
                + "1;25.10.2026;02:30;07:00;100;2.500,5;7,4\n",
            sessions),
        text("JSON", "[" + ContainerTest.OBJECT + "]", sessions),
        text("OCPI", ContainerTest.OCPI_CDR, sessions),
        bytes("XLSX archive", Workbooks.of(ContainerTest.SHEET), sessions),
        Arguments.of(
            "XLSX parts", (Function<Random, byte[]>) RandomDamageTest::damagedParts, sessions),
        text("SMARD", MarketsTest.SMARD, series(SeriesKind.PRICES, "Belgien", "2026-10-25T00:00Z")),
        text("ENTSO-E", MarketsTest.ENTSO_E, series(SeriesKind.PRICES, "", SIX)),
        text("Nord Pool", MarketsTest.NORD_POOL, series(SeriesKind.PRICES, "NO1", SIX)),
        text(
            "intervals",
            "MTU (UTC),Area,Load [MWh]\n"
                + "15.01.2026 18:00 - 15.01.2026 19:00,NL,1\n"
                + "15.01.2026 19:00 - 15.01.2026 20:00,NL,2\n",
            series(SeriesKind.SIGNAL, "", SIX)),
        text(
            "periods",
            "Settlement date,Settlement period,kWh\n2026-01-15,37,1\n2026-01-15,38,2\n",
            series(SeriesKind.BASE_LOAD, "", SIX)),
        text(
            "tariff",
            "from,to,days,price_per_kwh\n07:00,23:00,Mon-Sun,2\n23:00,07:00,,1\n",
            series(SeriesKind.PRICES, "", SIX)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("formats")
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void damageGivesAResultOrAClearRefusal(
      String format, Function<Random, byte[]> damaged, Consumer<Input> read) {
    int refused = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
      byte[] bytes = damaged.apply(new Random(seed * 7919L));
      try {
        read.accept(Input.ofBytes("file", bytes));
      } catch (InvalidInputException e) {
        assertThat(e.getMessage())
            .startsWith("file")
            .endsWith(".")
            .doesNotContain("Exception", "\n");
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(format + ", seed " + seed + ":\n" + new String(bytes, UTF_8), e);
      }
    }
    assertThat(refused).as("refusals").isBetween(1, ROUNDS - 1);
  }

  private static Consumer<Input> series(SeriesKind kind, String column, String start) {
    return input -> {
      SeriesFile file = SeriesReader.read(input, options(kind).zone(BERLIN).column(column).build());
      assertThat(Fixtures.values(file, start, 1)).hasSize(1);
    };
  }

  private static Arguments text(String format, String text, Consumer<Input> read) {
    return bytes(format, text.getBytes(UTF_8), read);
  }

  private static Arguments bytes(String format, byte[] sound, Consumer<Input> read) {
    Function<Random, byte[]> damaged =
        random -> damage(new String(sound, ISO_8859_1), random).getBytes(ISO_8859_1);
    return Arguments.of(format, damaged, read);
  }

  private static byte[] damagedParts(Random random) {
    Map<String, String> parts = Workbooks.parts(false, ContainerTest.SHEET);
    String part =
        random.nextBoolean()
            ? Workbooks.SHEET
            : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
    parts.compute(part, (name, xml) -> damage(xml, random));
    return Workbooks.zip(parts);
  }

  private static String damage(String sound, Random random) {
    StringBuilder text = new StringBuilder(sound);
    for (int blows = 1 + random.nextInt(3); blows > 0 && text.length() > 0; blows--) {
      int from = random.nextInt(text.length());
      int to = Math.min(text.length(), from + 1 + random.nextInt(12));
      switch (random.nextInt(6)) {
        case 0 -> text.setCharAt(from, (char) random.nextInt(256));
        case 1 -> text.delete(from, to);
        case 2 -> text.insert(random.nextInt(text.length()), text.substring(from, to));
        case 3 -> text.setLength(from);
        case 4 -> text.setCharAt(from, (char) ('0' + random.nextInt(10)));
        default -> text.insert(from, INSERTS.get(random.nextInt(INSERTS.size())));
      }
    }
    return text.toString();
  }
}
