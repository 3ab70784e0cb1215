package org.flexhedra.markets;

import io.smallrye.config.SmallRyeConfig;
import io.smallrye.faulttolerance.api.CustomBackoff;
import io.smallrye.faulttolerance.api.CustomBackoffStrategy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.faulttolerance.Retry;
import org.eclipse.microprofile.rest.client.RestClientBuilder;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.service.prices.Feed;

/**
 * Calls vendors, with time-outs and a few retries. No message holds an address, since one holds a
 * token.
 */
@ApplicationScoped
class FeedCalls {
  private static final int LONGEST_BODY = 20_000;
  private static final int LONGEST_REASON = 300;
  private static final Pattern STATED_REASON =
      Pattern.compile("<text>([^<]+)</text>|\"(?:detail|message|error)\"\\s*:\\s*\"([^\"\\\\]+)\"");

  private final FeedSettings settings;

  FeedCalls(FeedSettings settings) {
    this.settings = settings;
  }

  /**
   * A fault that may pass. After any other, asking again would not help, and after a 429 it
   * prolongs the ban.
   */
  static final class PassingFault extends InvalidInputException {
    PassingFault(String message) {
      super(message);
    }
  }

  /** The operator's delay, which grows with each retry. */
  public static final class Delays implements CustomBackoffStrategy {
    private int retries;

    @Override
    public long nextDelayInMillis(Throwable fault) {
      return ++retries
          * ConfigProvider.getConfig()
              .unwrap(SmallRyeConfig.class)
              .getConfigMapping(FeedSettings.class)
              .retryDelay()
              .toMillis();
    }
  }

  /** A client's builder, for one vendor's address. */
  RestClientBuilder clientAt(URI address) {
    long millis = settings.timeout().toMillis();
    return RestClientBuilder.newBuilder()
        .baseUri(address)
        .connectTimeout(millis, TimeUnit.MILLISECONDS)
        .readTimeout(millis, TimeUnit.MILLISECONDS)
        .property("microprofile.rest.client.disable.default.mapper", true);
  }

  /** The body of a vendor's reply. */
  @Retry(maxRetries = 2, maxDuration = 0, jitter = 0, retryOn = PassingFault.class)
  @CustomBackoff(Delays.class)
  byte[] bodyOf(Feed feed, UnaryOperator<String> withoutSecrets, Supplier<Response> request) {
    try (Response response = request.get()) {
      byte[] body =
          response.hasEntity()
              ? Objects.requireNonNullElse(response.readEntity(byte[].class), new byte[0])
              : new byte[0];
      if (response.getStatus() == 200 || response.getStatus() == 204) {
        return body;
      }
      String reason = reasonIn(withoutSecrets.apply(new String(body, StandardCharsets.UTF_8)));
      String message =
          message(
              feed,
              "answered with HTTP "
                  + response.getStatus()
                  + (reason.isEmpty() ? "" : ": \"" + reason + "\""));
      throw response.getStatus() >= 500
          ? new PassingFault(message)
          : new InvalidInputException(message);
    } catch (ProcessingException | WebApplicationException unreachable) {
      throw new PassingFault(message(feed, "could not be reached, or did not answer in time"));
    }
  }

  /** The words of an error's body, which may be XML, JSON, HTML or plain text. */
  private static String reasonIn(String body) {
    String head = body.substring(0, Math.min(body.length(), LONGEST_BODY));
    Matcher stated = STATED_REASON.matcher(head);
    String words =
        stated.find()
            ? Objects.requireNonNullElse(stated.group(1), stated.group(2))
            : head.replaceAll("(?is)<(style|script)\\b.*?</\\1>|<[^<>]*>", " ");
    return UserText.shown(words.replaceAll("[\\s\\p{C}]+", " ").strip(), LONGEST_REASON);
  }

  private static String message(Feed feed, String fault) {
    return "The feed "
        + feed.name()
        + " "
        + fault
        + ". Try again later, or "
        + Part.WayOut.GIVE_PRICES
        + ".";
  }
}
