/** Plans: asking for one, running it, and reading its results. */
@NullMarked
package org.flexhedra.service.plans;

import org.jspecify.annotations.NullMarked;
