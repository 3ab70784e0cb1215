package org.flexhedra.formats.read;

import java.util.Optional;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.internal.Internal;

/**
 * A utility's tariff as it was read.
 *
 * @param tariff its prices and charges
 * @param currency the ISO code, if it is known
 * @param reading how the file was understood
 */
public record TariffFile(Tariff tariff, Optional<String> currency, Reading reading) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public TariffFile {}
}
