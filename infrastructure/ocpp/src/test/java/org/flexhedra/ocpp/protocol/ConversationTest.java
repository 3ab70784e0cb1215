package org.flexhedra.ocpp.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.domain.internal.scheduling.charger.OcppVersion.V1_6;
import static org.flexhedra.domain.internal.scheduling.charger.OcppVersion.V2_0_1;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.service.StorageDownException;
import org.flexhedra.service.stations.ChargerLink.Answer;
import org.junit.jupiter.api.Test;

class ConversationTest {
  private static final String START =
      "[2,'s','StartTransaction',{'connectorId':1,'idTag':'van','meterStart':1500}]";

  private final ScriptedCharger charger = new ScriptedCharger(V1_6).boots();

  @Test
  void startIsStoredThenAnsweredThenGivenItsProfile() {
    charger.frames.clear();
    charger.station.storing =
        () -> {
          assertThat(charger.frames).isEmpty();
          charger.conversation.setProfile("{\"connectorId\":1}");
        };
    assertThat(charger.says(START))
        .isEqualTo(
            ScriptedCharger.json("[3,'s',{'transactionId':7,'idTagInfo':{'status':'Accepted'}}]"));
    assertThat(charger.station.told).endsWith("started 1 null van 1.5");
    assertThat(charger.asked("SetChargingProfile"))
        .containsExactly(ScriptedCharger.json("{'connectorId':1}"));
  }

  @Test
  void messageThatWasNotStoredGetsAnError() {
    charger.station.storing =
        () -> {
          throw new StorageDownException(new IOException("down"));
        };
    assertThat(charger.says(START).toString()).startsWith("[4,\"s\",\"InternalError\"");
    assertThat(charger.closing).isNull();
  }

  @Test
  void callsCrossAndOneIsOpenAtATime() {
    charger.delay = Duration.ofSeconds(1);
    CompletionStage<Answer> set = charger.conversation.setProfile("{}");
    charger.pass(0);
    CompletionStage<Answer> cleared = charger.conversation.clearProfile("{}");
    charger.pass(0);

    assertThat(charger.calls("Heartbeat", "{}").get("currentTime").asText())
        .isEqualTo("2026-01-15T18:00:00Z");
    assertThat(set).isNotDone();
    assertThat(charger.asked("ClearChargingProfile")).isEmpty();
    charger.pass(2);
    assertThat(set).isCompletedWithValue(Answer.ACCEPTED);
    assertThat(cleared).isCompletedWithValue(Answer.ACCEPTED);
  }

  private CompletionStage<Answer> answerTo(
      Function<String, CompletionStage<Answer>> call, String reply) {
    charger.replies = any -> reply;
    CompletionStage<Answer> answer = call.apply("{}");
    charger.pass(0);
    return answer;
  }

  @Test
  void onlyAnAcceptanceCountsAsOne() {
    Conversation link = charger.conversation;
    assertThat(answerTo(link::setProfile, ScriptedCharger.status("Rejected")))
        .isCompletedWithValue(Answer.REJECTED);
    assertThat(answerTo(link::setProfile, ScriptedCharger.fault("NotSupported")))
        .isCompletedWithValue(Answer.REJECTED);
    assertThat(answerTo(link::setProfile, ScriptedCharger.fault("InternalError")))
        .isCompletedWithValue(Answer.NO_ANSWER);
    assertThat(answerTo(link::setProfile, ScriptedCharger.result("null")))
        .isCompletedWithValue(Answer.NO_ANSWER);
    assertThat(answerTo(link::clearProfile, ScriptedCharger.status("Unknown")))
        .isCompletedWithValue(Answer.ACCEPTED);
  }

  @Test
  void lateReplyIsNotTakenForTheNextCall() {
    charger.pass(300);
    charger.delay = Calls.PATIENCE.plusSeconds(5);
    CompletionStage<Answer> first = charger.conversation.setProfile("{}");
    charger.time.pass(Calls.PATIENCE);
    assertThat(first).isCompletedWithValue(Answer.NO_ANSWER);

    CompletionStage<Answer> second = answerTo(charger.conversation::setProfile, null);
    charger.pass(10);
    assertThat(second).isNotDone();
  }

