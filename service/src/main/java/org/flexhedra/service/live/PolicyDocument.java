package org.flexhedra.service.live;

import java.time.Duration;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.service.requests.PlanQuestion;

/**
 * The parsed form of a live fleet's policy, which is the standing settings by which the fleet is
 * planned. It holds the options as the user sent them, beside what was read from them and from the
 * files in them. {@link PolicyCache} shares one between threads, so nobody may add to its {@code
 * question}.
 *
 * @param options as they were sent, with their zone
 * @param question what the options ask of each plan
 * @param horizon how far ahead each plan looks
 * @param policy what the options tell the controller
 * @param tags the cards that may charge
 */
public record PolicyDocument(
    OptionValues options, PlanQuestion question, Duration horizon, Policy policy, Tags tags) {}
