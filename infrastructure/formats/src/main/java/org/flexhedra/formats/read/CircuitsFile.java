package org.flexhedra.formats.read;

import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Internal;

/**
 * A site's wiring as it was read.
 *
 * @param circuits the tree
 * @param reading how the file was understood
 */
public record CircuitsFile(Circuits circuits, Reading reading) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public CircuitsFile {}
}
