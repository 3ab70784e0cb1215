/** Runs the queued plans, on all replicas together. */
@NullMarked
package org.flexhedra.web.jobs;

import org.jspecify.annotations.NullMarked;
