package org.flexhedra.markets;

import io.smallrye.config.SmallRyeConfig;
import io.smallrye.faulttolerance.api.CustomBackoff;
import io.smallrye.faulttolerance.api.CustomBackoffStrategy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.ProcessingException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.faulttolerance.Retry;
import org.eclipse.microprofile.rest.client.RestClientBuilder;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.prices.Feed;

/**
 * Calls vendors, with time-outs and a few retries. No message holds an address, since one holds a
 * token.
 */
@ApplicationScoped
class FeedCalls {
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
  byte[] bodyOf(Feed feed, Supplier<Response> request) {
    try (Response response = request.get()) {
      if (response.getStatus() == 200) {
        return Objects.requireNonNullElse(response.readEntity(byte[].class), new byte[0]);
      }
      String message = message(feed, "answered with HTTP " + response.getStatus());
      throw response.getStatus() >= 500
          ? new PassingFault(message)
          : new InvalidInputException(message);
    } catch (ProcessingException | WebApplicationException unreachable) {
      throw new PassingFault(message(feed, "could not be reached, or did not answer in time"));
    }
  }

  private static String message(Feed feed, String fault) {
    return "The feed "
        + feed.name()
        + " "
        + fault
        + ". Try again later, or give the prices in the request.";
  }
}
