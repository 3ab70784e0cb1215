/** Turns the options that a user gave, in either shell, into requests. */
@NullMarked
package org.flexhedra.formats.internal.options;

import org.jspecify.annotations.NullMarked;
