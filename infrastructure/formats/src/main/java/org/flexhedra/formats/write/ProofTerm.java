package org.flexhedra.formats.write;

import org.flexhedra.domain.internal.Internal;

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
  SLOT_PRICE;

  /**
   * The newest version, which only a plan under a hard limit needs. In version 1, the room under a
   * hard limit was averaged over each minute.
   */
  public static final int PRESENT_VERSION = 2;
}
