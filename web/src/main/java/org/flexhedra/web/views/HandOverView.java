package org.flexhedra.web.views;

import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.live.DispatchedShares;

/** Which of a dispatch's fleets got their shares. */
@Schema(name = "HandOver")
public record HandOverView(
    @Schema(description = "The fleets that have their share as their position now.")
        List<UUID> handedOver,
    @Schema(
            description =
                "The fleets that were stopped or deleted after the dispatch, and got nothing.")
        List<UUID> noLongerLive) {
  public static HandOverView of(DispatchedShares.HandOver done) {
    return new HandOverView(done.handedOver(), done.noLongerLive());
  }
}
