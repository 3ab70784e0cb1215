package org.flexhedra.ocpp.protocol;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.service.stations.Abilities;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StationSettings;
import org.jspecify.annotations.Nullable;

/**
 * Prepares a charger that has connected or booted: asks what it accepts, lets the service send
 * profiles, sets up its readings, and triggers the messages that it has not sent. Calls soon after
 * connecting often fail, so all of it is tried a few times. Profiles go out after the first try.
 */
final class Setup {
  static final int SECONDS_BETWEEN_READINGS = 30;

  private static final List<Duration> PAUSES =
      Stream.of(2, 10, 60).map(Duration::ofSeconds).toList();
  private static final List<String> NEEDED =
      List.of(Samples.REGISTER, Samples.POWER, Samples.CURRENT);

  private final StationConnection station;
  private final Dialect dialect;
  private final Calls calls;
  private final Lane lane;
  private final boolean hasBooted;
  private final boolean canDischarge;
  private final List<String> problems = new ArrayList<>();
  private int tries;
  private boolean isReady;
  private boolean isSilent;
  private boolean isCancelled;

  Setup(
      StationConnection station,
      Dialect dialect,
      Calls calls,
      Lane lane,
      boolean hasBooted,
      boolean canDischarge) {
    this.station = station;
    this.dialect = dialect;
    this.calls = calls;
    this.lane = lane;
    this.hasBooted = hasBooted;
    this.canDischarge = canDischarge;
  }

  /**
   * Starts a try. {@code onFault} hears of the service's own faults, such as a store that is down.
   */
  void start(Consumer<Throwable> onFault) {
    problems.clear();
    isSilent = false;
    askAbilities()
        .thenRun(this::allowProfiles)
        .thenCompose(done -> triggerStatuses())
        .thenCompose(done -> setMeasurands())
        .thenCompose(done -> setInterval())
        .thenCompose(done -> triggerBoot())
        .thenRun(() -> finish(onFault))
        .whenComplete(
            (done, fault) -> {
              if (fault != null && !isCancelled) {
                onFault.accept(fault);
              }
            });
  }

  /** Makes no more calls, as when the charger has booted again or is gone. */
  void cancel() {
    isCancelled = true;
  }

  private void finish(Consumer<Throwable> onFault) {
    if (isCancelled || problems.isEmpty()) {
      return;
    }
    if (tries < PAUSES.size()) {
      lane.after(PAUSES.get(tries++), () -> start(onFault));
    } else {
      station.failed(problems.get(0));
    }
  }

  private CompletionStage<Reply> call(String action, JsonNode payload) {
    // Each call that goes unanswered holds up the profiles, so one is enough for a try.
    if (isCancelled || isSilent) {
      return completedFuture(Reply.SILENCE);
    }
    return calls
        .send(action, payload)
        .thenApply(
            reply -> {
              isSilent = reply.kind() == Reply.Kind.SILENCE;
              if (reply.hasFailed()) {
                problems.add(
                    "The charger "
                        + (isSilent ? "did not answer " : "had an error on ")
                        + action
                        + ", so it is not fully set up.");
              }
              return reply;
            });
  }

  private CompletionStage<String> read(Setting setting) {
    return dialect.read(setting, this::call);
  }

  private CompletionStage<Void> askAbilities() {
    return read(Setting.UNITS)
        .thenCompose(
            units ->
                read(Setting.PERIODS)
                    .thenAccept(
                        periods -> {
                          Abilities abilities =
                              new Abilities(
                                  onlyUnitOf(Setting.items(units)), countOf(periods), null);
                          // After a failed call, what the charger said on an earlier connection is
                          // the better guess.
                          if (!isCancelled
                              && (problems.isEmpty() || !abilities.equals(Abilities.UNKNOWN))) {
                            station.accepts(abilities);
                          }
                        }));
  }

  private static ProfileRequest.@Nullable Unit onlyUnitOf(List<String> units) {
    boolean takesAmperes = units.stream().anyMatch(unit -> unit.matches("(?i)Current|A"));
    boolean takesWatts = units.stream().anyMatch(unit -> unit.matches("(?i)Power|W"));
    if (takesAmperes == takesWatts) {
      return null;
    }
    return takesAmperes ? ProfileRequest.Unit.A : ProfileRequest.Unit.W;
  }

