package org.flexhedra.formats.read;

import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.sessions.BatteryTable;

/**
 * Reads a site's own batteries from a table with the columns {@code
 * id,battery_kwh,soc,max_power_kw}.
 */
public final class BatteriesReader {
  private BatteriesReader() {}

  /**
   * Reads the batteries. Of the options, those of the file, the minimum power, the efficiency and
   * the wear apply.
   *
   * @throws InvalidInputException if a row is faulty
   */
  public static BatteriesFile read(Input input, SessionOptions options) {
    return AdvisedReading.of(
        options.request(),
        () -> untried(input, options),
        tried -> new BatteryTable(input.source(), tried).read());
  }

  private static BatteriesFile untried(Input input, SessionOptions options) {
    BatteryTable table = new BatteryTable(input.source(), options.request());
    List<StationaryBattery> batteries = table.read();
    return new BatteriesFile(
        batteries,
        new Reading(
            input.name(),
            Spelling.FLAGS.spell(table.description()),
            options.spelling.spell(table.warnings())));
  }
}
