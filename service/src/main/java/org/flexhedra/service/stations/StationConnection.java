package org.flexhedra.service.stations;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One open connection of a charger, as the service sees it. The adapter tells it what the charger
 * says, in the same terms for every version of OCPP.
 *
 * <p>Call its methods in the order of the charger's messages, and answer a message only after its
 * call has returned: by then the message is stored. If a call throws, as with a {@code
 * StorageDownException}, the message may not be stored, so answer with an error and the charger
 * will repeat it. Only {@link #mayReceive} and {@link #log} never wait, and may be called on an
 * event loop. Every method may be called from any thread.
 *
 * <p>Pass on what the charger said, however odd. The service copes with repeated starts, missing
 * stops, unknown transactions, wrong clocks, and registers that dip or restart. It also shortens
 * texts.
 */
public interface StationConnection {
  /**
   * Counts one frame from the charger, of any kind. It is false if the charger or its tenant sends
   * too many, and the frame is then to be refused unread.
   */
  boolean mayReceive();

  /**
   * Keeps a frame among the station's recent messages. {@code action} is that of the call, also for
   * its reply.
   */
  void log(StationMessage.Direction direction, String action, String text);

  /** The charger has started up. Each text is empty if the charger did not give it. */
  void booted(String vendor, String model, String firmware);

  /** What the charger said that it accepts. */
  void accepts(Abilities abilities);

  /**
   * The charger may now be sent profiles: its boot has been answered, or it has reconnected without
   * one. The service then sends the default profile and every car's, and repeats those that fail.
   * Call it after {@link #accepts} if that answer comes soon, and again after each boot.
   */
  void ready();

  /**
   * A connector's state has changed. Connector 0 is the whole charger. In OCPP 2, a connector here
   * is an EVSE.
   *
   * @param error the charger's words for what is wrong, or null if nothing is
   */
  void connectorIs(int connector, ConnectorState state, @Nullable String error, Instant time);

  /**
   * Notes a fault for the operator, as the station's last error: one that the charger reported, or
   * a message or setting that failed.
   */
  void failed(String error);

  /** Whether a card may charge. */
  boolean mayCharge(String card);

  /**
   * A transaction has started. Repeating a start changes nothing, and gives the same answer. In
   * OCPP 2, call it for the first event that names the EVSE, and again for an event that brings the
   * card.
   *
   * @param transaction the charger's own id in OCPP 2, or null in 1.6, where the service gives one
   * @param card null if none has been shown
   * @param registerKwh the energy register at the start, if the charger gave it
   */
  Started started(
      int connector,
      @Nullable String transaction,
      @Nullable String card,
      @Nullable Double registerKwh,
      Instant time);

  /**
   * The answer to a start.
   *
   * @param transaction the charger's own id, or else a positive 32-bit number
   * @param isAllowed false if the card may not charge
   */
  record Started(String transaction, boolean isAllowed) {}

  /** The readings of one message, in any order. */
  void read(StayAddress stay, List<Reading> readings);

  /** A car has said what it needs. */
  void needs(StayAddress stay, CarNeeds needs);

  /**
   * A transaction has ended.
   *
   * @param registerKwh the energy register at the end, if the charger gave it
   */
  void stopped(StayAddress stay, @Nullable Double registerKwh, Instant time);

  /**
   * The connection has closed, from either side. It never throws, and a second call does nothing.
   */
  void closed();
}
