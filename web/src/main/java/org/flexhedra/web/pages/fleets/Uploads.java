package org.flexhedra.web.pages.fleets;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.enterprise.context.RequestScoped;
import jakarta.validation.Validator;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.FleetDocuments;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.IncomingSessionFile;
import org.flexhedra.service.fleets.LogFile;
import org.flexhedra.service.fleets.LogPreview;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.web.http.Bodies;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.FleetBody;
import org.jspecify.annotations.Nullable;

/**
 * Takes the log of a form, or shows how it would be read. The browser keeps the file, and sends it
 * again with each answer to a question.
 */
@RequestScoped
class Uploads {
  private static final String LOG = "log";
  private static final int SAMPLE_CARS = 200;

  /** The name of the fleet of made-up sessions. */
  static final String SAMPLE_NAME = "Demonstration";

  private final CurrentCaller caller;
  private final Fleets fleets;
  private final FleetQueries questions;
  private final FleetDocuments documents;
  private final Validator validator;

  Uploads(
      CurrentCaller caller,
      Fleets fleets,
      FleetQueries questions,
      FleetDocuments documents,
      Validator validator) {
    this.caller = caller;
    this.fleets = fleets;
    this.questions = questions;
    this.documents = documents;
    this.validator = validator;
  }

  @CheckedTemplate(basePath = "fleets")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance upload(Viewer viewer, UploadLayout upload);
  }

  Response preview(@Nullable StoredFleet fleet, Form posted) {
    Form form = withEarlierAnswers(fleet, posted);
    return page(fleet, form, previewOf(fleet, form)).build();
  }

  private LogPreview previewOf(@Nullable StoredFleet fleet, Form form) {
    return questions.preview(
        () -> logOf(form), optionsOf(form), form.text("use").equals("update") ? fleet : null);
  }

  /** A file about which nothing has been asked yet starts from the answers of the last upload. */
  private Form withEarlierAnswers(@Nullable StoredFleet fleet, Form form) {
    if (fleet == null || !form.text(UploadLayout.ANSWERS).isEmpty()) {
      return form;
    }
    OptionValues earlier = questions.earlierAnswers(fleet, () -> logOf(form));
    Map<String, String> texts = new HashMap<>(ColumnFields.textsOf(earlier.texts(Option.COLUMN)));
    ReadingOptions.OF_A_LOG.stream()
        .filter(option -> option != Option.COLUMN)
        .forEach(
            option ->
                earlier
                    .text(option)
                    .filter(text -> !text.equals("false"))
                    .ifPresent(text -> texts.put(option.key(), text)));
    if (!texts.isEmpty()) {
      texts.put(UploadLayout.ANSWERS, UploadLayout.KEPT);
    }
    return form.withDefaults(texts);
  }

  /** Stores the log in a fleet, or in a new one. */
  Response take(@Nullable StoredFleet fleet, Form posted) {
    Form form = withEarlierAnswers(fleet, posted);
    OptionValues options = optionsOf(form);
    IncomingSessionFile log =
        new IncomingSessionFile(() -> logOf(form), Optional.of(form.fileName(LOG)));
    String name = fleet == null ? nameIn(form) : fleet.name();
    try {
      return (fleet == null
              ? Screens.redirect(
                  "/fleets/" + fleets.create(caller.tenant(), name, log, options).id())
              : change(fleet.id().toString(), form.text("use"), log, options))
          .build();
    } catch (InvalidInputException refused) {
      if (refused.kind() != ErrorKind.INVALID_INPUT) {
        throw refused;
      }
      return page(fleet, form, previewOf(fleet, form).refusedFor(refused)).status(400).build();
    }
  }

  private Response.ResponseBuilder change(
      String id, String use, IncomingSessionFile log, OptionValues options) {
    Tenant tenant = caller.tenant();
    String done =
        switch (use) {
          case "history" ->
              "The history is replaced. It has "
                  + Words.counted(
                      fleets.replaceHistory(tenant, id, log, options).sessions(), "past session");
          case "update" ->
              "The sessions are updated. The fleet has "
                  + Words.counted(
                      fleets.updateSessions(tenant, id, log, options).sessions(), "session");
          default ->
              "The sessions are replaced. The fleet has "
                  + Words.counted(
                      fleets.replaceSessions(tenant, id, log, options).sessions(), "session");
        };
    // New sessions are there to be planned. The other uploads show on the page of the sessions.
    return Screens.redirect(
            "/fleets/" + id + (use.equals("history") || use.equals("update") ? "/sessions" : ""))
        .cookie(Confirmation.of(done + "."));
  }

  /** Makes a fleet with no sessions, whose cars are to come as events. */
  Response none(Form form) {
    String name =
        Bodies.valid(Map.of("name", form.text("empty_name")), FleetBody.class, validator).name();
    return Screens.redirect("/fleets/" + fleets.create(caller.tenant(), name) + "/live/settings")
        .build();
  }

  /** Makes a fleet of made-up sessions. */
  Response sample(Form form) {
    OptionValues options = optionsOf(form);
    ZoneId zone = options.zone().orElse(ZoneOffset.UTC);
    ByteArrayOutputStream csv = new ByteArrayOutputStream();
    try {
      SessionsCsv.plain(FleetProfile.HOME.sessions(SAMPLE_CARS, 1, LocalDate.now(zone), zone), zone)
          .writeTo(csv);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return Screens.redirect(
            "/fleets/"
                + fleets
                    .create(
                        caller.tenant(),
                        SAMPLE_NAME,
                        () ->
                            documents.log(
                                "The demonstration", new ByteArrayInputStream(csv.toByteArray())),
                        options)
                    .id())
        .build();
  }

  private Response.ResponseBuilder page(
      @Nullable StoredFleet fleet, Form form, LogPreview preview) {
    return Screens.page(
        Templates.upload(
            Viewer.of(caller.get()), UploadLayout.of(fleet, new FormState(form.texts()), preview)));
  }

  private String nameIn(Form form) {
    String name =
        form.text("name").isEmpty()
            ? UserText.shown(form.fileName(LOG).replaceFirst("(?<=.)\\.\\w+(\\.gz)?$", ""), 100)
            : form.text("name");
    return Bodies.valid(Map.of("name", name.isBlank() ? "Fleet" : name), FleetBody.class, validator)
        .name();
  }

  private static OptionValues optionsOf(Form form) {
    OptionValues options = form.options(ReadingOptions.OF_A_LOG);
    return options.with(
        Option.COLUMN,
        Stream.concat(options.texts(Option.COLUMN).stream(), ColumnFields.choicesIn(form).stream())
            .toList());
  }

  private LogFile logOf(Form form) {
    try (InputStream file =
        form.file(LOG)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "No file was chosen. Drop or choose a log of sessions."))) {
      return documents.log("The file", file);
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }
}
