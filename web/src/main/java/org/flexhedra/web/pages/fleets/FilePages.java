package org.flexhedra.web.pages.fleets;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.read.Input;
import org.flexhedra.service.Ids;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.KeptLog;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.GivenFile;
import org.flexhedra.web.pages.forms.OptionsForms;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;

/**
 * Shows and hands back the files that a fleet keeps: its logs, and those of its plans and settings.
 */
@Path("/fleets/{id}/files/{key}")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class FilePages {
  private static final int SHOWN_LINES = 200;
  private static final int MOST_CHARS = 1 << 16;
  // Enough for all the characters that are shown, in any encoding.
  private static final int READ_BYTES = 8 * MOST_CHARS;

  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final OptionsForms forms;

  FilePages(CurrentCaller caller, Heavy heavy, Fleets fleets, OptionsForms forms) {
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.forms = forms;
  }

  @CheckedTemplate(basePath = "fleets")
  static final class Templates {
    private Templates() {}

    /** {@code start} is empty for a file that is not text. */
    static native TemplateInstance file(
        Viewer viewer, StoredFleet fleet, FileLink file, String start, boolean isCut);
  }

  static FileLink linkTo(StoredFleet fleet, KeptLog log) {
    return new FileLink(
        "Uploaded on " + Words.date(log.time(), fleet.zone()),
        log.name(),
        log.bytes(),
        "/fleets/" + fleet.id() + "/files/" + log.id());
  }

  /** The key is a log's id, or with {@code like} that of a {@link GivenFile}. */
  @GET
  public CompletionStage<Response> file(
      @RestPath String id,
      @RestPath String key,
      @RestQuery @DefaultValue("") String like,
      @RestQuery @DefaultValue("") String download) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.find(tenant, id);
          if (like.isEmpty()) {
            KeptLog log = fleets.findLog(tenant, id, key);
            return answer(fleet, linkTo(fleet, log), fleets.open(log), download);
          }
          GivenFile file =
              GivenFile.in(forms.earlier(tenant, fleet, like)).stream()
                  .filter(given -> given.key().equals(key))
                  .findFirst()
                  .orElseThrow(() -> Ids.notFound("file"));
          return answer(fleet, file.link(fleet, like), file.content().get(), download);
        });
  }

  private Response answer(StoredFleet fleet, FileLink file, InputStream content, String download) {
    if (!download.isEmpty()) {
      return Downloads.usersFile(file.name(), content);
    }
    String text = startOf(file, content);
    String start = text.lines().limit(SHOWN_LINES).collect(Collectors.joining("\n"));
    return Screens.page(
            Templates.file(
                Viewer.of(caller.get()),
                fleet,
                file,
                start,
                text.lines().count() > SHOWN_LINES
                    || (!text.isEmpty() && file.bytes() > MOST_CHARS)))
        .build();
  }

  private static String startOf(FileLink file, InputStream content) {
    try (content;
        Input start = Input.ofBytes(file.name(), content.readNBytes(READ_BYTES))) {
      return start.startOfText().orElse("");
    } catch (InvalidInputException unreadable) {
      return "";
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }
}
