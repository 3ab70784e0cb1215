package org.flexhedra.web.pages;

import org.flexhedra.service.accounts.Caller;

/** Who a page's header is for. {@code name} is the tenant's, and the person's if that is known. */
public record Viewer(String name, boolean isAdmin, boolean isTenant) {
  public static final Viewer UNKNOWN = new Viewer("", false, false);

  public static Viewer of(Caller caller) {
    String account = caller.isAdmin() ? "Admin" : caller.tenant().name();
    return new Viewer(
        caller.person().map(person -> person + ", " + account).orElse(account),
        caller.isAdmin(),
        !caller.isAdmin());
  }
}
