package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.options.OfferOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.SizingOptions;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.web.Service.Customer;
import org.flexhedra.web.Service.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The same problem gives the same answer through the command line and the API. */
@ExtendWith(Running.class)
class ShellsAgreeTest {
  private static final Path CLI = Service.ROOT.resolve("cli/target/lib");
  private static final String LOG =
      """
      id,arrival,departure,energy_kwh,min_energy_kwh,max_power_kw,min_power_kw,transaction,circuit,battery_kwh,soc
      =a,2026-01-15T18:05,2026-01-15T22:00,10,6,11,0,1,row,60,40
      b,2026-01-15T18:00,2026-01-15T21:10,9,,,,2
      greedy,2026-01-15T19:00,2026-01-15T20:00,50,,7,,3
      lost,2026-01-15T19:00,,5,,7,,4
      """;
  private static final String GERMAN_LOG =
      "Wagen;Ankunft;Abfahrt;battery_kwh;soc;target_soc;max_power_kw\n"
          + "Łódź;02.01.2026 18:00;02.01.2026 22:00;60,000;20;50;11\n";
  private static final String SERIES =
      "time,one,two\n"
          + "2026-01-15T18:00,9,3\n"
          + "2026-01-15T19:00,12,1\n"
          + "2026-01-15T20:00,8,2\n"
          + "2026-01-15T21:00,10,4\n";

  /**
   * Each is a command, with FILE for a file of series. The log is the German one where it names a
   * column.
   */
  private static final List<String> PROBLEMS =
      List.of(
          "plan max_power=7 min_power=4.14 prices=FILE prices_column=two:EUR/kWh surcharge=12"
              + " tax=21% limit=FILE limit_column=one:kW hard_limit=true energy_value=30",
          "plan max_power=7 signal=FILE signal_column=one:kW norm=infinity ramp=3 objective=track"
              + " method=direct solver=ojalgo time_limit=60s scheduler=proportional",
          "plan max_power=7 prices=0.2 price_slope=FILE price_slope_column=two demand_charge=2"
              + " base_load=FILE base_load_column=two:kW start=2026-01-15T18:00"
              + " end=2026-01-15T22:00 step=20m whole_steps=true zone=Europe/Berlin",
          "plan max_power=7 tariff=TARIFF demand_charges=CHARGES billing=month prorate=true"
              + " peak_so_far=evening=3 step=15m",
          "plan column=id=Wagen efficiency=90% date_order=day-first decimal=comma"
              + " encoding=ISO-8859-2",
          "plan max_power=7 prices=0.3 position=FILE position_column=one:kW position_time=time"
              + " buy_price=FILE buy_price_column=one:EUR/kWh buy_price_time=time sell_price=FILE"
              + " sell_price_column=two:ct/kWh sell_price_time=time reserve=FILE"
              + " reserve_column=two:W reserve_time=time reserve_price=FILE"
              + " reserve_price_column=two:EUR/MW reserve_price_time=time reserve_block=2h"
              + " reserve_duration=15m",
          "plan max_power=7 prices=0.3 generation=FILE generation_column=one:kW export_price=FILE"
              + " export_price_column=two:ct/kWh demand_charge=1 peak_so_far=2 circuits=WIRING"
              + " hard_limit=true circuit_load=FILE circuit_load_column=two:kW circuit_limit=FILE"
              + " circuit_limit_column=row=one:kW firm_generation=30% limit=12",
          "ocpp max_power=7 prices=FILE prices_column=two:EUR/kWh max_discharge=5 min_soc=30%"
              + " wear=0.1 efficiency=92% batteries=BATTERIES export_limit=FILE"
              + " export_limit_column=two:kW version=2.1",
          "plan max_power=7 prices=FILE prices_column=two:EUR/kWh limit=14 margin=20m history=PAST"
              + " shortfall_price=9 expect_arrivals=true",
          "plan max_power=7 prices=FILE prices_column=one+two:ct/kWh prices_time=time"
              + " base_load=FILE base_load_column=one+two:W base_load_time=time:start limit=FILE"
              + " limit_column=one:kW limit_time=time price_slope=FILE price_slope_column=two"
              + " price_slope_time=time generation=FILE generation_column=two:W"
              + " generation_time=time export_price=FILE export_price_column=two:ct/kWh"
              + " export_price_time=time export_limit=FILE export_limit_column=two:kW"
              + " export_limit_time=time circuits=WIRING circuit_load=FILE"
              + " circuit_load_column=two:kW circuit_load_time=time circuit_limit=FILE"
              + " circuit_limit_column=one:kW circuit_limit_time=row=time",
          "plan max_power=7 signal=FILE signal_column=two:kW signal_time=time:end"
              + " end=2026-01-15T21:00",
          "ocpp max_power=7 prices=FILE prices_column=two:EUR/kWh limit_a=3x32A voltage=220"
              + " min_current=6 hard_limit=true version=1.6 unit=A",
          "reserve max_power=7 prices=FILE prices_column=two:EUR/kWh limit=14 step=15m block=2h"
              + " duration=15m",
          "simulate max_power=7 prices=0.2 limit=20 hard_limit=true departures=unknown"
              + " faults=slow=50%,late=20% seed=3 confirm=true headroom_kw=1 actual_base_load=FILE"
              + " actual_base_load_column=two:kW actual_base_load_time=time",
          "size max_power=7 prices=FILE prices_column=two:EUR/kWh missing=2%",
          "offer max_power=7 start=2026-01-15T18:00 end=2026-01-15T22:00 prices=FILE"
              + " prices_column=two:ct/kWh reserve_price=0.1 reserve_block=2h reserve_duration=15m"
              + " confidence=60% days=Mon-Sun learn_from=8 backtest=1 limit=40 base_load=2",
          "plan max_power=7 prices=FILE prices_column=two:EUR/kWh curve=0:11;45:11;60:2",
          "plan max_power=7 strict=true",
          "plan max_power=7 prices=FILE",
          "plan max_power=7 prices=WORKBOOK sheet=Nothing",
          "bounds max_power=7 from=2026-01-15T18:10 to=2026-01-15T20:25",
          "aggregate max_power=7 step=1h whole_steps=true",
          "check max_power=7 signal=FILE signal_column=two:kW",
          "ocpp column=id=Wagen encoding=ISO-8859-2 date_order=day-first decimal=comma"
              + " version=2.0.1 unit=A max_periods=3 voltage=240 phases=2 connector=2 transaction=t"
              + " after_end=off");

