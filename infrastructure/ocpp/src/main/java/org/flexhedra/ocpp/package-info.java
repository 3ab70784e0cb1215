/**
 * The WebSocket endpoint that chargers connect to. It signs them in, bounds their traffic, and
 * hands their frames to {@link org.flexhedra.ocpp.protocol.Conversation}.
 */
@NullMarked
package org.flexhedra.ocpp;

import org.jspecify.annotations.NullMarked;
