package org.flexhedra.documents;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.Plan;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.ChargerUpdates;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.formats.internal.live.CarsJson;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.write.SummaryJson;
import org.flexhedra.service.live.LiveDocuments;
import org.flexhedra.service.live.PolicyDocument;
import org.flexhedra.service.live.Tags;
import org.flexhedra.service.requests.InputNotes;

/** Reads a live fleet's policy, and writes the JSON that its API and its webhook show. */
public final class LiveFormats implements LiveDocuments {
  @Override
  public PolicyDocument policy(OptionValues options, Instant setAt) {
    PolicyOptions read = new PolicyOptions(options, setAt);
    return new PolicyDocument(
        options,
        new ReadPlanQuestion(options, read.plan, read.notes),
        read.horizon,
        read.policy,
        Tags.of(options));
  }

  @Override
  public OptionValues policyOptions(String json) {
    return JsonTree.options(json.getBytes(StandardCharsets.UTF_8), PolicyOptions.OPTIONS);
  }

  @Override
  public String summary(
      Plan plan, double laterShortKwh, InputNotes notes, int changed, List<String> warnings) {
    return SummaryJson.ofLive(plan, laterShortKwh, Notes.ofRun(notes, plan), changed, warnings);
  }

  @Override
  public String car(
      Policy policy,
      ScheduledCar car,
      ChargerState charger,
      Instant now,
      Optional<String> version) {
    return new CarsJson(policy).car(car, charger, now, version);
  }

  @Override
  public String updates(Policy policy, ChargerUpdates updates, String version) {
    return new CarsJson(policy).list(updates, version);
  }

  @Override
  public String webhookMessage(Policy policy, UUID fleet, long revision, ChargerUpdates updates) {
    return new CarsJson(policy).message(fleet, revision, updates);
  }
}
