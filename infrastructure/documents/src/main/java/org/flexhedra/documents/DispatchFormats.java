package org.flexhedra.documents;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.flexhedra.application.Optimised;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.DispatchFiles;
import org.flexhedra.formats.report.MemberShare;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.service.plans.DispatchDocuments;
import org.flexhedra.service.plans.JobWork;
import org.flexhedra.service.plans.PlanDocuments;
import org.flexhedra.service.requests.DispatchQuestion;
import org.flexhedra.service.requests.DispatchRequest;
import org.flexhedra.service.requests.InputNotes;

/** Reads the aggregates of a dispatch and writes its files, in the formats of the command line. */
public final class DispatchFormats extends JobFormats implements DispatchDocuments {
  @Override
  public DispatchRequest request(byte[] json) {
    return DispatchRequestJson.read(json);
  }

  @Override
  public byte[] toJson(DispatchRequest request) {
    return DispatchRequestJson.write(request);
  }

  @Override
  public DispatchQuestion question(OptionValues options) {
    RunInputs inputs = RunInputs.ofRequest(options.zone().orElseThrow());
    return new ReadDispatchQuestion(options, new PlanOptions(options, inputs), inputs);
  }

  @Override
  public long bytesOf(DispatchRequest.Uploaded file) {
    try (Input input = inputOf(file);
        InputStream unpacked = input.open()) {
      return unpacked.transferTo(OutputStream.nullOutputStream());
    } catch (IOException damaged) {
      throw new InvalidInputException(
          placeOf(file) + " is damaged: it cannot be unpacked. Get it again from whoever made it.",
          damaged);
    }
  }

  @Override
  public Aggregate aggregate(DispatchRequest.Uploaded file) {
    try (Input input = inputOf(file)) {
      return AggregateFile.read(input);
    }
  }

  private static Input inputOf(DispatchRequest.Uploaded file) {
    return Input.ofBytes(placeOf(file), DispatchRequestJson.bytesOf(file.file(), file.name()));
  }

  private static String placeOf(DispatchRequest.Uploaded file) {
    return "Aggregate " + UserText.quote(file.name());
  }

  @Override
  public JobWork.Result of(
      Optimised optimum, Aggregate merged, List<Member> members, InputNotes inputs) {
    RunNotes notes = Notes.ofRun(inputs);
    notes.times(optimum.times());
    List<MemberShare> shares =
        members.stream()
            .map(
                member ->
                    MemberShare.of(
                        member.name(),
                        member.fleetId(),
                        member.liveFrom(),
                        member.aggregate(),
                        optimum.dispatch()))
            .toList();
    return resultOf(DispatchFiles.of(optimum, merged, shares, notes));
  }

  @Override
  public List<String> folderNames() {
    return DispatchFiles.NAMES;
  }

  @Override
  public Map<UUID, String> positions(PlanDocuments.Folder dispatch) {
    return CsvRows.read(
        dispatch.open(DispatchFiles.SHARES),
        rows ->
            rows.filter(row -> !row.getField("position_kw").isEmpty())
                .collect(
                    Collectors.groupingBy(
                        row -> UUID.fromString(row.getField("fleet_id")),
                        LinkedHashMap::new,
                        Collectors.mapping(
                            row ->
                                String.join(
                                    ",",
                                    row.getField("start"),
                                    row.getField("end"),
                                    row.getField("position_kw")),
                            Collectors.joining(
                                "\n", PolicyTables.headerOf(Option.POSITION), "\n")))));
  }

  @Override
  public OptionValues withPosition(OptionValues policy, String table, Instant now) {
    Market share =
        PolicyTables.marketOf(
            PolicyTables.reading(policy.only(List.of(Option.ZONE)), Option.POSITION, table));
    Series positionKw = share.positionKw().orElseThrow();
    return new PolicyTables(
            "dispatch",
            positionKw.span().orElseThrow(),
            share.reserveBlock(),
            policy.zone().orElseThrow(),
            now)
        .with(policy, Option.POSITION, positionKw, PolicyTables.marketOf(policy).positionKw());
  }
}
