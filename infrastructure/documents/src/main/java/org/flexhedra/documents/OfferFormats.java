package org.flexhedra.documents;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.Offer;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.formats.report.OfferFiles;
import org.flexhedra.service.Document;
import org.flexhedra.service.plans.OfferDocuments;
import org.flexhedra.service.plans.PlanDocuments;
import org.flexhedra.service.requests.InputNotes;

/** Writes an offer's files as the command line does, and reads them back. */
public final class OfferFormats extends JobFormats implements OfferDocuments {
  @Override
  public Map<String, Document> files(Offer offer, InputNotes notes) {
    Map<String, Document> files = new LinkedHashMap<>();
    OfferFiles.of(offer, Notes.ofRun(notes))
        .forEach((name, file) -> files.put(name, file::writeTo));
    return files;
  }

  @Override
  public String summary(Offer offer, InputNotes notes) {
    return textOf(OfferFiles.summary(offer, Notes.ofRun(notes)));
  }

  @Override
  public List<String> folderNames() {
    return OfferFiles.NAMES.stream().sorted().toList();
  }

  @Override
  public OptionValues sold(
      PlanDocuments.Folder offer, OptionValues asked, Optional<OptionValues> policy, Instant now) {
    return new SoldOffer(
            new String(bytesOf(offer, OfferFiles.OFFER), StandardCharsets.UTF_8), asked)
        .addedTo(policy, now);
  }
}
