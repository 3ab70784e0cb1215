package org.flexhedra.benchmarks.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.LogTick;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.axis.ValueTick;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** One line chart. */
public final class Panel {
  private static final int WIDTH = 520;
  private static final int HEIGHT = 380;
  private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  // Okabe and Ito's colours, which colour-blind readers can tell apart.
  private static final List<Color> COLOURS =
      Stream.of(0x000000, 0xE69F00, 0x0072B2, 0x009E73).map(Color::new).toList();

  private final XYSeriesCollection lines = new XYSeriesCollection();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
  private final JFreeChart chart;

  private Panel(String title, ValueAxis across, ValueAxis up) {
    for (ValueAxis axis : List.of(across, up)) {
      axis.setLabelFont(FONT);
      axis.setTickLabelFont(FONT);
    }
    chart =
        new JFreeChart(
            title, FONT.deriveFont(Font.BOLD, 15), new XYPlot(lines, across, up, renderer), true);
    chart.setBackgroundPaint(Color.WHITE);
    // Room for the last tick's label, which is centred on the plot's edge.
    chart.setPadding(new RectangleInsets(6, 0, 0, 20));
    chart.getLegend().setItemFont(FONT);
  }

  /** Seconds against a size, both on logarithmic axes. Each size gets a tick. */
  public static Panel ofTimes(String title, String size, List<Integer> sizes) {
    LogAxis seconds = new LogAxis("seconds");
    seconds.setTickUnit(new NumberTickUnit(1));
    seconds.setNumberFormatOverride(
        new DecimalFormat("#,##0.####", DecimalFormatSymbols.getInstance(Locale.ROOT)));
    seconds.setRange(1e-4, 100);
    LogAxis across =
        new LogAxis(size) {
          @Override
          protected List<ValueTick> refreshTicksHorizontal(
              Graphics2D canvas, Rectangle2D area, RectangleEdge edge) {
            return sizes.stream()
                .<ValueTick>map(
                    at ->
                        new LogTick(TickType.MAJOR, at, createTickLabel(at), TextAnchor.TOP_CENTER))
                .toList();
          }
        };
    across.setNumberFormatOverride(seconds.getNumberFormatOverride());
    across.setRange(sizes.get(0) / 1.3, sizes.get(sizes.size() - 1) * 1.3);
    return new Panel(title, across, seconds);
  }

  /** Power against the hour. */
  public static Panel ofLoads(String title) {
    return new Panel(title, new NumberAxis("hour"), new NumberAxis("kW"));
  }

  public void line(String name, Map<Integer, Double> points) {
    XYSeries series = new XYSeries(name);
    points.forEach(series::add);
    renderer.setSeriesPaint(lines.getSeriesCount(), COLOURS.get(lines.getSeriesCount()));
    renderer.setSeriesStroke(lines.getSeriesCount(), new BasicStroke(2));
    lines.addSeries(series);
  }

  /** Draws panels into one picture, two in a row. */
  public static void save(List<Panel> panels, Path png) throws IOException {
    BufferedImage picture =
        new BufferedImage(2 * WIDTH, (panels.size() + 1) / 2 * HEIGHT, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = picture.createGraphics();
    for (int at = 0; at < panels.size(); at++) {
      int row = at / 2;
      panels
          .get(at)
          .chart
          .draw(canvas, new Rectangle2D.Double(at % 2 * WIDTH, row * HEIGHT, WIDTH, HEIGHT));
    }
    canvas.dispose();
    ImageIO.write(picture, "png", png.toFile());
  }
}
