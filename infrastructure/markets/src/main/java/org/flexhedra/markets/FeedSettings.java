package org.flexhedra.markets;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** What holds for every feed. Each feed reads its own address. Only the operator sets these. */
@ConfigMapping(prefix = "flexhedra.feeds")
public interface FeedSettings {
  /** The most time for one request. */
  @WithDefault("20s")
  Duration timeout();

  /** The wait before the first retry. The second waits twice as long. */
  @WithDefault("1s")
  Duration retryDelay();
}
