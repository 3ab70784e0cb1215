package org.flexhedra.application.internal.options;

/** A price feed as a request names it. {@code product} may be empty. */
public record FeedName(String market, String area, String product) {}
