package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.RevisionStreams;
import org.flexhedra.service.live.WebhookDeliveries;
import org.flexhedra.service.live.WebhookHosts;
import org.flexhedra.service.live.WebhookSender.Failure;
import org.flexhedra.service.live.Webhooks;
import org.junit.jupiter.api.Test;

class WebhookDeliveriesTest extends InMemoryLive {
  private final WebhookHosts hosts = new WebhookHosts(List.of("receiver.test", "other.test:8443"));
  private final Webhooks webhooks = new Webhooks(fleets, storage.webhooks(), hosts, clock);
  private final List<Map<String, Object>> posted = new ArrayList<>();
  private final List<Instant> postedAt = new ArrayList<>();
  private Optional<Failure> answer = Optional.empty();

  private final WebhookDeliveries deliveries =
      new WebhookDeliveries(
          storage.webhooks(),
          storage.live(),
          questions,
          policies,
          (url, secret, id, now, body) -> {
            if (url.getPath().equals("/slow")) {
              return new CompletableFuture<>();
            }
            posted.add(JsonTree.read(body.getBytes(StandardCharsets.UTF_8)));
            postedAt.add(now);
            return CompletableFuture.completedStage(answer);
          },
          hosts,
          Runnable::run,
          new Random(1),
          liveDocuments,
          clock);

  private List<String> deliverFor(int seconds) {
    for (int second = 0; second < seconds; second++) {
      deliveries.tick();
      clock.pass(Duration.ofSeconds(1));
    }
    return posted.stream()
        .map(
            message ->
                message.get("revision")
                    + ":"
                    + ((List<?>) message.get("cars"))
                        .stream()
                            .map(car -> at(car, "id").toString())
                            .sorted()
                            .collect(Collectors.joining()))
        .toList();
  }

  @Test
  void revisionsAreRetriedInOrderAndASlowReceiverHoldsUpNoOther() {
    webhooks.set(tenant, fleet, "https://receiver.test/slow");
    policy("{}");
    fleet = fleets.create(tenant, "Other").toString();
    policy("{'prices':0.2}");
    webhooks.set(tenant, fleet, "https://RECEIVER.test/hook");
    send(arrive("a", "16:00", 10, ""));
    send(arrive("b", "16:00", 10, ""));
    answer = Optional.of(Failure.of("The receiver answered 500."));
    assertThat(deliverFor(4)).containsExactly("2:a", "2:a", "2:a");
    assertThat(webhooks.get(tenant, fleet).orElseThrow().problem()).contains("500");
    answer = Optional.empty();
    assertThat(deliverFor(10)).containsExactly("2:a", "2:a", "2:a", "2:a", "3:b");
    assertThat(at(posted.get(4), "cars", 0)).isEqualTo(car("b", "1.6"));
  }

  /** Makes revision 2, with the car "a", for a receiver that answers in this way. */
  private void haveRevisionRefused(Failure failure) {
    policy("{'prices':0.2}");
    webhooks.set(tenant, fleet, "https://receiver.test/hook");
    send(arrive("a", "16:00", 10, ""));
    answer = Optional.of(failure);
  }

  /** The seconds between the tries so far. */
  private List<Long> pauses() {
    return IntStream.range(1, postedAt.size())
        .mapToObj(at -> Duration.between(postedAt.get(at - 1), postedAt.get(at)).toSeconds())
        .toList();
  }

  private String problem() {
    return webhooks.get(tenant, fleet).orElseThrow().problem();
  }

  @Test
  void receiverThatIsGoneGetsNothingMoreUntilTheWebhookIsSetAgain() {
    haveRevisionRefused(new Failure("The receiver answered 410.", Duration.ofSeconds(5), true));
    assertThat(deliverFor(60)).containsExactly("2:a");

    answer = Optional.empty();
    send(arrive("b", "16:00", 10, ""));
    clock.pass(Duration.ofDays(400));
    assertThat(deliverFor(60)).containsExactly("2:a");
    assertThat(problem()).contains("410", "nothing more is posted", "set the webhook again");

    webhooks.set(tenant, fleet, "https://receiver.test/hook");
    assertThat(deliverFor(3)).containsExactly("2:a", "2:a", "3:b");
    assertThat(problem()).isNull();
  }

