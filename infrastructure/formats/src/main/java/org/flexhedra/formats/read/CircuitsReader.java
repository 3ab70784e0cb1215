package org.flexhedra.formats.read;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.names.Trials;
import org.flexhedra.formats.read.internal.sessions.CircuitTable;

/**
 * Reads a site's wiring from a table with the columns {@code circuit,parent,limit_kw}. A column
 * {@code limit_a} may stand beside the kW or in their place, with a {@code rotation} for each
 * circuit's chargers.
 */
public final class CircuitsReader {
  private CircuitsReader() {}

  /**
   * Reads the circuits.
   *
   * @throws InvalidInputException if a row is faulty, or they form no tree
   */
  public static CircuitsFile read(Input input, CircuitsOptions options) {
    try {
      return untried(input, options);
    } catch (InvalidInputException refusal) {
      throw Trials.sifted(
          refusal,
          followed -> {
            new CircuitTable(input.source(), options.hints.following(followed)).read();
            return Trials.Outcome.READ;
          });
    }
  }

  private static CircuitsFile untried(Input input, CircuitsOptions options) {
    CircuitTable table = new CircuitTable(input.source(), options.hints);
    Circuits circuits = table.read();
    return new CircuitsFile(
        circuits,
        new Reading(
            input.name(),
            Spelling.FLAGS.spell(table.description())
                + "; "
                + Numbers.count(circuits.names().size())
                + " circuits",
            options.spelling.spell(table.warnings())));
  }
}
