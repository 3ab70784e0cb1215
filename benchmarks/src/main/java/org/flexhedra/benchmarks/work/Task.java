package org.flexhedra.benchmarks.work;

/** What a fleet is planned for. */
public enum Task {
  PRICES("Prices"),
  PRICES_AND_LIMIT("Prices and a limit"),
  QUARTER_HOUR_PRICES("Quarter-hour prices and a limit"),
  PRICES_AND_TIGHT_LIMIT("Prices and a tight limit"),
  CIRCUITS("Prices and a limit, on 1,000 circuits"),
  LINES("Amperes on the circuits and the connection"),
  LINES_OF_CIRCUITS("Amperes on the circuits alone"),
  RESERVE("Prices and a price for reserve"),
  TRIPS("Each bus keeps its charger"),
  TRIPS_ON_ANY_CHARGER("Buses change chargers each day"),

  FUSE("A hard limit and a minimum power"),
  FUSE_TOO_LOW("Those, under a limit that is too low"),
  HEDGE("A history to hedge by"),
  LIMIT_TOO_LOW("Prices and a limit that is too low"),
  FLATTEN("Flatten"),
  DEMAND_CHARGE("Prices and a demand charge"),
  FLATTEN_WITH_RAMP("Flatten under a ramp");

  public final String title;

  Task(String title) {
    this.title = title;
  }

  /** Whether the fleet is the {@link BusDepot}, whatever the population. */
  public boolean hasTrips() {
    return this == TRIPS || this == TRIPS_ON_ANY_CHARGER;
  }

  /** Whether the limits are in amperes. */
  public boolean hasLines() {
    return this == LINES || this == LINES_OF_CIRCUITS;
  }

  /** Whether the limit holds at every second, for cars with a minimum power. */
  public boolean hasFuse() {
    return this == FUSE || this == FUSE_TOO_LOW;
  }

  /**
   * Whether cars go short. Entrants are then compared by the energy that is missing, and not by
   * cost.
   */
  public boolean isOverloaded() {
    return this == FUSE_TOO_LOW || this == LIMIT_TOO_LOW;
  }

  /**
   * The greatest relative difference between two entrants' objectives. Under a fuse, a peer keeps
   * no minimum power and no shortest run, and so does a little better.
   */
  public double agreement() {
    return this == FUSE ? 1e-3 : this == FUSE_TOO_LOW ? 1e-2 : 1e-6;
  }
}
