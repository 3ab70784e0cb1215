package org.flexhedra.web.pages.fleets;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.plans.Dispatches;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.security.CurrentCaller;
import org.jspecify.annotations.Nullable;

/** A tenant's fleets at a glance. */
@Path("/")
@RolesAllowed({CurrentCaller.ADMIN, CurrentCaller.TENANT})
public class HomePage {
  private static final ListPage LATEST = new ListPage(0, 1);

  private final CurrentCaller caller;
  private final Fleets fleets;
  private final Plans plans;
  private final Dispatches dispatches;
  private final BoardReader boards;
  private final Query query;

  HomePage(
      CurrentCaller caller,
      Fleets fleets,
      Plans plans,
      Dispatches dispatches,
      BoardReader boards,
      Query query) {
    this.caller = caller;
    this.fleets = fleets;
    this.plans = plans;
    this.dispatches = dispatches;
    this.boards = boards;
    this.query = query;
  }

  /**
   * A fleet, with its month if it has been live in that, and otherwise its last plan if it has one.
   */
  public record Card(StoredFleet fleet, BoardReader.@Nullable Glance live, @Nullable PlanRow plan) {
    public boolean isLive() {
      return live != null && live.isLive();
    }
  }

  @CheckedTemplate(basePath = "fleets")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance home(
        Viewer viewer, Listing<Card> cards, boolean hasDispatches, UploadLayout upload);
  }

  @GET
  public Response home() {
    if (caller.get().isAdmin()) {
      return Screens.redirect("/admin").build();
    }
    Tenant tenant = caller.tenant();
    return Screens.page(
            Templates.home(
                Viewer.of(caller.get()),
                Listing.of(query, (search, slice) -> fleets.list(tenant, slice))
                    .map(fleet -> cardOf(tenant, fleet)),
                !dispatches.list(tenant, Optional.empty(), LATEST).isEmpty(),
                UploadLayout.empty(null, false)))
        .build();
  }

  private Card cardOf(Tenant tenant, StoredFleet fleet) {
    return boards
        .glance(fleet)
        .map(glance -> new Card(fleet, glance, null))
        .orElseGet(
            () ->
                new Card(
                    fleet,
                    null,
                    plans.list(tenant, Optional.of(fleet.id().toString()), LATEST).stream()
                        .findFirst()
                        .map(PlanRow::of)
                        .orElse(null)));
  }
}
