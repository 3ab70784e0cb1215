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
}
