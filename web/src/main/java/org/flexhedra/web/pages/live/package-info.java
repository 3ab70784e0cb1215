/** The pages of a live fleet. */
@NullMarked
package org.flexhedra.web.pages.live;

import org.jspecify.annotations.NullMarked;