  @Test
  void noTryComesBeforeThePauseThatTheReceiverAskedFor() {
    haveRevisionRefused(new Failure("The receiver answered 429.", Duration.ofMinutes(2), false));
    Instant first = clock.instant();
    deliverFor(1);
    assertThat(problem())
        .contains(
            "429", "the next try is at " + Times.local(first.plusSeconds(120), ZoneOffset.UTC));

    // A new revision does not cut the pause short.
    send(arrive("b", "16:00", 10, ""));
    deliverFor(130);
    assertThat(pauses()).containsExactly(121L);
  }

  @Test
  void receiverThatAsksForAnEndlessPauseIsTriedAfterAnHour() {
    haveRevisionRefused(
        new Failure("The receiver answered 503.", Duration.ofSeconds(Long.MAX_VALUE), false));
    deliverFor(3700);
    assertThat(pauses()).containsExactly(3601L);
  }

  @Test
  void pausesDoubleUpToHalfAMinuteAndAreSpreadAtRandom() {
    haveRevisionRefused(Failure.of("The receiver answered 500."));
    deliverFor(3000);

    List<Long> pauses = pauses();
    assertThat(pauses.subList(0, 5))
        .zipSatisfy(
            List.of(1L, 2L, 4L, 8L, 16L),
            (pause, most) -> assertThat(pause).isBetween(most / 2, most));
    assertThat(pauses.subList(5, pauses.size()))
        .allSatisfy(pause -> assertThat(pause).isBetween(15L, 30L))
        .contains(16L, 23L, 30L);
  }

  @Test
  void receiverThatIsBehindWhatIsKeptGetsAllTheCars() {
    policy("{'prices':0.2}");
    webhooks.set(tenant, fleet, "https://other.test:8443/");
    send(arrive("a", "16:00", 10, ""), arrive("b", "16:00", 10, ""));
    IntStream.range(0, LiveQueue.KEPT_REVISIONS).forEach(again -> send(leave("none", "")));
    assertThat(deliverFor(3)).containsExactly("1002:ab");
    assertThat(questions.changed(tenant, fleet, 1, 1002)).containsExactly("a", "b");
    RevisionStreams streams = new RevisionStreams(fleets, storage.live(), questions);
    List<String> heard = new ArrayList<>();
    streams
        .after(tenant, fleet, Optional.of(1L))
        .start(revision -> heard.add(revision.number() + ":" + revision.changed()));
    streams.tick();
    assertThat(heard).containsExactly("1002:[a, b]");
  }

  @Test
  void messageSaysWhichProfilesToClearAlsoToAReceiverThatIsBehind() {
    policy("{'prices':0.2,'ocpp':{'version':'2.0.1'}}");
    send(arrive("a", "16:00", 10, ""), arrive("b", "16:00", 10, ""));
    Object profileId = at(car("a", "2.0.1"), "payload", "chargingProfile", "id");
    webhooks.set(tenant, fleet, "https://receiver.test/");
    send(leave("a", ""));
    assertThat(deliverFor(2)).containsExactly("3:");
    assertThat(posted.get(0).get("clear"))
        .isEqualTo(List.of(Map.of("id", "a", "payload", Map.of("chargingProfileId", profileId))));
    send(leave("b", ""));
    IntStream.range(0, LiveQueue.KEPT_REVISIONS).forEach(again -> send(leave("none", "")));
    assertThat(deliverFor(2)).containsExactly("3:", "1004:");
    assertThat((List<?>) posted.get(1).get("clear"))
        .extracting(entry -> at(entry, "id"))
        .containsExactly("b");
  }

  @Test
  void onlyListedHostsCanBeNamed() {
    for (String url :
        List.of(
            "https://other.test/",
            "https://receiver.test.other.test:8443/",
            "https://sub.receiver.test/")) {
      assertRefused(ErrorKind.INVALID_INPUT, "not allowed", () -> webhooks.set(tenant, fleet, url));
    }
    for (String url :
        List.of(
            "",
            "receiver.test",
            "ftp://receiver.test/",
            "https://receiver.test@other.test:8443/",
            "https://receiver.test/a b")) {
      assertRefused(
          ErrorKind.INVALID_INPUT, "cannot be called", () -> webhooks.set(tenant, fleet, url));
    }
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "no webhooks",
        () ->
            new Webhooks(fleets, storage.webhooks(), new WebhookHosts(List.of()), clock)
                .set(tenant, fleet, "https://receiver.test/"));
  }
}
