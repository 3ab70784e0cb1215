package org.flexhedra.ocpp.protocol;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.service.stations.Admission;
import org.flexhedra.service.stations.ChargerLink;
import org.flexhedra.service.stations.StationConnection;
import org.jspecify.annotations.Nullable;

/**
 * One charger's connection, from its handshake to its end. The socket and the service call it from
 * any thread, and none of its methods waits: it hands all work to a {@link Dialogue}, in a lane of
 * its own. It pings the charger, and closes the connection of one that is silent or floods it.
 */
public final class Conversation implements ChargerLink {
  private static final System.Logger LOG = System.getLogger(Conversation.class.getName());

  private static final Duration BETWEEN_PINGS = Duration.ofSeconds(15);
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(90);

  private final Socket socket;
  private final Lane lane;
  private final Inbox inbox;
  private final AtomicBoolean isOver = new AtomicBoolean();
  private volatile Instant lastHeard;
  // Both are null until the service has opened the connection.
  private volatile @Nullable StationConnection station;
  private @Nullable Dialogue dialogue;

  private Conversation(Socket socket, Workers workers) {
    this.socket = socket;
    lane = new Lane(workers);
    inbox = new Inbox(lane, this::read);
    lastHeard = lane.now();
  }

  /** Starts to speak with a charger whose handshake has succeeded. */
  public static Conversation start(
      OcppVersion version, Admission.Admitted admitted, Socket socket, Workers workers) {
    Conversation conversation = new Conversation(socket, workers);
    conversation.lane.execute(() -> conversation.open(version, admitted));
    return conversation;
  }

  private void open(OcppVersion version, Admission.Admitted admitted) {
    try {
      StationConnection opened = admitted.open(version, this);
      station = opened;
      dialogue = new Dialogue(version, opened, socket, lane, this::giveUp);
      dialogue.begin();
      lane.after(BETWEEN_PINGS, this::keepWatch);
    } catch (RuntimeException fault) {
      giveUp(fault);
    }
  }

  /** The charger will connect again, and be set up then. */
  private void giveUp(Throwable fault) {
    LOG.log(System.Logger.Level.WARNING, "A charger's connection could not be set up: " + fault);
    end(Socket.Closing.FAULT, "The connection could not be set up. Connect again.");
  }

  private void keepWatch() {
    if (Duration.between(lastHeard, lane.now()).compareTo(LONGEST_SILENCE) >= 0) {
      refuse(
          Socket.Closing.ORDINARY,
          "The charger was silent for "
              + LONGEST_SILENCE.toSeconds()
              + " s, so its connection was closed.");
      return;
    }
    lane.after(BETWEEN_PINGS, this::keepWatch);
    socket.ping();
    Objects.requireNonNull(dialogue).triggerReadings();
  }

  /** A frame has come from the charger. */
  public void received(String frame) {
    if (mayReceive() && !inbox.offer(frame)) {
      refuseFlood();
    }
  }

  /** The charger has answered a ping. */
  public void ponged() {
    lastHeard = lane.now();
  }

  private boolean mayReceive() {
    lastHeard = lane.now();
    StationConnection counter = station;
    if (!isOver.get() && counter != null && !counter.mayReceive()) {
      refuseFlood();
    }
    return !isOver.get();
  }

  private void read(String frame) {
    if (dialogue != null && !isOver.get()) {
      dialogue.read(frame);
    }
  }

  /**
   * Closes the connection of a charger that sends too much. What was not answered, it sends again.
   */
  public void refuseFlood() {
    refuse(
        Socket.Closing.FLOOD, "The charger sent too many messages, so its connection was closed.");
  }

  /** Closes the connection for a fault of the charger's, which becomes the station's last error. */
  public void refuse(Socket.Closing kind, String reason) {
    if (!isOver.get()) {
      lane.execute(
          () -> {
            if (station != null) {
              station.failed(reason);
            }
          });
      end(kind, reason);
    }
  }

  @Override
  public void close(String reason) {
    end(Socket.Closing.ORDINARY, reason);
  }

  /** The socket has closed. */
  public void closed() {
    close("");
  }

  private void end(Socket.Closing kind, String reason) {
    if (!isOver.getAndSet(true)) {
      socket.close(kind, reason);
      lane.execute(
          () -> {
            lane.endTimers();
            if (dialogue != null) {
              dialogue.end();
            }
          });
    }
  }

  @Override
  public CompletionStage<Answer> setProfile(String payload) {
    return call("SetChargingProfile", payload)
        .thenApply(reply -> answerOf(reply, reply.hasStatus("Accepted")));
  }

  @Override
  public CompletionStage<Answer> clearProfile(String payload) {
    return call("ClearChargingProfile", payload)
        .thenApply(
            reply -> answerOf(reply, reply.hasStatus("Accepted") || reply.hasStatus("Unknown")));
  }

  private CompletionStage<Reply> call(String action, String payload) {
    return CompletableFuture.supplyAsync(() -> dialogue, lane)
        .thenCompose(
            open -> open == null ? completedFuture(Reply.SILENCE) : open.call(action, payload));
  }

  private static Answer answerOf(Reply reply, boolean isAccepted) {
    if (isAccepted) {
      return Answer.ACCEPTED;
    }
    // A result with no status leaves open whether the call took effect.
    boolean saysNo =
        reply.kind() == Reply.Kind.UNSUPPORTED
            || Json.textOrNull(reply.payload(), "status") != null;
    return saysNo ? Answer.REJECTED : Answer.NO_ANSWER;
  }
}
