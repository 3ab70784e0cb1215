/** Words what the user should know of a plan. */
@NullMarked
package org.flexhedra.application.internal.notes;

import org.jspecify.annotations.NullMarked;
