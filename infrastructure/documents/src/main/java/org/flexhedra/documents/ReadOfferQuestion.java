package org.flexhedra.documents;

import java.util.List;
import org.flexhedra.application.OfferRequest;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.options.OfferOptions;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.service.requests.OfferQuestion;

/** An offer's options as the command line reads them. */
final class ReadOfferQuestion extends ReadPricedQuestion implements OfferQuestion {
  private final OfferOptions options;

  ReadOfferQuestion(OptionValues values, OfferOptions options, RunNotes notes) {
    super(values, options.shared(), notes);
    this.options = options;
  }

  @Override
  public Horizon horizon() {
    return options.horizon();
  }

  @Override
  public OfferRequest.Builder request(Fleet history, List<Problem> skipped) {
    return options.request(history, skipped);
  }
}
