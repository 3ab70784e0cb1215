package org.flexhedra.formats.internal.options;

import java.util.List;
import org.flexhedra.application.Sizing;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.Percentages;
import org.flexhedra.formats.read.Reading;

/**
 * Reads the options of the search for a connection's size. They are those of a replay, and one
 * more.
 */
public final class SizingOptions {
  /** The options, apart from those that say how to read the log. */
  public static final List<Option> OF_A_SIZING =
      Option.join(Option.in(Option.Group.SIZING), ReplayOptions.OF_A_REPLAY);

  /** The options of a replay whose place the search takes. */
  public static final List<Option> OF_THE_LIMIT =
      List.of(Option.LIMIT, Option.LIMIT_COLUMN, Option.LIMIT_TIME);

  private static final double USUAL_PERCENT = 0.1;

  private SizingOptions() {}

  /** The percentage of the energy that may be missing. */
  public static double missingPercent(OptionValues values) {
    double percent = Percentages.of(values, Option.MISSING).orElse(USUAL_PERCENT);
    Sizing.shareOf(percent);
    return percent;
  }

  /**
   * The options of the replays. They have a stand-in for the limit that the search sets, as a hard
   * limit and a headroom are refused without one.
   */
  public static OptionValues ofReplays(OptionValues values) {
    return values.without(OF_THE_LIMIT).with(Option.LIMIT, Session.MAX_QUANTITY);
  }

  /** Tells the user that a limit which was given plays no part. */
  public static void tellOfUnusedLimit(OptionValues given, RunInputs inputs) {
    if (OF_THE_LIMIT.stream().anyMatch(given::has)) {
      Spelling spelling = inputs.spelling();
      inputs.tell(
          new Reading(
              spelling.of(Option.LIMIT),
              "left out",
              List.of(
                  spelling.spell(
                      Option.LIMIT
                          + " has no effect, as the limit is what is searched for. Leave it"
                          + " out."))));
    }
  }
}
