/** Makes an offer from a log's earlier days, and tests such offers on past days. */
@NullMarked
package org.flexhedra.application.internal.offers;

import org.jspecify.annotations.NullMarked;
