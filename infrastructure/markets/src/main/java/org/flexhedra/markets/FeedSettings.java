package org.flexhedra.markets;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/** Where the feeds are. Only the operator sets these. */
@ConfigMapping(prefix = "flexhedra.feeds")
public interface FeedSettings {
  /** Octopus Energy's API. */
  @WithDefault("https://api.octopus.energy")
  URI octopusUrl();

  /** ENTSO-E's API. */
  @WithDefault("https://web-api.tp.entsoe.eu")
  URI entsoeUrl();

  /** ENTSO-E's security token. */
  Optional<String> entsoeToken();

  /** aWATTar's API for Germany. */
  @WithDefault("https://api.awattar.de")
  URI awattarDeUrl();

  /** aWATTar's API for Austria. */
  @WithDefault("https://api.awattar.at")
  URI awattarAtUrl();

  /** The most time for one request. */
  @WithDefault("20s")
  Duration timeout();

  /** The wait before the first retry. The second waits twice as long. */
  @WithDefault("1s")
  Duration retryDelay();
}
