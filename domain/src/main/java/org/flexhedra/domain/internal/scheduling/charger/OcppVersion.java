package org.flexhedra.domain.internal.scheduling.charger;

import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;

/**
 * A version of OCPP, the protocol in which charging schedules are sent to chargers, and what a
 * charger that speaks this version can be told.
 */
public enum OcppVersion {
  V1_6("1.6"),
  V2_0_1("2.0.1"),
  V2_1("2.1");

  private static final int LONGEST_TRANSACTION = 36;

  private final String number;

  OcppVersion(String number) {
    this.number = number;
  }

  /** Every version's number, the oldest first. */
  public static List<String> numbers() {
    return Stream.of(values()).map(OcppVersion::toString).toList();
  }

  /** The version that a user named. An unknown one is refused. */
  public static OcppVersion named(String number) {
    return Stream.of(values())
        .filter(version -> version.number.equals(number))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "Unknown OCPP version "
                        + UserText.quote(number)
                        + ". Available: "
                        + String.join(", ", numbers())
                        + "."));
  }

  /** Whether this version can ask a car to discharge. */
  public boolean canDischarge() {
    return this == V2_1;
  }

  /**
   * Refuses a car that discharges, unless this version can ask for discharging. {@code option} is
   * the option by which the user chose the version.
   */
  public void requireDischarging(String id, Option option) {
    if (!canDischarge()) {
      throw new InvalidInputException(
          "Session "
              + id
              + " discharges, which OCPP "
              + number
              + " cannot ask for. Use "
              + option
              + " 2.1, or plan without discharging.");
    }
  }

  /** Refuses a session whose connector or transaction cannot be written. */
  public void check(Session session) {
    if (session.connector().orElse(1) == 0) {
      throw new InvalidInputException(
          "Session "
              + session.id()
              + " is on connector 0, which means the whole charger. Number the connectors from 1.");
    }
    session
        .transaction()
        .filter(id -> !fits(id))
        .ifPresent(
            id -> {
              throw new InvalidInputException(
                  "Session "
                      + session.id()
                      + " has the transaction \""
                      + id
                      + "\", but this version of OCPP needs "
                      + (this != V1_6 ? "at most 36 characters" : "a 32-bit whole number")
                      + ". Give the charger's own id, or none.");
            });
  }

  private boolean fits(String transaction) {
    return this != V1_6
        ? transaction.length() <= LONGEST_TRANSACTION
        : transaction.matches("-?\\d{1,10}")
            && Long.parseLong(transaction) == (int) Long.parseLong(transaction);
  }

  @Override
  public String toString() {
    return number;
  }
}
