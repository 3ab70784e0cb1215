/**
 * The one controller, which steers a live site and a replay alike. Not part of the supported API.
 */
@NullMarked
package org.flexhedra.application.internal.control;

import org.jspecify.annotations.NullMarked;
