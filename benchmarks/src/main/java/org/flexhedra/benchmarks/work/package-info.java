/** The fleets and goals that are measured. */
@NullMarked
package org.flexhedra.benchmarks.work;

import org.jspecify.annotations.NullMarked;