  @TempDir Path folder;

  static List<String> problems() {
    return PROBLEMS;
  }

  private static Map<Option, String> optionsOf(String problem) {
    Map<Option, String> options = new EnumMap<>(Map.of(Option.ZONE, "UTC"));
    Stream.of(problem.split(" "))
        .skip(1)
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> options.put(Option.withKey(pair[0]).orElseThrow(), pair[1]));
    return options;
  }

  @Test
  void problemsCoverEveryOption() {
    assertThat(PROBLEMS.stream().flatMap(problem -> optionsOf(problem).keySet().stream()))
        .containsAll(
            Stream.of(
                    PlanOptions.OF_A_PLAN,
                    OfferOptions.OF_AN_OFFER,
                    Option.in(Option.Group.REPLAY, Option.Group.SIZING),
                    PlanResults.OF_FLEXIBILITY,
                    ReadingOptions.OF_A_LOG,
                    FleetQueries.OF_BOUNDS,
                    FleetQueries.OF_A_CHECK,
                    PlanResults.OF_PAYLOADS)
                .flatMap(List::stream)
                // It is a folder for one shell and an id for the other, and has a test of its own.
                .filter(option -> option != Option.PREVIOUS)
                .toList());
  }

  @ParameterizedTest
  @MethodSource("problems")
  void sameAnswer(String problem) throws IOException {
    assumeTrue(
        Files.exists(CLI) || Boolean.getBoolean("cli.required"), "Skipped: cli was not built.");
    Map<Option, String> options = optionsOf(problem);
    // The files have the names that the service gives them, so that messages can agree.
    Path log =
        Files.write(
            folder.resolve("The upload"),
            options.containsKey(Option.COLUMN)
                ? GERMAN_LOG.getBytes("ISO-8859-2")
                : LOG.getBytes(UTF_8));
    for (Option option : options.keySet()) {
      switch (options.get(option)) {
        case "FILE" -> Files.writeString(folder.resolve(fileOf(option)), SERIES);
        case "WIRING" ->
            Files.writeString(
                folder.resolve(option.key()), "circuit,parent,limit_kw\nrow,panel,\npanel,,9\n");
        case "BATTERIES" ->
            Files.writeString(
                folder.resolve(option.key()), "id,battery_kwh,soc,max_power_kw\nstore,20,50,5\n");
        case "TARIFF" ->
            Files.copy(
                Service.ROOT.resolve("examples/bill/tariff.json"), folder.resolve(option.key()));
        case "CHARGES" ->
            Files.copy(
                Service.ROOT.resolve("examples/bill/demand-charges.csv"),
                folder.resolve(option.key()));
        case "PAST" ->
            Files.copy(
                Service.ROOT.resolve("examples/site/history.csv"), folder.resolve(option.key()));
        case "WORKBOOK" ->
            Files.copy(
                Service.ROOT.resolve("cli/src/test/resources/containers/prices.xlsx"),
                folder.resolve(option.key()));
        default -> {}
      }
    }
    Customer customer = service.customer("", ONE_CAR);
    service
        .upload(
            customer.key(),
            customer.fleet()
                + "/sessions"
                + query(
                    options,
                    Option.join(
                            List.of(Option.MAX_POWER, Option.EFFICIENCY),
                            Option.in(
                                Option.Group.DISCHARGING, Option.Group.LOG, Option.Group.FILES))
                        .stream()
                        .filter(option -> option != Option.SHEET)
                        .toList()),
            log)
        .is(200);
    switch (problem.substring(0, problem.indexOf(' '))) {
      case "plan" -> assertSamePlan(customer, options);
      case "simulate" -> assertSameReplay(customer, options, "simulate", "replays");
      case "size" -> assertSameReplay(customer, options, "size", "sizings");
      case "offer" -> assertSameOffer(customer, options);
      case "reserve" -> {
        Map<Option, String> calls = new EnumMap<>(options);
        calls.keySet().retainAll(PlanResults.OF_FLEXIBILITY);
        options.keySet().removeAll(PlanResults.OF_FLEXIBILITY);
        String address =
            assertSamePlan(customer, options)
                + "/flexibility"
                + query(calls, PlanResults.OF_FLEXIBILITY);
        assertThat(service.get(customer.key(), address, "Accept", "text/csv").is(200).text())
            .isEqualTo(cli(calls, "reserve", "out"));
        assertThat(service.get(customer.key(), address + "&limit=1").is(200).get("/next_offset"))
            .isEqualTo("1");
      }
      case "bounds" ->
          assertThat(
                  service
                      .get(
                          customer.key(),
                          customer.fleet() + "/bounds" + query(options, FleetQueries.OF_BOUNDS))
                      .is(200)
                      .text())
              .isEqualTo(cli(options, "bounds", "The upload", "--json"));
      case "check" ->
          assertThat(
                  service
                      .send(customer.key(), "POST", customer.fleet() + "/check", body(options))
                      .is(200)
                      .text())
              .isEqualTo(cli(options, "check", "The upload", "--json"));
      case "aggregate" -> {
        cli(options, "aggregate", "The upload", "--out", "fleet.json");
        assertThat(folder.resolve("fleet.json"))
            .hasContent(
                service
                    .get(
                        customer.key(),
                        customer.fleet()
                            + "/aggregate"
                            + query(options, FleetQueries.OF_AN_AGGREGATE))
                    .is(200)
                    .text());
      }
      default -> {
        Map<Option, String> chargers = new EnumMap<>(options);
        chargers.keySet().retainAll(PlanResults.OF_PAYLOADS);
        options.keySet().removeAll(Option.in(Option.Group.CHARGERS));
        assertThat(
                service
                    .get(
                        customer.key(),
                        assertSamePlan(customer, options)
                            + "/ocpp"
                            + query(chargers, PlanResults.OF_PAYLOADS))
                    .is(200)
                    .text())
            .isEqualTo(cli(chargers, "ocpp", "out"));
      }
    }
  }

  @Test
  void planCanLetAnUploadedFleetDischargeBesideListedBatteries() throws IOException {
    Customer customer =
        service.customer(
            "",
            "id,arrival,departure,energy_kwh,max_power_kw,battery_kwh,soc\n"
                + "a,2026-06-15T10:00Z,2026-06-15T12:00Z,0,10,50,50\n");
    Reply asked =
        service
            .send(
                customer.key(),
                "POST",
                customer.fleet() + "/plans",
                """
                {"max_discharge": 8, "efficiency": "100%", "wear": 0.1, "step": "1h",
                 "prices": [{"time": "2026-06-15T10:00Z", "value": 0.5}, {"time": "2026-06-15T11:00Z", "value": 0.1}],
                 "batteries": [{"id": "store", "battery_kwh": 4, "soc": 50, "max_power_kw": 9}]}
                """)
            .is(202);
    // The car sells 8 kWh and the battery 2, each for 0.3 after wear.
    assertThat(
            service
                .awaitState(customer, "plans/" + asked.get("/id"), "done")
                .json()
                .at("/summary/cost")
                .asDouble())
        .isEqualTo(-3);
  }

  @Test
  void billOfListedChargesIsPaged() throws IOException {
    Customer customer =
        service.customer(
            "",
            "id,arrival,departure,energy_kwh,max_power_kw\n"
                + "a,2026-06-15T10:00Z,2026-06-15T12:00Z,10,10\n");
    Reply asked =
        service
            .send(
                customer.key(),
                "POST",
                customer.fleet() + "/plans",
                "{\"tariff\": "
                    + Files.readString(Service.ROOT.resolve("examples/bill/tariff.json"))
                    + ", \"demand_charges\": [{\"name\": \"7\", \"price_per_kw\": 2}],"
                    + " \"peak_so_far\": {\"7\": 6}}")
            .is(202);
    String plan = "plans/" + asked.get("/id");
    assertThat(
            service.awaitState(customer, plan, "done").json().at("/summary/bill_total").asDouble())
        .isEqualTo(1.25 + 62.5 + 12 + 150);
    assertThat(
            service
                .get(customer.key(), plan + "/bill")
                .is(200)
                .json()
                .at("/items/2/item")
                .textValue())
        .isEqualTo("7");
    assertThat(
            service
                .get(customer.key(), plan + "/costs")
                .is(200)
                .json()
                .at("/items/0/cost")
                .asDouble())
        .isEqualTo(1.25);
  }

  @Test
  void plansLearnFromTheHistoryThatAFleetKeeps() throws IOException {
    Customer customer = service.customer("", ONE_CAR);
    String history = customer.fleet() + "/history";
    String body = "{\"prices\": 0.2, \"history\": \"fleet\"}";
    assertThat(
            service.send(customer.key(), "POST", customer.fleet() + "/plans", body).is(400).text())
        .contains("no history");
    service
        .upload(customer.key(), history, Service.ROOT.resolve("examples/site/history.csv"))
        .is(200);
    service.get(service.customer("", ONE_CAR).key(), history).is(404);
    assertThat(service.get(customer.key(), history).is(200).get("/read_as"))
        .contains("stated departure");
    Reply asked = service.send(customer.key(), "POST", customer.fleet() + "/plans", body).is(202);
    assertThat(
            service
                .awaitState(customer, "plans/" + asked.get("/id"), "done")
                .json()
                .at("/summary/hedge/statements")
                .asInt())
        .isGreaterThan(200);
    service.send(customer.key(), "DELETE", history, "").is(204);
    service.get(customer.key(), history).is(404);
  }

  private static String fileOf(Option option) {
    return option.key() + (option.type() == Option.Type.NAMED_SERIES ? ".row" : "");
  }

  private String assertSamePlan(Customer customer, Map<Option, String> options) throws IOException {
    String printed = cli(options, "plan", "The upload", "--json", "--out", "out");
    Reply asked = service.send(customer.key(), "POST", customer.fleet() + "/plans", body(options));
    String plan = "plans/" + asked.get("/id");
    Reply ended =
        asked.status() == 202 ? service.awaitState(customer, plan, "done", "failed") : asked;
    if (printed.isEmpty()) {
      assertThat(inFields(Files.readString(folder.resolve("errors"))))
          .endsWith("Error: " + ended.get("/error") + ended.get("/detail") + "\n");
      return plan;
    }
    assertThat((Object) ((ObjectNode) ended.json().get("summary")).without("seconds"))
        .isEqualTo(((ObjectNode) Service.JSON.readTree(inFields(printed))).without("seconds"));
    for (String name :
        Stream.of(folder.resolve("out").toFile().list())
            .filter(name -> name.endsWith(".csv"))
            .toList()) {
      assertThat(service.get(customer.key(), plan + "/files/" + name).text())
          .isEqualTo(inFields(Files.readString(folder.resolve("out/" + name))));
    }
    return plan;
  }

  private void assertSameOffer(Customer customer, Map<Option, String> options) throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("The fleet's history"),
            Service.history(20, LocalDate.of(2026, 1, 1), 14));
    service.upload(customer.key(), customer.fleet() + "/history", log).is(200);
    String printed = cli(options, "offer", "The fleet's history", "--json", "--out", "out");
    Reply asked =
        service.send(customer.key(), "POST", customer.fleet() + "/offers", body(options)).is(202);
    String offer = asked.raw().headers().firstValue("Location").orElseThrow();
    Reply ended = service.awaitState(customer, offer, "done", "failed");

    assertThat(ended.json().at("/summary/reserve_kw_hours").asDouble())
        .as(ended.text())
        .isPositive();
    assertThat((Object) ((ObjectNode) ended.json().get("summary")).without("seconds"))
        .isEqualTo(((ObjectNode) Service.JSON.readTree(inFields(printed))).without("seconds"));
    assertThat(folder.resolve("out/offer.csv"))
        .hasContent(service.get(customer.key(), offer + "/steps", "Accept", "text/csv").text());
    assertThat(folder.resolve("out/forecast.json"))
        .hasContent(service.get(customer.key(), offer + "/files/forecast.json").text());
  }

  private void assertSameReplay(
      Customer customer, Map<Option, String> options, String command, String route)
      throws IOException {
    String printed = cli(options, command, "The upload", "--json");
    Reply asked =
        service.send(customer.key(), "POST", customer.fleet() + "/" + route, body(options)).is(202);
    Reply ended = service.awaitState(customer, route + "/" + asked.get("/id"), "done", "failed");

    assertThat(ended.json().at("/summary/rolling/energy_kwh").asDouble())
        .as(ended.text())
        .isPositive();
    assertThat(ended.json().get("summary")).isEqualTo(Service.JSON.readTree(inFields(printed)));
  }

  private String cli(Map<Option, String> options, String... words) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                CLI + "/*",
                "org.flexhedra.cli.Main"));
    command.addAll(List.of(words));
    options.forEach(
        (option, value) ->
            command.add(
                Spelling.FLAGS.of(option)
                    + (option.type() == Option.Type.FLAG
                        ? ""
                        : "="
                            + (option.type() == Option.Type.NAMED_SERIES ? "row=" : "")
                            + (Files.exists(folder.resolve(fileOf(option)))
                                ? fileOf(option)
                                : value))));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.onExit().join();
    return printed;
  }

  private static String inFields(String text) {
    return Pattern.compile("--([a-z-]+[a-z])")
        .matcher(text)
        .replaceAll(
            flag ->
                Spelling.FIELDS.of(Option.withKey(flag.group(1).replace('-', '_')).orElseThrow()));
  }

  private static String query(Map<Option, String> options, List<Option> taken) {
    return taken.stream()
        .filter(options::containsKey)
        .map(option -> option.key() + "=" + java.net.URLEncoder.encode(options.get(option), UTF_8))
        .collect(Collectors.joining("&", "?", ""));
  }

  private String body(Map<Option, String> options) throws IOException {
    ObjectNode body = Service.JSON.createObjectNode();
    for (Option option :
        Stream.of(
                PlanOptions.OF_A_PLAN, Option.in(Option.Group.OFFERING), SizingOptions.OF_A_SIZING)
            .flatMap(List::stream)
            .distinct()
            .filter(options::containsKey)
            .toList()) {
      Path file = folder.resolve(fileOf(option));
      if (option.type() == Option.Type.NAMED_SERIES) {
        body.putObject(option.key()).putObject("row").put("base64", Files.readAllBytes(file));
      } else if (Files.exists(file)) {
        body.putObject(option.key()).put("base64", Files.readAllBytes(file));
      } else {
        body.put(option.key(), options.get(option));
      }
    }
    return body.toString();
  }
}
