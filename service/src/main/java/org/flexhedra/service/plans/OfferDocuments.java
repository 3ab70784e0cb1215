package org.flexhedra.service.plans;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.Offer;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.service.Document;
import org.flexhedra.service.requests.InputNotes;

/**
 * Writes an offer's files, and reads them back. The module {@code documents} implements this
 * interface.
 */
public interface OfferDocuments extends JobDocuments {
  /** All the files to store for an offer, by name. */
  Map<String, Document> files(Offer offer, InputNotes notes);

  /** An offer's summary, as JSON. */
  String summary(Offer offer, InputNotes notes);

  /**
   * A live fleet's policy with an offer as its position and its sold reserve.
   *
   * @param asked the options that the offer was asked for with
   * @param policy empty if the fleet is not live yet
   */
  OptionValues sold(
      PlanDocuments.Folder offer, OptionValues asked, Optional<OptionValues> policy, Instant now);
}
