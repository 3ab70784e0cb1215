/**
 * OCPP 1.6, 2.0.1 and 2.1 over JSON, as far as smart charging needs them. It has no framework, and
 * starts at {@link org.flexhedra.ocpp.protocol.Conversation}.
 */
@NullMarked
package org.flexhedra.ocpp.protocol;

import org.jspecify.annotations.NullMarked;
