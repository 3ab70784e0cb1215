package org.flexhedra.service.live;

import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.jspecify.annotations.Nullable;

/** The cards that may charge at a fleet's stations. As in OCPP, their case does not matter. */
public final class Tags {
  static final Tags ALL = new Tags(null);

  private final @Nullable Set<String> listed;

  private Tags(@Nullable Set<String> listed) {
    this.listed = listed;
  }

  /** The cards that a policy lists, or all if it has no list. */
  public static Tags of(OptionValues policy) {
    return policy.has(Option.TAGS)
        ? new Tags(policy.texts(Option.TAGS).stream().map(Tags::plain).collect(Collectors.toSet()))
        : ALL;
  }

  private static String plain(String card) {
    return card.strip().toUpperCase(Locale.ROOT);
  }

  /** Whether a card may charge, or for null a car whose driver has shown none. */
  boolean allow(@Nullable String card) {
    return listed == null || (card != null && listed.contains(plain(card)));
  }
}
