/** Flags, and what is said of wrong ones. */
@NullMarked
package org.flexhedra.cli.usage;

import org.jspecify.annotations.NullMarked;
