package org.flexhedra.formats.read.internal.sessions;

import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.internal.model.cars.BatteryDefaults;
import org.flexhedra.domain.internal.model.cars.LeastPower;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.table.Hints;

/**
 * How to read a log.
 *
 * @param hints what the user says about the file
 * @param choices the columns that the user names
 * @param choicesThatMayMiss those of them that may be meant for another log
 * @param maxPowerKw for sessions that state none, or 0
 * @param leastPower for sessions that state none
 * @param batteries for batteries that state nothing
 * @param keepsBatteries whether cars that only charge keep their batteries, as a later plan may let
 *     them discharge
 * @param progress is told the fraction that has been read
 */
public record Request(
    Hints hints,
    Map<Field, Choice> choices,
    Set<Field> choicesThatMayMiss,
    double maxPowerKw,
    LeastPower leastPower,
    BatteryDefaults batteries,
    boolean keepsBatteries,
    DoubleConsumer progress) {}
