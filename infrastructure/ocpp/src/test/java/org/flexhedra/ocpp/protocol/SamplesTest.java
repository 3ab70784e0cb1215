package org.flexhedra.ocpp.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.flexhedra.service.stations.Reading;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplesTest {
  private static final Instant NOW = SteppedWorkers.START;

  private static List<Reading> readings(String samples) {
    return Samples.readings(ScriptedCharger.json("[{'sampledValue':[" + samples + "]}]"), NOW);
  }

  @Test
  void sampleIsChosenByWhatItMeasures() {
    assertThat(
            readings(
                """
                {'measurand':'Voltage','value':'231','phase':'L1-N'}, {'measurand':'Current.Offered','value':'32'},
                {'measurand':'Current.Import','value':'15.5','phase':'L2'}, {'measurand':'Current.Import','value':'9','phase':'N'},
                {'value':'99000','location':'Inlet'}, {'value':'4000'}, {'value':'1000','phase':'L1'}, {'value':'5','unit':'kvarh'},
                {'value':'123','format':'SignedData'}, {'measurand':'Power.Active.Import','value':'3.5','unit':'kW'},
                {'measurand':'SoC','value':'55','location':'EV'}
                """))
        .containsExactly(new Reading(NOW, 4.0, null, 3.5, List.of(0.0, 15.5, 0.0), 55.0));
  }

  @Test
  void multiplierIsAPowerOfTenAndExportIsNegative() {
    assertThat(
            readings(
                """
                {'value':25,'unitOfMeasure':{'unit':'kWh','multiplier':-1}},
                {'measurand':'Energy.Active.Export.Register','value':3,'unitOfMeasure':{'multiplier':2}},
                {'measurand':'Power.Active.Import','value':0}, {'measurand':'Power.Active.Export','value':7000}
                """))
        .containsExactly(new Reading(NOW, 2.5, 0.3, -7.0, List.of(), null));
  }

  @Test
  void samplesOfNoUseMakeNoReading() {
    assertThat(
            readings(
                "{'value':1,'unitOfMeasure':{'multiplier':999}},"
                    + " {'measurand':'Temperature','value':20}"))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-15T18:00:00Z",
        "2026-01-15T18:00:00.000",
        "2026-01-15 19:00:00+01:00",
        "2026-01-15T13:00:00-0500"
      })
  void timeMayLackItsZone(String time) {
    assertThat(Json.time(Json.object().put("at", time), "at")).hasValue(NOW);
  }
}
