package org.flexhedra.service.plans;

import java.time.Clock;
import java.util.Optional;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.requests.RequestDocuments;

/** Gives the API and the web pages the results of a customer's finished offers. */
public final class OfferResults extends JobResults {
  private final RequestDocuments requests;
  private final OfferDocuments documents;
  private final Clock clock;

  public OfferResults(
      Offers offers,
      PlanFileStore files,
      RequestDocuments requests,
      OfferDocuments documents,
      Clock clock) {
    super(offers, files, documents);
    this.requests = requests;
    this.documents = documents;
    this.clock = clock;
  }

  @Override
  public OptionValues request(Tenant tenant, String id) {
    return requests.offerOptions(readAll(open(tenant, id, PlanFileStore.REQUEST)));
  }

  /** A fleet's policy, or a first one, with an offer as its position and its sold reserve. */
  public OptionValues sold(Tenant tenant, String id, Optional<OptionValues> policy) {
    return documents.sold(filesOf(tenant, id), request(tenant, id), policy, clock.instant());
  }
}
