package org.flexhedra.web.pages;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.views.AuditView;
import org.flexhedra.web.views.FleetView;
import org.flexhedra.web.views.PlanView;
import org.jspecify.annotations.Nullable;

/** Sends pages. Qute escapes every value. */
public final class Screens {

  private static final String POLICY =
      "default-src 'none'; style-src 'self'; img-src data:; frame-src 'self'; form-action 'self';"
          + " frame-ancestors 'none'; base-uri 'none'";

  private Screens() {}

  /** The templates, which the build checks against these types. {@code who} is signed in. */
  @CheckedTemplate(basePath = "", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance failure(String message);

    static native TemplateInstance signIn(String message);

    static native TemplateInstance admin(
        String who, String newKey, Page<AccountPages.TenantWithKeys> tenants, List<String> solvers);

    static native TemplateInstance audit(String who, Page<AuditView> entries);

    static native TemplateInstance fleets(
        String who, Page<FleetView> fleets, List<OptionField> reading);

    static native TemplateInstance fleet(
        String who,
        FleetView fleet,
        Page<PlanView> plans,
        List<OptionField> reading,
        List<OptionField> planning);

    static native TemplateInstance plan(
        String who,
        PlanView plan,
        String car,
        List<Map<String, @Nullable Object>> stays,
        List<Map<String, @Nullable Object>> runs);
  }

  static Response.ResponseBuilder page(TemplateInstance template) {
    return Response.ok(template.render(), "text/html; charset=utf-8")
        .header("Content-Security-Policy", POLICY);
  }

  /** The page that says what went wrong. */
  public static Response failure(int status, String message) {
    return page(Templates.failure(message)).status(status).build();
  }

  /** Sends the browser to a path on this host. */
  public static Response.ResponseBuilder redirect(String path) {
    return Response.status(303).header("Location", path);
  }
}
