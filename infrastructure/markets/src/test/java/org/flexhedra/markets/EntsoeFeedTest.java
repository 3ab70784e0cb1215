package org.flexhedra.markets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.prices.PriceFeed;
import org.junit.jupiter.api.Test;

@QuarkusTest
class EntsoeFeedTest extends FeedTest {
  @Inject EntsoeFeed feed;

  @Override
  PriceFeed feed() {
    return feed;
  }

  @Override
  Feed named() {
    return feed.feed("NL", "");
  }

  @Override
  String prices() {
    return """
    <Publication_MarketDocument><type>A44</type><TimeSeries>
    <currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>A03</curveType>
    <classificationSequence_AttributeInstanceComponent.position>1</classificationSequence_AttributeInstanceComponent.position>
    <Period><timeInterval><start>2026-01-15T00:00Z</start><end>2026-01-16T00:00Z</end></timeInterval><resolution>PT15M</resolution>
    <Point><position>1</position><price.amount>100</price.amount></Point>
    <Point><position>5</position><price.amount>200</price.amount></Point>
    </Period></TimeSeries></Publication_MarketDocument>
    """;
  }

  @Test
  void zoneIsAskedForAndStoredByItsCode() {
    vendor.answers(200, prices());
    fetch();
    assertThat(named().name()).isEqualTo("entsoe 10YNL----------L");
    assertThat(vendor.requests)
        .containsExactly(
            "/entsoe/api?contract_MarketAgreement.type=A01&documentType=A44&in_Domain=10YNL----------L&out_Domain=10YNL----------L&periodEnd=202601150200&periodStart=202601150000&securityToken="
                + Vendor.TOKEN);
  }

  @Test
  void secondAuctionAndOtherCurrencyAreRefused() {
    for (String other :
        List.of(
            prices().replace("Component.position>1", "Component.position>2"),
            prices().replace("EUR", "PLN"))) {
      vendor.answers(200, other);
      assertThatThrownBy(this::fetch).hasMessageContaining("no day-ahead prices in EUR");
    }
  }

  @Test
  void echoedTokenIsHidden() {
    vendor.answers(
        200,
        "<Acknowledgement_MarketDocument><Reason><text>Nothing for "
            + Vendor.TOKEN
            + "</text></Reason></Acknowledgement_MarketDocument>");
    assertThatThrownBy(this::fetch).hasMessageContaining("Nothing for ***").hasNoCause();
  }

  @Test
  void tokenInAnErrorIsHiddenToo() {
    vendor.answers(401, "Wrong token " + Vendor.TOKEN);
    assertThatThrownBy(this::fetch).hasMessageContaining("Wrong token ***");
  }
}