  @Test
  void closingEndsEveryCallAndTimer() {
    CompletionStage<Answer> open = answerTo(charger.conversation::setProfile, null);
    charger.conversation.closed();
    charger.conversation.closed();
    CompletionStage<Answer> later = answerTo(charger.conversation::setProfile, null);

    assertThat(open).isCompletedWithValue(Answer.NO_ANSWER);
    assertThat(later).isCompletedWithValue(Answer.NO_ANSWER);
    assertThat(charger.station.told).containsOnlyOnce("closed");
    assertThat(charger.time.isIdle()).isTrue();
  }

  @Test
  void chargerThatAnswersNoPingIsClosed() {
    charger.pass(600);
    assertThat(charger.closing).isNull();
    charger.answersPings = false;
    charger.pass(90);
    assertThat(charger.station.told).endsWith("closed");
    assertThat(charger.station.errors).last().asString().contains("silent for 90 s");
  }

  @Test
  void unknownCallsAndBadFramesGetErrors() {
    assertThat(charger.says("[2,'a','Get15118EVCertificate',{}]").get(2).asText())
        .isEqualTo("NotImplemented");
    for (String frame : List.of("", "hello", "{}", "[2]", "[9,'a']", "[".repeat(5000))) {
      assertThat(charger.says(frame).toString()).startsWith("[4,\"-1\",\"FormationViolation\"");
    }
    assertThat(charger.says("[3,'nobody',{}]")).isNull();
    assertThat(charger.says("[6,'a','NotifyPeriodicEventStream',{}]")).isNull();
    assertThat(charger.closing).isNull();
  }

  @Test
  void floodIsClosedUnread() {
    charger.frames.clear();
    IntStream.range(0, 500)
        .forEach(each -> charger.conversation.received("[2,\"a\",\"Heartbeat\",{}]"));
    charger.pass(60);
    assertThat(charger.closing).isEqualTo(Socket.Closing.FLOOD);
    assertThat(charger.frames).isEmpty();
  }

  @Test
  void frameBeyondTheServicesRateIsNotAnswered() {
    charger.station.isOverItsRate = true;
    assertThat(charger.says(START)).isNull();
    assertThat(charger.closing).isEqualTo(Socket.Closing.FLOOD);
  }

  @Test
  void queueOfAChargerThatWasOfflineIsPacedAndAllAnswered() {
    charger.pass(300);
    Instant start = charger.time.now();
    for (int message = 0; message < 440; message++) {
      int before = charger.frames.size();
      charger.says(START);
      while (charger.frames.size() == before && charger.closing == null) {
        charger.time.pass(Duration.ofMillis(5));
      }
    }
    assertThat(charger.closing).isNull();
    assertThat(Duration.between(start, charger.time.now()))
        .isBetween(Duration.ofSeconds(49), Duration.ofSeconds(51));
  }

  @Test
  void passwordIsBytesAfterTheStationsName() {
    byte[] given = {'a', ':', '1', ':', (byte) 0xff, 0, ':'};
    String header = "basic " + Base64.getEncoder().encodeToString(given);
    assertThat(Handshake.passwordOf(header, "a:1")).containsExactly(0xff, 0, ':');
    assertThat(Handshake.passwordOf(header, "b")).isEmpty();
    assertThat(Handshake.passwordOf("Basic ?", "a")).isEmpty();
    assertThat(Handshake.passwordOf(null, "a")).isEmpty();
  }

  @Test
  void chargersFirstKnownVersionIsChosen() {
    assertThat(Handshake.versionOf("ocpp2.0, ocpp2.0.1,ocpp2.1")).hasValue(V2_0_1);
    assertThat(Handshake.versionOf("ocpp1.5")).isEmpty();
  }
}
