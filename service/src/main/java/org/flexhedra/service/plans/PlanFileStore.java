package org.flexhedra.service.plans;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;

/**
 * Storage for the files of plans: each plan's request, and its result files. A plan may be started
 * more than once, as after a crash, and each such attempt writes files of its own. Files are
 * streamed, so none is ever whole in memory.
 */
public interface PlanFileStore {
  /** The file that holds a plan's request. It belongs to no attempt. */
  String REQUEST = "request.json";

  /** Stores a file as it is written. Closing the stream stores the rest. */
  OutputStream create(PlanJob plan, String name);

  /** A file of the plan's attempt, or its request. Empty if there is none of that name. */
  Optional<InputStream> open(PlanJob plan, String name);
}
