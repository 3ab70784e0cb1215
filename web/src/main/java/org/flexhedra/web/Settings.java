package org.flexhedra.web;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The operator's settings. */
@ConfigMapping(prefix = "flexhedra")
public interface Settings {
  /** The admin's key. Without one, the service makes one on its first start. */
  Optional<String> adminKey();

  /** How long a plan is kept after it has ended. */
  @WithDefault("30d")
  Duration keepPlans();

  /** How many plans this replica runs at once. */
  @WithDefault("2")
  int workers();

  /** The largest request. */
  @WithDefault("256M")
  MemorySize maxUpload();

  /**
   * What backends may take outside the heap, all together. By default, what the machine has left.
   */
  Optional<MemorySize> solverMemory();

  /** How old a feed's price that may still be corrected can be, before it is fetched again. */
  @WithDefault("1h")
  Duration refreshPrices();

  /**
   * The hosts that a webhook may name, each alone or with a port. With none, there are no webhooks.
   */
  Optional<List<String>> webhookHosts();

  /** A folder of jars with more solvers. */
  Optional<Path> plugins();
}
