package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a station needs in order to accept a profile. */
class OcppStationsTest {
  private static final String HEADER =
      "id,arrival,departure,energy_kwh,max_power_kw,station,connector,transaction\n";
  private static final String STAY = "2026-06-15T10:00Z,2026-06-15T14:00Z";

  @TempDir Path out;

  private Cli ocpp(String rows, String planOptions, String options) {
    Cli.runWithInput(HEADER + rows, "plan -", planOptions, "--out", out).exits(0);
    return Cli.run("ocpp", out, options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.6", "2.0.1"})
  void profilesOfOneConnectorAreKeptApartAndCanBeRouted(String version) {
    List<JsonNode> lines =
        ocpp(
                "a,"
                    + STAY
                    + ",9,11,Hall 1,1,\nb,2026-06-15T14:00Z,2026-06-15T18:00Z,9,11,Hall 1,1,",
                "",
                "--version " + version)
            .exits(0)
            .out()
            .lines()
            .map(Cli::json)
            .toList();
    assertThat(lines)
        .extracting(
            line -> line.get("station").asText(),
            line -> line.findValue("validFrom").asText(),
            line -> line.findValue("validTo").asText())
        .containsExactly(
            tuple("Hall 1", "2026-06-15T10:00:00Z", "2026-06-15T14:00:00Z"),
            tuple("Hall 1", "2026-06-15T14:00:00Z", "2026-06-15T18:00:00Z"));
  }

  @ParameterizedTest
  @CsvSource({
    "1.6,/payload/csChargingProfiles,chargingProfileId,id",
    "2.0.1,/payload/chargingProfile,id,chargingProfileId",
    "2.1,/payload/chargingProfile,id,chargingProfileId"
  })
  void onlyACarWithNoTransactionIsAtLevelOneAndIsCleared(
      String version, String path, String idKey, String clearingKey) {
    List<JsonNode> lines =
        ocpp("a," + STAY + ",9,11,S,1,\nb," + STAY + ",9,11,S,2,7", "", "--version " + version)
            .exits(0)
            .out()
            .lines()
            .map(Cli::json)
            .toList();
    assertThat(lines)
        .extracting(
            line -> line.at(path + "/chargingProfilePurpose").asText(),
            line -> line.at(path + "/stackLevel").asInt(-1),
            line -> line.at(path).has("validFrom"),
            line -> line.findValue("startSchedule").asText(),
            line -> line.has("clear_payload"))
        .containsExactly(
            tuple("TxDefaultProfile", 1, true, "2026-06-15T10:00:00Z", true),
            tuple("TxProfile", 0, false, "2026-06-15T10:00:00Z", false));
    assertThat(lines.get(0).get("clear_payload").toString())
        .isEqualTo("{\"%s\":%s}".formatted(clearingKey, lines.get(0).at(path).get(idKey)));
  }

  @Test
  void idsWithOneChecksumStillGetTwoProfiles() {
    assertThat(
            ocpp(
                    "plumless," + STAY + ",9,11,S,1,\nbuckeroo," + STAY + ",9,11,S,2,",
                    "",
                    "--version 1.6")
                .exits(0)
                .out()
                .lines()
                .map(line -> Cli.json(line).findValue("chargingProfileId").asInt()))
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void lowVoltageDoesNotLiftTheCurrentAboveTheRating() {
    assertThat(
            ocpp("a," + STAY + ",29.6,7.4,S,1,7", "", "--version 1.6 --unit A --voltage 220")
                .exits(0)
                .json()
                .findValues("limit"))
        .extracting(JsonNode::asDouble)
        .containsExactly(32.0);
  }

  @Test
  void directCurrentHasNoPhases() {
    assertThat(
            ocpp("dc," + STAY + ",90,150,S,1,7\nac," + STAY + ",9,11,S,2,8", "", "--version 2.0.1")
                .exits(0)
                .out()
                .lines()
                .map(line -> line.contains("numberPhases")))
        .containsExactly(false, true);
  }

  /** The phases in the first period of each payload, for chargers of 11 kW. */
  private List<String> numberPhases(String options) {
    Cli.runWithInput(
            "id,arrival,departure,energy_kwh,max_power_kw,phases\n"
                + ("wallbox,"
                    + STAY
                    + ",9,11,dc\nac,"
                    + STAY
                    + ",9,11,2\nsilent,"
                    + STAY
                    + ",9,11,"),
            "plan - --out",
            out)
        .exits(0);
    return Cli.run("ocpp", out, "--version 2.0.1", options)
        .exits(0)
        .out()
        .lines()
        .map(line -> Cli.json(line).findPath("numberPhases").asText("none"))
        .toList();
  }

  @Test
  void chargerThatIsStatedToBeDcHasNoPhasesAtAnyPower() {
    assertThat(numberPhases("")).containsExactly("none", "2", "3");
    assertThat(Cli.rows(out.resolve("planned.csv")))
        .extracting(row -> row.getField("phases"))
        .containsExactly("dc", "2", "");
    assertThat(numberPhases("--phases dc")).containsExactly("none", "2", "none");
    assertThat(numberPhases("--phases 1")).containsExactly("none", "2", "1");
    assertThat(Cli.run("ocpp", out, "--version 1.6 --phases dc --unit A").exits(0).err())
        .contains("battery's voltage", "--unit W")
        .doesNotContain("state no phases");
    Cli.run("ocpp", out, "--version 1.6 --phases ac").isRefused("--phases", "ac", "1, 2, 3 or dc");
  }

  @Test
  void carThatStaysOnIsHeldAtZeroOnlyWithinItsTransaction() {
    JsonNode line =
        ocpp("a," + STAY + ",44,11,S,1,7", "", "--version 1.6 --after-end off").exits(0).json();
    assertThat(line.findValue("duration")).isNull();
    assertThat(line.findValue("validTo")).isNull();
    assertThat(line.findValue("chargingSchedulePeriod"))
        .extracting(
            period -> period.get("startPeriod").asInt(), period -> period.get("limit").asInt())
        .containsExactly(tuple(0, 11_000), tuple(4 * 3600, 0));
    ocpp("a," + STAY + ",9,11,S,1,", "", "--version 1.6 --after-end off")
        .isRefused("transaction", "--after-end full");
  }

  @Test
  void fullPowerAfterTheEndIsWarnedOfUnderAFuse() {
    String row = "a," + STAY + ",9,11,S,1,7";
    assertThat(ocpp(row, "--limit 8 --hard-limit", "--version 1.6").exits(0).err())
        .contains("--after-end off");
    assertThat(ocpp(row, "--limit 8", "--version 1.6").exits(0).err())
        .doesNotContain("--after-end");
  }
}
