package org.flexhedra.formats.exchange;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.WeightedFillOrders;
import org.flexhedra.domain.internal.methods.split.LayerBlock;
import org.flexhedra.domain.internal.model.aggregate.SiteLoad;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.Content;

/** A dispatch as JSON, with every digit. It holds no prices, and loads only for sites. */
public final class DispatchFile {
  /** The newest format version. A dispatch with no sites is written as version 1. */
  public static final int VERSION = 2;

  private static final String KIND = "dispatch";

  private DispatchFile() {}

  /** The file's content. */
  public static Content of(Dispatch dispatch) {
    Map<String, Object> fields = new Heading(dispatch.horizon(), dispatch.origin()).fields();
    fields.put("blocks", dispatch.blocks().stream().map(DispatchFile::fieldsOf).toList());
    if (dispatch.sites().isEmpty()) {
      return Document.write(KIND, 1, fields);
    }
    fields.put("sites", dispatch.siteLoads().stream().map(DispatchFile::fieldsOfSite).toList());
    return Document.write(KIND, VERSION, fields);
  }

  private static Map<String, Object> fieldsOfSite(SiteLoad site) {
    Map<String, Object> fields = Heading.fieldsOfSite(site.name, site.origin);
    fields.put("power_kw", site.powerKw);
    fields.put("circuits", WiringFields.of(site.wiring));
    return fields;
  }

  private static Map<String, Object> fieldsOf(WeightedFillOrders block) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("weights", block.weights);
    fields.put(
        "orders",
        Arrays.stream(block.orders)
            .map(
                order -> Arrays.stream(order).mapToDouble(place -> block.elements[place]).toArray())
            .toList());
    return fields;
  }

  /** Whether a file says that it is a dispatch. */
  public static boolean isOne(Input input) {
    return Document.looksLike(input, KIND);
  }

  /**
   * Reads a file, which may be gzipped.
   *
   * @throws InvalidInputException if it is of another kind, cut short, edited or of a newer format
   */
  public static Dispatch read(Input input) {
    Document file = Document.read(input, KIND, VERSION, "optimise");
    Heading heading = Heading.of(file);
    int steps = heading.horizon().steps();
    List<SiteLoad> sites =
        file.version() == 1
            ? List.of()
            : heading.sitesOf(file).stream().map(site -> siteOf(site, heading)).toList();
    boolean hasOrders = sites.isEmpty() || sites.stream().anyMatch(site -> site.wiring.isNone());
    file.require(!hasOrders || steps <= LayerBlock.MAX_STEPS, "steps");
    List<WeightedFillOrders> blocks =
        file.objects("blocks").stream().map(block -> blockOf(block, steps)).toList();
    file.require(
        Arrays.equals(
            blocks.stream().flatMapToInt(block -> Arrays.stream(block.elements)).sorted().toArray(),
            Orders.identity(hasOrders ? steps + 1 : 0)),
        "blocks");
    return new Dispatch(heading.horizon(), blocks).withSites(sites).madeFor(heading.origin());
  }

  private static SiteLoad siteOf(Document site, Heading heading) {
    int steps = heading.horizon().steps();
    double[] powerKw = site.get("power_kw", double[].class);
    site.require(
        powerKw.length == steps && Arrays.stream(powerKw).allMatch(Double::isFinite), "power_kw");
    return new SiteLoad(
        site.get("name", String.class),
        heading.carsOf(site),
        WiringFields.read(site, steps),
        powerKw);
  }

  private static WeightedFillOrders blockOf(Document block, int steps) {
    double[] weights = block.get("weights", double[].class);
    List<int[]> orders =
        block.list("orders", double[].class).stream()
            .map(
                order ->
                    Arrays.stream(order)
                        .mapToInt(element -> (int) block.whole(element, 0, steps, "orders"))
                        .toArray())
            .toList();
    block.require(
        orders.size() == weights.length
            && Arrays.stream(weights).allMatch(weight -> weight >= 0)
            && Math.abs(Vectors.sum(weights) - 1) < 1e-10,
        "weights");
    int[] elements = Arrays.stream(orders.get(0)).sorted().toArray();
    for (int[] order : orders) {
      block.require(Arrays.equals(Arrays.stream(order).sorted().toArray(), elements), "orders");
      Arrays.setAll(order, place -> Arrays.binarySearch(elements, order[place]));
    }
    return new WeightedFillOrders(elements, weights, orders.toArray(int[][]::new));
  }
}
