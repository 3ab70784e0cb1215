/** The aggregate and dispatch files, which depots and traders exchange. */
@NullMarked
package org.flexhedra.formats.exchange;

import org.jspecify.annotations.NullMarked;
