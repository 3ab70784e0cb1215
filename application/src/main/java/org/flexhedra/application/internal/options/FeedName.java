package org.flexhedra.application.internal.options;

/**
 * The market, area and product by which a request asks for electricity prices to be fetched, as the
 * user wrote them. The service checks the names against the vendors that it knows. {@code product}
 * may be empty.
 */
public record FeedName(String market, String area, String product) {}
