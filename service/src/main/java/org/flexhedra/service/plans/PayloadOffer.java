package org.flexhedra.service.plans;

import java.util.List;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;

/**
 * What somebody should know before downloading a plan's OCPP payloads.
 *
 * @param versions the versions of OCPP in which the payloads can be written
 * @param refusals why they cannot be written in each of the others
 * @param peakKw the most that the profiles let the fleet draw
 */
public record PayloadOffer(
    List<String> versions,
    Map<String, InvalidInputException> refusals,
    double peakKw,
    List<Message> warnings) {}
