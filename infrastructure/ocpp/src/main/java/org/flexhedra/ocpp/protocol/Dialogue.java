package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.StorageDownException;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StationMessage.Direction;
import org.jspecify.annotations.Nullable;

/**
 * All that is said on one open connection. It answers the charger's calls once the service has
 * stored them, sends the service's, and keeps watch on a charger that goes quiet. It is used only
 * within its lane.
 */
final class Dialogue {
  private static final System.Logger LOG = System.getLogger(Dialogue.class.getName());

  // A heartbeat's reply sets the charger's clock, and shows a charger that ignores pings to be
  // alive.
  private static final int SECONDS_BETWEEN_HEARTBEATS = 60;
  private static final Duration WAIT_FOR_A_BOOT = Duration.ofSeconds(2);
  private static final Duration WAIT_FOR_A_READING =
      Duration.ofSeconds(Setup.SECONDS_BETWEEN_READINGS * 3 / 2);

  private final StationConnection station;
  private final Socket socket;
  private final Lane lane;
  private final Consumer<Throwable> onFault;
  private final boolean canDischarge;
  private final ReadingWatch watch;
  private final Dialect dialect;
  private final Calls calls;
  private @Nullable Setup setup;
  private boolean mayTriggerReadings = true;

  Dialogue(
      OcppVersion version,
      StationConnection station,
      Socket socket,
      Lane lane,
      Consumer<Throwable> onFault) {
    this.station = station;
    this.socket = socket;
    this.lane = lane;
    this.onFault = onFault;
    canDischarge = version.canDischarge();
    watch = new ReadingWatch(lane);
    dialect =
        version == OcppVersion.V1_6
            ? new Ocpp16(station, watch)
            : new Ocpp2(station, watch, canDischarge);
    calls = new Calls(lane, this::send);
  }

  void begin() {
    lane.after(
        WAIT_FOR_A_BOOT,
        () -> {
          if (setup == null) {
            setUp(false);
          }
        });
  }

  private void setUp(boolean hasBooted) {
    if (setup != null) {
      setup.cancel();
    }
    setup = new Setup(station, dialect, calls, lane, hasBooted, canDischarge);
    setup.start(onFault);
  }

  private void send(String frame, String action) {
    socket.send(frame);
    station.log(Direction.TO_CHARGER, action, frame);
  }

  void read(String text) {
    Frame frame = Frame.read(text);
    if (frame instanceof Frame.Call call) {
      station.log(Direction.FROM_CHARGER, call.action(), text);
      send(replyTo(call), call.action());
    } else if (frame instanceof Frame.Result result) {
      station.log(Direction.FROM_CHARGER, calls.actionOf(result.id()), text);
      calls.end(result.id(), new Reply(Reply.Kind.RESULT, result.payload()));
    } else if (frame instanceof Frame.Fault fault) {
      station.log(Direction.FROM_CHARGER, calls.actionOf(fault.id()), text);
      calls.end(fault.id(), Reply.of(fault));
    } else {
      station.log(Direction.FROM_CHARGER, "", text);
      if (frame instanceof Frame.Unreadable) {
        send(
            Frame.fault(Frame.NO_ID, dialect.codeOfBadFrames(), "The frame is no OCPP message."),
            "");
        station.failed("The charger sent a frame that is no OCPP message.");
      }
    }
  }

  private String replyTo(Frame.Call call) {
    try {
      return answer(call.action(), call.payload())
          .map(payload -> Frame.result(call.id(), payload))
          .orElseGet(
              () ->
                  Frame.fault(
                      call.id(),
                      "NotImplemented",
                      "This central system does only smart charging."));
    } catch (StorageDownException down) {
      return notStored(call);
    } catch (RuntimeException fault) {
      LOG.log(System.Logger.Level.ERROR, "A charger's message could not be handled.", fault);
      return notStored(call);
    }
  }

  private static String notStored(Frame.Call call) {
    return Frame.fault(call.id(), "InternalError", "The message was not stored. Send it again.");
  }

  private Optional<JsonNode> answer(String action, JsonNode payload) {
    Instant now = lane.now();
    ObjectNode reply = Json.object();
    switch (action) {
      case "BootNotification" -> {
        dialect.booted(payload);
        setUp(true);
        putTime(reply).put("interval", SECONDS_BETWEEN_HEARTBEATS).put("status", "Accepted");
      }
      case "Heartbeat" -> putTime(reply);
      case "DataTransfer" -> reply.put("status", "UnknownVendorId");
      case "FirmwareStatusNotification", "LogStatusNotification", "SecurityEventNotification" -> {}
      default -> {
        return dialect.answer(action, payload, now);
      }
    }
    return Optional.of(reply);
  }

  private ObjectNode putTime(ObjectNode reply) {
    return reply.put("currentTime", lane.now().truncatedTo(ChronoUnit.MILLIS).toString());
  }

  CompletionStage<Reply> call(String action, String payload) {
    return calls.sendFirst(action, payload);
  }

  /** Asks for the readings that have not come by themselves, unless the charger cannot be asked. */
  void triggerReadings() {
    if (mayTriggerReadings && calls.isIdle()) {
      for (int connector : watch.silentFor(WAIT_FOR_A_READING)) {
        calls
            .send("TriggerMessage", dialect.trigger("MeterValues", connector))
            .thenAccept(
                reply ->
                    mayTriggerReadings &=
                        reply.kind() != Reply.Kind.SILENCE
                            && reply.kind() != Reply.Kind.UNSUPPORTED
                            && !reply.hasStatus("NotImplemented"));
      }
    }
  }

  void end() {
    if (setup != null) {
      setup.cancel();
    }
    station.closed();
    calls.close();
  }
}
