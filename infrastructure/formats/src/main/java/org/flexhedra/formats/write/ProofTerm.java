package org.flexhedra.formats.write;

import java.util.List;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/** What a row of a plan's proof can state. Its name in lower case is in the file, and so stays. */
@Internal
public enum ProofTerm {
  /** Of the file's format. */
  VERSION,
  /** The time in which cars may run. */
  OPEN,
  /** A circuit's parent, or nothing for the connection. */
  PARENT,
  /** As the plan pays it. */
  PRICE,
  /** As its option. So are those up to the shortfall price. */
  EXPORT_PRICE,
  PRICE_SLOPE,
  SIGNAL_KW,
  BASE_LOAD_KW,
  GENERATION_KW,
  FIRM_GENERATION_PERCENT,
  LIMIT_KW,
  EXPORT_LIMIT_KW,
  CIRCUIT_LOAD_KW,
  DEMAND_CHARGE,
  PEAK_SO_FAR_KW,
  ENERGY_VALUE,
  NORM,
  RAMP_KW,
  WHOLE_STEPS,
  MARGIN_SECONDS,
  SHORTFALL_PRICE,
  /** One driver's real stay over the stated one, in the history of a hedge. */
  STAY_SHARE,
  /** What a hard limit lets the fleet give back through a circuit. */
  EXPORT_ROOM_KW,
  /** The part of the marginal price that is for the peak, or for the distance to the signal. */
  SHARED_PRICE,
  /** The multiplier of the rise into a step. */
  RAMP_PRICE,
  /** Under a hard limit, the multiplier of a step's mean. */
  STEP_PRICE,
  /**
   * Under a hard limit, the marginal price behind a circuit in a slot. The connection has a row for
   * each slot.
   */
  SLOT_PRICE,
  /** As its option. Only a plan with a position has this term and the next two. */
  POSITION_KW,
  BUY_PRICE,
  SELL_PRICE,
  /** The reserve that is sold. Only a plan with reserve has this term and the next five. */
  RESERVE_KW,
  /** As its option, but 0 in a block that has nothing to spare. */
  RESERVE_PRICE,
  RESERVE_BLOCK_SECONDS,
  RESERVE_DURATION_SECONDS,
  /** The id of a car that does not count toward the reserve, as the limits would leave it short. */
  EXCUSED,
  /** The part of the marginal price that is for the income from reserve. It is never positive. */
  RESERVE_SHARED_PRICE,
  /**
   * The price per kW of one demand charge in one period. A plan with more than a bare demand charge
   * has this term, the next, and a peak so far and a shared price for each such peak. The column of
   * circuits then names the peak.
   */
  PEAK_PRICE,
  /** A time whose load counts toward that peak. */
  PEAK_TIME,
  /** From a line to neutral. Only a plan with limits in amperes has this term and those below. */
  VOLTAGE,
  /** A circuit's limit on each line. */
  LIMIT_A,
  /** The rotation of a circuit's chargers. */
  ROTATION,
  /** By how much a line carries more than its third of the other load. */
  UNEVEN_LOAD_KW,
  /** The power on a line that a hard limit leaves for the fleet to draw. */
  LINE_ROOM_KW,
  /** The same for giving back. */
  LINE_EXPORT_ROOM_KW,
  /** What each kWh that is drawn on a line costs on top. */
  LINE_PRICE,
  /** The same for each kWh that is fed in. */
  LINE_EXPORT_PRICE;

  /**
   * The version of a plan under a hard limit. In version 1, the room under a hard limit was
   * averaged over each minute.
   */
  public static final int VERSION_OF_HARD_LIMITS = 2;

  /** The version of a plan with limits in amperes, whose rows end with a column for the line. */
  public static final int VERSION_OF_LINES = 3;

  /**
   * The version of a plan with a position or with reserve. It has that column only with amperes.
   */
  public static final int VERSION_OF_MARKETS = 4;

  /** The version of a plan with more than a bare demand charge. */
  public static final int VERSION_OF_PEAKS = 5;

  /** What that column calls the lines. */
  public static final List<String> LINES = List.of("L1", "L2", "L3");

  /**
   * What a row is about.
   *
   * @param circuit empty for the connection
   * @param line one of the {@link #LINES}, or empty for the whole circuit
   */
  public record Place(String circuit, String line) {
    /** The whole connection, which also stands for a term that has no place. */
    public static final Place CONNECTION = new Place("", "");

    /** The place of one of a site's limits. */
    public static Place of(SiteLimits site, int limit) {
      return new Place(
          site.tree.name(site.circuitOf(limit)),
          site.isLine(limit) ? LINES.get(site.lineOf(limit)) : "");
    }
  }
}
