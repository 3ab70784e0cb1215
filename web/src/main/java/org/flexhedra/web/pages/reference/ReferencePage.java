package org.flexhedra.web.pages.reference;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.quarkus.smallrye.openapi.runtime.OpenApiConstants;
import io.quarkus.smallrye.openapi.runtime.OpenApiDocumentService;
import io.smallrye.openapi.runtime.io.Format;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.List;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.web.description.UploadColumns;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.security.Origin;
import org.flexhedra.web.security.SignInCookie;

/** The API's description for people. Like the description itself, it needs no key. */
@Path("/reference")
public class ReferencePage {
  private final OpenApiDocumentService documents;
  private final Callers callers;
  private final ObjectMapper json;

  ReferencePage(OpenApiDocumentService documents, Callers callers, ObjectMapper json) {
    this.documents = documents;
    this.callers = callers;
    this.json = json;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance reference(
        Viewer viewer,
        Reference reference,
        List<FirstCalls.Step> steps,
        String neededColumns,
        List<Field> columns);
  }

  @GET
  public Response page(RoutingContext http) throws IOException {
    return Screens.page(
            Templates.reference(
                callers
                    .withToken(SignInCookie.tokenOf(http))
                    .map(Viewer::of)
                    .orElse(Viewer.UNKNOWN),
                Reference.of(json.readTree(document())),
                FirstCalls.at(Origin.of(http)),
                UploadColumns.NEEDED,
                List.of(Field.values())))
        .build();
  }

  /** A proxy may keep the description's own address inside. */
  @GET
  @Path("openapi.json")
  public Response file() {
    return Response.ok(document(), MediaType.APPLICATION_JSON).build();
  }

  private byte[] document() {
    return documents.getDocument(OpenApiConstants.DEFAULT_DOCUMENT_NAME, Format.JSON);
  }
}
