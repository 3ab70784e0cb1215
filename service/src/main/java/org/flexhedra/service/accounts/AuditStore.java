package org.flexhedra.service.accounts;

import java.util.List;
import org.flexhedra.service.Slice;

/** The port that keeps the audit log. Nothing is ever taken out. */
public interface AuditStore {
  void add(AuditEntry entry);

  /** The newest first. */
  List<AuditEntry> list(Slice slice);
}
