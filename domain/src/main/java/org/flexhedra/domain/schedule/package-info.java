/** What each car is told to do. */
@NullMarked
package org.flexhedra.domain.schedule;

import org.jspecify.annotations.NullMarked;
