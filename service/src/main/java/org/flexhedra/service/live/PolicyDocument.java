package org.flexhedra.service.live;

import java.time.Duration;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.service.requests.PlanQuestion;

/**
 * A live fleet's policy, read once with all its files. It can serve several threads, as nobody adds
 * to its question.
 *
 * @param options as they were sent, with their zone
 * @param question what the options ask of each plan
 * @param horizon how far ahead each plan looks
 * @param policy what the options tell the controller
 */
public record PolicyDocument(
    OptionValues options, PlanQuestion question, Duration horizon, Policy policy) {}
