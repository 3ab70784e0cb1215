package org.flexhedra.service.prices;

/**
 * Identifies one stream of electricity prices that the service can fetch: a market's prices for one
 * area and product. A {@link PriceFeed} makes it from the names in a request, once it has checked
 * them.
 *
 * @param market the name of a {@link PriceFeed}
 * @param product empty if the market has only one
 * @param currency what its prices must be in
 */
public record Feed(String market, String area, String product, String currency) {
  /** Its name in messages. Stored prices go by it too, so it must stay. */
  public String name() {
    return (market + " " + area + " " + product).strip();
  }
}
