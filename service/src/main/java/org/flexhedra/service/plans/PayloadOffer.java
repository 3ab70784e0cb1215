package org.flexhedra.service.plans;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.options.ChargerOptions;
import org.flexhedra.formats.ocpp.OcppPayloads;

/**
 * What somebody should know before downloading a plan's OCPP payloads.
 *
 * @param versions those in which they can be written
 * @param refusals why they cannot be written in each of the others
 * @param peakKw the most that the profiles let the fleet draw
 */
public record PayloadOffer(
    List<String> versions,
    Map<String, InvalidInputException> refusals,
    double peakKw,
    List<String> warnings) {
  static PayloadOffer of(Profiles profiles, OptionValues options) {
    List<String> versions = new ArrayList<>();
    Map<String, InvalidInputException> refusals = new LinkedHashMap<>();
    Set<String> warnings = new LinkedHashSet<>();
    for (String version : OcppPayloads.VERSIONS) {
      try {
        warnings.addAll(
            new ChargerOptions(options.with(Option.VERSION, version), Spelling.FIELDS)
                .payloads(profiles)
                .warnings());
        versions.add(version);
      } catch (InvalidInputException refused) {
        refusals.put(version, refused);
      }
    }
    return new PayloadOffer(versions, refusals, profiles.peakKw(), List.copyOf(warnings));
  }
}
