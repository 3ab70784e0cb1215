package org.flexhedra.ocpp.protocol;

import java.util.List;
import java.util.stream.Stream;

/** The settings of a charger that are read or written, with their names in OCPP 1.6 and in 2. */
enum Setting {
  UNITS("ChargingScheduleAllowedChargingRateUnit", "SmartChargingCtrlr", "RateUnit"),
  PERIODS("ChargingScheduleMaxPeriods", "SmartChargingCtrlr", "PeriodsPerSchedule"),
  MEASURANDS("MeterValuesSampledData", "SampledDataCtrlr", "TxUpdatedMeasurands"),
  INTERVAL("MeterValueSampleInterval", "SampledDataCtrlr", "TxUpdatedInterval");

  final String key;
  final String component;
  final String variable;

  Setting(String key, String component, String variable) {
    this.key = key;
    this.component = component;
    this.variable = variable;
  }

  /** The items of a value that is a list, without the spaces and quotes that some chargers add. */
  static List<String> items(String value) {
    return Stream.of(value.split("[\\s,;\"'\\[\\]]+", -1)).filter(item -> !item.isEmpty()).toList();
  }
}
