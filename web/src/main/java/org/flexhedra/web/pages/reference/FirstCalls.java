package org.flexhedra.web.pages.reference;

import java.util.List;
import org.flexhedra.web.description.Examples;

/** The API's calls in the order in which a program makes them, as commands for a shell. */
public final class FirstCalls {
  /** A step, with its commands. */
  public record Step(String title, String explanation, String commands) {}

  private FirstCalls() {}

  /** The steps for a service at this address, such as {@code https://example.com}. */
  static List<Step> at(String address) {
    return List.of(
        new Step(
            "Name the service",
            "Each call will carry the key that is in KEY. The second function picks a field out of"
                + " an answer, or else says why the call was refused.",
            """
            API='%s/api/v1'
            call() { curl -sS -H "Authorization: Bearer $KEY" "$@"; }
            field() { jq -r ".$1 // error(.detail)"; }
            """
                .formatted(address.replace("'", "'\\''"))),
        new Step(
            "Get a tenant's key",
            "If you have one, put it in KEY and go on. Otherwise put the admin key in ADMIN, and"
                + " make a tenant. Its key is shown only this once.",
            """
            KEY=$(KEY=$ADMIN call "$API/tenants" -d '{"name": "North depot"}' | field api_key)
            """),
        new Step(
            "Make a fleet",
            "A fleet holds the sessions of one site.",
            """
            FLEET=$(call "$API/fleets" -d '{"name": "Vans"}' | field id)
            """),
        new Step(
            "Upload its sessions",
            "This writes a small log, and sends the file as the body of a PUT. The answer says how"
                + " the file was read.",
            """
            cat > example-vans.csv <<'END'
            %sEND
            call "$API/fleets/$FLEET/sessions?zone=Europe/Berlin" -T example-vans.csv
            """
                .formatted(Examples.SESSIONS)),
        new Step(
            "Ask for a plan",
            "This one has a cheap night tariff and a limit of 15 kW. The answer comes at once, with"
                + " the plan still queued.",
            """
            PLAN=$(call "$API/fleets/$FLEET/plans" -d '%s' | field id)
            """
                .formatted(Examples.PLAN)),
        new Step(
            "Wait for the plan",
            "A plan that is done has a summary, and one that failed has an error.",
            """
            while call "$API/plans/$PLAN" | jq -e '.state == "queued" or .state == "running"' >/dev/null; do sleep 1; done
            call "$API/plans/$PLAN"
            """),
        new Step(
            "Fetch the results",
            "These are each car's schedule, and the same as profiles for the chargers.",
            """
            call "$API/plans/$PLAN/schedules" -H 'Accept: text/csv'
            call "$API/plans/$PLAN/ocpp?version=1.6"
            """),
        new Step(
            "Make a live fleet",
            "A fleet with a policy is planned again at every event. It needs no upload.",
            """
            LIVE=$(call "$API/fleets" -d '{"name": "Yard"}' | field id)
            call -X PUT "$API/fleets/$LIVE/policy" -d '%s'
            """
                .formatted(Examples.POLICY)),
        new Step(
            "Tell of an arrival",
            "This van leaves in eight hours.",
            """
            jq -n '[{type: "arrive", id: "van-1", departure: (now + 8 * 3600 | todate), energy_kwh: 30, max_power_kw: 11, phases: 3}]' |
              call "$API/fleets/$LIVE/events" -d @-
            """),
        new Step(
            "Fetch the profiles that changed",
            "Once no event is pending, send each car's payload to its charger. Next time, give the"
                + " answer's revision as since.",
            """
            while call "$API/fleets/$LIVE/live" | jq -e '.pending > 0' >/dev/null; do sleep 1; done
            call "$API/fleets/$LIVE/live?since=0&ocpp=1.6"
            """),
        new Step(
            "Tell of the departure",
            "The room that the van had goes to the other cars.",
            """
            call "$API/fleets/$LIVE/events" -d '%s'
            """
                .formatted(Examples.EVENTS)),
        new Step(
            "Delete both fleets",
            "Their plans go with them.",
            """
            call -X DELETE "$API/fleets/$FLEET"
            call -X DELETE "$API/fleets/$LIVE"
            """));
  }
}
