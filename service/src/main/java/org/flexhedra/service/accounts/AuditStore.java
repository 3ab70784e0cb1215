package org.flexhedra.service.accounts;

import java.util.List;
import org.flexhedra.service.ListPage;

/** The port that keeps the audit log. Nothing is ever taken out. */
public interface AuditStore {
  void add(AuditEntry entry);

  /** The newest first. */
  List<AuditEntry> list(ListPage slice);
}
