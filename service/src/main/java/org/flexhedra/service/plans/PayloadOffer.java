package org.flexhedra.service.plans;

import java.util.List;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;

/**
 * What a plan's page says before somebody downloads the plan's OCPP payloads, which are the
 * messages that give each charger its charging profile. It tells which versions of OCPP can express
 * the plan, and what to beware of. The payloads themselves are in {@link Payloads}.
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
