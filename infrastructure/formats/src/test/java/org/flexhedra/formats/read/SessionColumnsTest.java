package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.STAY;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.first;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.night;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;

import org.flexhedra.domain.fleet.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionColumnsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Session ID,Plug In Time,Plug Out Time,Energy Delivered (kWh),Peak Power (kW)",
        "TRANSACTIONNO,STARTTIME,STOPTIME,TOTALKWH,MAXKW",
        "vehicle,connected_at,disconnected_at,Energy to vehicle (kWh),charge_rate_kw",
        "Ladevorgang,Ladebeginn,Ladeende,Energiemenge [kWh],Max. Ladeleistung [kW]",
        "Kennzeichen,Verbindungsbeginn,Verbindungsende,Verbrauch,Leistung",
        "Identifiant,Début de session,Fin de session,Énergie (kWh),Puissance max (kW)",
        "Sessie,Starttijd,Eindtijd,Verbruik (kWh),Max vermogen",
        "Sesión,Fecha de inicio,Fecha de fin,Energía (kWh),Potencia máxima",
        "Økt,Tilkoblet,Frakoblet,Forbruk (kWh),Maks effekt",
        "Bil,Starttidspunkt,Sluttidspunkt,Forbrug,Effekt (kW)",
        "Fordon,Starttid,Sluttid,Förbrukning (kWh),Maxeffekt",
        "Tunnus,Aloitusaika,Päättymisaika,Energia (kWh),Maksimiteho"
      })
  void usualNamesAreKnown(String header) {
    assertThat(first(header + "\na," + STAY + ",14.5,7.4").toString())
        .isEqualTo(night("a").build().toString());
  }

  @ParameterizedTest
  @CsvSource({"Energy (Wh), 14500, Pmax (W), 7400", "EnergyMWh, 0.0145, power_mw, 0.0074"})
  void unitsComeFromTheHeader(String energy, String wh, String power, String watts) {
    assertThat(first(String.join(",", "id,start,end", energy, power + "\na", STAY, wh, watts)))
        .isEqualTo(night("a").build());
  }

  @ParameterizedTest
  @CsvSource({
    "Start hour, 18",
    "Connected time, 0.54",
    "Connection time, 13:00:00",
    "Start time, 7:00 PM",
    "Charging start, 2026-01-15T23:00",
    "Done charging, 2026-01-16T01:00",
    "Requested departure, 2026-01-16T05:00",
    "Meter start, 46037",
    "Meter reading (kWh), 46037.5",
    "Battery capacity (kWh), 60",
    "Energy cost, 4.35",
    "Price per kWh, 0.3",
    "Solar energy (kWh), 3",
    "Average power (kW), 1.1",
    "SOC start, 0.2"
  })
  void decoyIsPassedOver(String name, String value) {
    assertThat(
            first(name + ",id,start,end,energy,max power\n" + value + ",a," + STAY + ",14.5,7.4"))
        .isEqualTo(night("a").build());
  }

  @Test
  void sizesThatCannotBeKilowattHoursAskForTheUnit() {
    String text = "id,start,end,TotalEnergy,MaxPower\na," + STAY + ",14500,7400";
    assertRefused(() -> log(text), "--column energy=TotalEnergy:Wh --column max-power=MaxPower:W");
    assertThat(log(text, options().column("energy=total:Wh").column("max-power=:W")).fleet())
        .containsExactly(night("a").build());
  }

  @Test
  void unitIsJudgedByTheFirstValuesAboveZeroHoweverLate() {
    String text = "start,end,energy,kW\n" + rows(500, row -> STAY + ",0,11") + STAY + ",14500,11";
    assertRefused(() -> log(text), "energy=energy:Wh");
  }

  @Test
  void columnThatIsEmptyAtFirstIsStillFound() {
    SessionLog log =
        log(HEADER + rows(500, row -> row + ",2026-01-15T18:00,,1,1") + "a," + STAY + ",14.5,7.4");
    assertThat(log.fleet()).containsExactly(night("a").build());
    assertThat(log.skipped()).hasSize(500);
  }

  @Test
  void energyIsTheDifferenceOfTwoMeterReadings() {
    String text = "id,start,end,meterStart,meterStop,kW\na," + STAY + ",1000100,1014600,7.4";
    assertRefused(() -> log(text), "--column energy=meterStop-meterStart:Wh");
    assertThat(log(text, options().column("energy=meterStop-meterStart:Wh")).fleet())
        .containsExactly(night("a").build());
    assertThat(first("id,start,end,Start kWh,End kWh,kW\na," + STAY + ",100.1,114.6,7.4"))
        .isEqualTo(night("a").build());
  }

  @Test
  void cumulativeMeterIsNotTakenForEnergy() {
    assertRefused(
        () -> log("start,end,Energy (kWh),kW\n" + STAY + ",46037.5,11"), "meter's reading");
  }

  @Test
  void twoEquallyGoodColumnsAskForAChoice() {
    String text = "id,start,end,AC energy (kWh),DC energy (kWh),kW\na," + STAY + ",16,14.5,7.4";
    assertRefused(() -> log(text), "\"DC energy (kWh)\"", "--column 'energy=AC energy (kWh)'");
    assertThat(log(text, options().column("energy=dc")).fleet())
        .containsExactly(night("a").build());
  }

  @Test
  void unknownNamesCanAllBeChosen() {
    String text =
        "Raport\n"
            + "kto,dzien,od,koniec,ile,moc,gniazdo\n"
            + "a,2026-01-15,18:00,2026-01-16 07:00,14.5,7.4,2";
    assertRefused(() -> log(text), "no arrival column", "\"gniazdo\"", "--column arrival=NAME");
    SessionOptions.Builder options =
        options()
            .column("id=kto")
            .column("arrival=dzien+od")
            .column("departure=koniec")
            .column("energy=ile")
            .column("max_power=moc")
            .column("connector=gniazdo");
    assertThat(log(text, options).fleet()).containsExactly(night("a").connector(2).build());
  }

  @Test
  void wrongChoiceIsRefusedWithWhatThereIs() {
    assertRefused(() -> options().column("price=x"), "min-energy, max-power");
    assertRefused(() -> options().column("energy=x:kW"), "Wh, kWh or MWh");
    assertRefused(() -> options().column("id=a").column("id=b"), "second choice");
    assertRefused(() -> options().maxPowerKw(Double.NaN), "--max-power");
    assertRefused(() -> options().minPowerKw(-1), "--min-power");
    assertRefused(
        () -> log(HEADER + "a," + STAY + ",1,1", options().column("energy=energy:joule")),
        "\"energy_kwh\"",
        "Units are");
  }

  @Test
  void logWithNoPowerNeedsTheOption() {
    String text = "id,start,end,kWh\na," + STAY + ",14.5";
    assertRefused(() -> log(text), "--max-power");
    assertThat(log(text, options().maxPowerKw(7.4)).fleet()).containsExactly(night("a").build());
  }

  @Test
  void optionalColumnsOfThePlainFormAreRead() {
    String text =
        HEADER.strip()
            + ",min_energy_kwh,min_power_kw,connector,transaction,phases\n"
            + ("a," + STAY + ",14.5,7.4,10,0,2,'-17,3\n")
            + ("b," + STAY + ",14.5,7.4,,,,,\n");
    assertThat(log(text, options().minPowerKw(1.38)).fleet())
        .containsExactly(
            night("a").minEnergyKwh(10).connector(2).transaction("-17").phases(3).build(),
            night("b").minPowerKw(1.38).build());
  }

  @Test
  void oddChargerDetailsCostNoSession() {
    SessionLog log = log(HEADER.strip() + ",Connector,phases\na," + STAY + ",14.5,7.4,Type 2,0");
    assertThat(log.fleet()).containsExactly(night("a").build());
    assertThat(log.reading().warnings()).singleElement().asString().contains("\"0\" on line 2");
  }

  @Test
  void phasesMayBeDcInEveryRow() {
    SessionLog log =
        log(HEADER.strip() + ",phases\na," + STAY + ",14.5,7.4,dc\nb," + STAY + ",14.5,7.4,DC");
    assertThat(log.fleet()).containsExactly(night("a").dc().build(), night("b").dc().build());
    assertThat(log.reading().warnings()).isEmpty();
    assertThat(log.fleet().session(0).isDc()).isTrue();
    assertThat(log.fleet().session(0).phases()).isEmpty();
  }

  @Test
  void currentOfADcChargerIsNotTakenForThreePhases() {
    SessionLog log =
        log(
            "id,arrival,departure,energy_kwh,max_current_a,phases\na,"
                + STAY
                + ",14.5,125,dc\nb,"
                + STAY
                + ",14.5,16,3");
    assertThat(log.fleet()).extracting(Session::id).containsExactly("b");
    assertThat(log.skipped()).singleElement().asString().contains("is DC", "in kW");
  }

  @Test
  void descriptionSaysHowTheFileWasRead() {
    SessionLog log =
        log(
            "Beginn;Ende;Energie (Wh);Leistung\n15.01.2026 18:00;16.01.2026 07:00;14500;7,4",
            options().zone(Fixtures.BERLIN));
    assertThat(log.reading().description())
        .isEqualTo(
            "CSV with semicolons, UTF-8; ids from line numbers, arrival \"Beginn\", departure"
                + " \"Ende\", energy \"Energie (Wh)\" in Wh, maximum power \"Leistung\" in kW"
                + " (assumed); decimal comma; day-first dates in Europe/Berlin");
  }
}
