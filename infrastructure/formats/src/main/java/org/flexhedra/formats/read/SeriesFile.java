package org.flexhedra.formats.read;

import java.util.Optional;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.time.Series;

/**
 * A series that was read from a file.
 *
 * @param series prices per kWh in the main currency unit, or power in kW
 * @param currency the prices' ISO 4217 code, if the file says it
 * @param reading how it was understood
 * @param isLaterAuction for Flexhedra's own use
 */
public record SeriesFile(
    Series series, Optional<String> currency, Reading reading, boolean isLaterAuction) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public SeriesFile {}

  /** Whether the prices are from another auction than the day-ahead one. */
  @Internal
  @Override
  public boolean isLaterAuction() {
    return isLaterAuction;
  }
}
