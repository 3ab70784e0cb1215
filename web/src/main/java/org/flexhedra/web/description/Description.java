package org.flexhedra.web.description;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.parameters.RequestBody;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.OfferOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.ReplayOptions;
import org.flexhedra.formats.internal.options.SizingOptions;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.web.http.Query;

/**
 * Adds the options, and what all routes have in common, to the OpenAPI that is generated from the
 * routes.
 */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class Description implements OASFilter {
  private static final Map<String, List<Option>> QUERIES =
      Map.of(
          "replaceSessions",
          ReadingOptions.OF_A_LOG,
          "replaceHistory",
          ReadingOptions.OF_A_LOG,
          "updateSessions",
          ReadingOptions.OF_A_LOG,
          "getSessions",
          FleetQueries.OF_SESSIONS,
          "getAggregateFile",
          FleetQueries.OF_AN_AGGREGATE,
          "getBounds",
          FleetQueries.OF_BOUNDS,
          "getOcpp",
          PlanResults.OF_PAYLOADS,
          "getPlanFlexibility",
          PlanResults.OF_FLEXIBILITY);
  private static final Map<String, String> BODIES =
      Map.ofEntries(
          Map.entry("createPlan", "PlanRequest"),
          Map.entry("createOffer", "OfferRequest"),
          Map.entry("createReplay", "ReplayRequest"),
          Map.entry("createSizing", "SizingRequest"),
          Map.entry("createDispatch", "DispatchRequest"),
          Map.entry("takeOfferIntoPolicy", "ImbalancePrices"),
          Map.entry("handOverDispatch", "ImbalancePrices"),
          Map.entry("checkSignal", "CheckRequest"),
          Map.entry("setPolicy", "Policy"),
          Map.entry("sendEvents", "Events"),
          Map.entry("setStation", "StationSettings"),
          Map.entry("setStations", "NewStations"));
  private static final Map<String, String> UPLOADS =
      Map.of(
          "replaceSessions",
          Examples.SESSIONS,
          "updateSessions",
          Examples.SESSIONS,
          "replaceHistory",
          Examples.HISTORY);
  private static final String REFUSALS =
      "400 bad input; 401 no valid key; 403 the wrong kind of key; 404 unknown, or another"
          + " tenant's; 409 not ready; 413 too large; 422 a reused Idempotency-Key; 429 and 503 try"
          + " again after Retry-After.";

  @Override
  public Operation filterOperation(Operation operation) {
    String id = Objects.requireNonNullElse(operation.getOperationId(), "");
    for (Option option : QUERIES.getOrDefault(id, List.of())) {
      operation.addParameter(
          OASFactory.createParameter()
              .name(option.key())
              .in(Parameter.In.QUERY)
              .description(
                  option.help()
                      + (Query.takesJson(option)
                          ? " A list or a file is written as JSON, as in a plan's request."
                          : ""))
              .schema(
                  Query.takesJson(option)
                      ? OptionSchemas.typed(Schema.SchemaType.STRING)
                      : OptionSchemas.of(option))
              .required(option == Option.VERSION));
    }
    if (id.startsWith("list")
        || id.matches(
            "getPlan.+|getSessions|getOfferSteps|getReplayMonths|getSizingLimits|getDispatchShares")) {
      addQuery(operation, "offset", Schema.SchemaType.INTEGER, "Rows to skip.");
      addQuery(
          operation,
          "limit",
          Schema.SchemaType.INTEGER,
          "Rows in a page: 100 by default, and at most 10,000.");
    }
    if (id.matches("getPlan(Schedules|Problems)")) {
      addQuery(operation, "id", Schema.SchemaType.STRING, "Only this car's rows.");
    }
    if (id.matches("list(Plans|Offers|Replays|Sizings)")) {
      addQuery(operation, "fleet_id", Schema.SchemaType.STRING, "Only this fleet's.");
    }
    if (id.matches("getLive|streamRevisions")) {
      addQuery(operation, "since", Schema.SchemaType.INTEGER, "The last revision that you know.");
    }
    if (id.matches("getAggregateFile|getBounds|checkSignal")) {
      addQuery(
          operation,
          FleetQueries.BY_POLICY,
          Schema.SchemaType.BOOLEAN,
          "For a live fleet: take the limits and the other load from its policy.");
    }
    if (id.equals("deleteStation")) {
      addQuery(
          operation,
          "unplugged",
          Schema.SchemaType.BOOLEAN,
          "Says that a charger which went offline with a car has none any more.");
    }
    if (id.equals("getLiveLoad")) {
      addQuery(
          operation,
          "from",
          Schema.SchemaType.STRING,
          "ISO 8601, in the policy's zone if it names none. Default: a day before now, or before to"
              + " if that is past. The past is kept for 90 days.");
      addQuery(operation, "to", Schema.SchemaType.STRING, "Default: the end of the plan.");
    }
    if (id.matches("getLive(Car)?")) {
      addQuery(
          operation, "ocpp", Schema.SchemaType.STRING, "The payload's version: 1.6, 2.0.1 or 2.1.");
    }
    if (id.matches("[gs]etPolicy|takeOfferIntoPolicy")) {
      operation
          .getResponses()
          .getAPIResponse("200")
          .getContent()
          .getMediaType(MediaType.APPLICATION_JSON)
          .schema(OptionSchemas.named("Policy"));
    }
    if (BODIES.containsKey(id)) {
      operation
          .getRequestBody()
          .getContent()
          .getMediaType(MediaType.APPLICATION_JSON)
          .schema(OptionSchemas.named(BODIES.get(id)));
    }
    if (UPLOADS.containsKey(id)) {
      RequestBody log = operation.getRequestBody();
      log.description(
              String.join(" ", log.getDescription(), UploadColumns.ALL, UploadColumns.NEEDED))
          .getContent()
          .getMediaType(MediaType.APPLICATION_OCTET_STREAM)
          .example(UPLOADS.get(id));
    }
    operation
        .getResponses()
        .addAPIResponse(
            "default",
            OASFactory.createAPIResponse()
                .description(REFUSALS)
                .content(
                    OASFactory.createContent()
                        .addMediaType(
                            "application/problem+json",
                            OASFactory.createMediaType().schema(OptionSchemas.named("Problem")))));
    return operation;
  }

  @Override
  public void filterOpenAPI(OpenAPI api) {
    var parts = api.getComponents();
    parts.removeSchema("OptionsBody");
    Set<String> bodies = bodiesOf(api);
    parts
        .getSchemas()
        .forEach(
            (name, schema) -> {
              if (!bodies.contains(OptionSchemas.named(name).getRef())) {
                letGrow(schema);
              }
            });
    parts.addSchema(
        "PlanRequest",
        OptionSchemas.objectOf(PlanOptions.OF_A_PLAN)
            .addExample(OptionSchemas.example(Examples.PLAN)));
    parts.addSchema(
        "CheckRequest",
        OptionSchemas.objectOf(FleetQueries.OF_A_CHECK)
            .addRequired(Option.SIGNAL.key())
            .addExample(OptionSchemas.example(Examples.CHECK)));
    parts.addSchema(
        "OfferRequest",
        OptionSchemas.objectOf(OfferOptions.OF_AN_OFFER)
            .addRequired(Option.START.key())
            .addExample(OptionSchemas.example(Examples.OFFER)));
    parts.addSchema(
        "ReplayRequest",
        OptionSchemas.objectOf(ReplayOptions.OF_A_REPLAY)
            .addExample(OptionSchemas.example(Examples.PLAN)));
    parts.addSchema(
        "SizingRequest",
        OptionSchemas.objectOf(SizingOptions.OF_A_SIZING)
            .addExample(OptionSchemas.example(Examples.SIZING)));
    parts.addSchema("ImbalancePrices", OptionSchemas.objectOf(SoldOffers.OPTIONS));
    OptionSchemas.ofDispatches().forEach(parts::addSchema);
    OptionSchemas.ofSeries().forEach(parts::addSchema);
    OptionSchemas.ofBills().forEach(parts::addSchema);
    OptionSchemas.ofLiveFleets().forEach(parts::addSchema);
    OptionSchemas.ofStations().forEach(parts::addSchema);
    parts.setSecuritySchemes(
        Map.of(
            "key",
            OASFactory.createSecurityScheme()
                .type(SecurityScheme.Type.HTTP)
                .scheme("bearer")
                .description("A tenant's key, the admin key, or an OIDC token.")));
    api.addSecurityRequirement(OASFactory.createSecurityRequirement().addScheme("key"));
  }

  /**
   * A later release may add keys to any object of an answer, and a generated client must bear that.
   */
  private static void letGrow(Schema schema) {
    if (schema.getProperties() != null) {
      schema.additionalPropertiesSchema(OASFactory.createSchema().booleanSchema(true));
      schema.getProperties().values().forEach(Description::letGrow);
    }
    if (schema.getItems() != null) {
      letGrow(schema.getItems());
    }
  }

  /** The references to the schemas that are sent, and not answered. */
  private static Set<String> bodiesOf(OpenAPI api) {
    return api.getPaths().getPathItems().values().stream()
        .flatMap(path -> path.getOperations().values().stream())
        .flatMap(operation -> Stream.ofNullable(operation.getRequestBody()))
        .flatMap(body -> body.getContent().getMediaTypes().values().stream())
        .flatMap(content -> Stream.ofNullable(content.getSchema().getRef()))
        .collect(Collectors.toSet());
  }

  private static void addQuery(
      Operation operation, String name, Schema.SchemaType type, String help) {
    operation.addParameter(
        OASFactory.createParameter()
            .name(name)
            .in(Parameter.In.QUERY)
            .description(help)
            .schema(OptionSchemas.typed(type)));
  }
}
