// Draws each element that carries its data in a data-chart or data-cars attribute.
(() => {
  "use strict";
  const MINUTE = 60, HOUR = 3600, DAY = 86400, PRINT_WIDTH = 680;
  const TICKS = [MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR,
    ...[1, 2, 7, 14, 30, 61, 122, 365, 3650].map((days) => days * DAY)];

  // The plan's zone, not the reader's: pairs of a time and the offset from then on.
  const offsets = JSON.parse(document.body.dataset.offsets);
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
    const every = TICKS.find((length) => (width * length) / (to - from) >= 64) ?? TICKS.at(-1);
    const times = [];
    for (let wall = Math.ceil((from + offsetAt(from)) / every) * every; wall <= to + offsetAt(to); wall += every) {
      times.push(wall - offsetAt(wall - offsetAt(wall)));
    }
    return times;
  }

  function element(parent, tag, properties) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function drawChart(box) {
    const { times, unit, lines, stepped } = JSON.parse(box.dataset.chart);
    const highest = (some) => some.reduce((most, line) => line.values.reduce((a, b) => Math.max(a, b), most), 0);
    const focus = 1.3 * highest(lines.filter((line) => line.style !== "edge"));
    const lowest = lines.filter((line) => line.style !== "edge").reduce((least, line) => line.values.reduce((a, b) => Math.min(a, b), least), 0);
    const edges = lines.flatMap((line, index) => (line.style === "edge" ? [index + 1] : []));
    // A fleet can often draw many times its plan, which would flatten every other line.
    const canClip = focus > 0 && highest(lines) > 1.3 * focus;
    let clipped = canClip;
    const axis = { stroke: "#55606e", grid: { stroke: "#e9ecf0", width: 1 }, ticks: { show: false } };
    const size = (width) => ({ width, height: lines.length > 1 ? Math.max(240, Math.min(340, width * 0.4)) : 170 });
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
        y: { range: (_, low, high) => [1.1 * Math.min(0, clipped ? Math.max(low, Math.min(1.2 * lowest, -0.1 * focus)) : low), clipped ? focus : 1.05 * Math.max(0, high) || 1] },
      },
      axes: [
        { ...axis, size: 30, splits: (u, _, from, to) => ticks(from, to, u.width - 80), values: (_, all) => all.map(tickLabel), filter: (_, all) => all },
        { ...axis, size: 46, label: unit, labelSize: 18, labelFont: "12px system-ui", values: (_, all) => all.map(short) },
      ],
      series: [
        { label: "Time", value: (_, time) => (time == null ? "–" : moment(time)) },
        ...lines.map((line) => ({
          label: line.label,
          stroke: line.colour,
          width: { edge: 1, bold: 2.5 }[line.style] ?? 1.75,
          dash: { dashed: [7, 4], dotted: [2, 3] }[line.style]?.map((length) => length * devicePixelRatio),
          paths: stepped ? uPlot.paths.stepped({ align: 1 }) : undefined,
          points: { show: false },
          value: (_, value) => (value == null ? "–" : `${number(value)} ${unit}`),
        })),
      ],
      bands: edges.length === 2 ? [{ series: edges, fill: "rgba(86,180,233,.16)" }] : [],
    }, [times, ...lines.map((line) => line.values)], box);
    if (canClip) {
      const label = element(box, "label");
      element(label, "input", { type: "checkbox" }).onchange = (event) => {
        clipped = !event.target.checked;
        plot.setData(plot.data);
      };
      label.append(" Show the whole band, which runs off the chart");
    }
    new ResizeObserver(() => plot.setSize(size(box.clientWidth))).observe(box);
    addEventListener("beforeprint", () => plot.batch(() => plot.setSize(size(PRINT_WIDTH))));
    addEventListener("afterprint", () => plot.setSize(size(box.clientWidth)));
  }

  function drawPoints(box) {
    const { across, up, points } = JSON.parse(box.dataset.points);
    points.sort((one, other) => one.x - other.x);
    const padded = (low, high) => [low - 0.15 * (high - low || low || 1), high + 0.15 * (high - low || low || 1)];
    const axis = { stroke: "#55606e", grid: { stroke: "#e9ecf0", width: 1 }, ticks: { show: false }, labelSize: 18, labelFont: "12px system-ui" };
    const label = (plot) => {
      Object.assign(plot.ctx, { fillStyle: "#1c2430", font: `${12 * devicePixelRatio}px system-ui`, textAlign: "left" });
      for (const { x, y, label } of points) {
        plot.ctx.fillText(label, plot.valToPos(x, "x", true) + 6 * devicePixelRatio, plot.valToPos(y, "y", true) - 8 * devicePixelRatio);
      }
    };
    const plot = new uPlot({
      width: box.clientWidth,
      height: 300,
      padding: [10, 40, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: (_, __, high) => [0, 1.1 * high || 1] }, y: { range: (_, low, high) => padded(low, high) } },
      axes: [{ ...axis, size: 30, label: across }, { ...axis, size: 56, label: up, values: (_, all) => all.map((value) => +value.toPrecision(4)) }],
      series: [{}, { stroke: "#0072b2", width: 2, points: { show: true, size: 8, fill: "#0072b2" } }],
      hooks: { draw: [label] },
    }, [points.map((point) => point.x), points.map((point) => point.y)], box);
    new ResizeObserver(() => plot.setSize({ width: box.clientWidth, height: 300 })).observe(box);
  }

  function drawCars(box) {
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
    for (const time of ticks(from, to, box.clientWidth - 80)) {
      element(scale, "b", { textContent: tickLabel(time) }).style.left = `${share(time)}%`;
    }
    for (const car of cars) {
      const track = row(car.id, car.soc === undefined ? "car" : "car charged");
      bar(track, car.arrival, car.departure, "stay", `${car.id} is plugged in, and gets ${number(car.kwh)} kWh`);
      let soc = car.soc;
      const states = [[car.arrival, soc]];
      for (const [start, end, kw, reached] of car.runs) {
        const change = soc === undefined ? "" : `, from ${Math.round(soc)}% to ${Math.round(reached)}%`;
        const text = `${car.id} ${kw < 0 ? "gives back" : "draws"} ${number(Math.abs(kw))} kW${change}`;
        bar(track, start, end, kw < 0 ? "gives" : "", text).style.opacity = 0.3 + 0.7 * (kw < 0 ? -kw / car.maxDischargeKw : kw / car.maxKw);
        states.push([start, soc], [end, reached]);
        soc = reached;
      }
      if (soc !== undefined) {
        drawStates(track, [...states, [car.departure, soc]].map(([time, percent]) => `${share(time)},${100 - percent}`));
        element(track.parentNode, "em", { textContent: `${Math.round(car.soc)} → ${Math.round(soc)}%` });
      }
    }
    box.classList.toggle("states", cars.some((car) => car.soc !== undefined));
  }

  function drawStates(track, points) {
    const shape = (parent, tag) => parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    const picture = shape(track, "svg");
    picture.setAttribute("viewBox", "0 0 100 100");
    picture.setAttribute("preserveAspectRatio", "none");
    shape(picture, "polyline").setAttribute("points", points.join(" "));
  }

  document.querySelectorAll("[data-chart]").forEach(drawChart);
  document.querySelectorAll("[data-points]").forEach(drawPoints);
  document.querySelectorAll("[data-cars]").forEach(drawCars);
})();
