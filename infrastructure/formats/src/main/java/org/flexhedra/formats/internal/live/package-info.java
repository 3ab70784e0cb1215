/** What goes in and out of a live fleet: its policy, its events and its cars. */
@NullMarked
package org.flexhedra.formats.internal.live;

import org.jspecify.annotations.NullMarked;