  /** A whole number from 1 up, or else null. */
  private static @Nullable Integer countOf(String value) {
    Double number = Json.number(String.join(" ", Setting.items(value)));
    return number == null || number < 1 ? null : number.intValue();
  }

  private void allowProfiles() {
    if (!isReady && !isCancelled) {
      station.ready();
      isReady = true;
    }
  }

  /** A charger sends its statuses after a boot. One that has only reconnected sends neither. */
  private CompletionStage<Void> triggerStatuses() {
    if (hasBooted) {
      return completedFuture(null);
    }
    return trigger("StatusNotification", 0)
        .thenCompose(isAccepted -> isAccepted ? completedFuture(null) : triggerStatusesFrom(1));
  }

  /**
   * It comes last, as a boot starts the setup anew. The reply to a boot sets the charger's clock.
   */
  private CompletionStage<Boolean> triggerBoot() {
    if (hasBooted) {
      return completedFuture(true);
    }
    return trigger("BootNotification", 0)
        .thenCompose(isAccepted -> isAccepted ? completedFuture(true) : trigger("Heartbeat", 0));
  }

  /** Many chargers want the connector named. They reject the first number that they do not have. */
  private CompletionStage<Void> triggerStatusesFrom(int connector) {
    return trigger("StatusNotification", connector)
        .thenCompose(
            isAccepted ->
                isAccepted && connector < StationSettings.MOST_CONNECTORS
                    ? triggerStatusesFrom(connector + 1)
                    : completedFuture(null));
  }

  private CompletionStage<Boolean> trigger(String message, int connector) {
    return call("TriggerMessage", dialect.trigger(message, connector))
        .thenApply(reply -> reply.hasStatus("Accepted"));
  }

  /** Adds to the charger's own list. A list that has all that is needed is left alone. */
  private CompletionStage<Void> setMeasurands() {
    return read(Setting.MEASURANDS)
        .thenApply(Setting::items)
        .thenCompose(
            own -> {
              List<String> wanted = new ArrayList<>(NEEDED);
              if (canDischarge) {
                wanted.addAll(List.of(Samples.EXPORT_REGISTER, Samples.EXPORT_POWER));
              }
              wanted.removeIf(measurand -> own.stream().anyMatch(measurand::equalsIgnoreCase));
              if (wanted.isEmpty()) {
                return completedFuture(null);
              }
              if (own.stream().noneMatch(Samples.SOC::equalsIgnoreCase)) {
                wanted.add(Samples.SOC);
              }
              return add(own, wanted)
                  .thenCompose(all -> all.equals(own) ? addEach(own, wanted) : completedFuture(all))
                  .thenAccept(
                      all -> {
                        if (all.stream().noneMatch(Samples.REGISTER::equalsIgnoreCase)) {
                          problems.add(refusalOf(Setting.MEASURANDS, String.join(",", NEEDED)));
                        }
                      });
            });
  }

  /** A charger rejects a whole list for one measurand that it lacks. */
  private CompletionStage<List<String>> addEach(List<String> own, List<String> wanted) {
    CompletionStage<List<String>> list = completedFuture(own);
    for (String measurand : wanted) {
      list = list.thenCompose(soFar -> add(soFar, List.of(measurand)));
    }
    return list;
  }

  /** Gives the list that the charger has afterwards. */
  private CompletionStage<List<String>> add(List<String> own, List<String> more) {
    List<String> both = Stream.concat(own.stream(), more.stream()).toList();
    return dialect
        .write(Setting.MEASURANDS, String.join(",", both), this::call)
        .thenApply(isTaken -> isTaken ? both : own);
  }

  /**
   * A shorter interval is left alone. With a longer one, the conversation triggers the readings.
   */
  private CompletionStage<Void> setInterval() {
    String wanted = Integer.toString(SECONDS_BETWEEN_READINGS);
    return read(Setting.INTERVAL)
        .thenCompose(
            value -> {
              Integer seconds = countOf(value);
              return seconds != null && seconds <= SECONDS_BETWEEN_READINGS
                  ? completedFuture(true)
                  : dialect.write(Setting.INTERVAL, wanted, this::call);
            })
        .thenAccept(
            isSet -> {
              if (!isSet) {
                problems.add(refusalOf(Setting.INTERVAL, wanted));
              }
            });
  }

  private String refusalOf(Setting setting, String value) {
    return "The charger did not let "
        + dialect.nameOf(setting)
        + " be changed. Set it to "
        + value
        + " on the charger.";
  }
}
