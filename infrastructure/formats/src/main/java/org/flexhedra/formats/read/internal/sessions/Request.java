package org.flexhedra.formats.read.internal.sessions;

import java.util.Map;
import java.util.function.DoubleConsumer;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.table.Hints;

/**
 * How to read a log.
 *
 * @param hints what the user says about the file
 * @param choices the columns that the user names
 * @param maxPowerKw for sessions that state none, or 0
 * @param minPowerKw for sessions that state none
 * @param efficiency the share that reaches the battery, for sessions that state none
 * @param progress is told the fraction that has been read
 */
public record Request(
    Hints hints,
    Map<Field, Choice> choices,
    double maxPowerKw,
    double minPowerKw,
    double efficiency,
    DoubleConsumer progress) {}
