package org.flexhedra.formats.read;

import java.util.List;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.internal.Internal;

/**
 * A site's batteries as they were read.
 *
 * @param batteries in the file's order
 * @param reading how the file was understood
 */
public record BatteriesFile(List<StationaryBattery> batteries, Reading reading) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public BatteriesFile {}
}
