// Draws each element that carries its data in a data-chart, data-points or data-cars attribute.
// The service's pages use it too, also for stored reports, so it must go on drawing those of earlier releases.
(() => {
  "use strict";
  const MINUTE = 60, HOUR = 3600, DAY = 86400, PRINT_WIDTH = 680;
  const TICKS = [MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR,
    ...[1, 2, 7, 14, 30, 61, 122, 365, 3650].map((days) => days * DAY)];

  // The plan's zone, not the reader's: pairs of a time and the offset from then on.
  let offsets;
  const takeZoneOf = (box) => { offsets = JSON.parse(box.closest("[data-offsets]").dataset.offsets); };
  const offsetAt = (time) => offsets.reduce((found, [from, offset]) => (from <= time ? offset : found), offsets[0][1]);
  const local = (options) => {
    const format = new Intl.DateTimeFormat("en-GB", { ...options, timeZone: "UTC" });
    return (time) => format.format(new Date((time + offsetAt(time)) * 1000));
  };
  const clock = local({ hour: "2-digit", minute: "2-digit" });
  const day = local({ day: "numeric", month: "short" });
  const moment = (time) => `${day(time)} ${clock(time)}`;
  const tickLabel = (time) => (clock(time) === "00:00" ? day(time) : clock(time));
  const number = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 5 }).format;
  const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 }).format;

  function ticks(from, to, width) {
    const every = TICKS.find((length) => (width * length) / (to - from) >= 52) ?? TICKS.at(-1);
    const times = [];
    for (let wall = Math.ceil((from + offsetAt(from)) / every) * every; wall <= to + offsetAt(to); wall += every) {
      times.push(wall - offsetAt(wall - offsetAt(wall)));
    }
    return times;
  }

  // What stands in for a colour on a dark screen.
  const ON_DARK = { "#000000": "#e6eaf0", "#1c2430": "#e6eaf0", "#55606e": "#a3aebc", "#e9ecf0": "#2a323e", "#0072b2": "#3b9be0" };
  const dark = matchMedia("(prefers-color-scheme: dark)");
  let isPrinting = false;
  addEventListener("beforeprint", () => { isPrinting = true; });
  addEventListener("afterprint", () => { isPrinting = false; });
  const pen = (colour, opacity = "") => () => ((dark.matches && !isPrinting && ON_DARK[colour]) || colour) + opacity;
  const AXIS = { stroke: pen("#55606e"), grid: { stroke: pen("#e9ecf0"), width: 1 }, ticks: { show: false } };

  function element(parent, tag, properties) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  // By box: its data, its lines' names, and how to give it new values or take it away.
  const charts = new Map();

  // Draws a chart, or gives one new values. An empty text takes it away.
  function showChart(box, json) {
    takeZoneOf(box);
    const chart = json && JSON.parse(json);
    const shape = chart && [chart.unit, ...chart.lines.map((line) => line.label)].join();
    if (charts.get(box)?.shape === shape) {
      Object.assign(charts.get(box), { json }).update(chart);
      return;
    }
    charts.get(box)?.remove();
    charts.delete(box);
    if (chart) {
      charts.set(box, { json, shape, ...drawChart(box, chart) });
    }
  }

  // A legend keeps the colours that it was made with.
  dark.addEventListener("change", () => [...charts].forEach(([box, { json }]) => ["", json].forEach((text) => showChart(box, text))));

  function drawChart(box, { times, unit, lines, stepped, now }) {
    const highest = (some) => some.reduce((most, line) => line.values.reduce((a, b) => Math.max(a, b), most), 0);
    const focus = 1.3 * highest(lines.filter((line) => line.style !== "edge"));
    const lowest = lines.filter((line) => line.style !== "edge").reduce((least, line) => line.values.reduce((a, b) => Math.min(a, b), least), 0);
    const edges = lines.flatMap((line, index) => (line.style === "edge" ? [index + 1] : []));
    // A fleet can often draw many times its plan, which would flatten every other line.
    const canClip = focus > 0 && highest(lines) > 1.3 * focus;
    let clipped = canClip;
    const size = (width) => ({ width, height: lines.length > 1 ? Math.max(240, Math.min(340, width * 0.36)) : 140 });
    // A box that is empty may be hidden, and then has no width.
    const holder = element(box, "div");
    const plot = new uPlot({
      ...size(box.clientWidth),
      padding: [10, 16, 0, 0],
      cursor: {
        sync: { key: "report" }, y: false, points: { show: false },
        // The step under the pointer, not the nearest boundary.
        dataIdx: (_, __, nearest, time) => (nearest > 0 && times[nearest] > time ? nearest - 1 : nearest),
      },
      scales: {
        x: { time: false },
        y: { range: (_, low, high) => [1.1 * Math.min(0, clipped ? Math.max(low, Math.min(1.2 * lowest, -0.1 * focus)) : low), clipped ? focus : 1.08 * Math.max(0, high) || 1] },
      },
      axes: [
        { ...AXIS, size: 30, splits: (u, _, from, to) => ticks(from, to, u.width - 80), values: (_, all) => all.map(tickLabel), filter: (_, all) => all },
        { ...AXIS, size: 46, label: unit, labelSize: 18, labelFont: "12px system-ui", values: (_, all) => all.map(short) },
      ],
      series: [
        { label: "Time", value: (_, time) => (time == null ? "–" : moment(time)) },
        ...lines.map((line) => ({
          label: line.label,
          stroke: pen(line.colour),
          fill: { area: pen(line.colour, "30"), solid: pen(line.colour, "50") }[line.style],
          width: { edge: 1, bold: 2.5 }[line.style] ?? 1.75,
          dash: { dashed: [7, 4], dotted: [2, 3] }[line.style]?.map((length) => length * devicePixelRatio),
          paths: stepped ? uPlot.paths.stepped({ align: 1 }) : undefined,
          points: { show: false },
          value: (_, value) => (value == null ? "–" : `${number(value)} ${unit}`),
        })),
      ],
      bands: edges.length === 2 ? [{ series: edges, fill: "rgba(86,180,233,.16)" }] : [],
      hooks: { draw: [(u) => now && drawNow(u, now)] },
    }, [times, ...lines.map((line) => line.values)], holder);
    if (canClip) {
      const label = element(box, "label");
      element(label, "input", { type: "checkbox" }).onchange = (event) => {
        clipped = !event.target.checked;
        plot.setData(plot.data);
      };
      label.append(" Show the whole band, which runs off the chart");
    }
    readByKeyboard(plot, lines);
    const resizing = new ResizeObserver(() => plot.setSize(size(box.clientWidth)));
    resizing.observe(box);
    const listening = new AbortController();
    addEventListener("beforeprint", () => plot.batch(() => plot.setSize(size(PRINT_WIDTH))), listening);
    addEventListener("afterprint", () => plot.setSize(size(box.clientWidth)), listening);
    return {
      update(chart) {
        const isZoomed = plot.scales.x.min > times[0] || plot.scales.x.max < times.at(-1);
        ({ times, now } = chart);
        plot.setData([times, ...chart.lines.map((line) => line.values)], !isZoomed);
        if (isZoomed) plot.redraw();
      },
      remove() {
        resizing.disconnect();
        listening.abort();
        plot.destroy();
        box.replaceChildren();
      },
    };
  }

  function drawNow(plot, now) {
    const { ctx, bbox } = plot;
    const x = plot.valToPos(now, "x", true);
    if (x >= bbox.left && x <= bbox.left + bbox.width) {
      ctx.save();
      Object.assign(ctx, { fillStyle: pen("#1c2430")(), font: `${11 * devicePixelRatio}px system-ui`, textAlign: "center", textBaseline: "top" });
      ctx.fillRect(x, bbox.top + 2 * devicePixelRatio, devicePixelRatio, bbox.height - 2 * devicePixelRatio);
      ctx.fillText("now", x, 0);
      ctx.restore();
    }
  }

  // The arrow keys move through the steps, and the legend gives their values.
  function readByKeyboard(plot, lines) {
    Object.assign(plot.over, { tabIndex: 0, role: "img", ariaLabel: `A chart of: ${lines.map((line) => line.label).join(", ")}. The arrow keys show its values below it.` });
    let step = -1;
    plot.over.onfocus = () => { plot.root.querySelector(".u-legend").ariaLive = "polite"; };
    plot.over.onblur = () => { plot.root.querySelector(".u-legend").ariaLive = "off"; };
    plot.over.onkeydown = (event) => {
      const move = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10 }[event.key];
      if (move) {
        event.preventDefault();
        const times = plot.data[0];
        step = Math.max(0, Math.min(times.length - 2, step + move));
        plot.setCursor({ left: plot.valToPos((times[step] + times[step + 1]) / 2, "x"), top: 0 });
      }
    };
  }

  // A dashed line across the plot at a mark's x or y. Each label has a row of its own, as marks may coincide.
  function drawMark(plot, { x, y, label }, row) {
    const { ctx, bbox: { left, top, width, height } } = plot;
    const [isLevel, gap] = [x === undefined, 5 * devicePixelRatio];
    const at = isLevel ? plot.valToPos(y, "y", true) : plot.valToPos(x, "x", true);
    ctx.save();
    Object.assign(ctx, { strokeStyle: pen("#55606e")(), lineWidth: devicePixelRatio, textBaseline: "bottom" });
    ctx.setLineDash([gap, gap]);
    ctx.stroke(new Path2D(isLevel ? `M${left} ${at}h${width}` : `M${at} ${top}v${height}`));
    ctx.textAlign = isLevel ? "right" : "left";
    ctx.fillText(label, isLevel ? left + width : at + gap, isLevel ? at - gap / 2 : top + 3 * gap * row);
    ctx.restore();
  }

  function drawPoints(box) {
    const { across, up, points, marks = [] } = JSON.parse(box.dataset.points);
    points.sort((one, other) => one.x - other.x);
    const padded = (low, high) => [low - 0.15 * (high - low || low || 1), high + 0.15 * (high - low || low || 1)];
    const axis = { ...AXIS, labelSize: 18, labelFont: "12px system-ui" };
    const label = (plot) => {
      Object.assign(plot.ctx, { fillStyle: pen("#1c2430")(), font: `${12 * devicePixelRatio}px system-ui`, textAlign: "left" });
      marks.forEach((mark, row) => drawMark(plot, mark, row));
      for (const { x, y, label = "" } of points) {
        plot.ctx.fillText(label, plot.valToPos(x, "x", true) + 6 * devicePixelRatio, plot.valToPos(y, "y", true) - 8 * devicePixelRatio);
      }
    };
    const valuesOn = (name) => [...points, ...marks].flatMap((point) => point[name] ?? []);
    const [xs, ys] = [valuesOn("x"), valuesOn("y")];
    const [xRange, yRange] = marks.length > 0
      ? [padded(Math.min(...xs), Math.max(...xs)).map((end) => Math.max(0, end)), [0, 1.25 * Math.max(...ys) || 1]]
      : [[0, 1.1 * Math.max(...xs) || 1], padded(Math.min(...ys), Math.max(...ys))];
    const plot = new uPlot({
      width: box.clientWidth,
      height: 300,
      padding: [10, 40, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: () => xRange }, y: { range: () => yRange } },
      axes: [{ ...axis, size: 30, label: across }, { ...axis, size: 56, label: up, values: (_, all) => all.map((value) => +value.toPrecision(4)) }],
      series: [{}, { stroke: "#0072b2", width: 2, points: { show: true, size: 8, fill: "#0072b2" } }],
      hooks: { draw: [label] },
    }, [points.map((point) => point.x), points.map((point) => point.y)], box);
    new ResizeObserver(() => plot.setSize({ width: box.clientWidth, height: 300 })).observe(box);
    dark.addEventListener("change", () => plot.redraw());
  }

  function drawCars(box) {
    takeZoneOf(box);
    const { from, to, cars } = JSON.parse(box.dataset.cars);
    const share = (time) => (100 * (Math.min(to, Math.max(from, time)) - from)) / (to - from);
    const row = (name, className) => {
      const line = element(box, "div", { className });
      element(line, "span", { textContent: name, title: name });
      return element(line, "div");
    };
    const bar = (track, start, end, className, text) => {
      const title = `${moment(start)} to ${moment(end)}: ${text}`;
      const drawn = element(track, "i", { className, title, onclick: () => { detail.textContent = title; } });
      Object.assign(drawn.style, { left: `${share(start)}%`, width: `${share(end) - share(start)}%` });
      return drawn;
    };
    // A finger cannot hover, so a tap shows the same text.
    const detail = element(box, "p", { className: "soft screen", textContent: "Point at or tap a bar for its values." });
    const scale = row("", "car ticks");
    new ResizeObserver(() => {
      scale.replaceChildren();
      for (const time of ticks(from, to, box.clientWidth - 80)) {
        element(scale, "b", { textContent: tickLabel(time) }).style.left = `${share(time)}%`;
      }
    }).observe(box);
    // Draws a stay, adds its states of charge to the line, and returns the last of them.
    const drawStay = (track, stay, states) => {
      bar(track, stay.arrival, stay.departure, "stay", `${stay.id} is plugged in, and gets ${number(stay.kwh)} kWh`);
      let soc = stay.soc;
      states.push([stay.arrival, soc]);
      for (const [start, end, kw, reached] of stay.runs) {
        const change = soc === undefined ? "" : `, from ${Math.round(soc)}% to ${Math.round(reached)}%`;
        const text = `${stay.id} ${kw < 0 ? "gives back" : "draws"} ${number(Math.abs(kw))} kW${change}`;
        bar(track, start, end, kw < 0 ? "gives" : "", text).style.opacity = 0.3 + 0.7 * (kw < 0 ? -kw / stay.maxDischargeKw : kw / stay.maxKw);
        states.push([start, soc], [end, reached]);
        soc = reached;
      }
      states.push([stay.departure, soc]);
      return soc;
    };
    const hasStates = (car) => (car.stays?.[0] ?? car).soc !== undefined;
    for (const car of cars) {
      const track = row(car.id, hasStates(car) ? "car charged" : "car");
      const states = [];
      let figure;
      if (car.stays) {
        const afterTrips = car.stays.map((stay, place) => {
          const soc = drawStay(track, stay, states);
          const left = Math.max(0, Math.round(soc - stay.tripSoc));
          const text = `${car.id} uses ${number(stay.tripKwh)} kWh on a trip, from ${Math.round(soc)}% to ${left}%`;
          if (stay.departure < to) bar(track, stay.departure, car.stays[place + 1]?.arrival ?? to, "trip", text);
          return left;
        });
        figure = `lowest ${Math.min(...afterTrips)}%`;
      } else {
        figure = `${Math.round(car.soc)} → ${Math.round(drawStay(track, car, states))}%`;
      }
      if (hasStates(car)) {
        drawStates(track, states.map(([time, percent]) => `${share(time)},${100 - percent}`));
        element(track.parentNode, "em", { textContent: figure });
      }
    }
    box.classList.toggle("states", cars.some(hasStates));
  }

  function drawStates(track, points) {
    const shape = (parent, tag) => parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    const picture = shape(track, "svg");
    picture.setAttribute("viewBox", "0 0 100 100");
    picture.setAttribute("preserveAspectRatio", "none");
    shape(picture, "polyline").setAttribute("points", points.join(" "));
  }

  window.showChart = showChart;
  // A table that scrolls sideways must do so for a keyboard too.
  document.querySelectorAll(".scroll").forEach((box) => { box.tabIndex = 0; });
  document.querySelectorAll("[data-chart]").forEach((box) => showChart(box, box.dataset.chart));
  document.querySelectorAll("[data-points]").forEach(drawPoints);
  document.querySelectorAll("[data-cars]").forEach(drawCars);
})();
