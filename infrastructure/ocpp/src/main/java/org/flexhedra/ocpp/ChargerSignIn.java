package org.flexhedra.ocpp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.Channel;
import io.quarkus.websockets.next.HttpUpgradeCheck;
import io.quarkus.websockets.next.UserData;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerConnection;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.ocpp.protocol.Handshake;
import org.flexhedra.service.StorageDownException;
import org.flexhedra.service.capacity.FairTurns;
import org.flexhedra.service.stations.Admission;
import org.flexhedra.service.stations.StationGate;

/** Decides on a charger's request to connect, before the request becomes a WebSocket. */
@Singleton
class ChargerSignIn implements HttpUpgradeCheck {
  static final UserData.TypedKey<SignedIn> SIGNED_IN = new UserData.TypedKey<>("signed-in");

  /** What the endpoint needs of a request that was admitted. */
  record SignedIn(
      OcppVersion version, Admission.Admitted admitted, Channel channel, Traffic traffic) {}

  private final StationGate gate;
  private final ChargerThreads threads;
  // By the caller's address, so that a flood of strangers waits behind itself.
  private final FairTurns turns = new FairTurns(2, 2000);

  ChargerSignIn(StationGate gate, ChargerThreads threads) {
    this.gate = gate;
    this.threads = threads;
  }

  @Override
  public Uni<CheckResult> perform(HttpUpgradeContext upgrade) {
    HttpServerRequest request = upgrade.httpRequest();
    OcppVersion version =
        Handshake.versionOf(request.getHeader("Sec-WebSocket-Protocol")).orElse(null);
    if (version == null) {
      return CheckResult.rejectUpgrade(400);
    }
    String fleet = upgrade.pathParam("fleet");
    String station = upgrade.pathParam("station");
    byte[] password = Handshake.passwordOf(request.getHeader("Authorization"), station);
    Context eventLoop = Vertx.currentContext();
    CompletionStage<Admission> admission =
        turns
            .enter(
                UUID.nameUUIDFromBytes(
                    String.valueOf(request.remoteAddress().host()).getBytes(UTF_8)))
            .thenApplyAsync(
                endTurn -> {
                  try {
                    return gate.admit(fleet, station, password);
                  } finally {
                    endTurn.run();
                  }
                },
                threads.signingIn());
    return Uni.createFrom()
        .completionStage(admission)
        .emitOn(next -> eventLoop.runOnContext(none -> next.run()))
        .map(answer -> resultOf(answer, version, upgrade))
        .onFailure(
            failure ->
                failure instanceof StorageDownException || failure instanceof InvalidInputException)
        .recoverWithItem(() -> tryLater(503));
  }

  private static CheckResult resultOf(
      Admission admission, OcppVersion version, HttpUpgradeContext upgrade) {
    if (admission instanceof Admission.Admitted admitted) {
      HttpServerConnection connection = (HttpServerConnection) upgrade.httpRequest().connection();
      upgrade
          .userData()
          .put(
              SIGNED_IN,
              new SignedIn(version, admitted, connection.channel(), Traffic.of(connection)));
      UpgradedRequests.countAsDone(upgrade.httpRequest());
      return CheckResult.permitUpgradeSync();
    }
    return switch ((Admission.Refused) admission) {
      case UNKNOWN_STATION -> CheckResult.rejectUpgradeSync(404);
      // Some chargers send their password only when they are asked like this.
      case WRONG_PASSWORD ->
          CheckResult.rejectUpgradeSync(
              401, Map.of("WWW-Authenticate", List.of("Basic realm=\"Flexhedra\"")));
      case TOO_MANY -> tryLater(429);
    };
  }

  private static CheckResult tryLater(int status) {
    return CheckResult.rejectUpgradeSync(status, Map.of("Retry-After", List.of("10")));
  }
}
