// Draws the charts that Chart.java describes. The legend is on the canvas, so a saved picture is whole.
"use strict";

/** @typedef {{x: number, y: number | null, ci95: number | null}} Mark */
/** @typedef {{name: string, style: string, colour: number, marks: Mark[]}} Series */
/** @typedef {{title: string, xLabel: string, yLabel: string, categories: string[], series: Series[], cells: number[][], rows: string[], spanned: number[], zooms: boolean, dates: Dates | null, shown?: [number, number]}} Chart */
/** @typedef {{slot_seconds: number, starts: number[][]}} Dates */
/** @typedef {{name: string, style: string, colour: string, x: number, row: number}} LegendEntry */

// Okabe and Ito's colours, which readers with any common colour blindness tell apart.
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999933", "#332288", "#882255", "#117733", "#661100"];
const INK = "#39424f";
const FONT = "px system-ui, sans-serif";

/** @param {Series} series @returns {string} */
function colourOf(series) {
  return series.colour < 0 ? (series.style === "DASHED" ? INK : "#a0a8b4") : PALETTE[series.colour % PALETTE.length];
}

/** @param {number} probability @returns {string} */
function shadeOf(probability) {
  return probability === 0 ? "#eef1f5" : probability === 1 ? PALETTE[0] : `rgba(230, 159, 0, ${0.35 + 0.65 * probability})`;
}

/** Lays the legend out in rows. @param {Chart} chart @param {number} width @returns {LegendEntry[]} */
function legendOf(chart, width) {
  const entries = chart.cells.length && !chart.rows.length
    ? [["pull", shadeOf(1)], ["pull by chance", shadeOf(0.7)], ["silent", "#dde1e7"]].map(([name, colour]) => ({ name, colour, style: "BARS" }))
    : chart.series.map((series) => ({ name: series.name, colour: colourOf(series), style: series.style }));
  let x = 8;
  let row = 0;
  return (entries.length > 1 ? entries : []).map((entry) => {
    const size = 36 + 6.8 * entry.name.length;
    if (x > 8 && x + size > width) [x, row] = [8, row + 1];
    x += size;
    return { ...entry, x: x - size, row };
  });
}

/** @param {CanvasRenderingContext2D} pen @param {number[][]} points @returns {void} */
function trace(pen, points) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
}

const LINES = ["LINE", "DASHED", "STEPS", "HELD"];

/** The path of a line through its points. @param {string} style @param {number[][]} points @returns {number[][]} */
function corners(style, points) {
  if (style === "HELD") return points.flatMap(([x, y], index) => [[x, y], [points[index + 1]?.[0] ?? x, y]]);
  if (style !== "STEPS" || points.length < 3) return points;
  const half = (points[1][0] - points[0][0]) / 2;
  return points.flatMap(([x, y]) => [[x - half, y], [x + half, y]]);
}

/**
 * Draws marks that are already in pixels.
 * @param {CanvasRenderingContext2D} pen @param {string} style @param {number[][]} points
 * @param {number} unit pixels to a point @param {number} barWidth @param {number} floor @returns {void}
 */
function drawMarks(pen, style, points, unit, barWidth, floor) {
  pen.lineWidth = 2 * unit;
  pen.lineJoin = "round";
  pen.setLineDash(style === "DASHED" ? [6 * unit, 4 * unit] : []);
  if (LINES.includes(style)) {
    trace(pen, corners(style, points));
    pen.stroke();
    return;
  }
  for (const [x, y] of points) {
    const arm = 4 * unit;
    if (style === "BARS") {
      pen.fillRect(x - barWidth / 2, y, barWidth, floor - y);
    } else if (style === "RUG") {
      pen.fillRect(x - unit / 2, y - arm, unit, 2 * arm);
    } else if (style === "POINTS") {
      pen.beginPath();
      pen.arc(x, y, 3.5 * unit, 0, 2 * Math.PI);
      pen.fill();
    } else {
      trace(pen, [[x - arm, y - arm], [x + arm, y + arm], [x, y], [x - arm, y + arm], [x + arm, y - arm]]);
      pen.stroke();
    }
  }
}

/** @param {uPlot} plot @param {Series} series @param {number} unit @returns {void} */
function drawSeries(plot, series, unit) {
  const pen = plot.ctx;
  const marks = series.marks.filter((mark) => mark.y !== null);
  /** @type {(mark: Mark, side: number) => number[]} */
  const at = (mark, side) => [plot.valToPos(mark.x, "x", true), plot.valToPos((mark.y ?? 0) + side * (mark.ci95 ?? 0), "y", true)];
  const rug = plot.bbox.top + plot.bbox.height - 4 * unit;
  const points = marks.map((mark) => (series.style === "RUG" ? [at(mark, 0)[0], rug] : at(mark, 0)));
  pen.fillStyle = pen.strokeStyle = colourOf(series);
  if (series.style === "LINE") {
    pen.globalAlpha = 0.2;
    trace(pen, [...marks.map((mark) => at(mark, 1)), ...marks.map((mark) => at(mark, -1)).reverse()]);
    pen.fill();
    pen.globalAlpha = 1;
    if (marks.length <= 20) drawMarks(pen, "POINTS", points, 0.8 * unit, 0, 0);
  }
  const barWidth = 0.7 * (plot.valToPos(1, "x", true) - plot.valToPos(0, "x", true));
  drawMarks(pen, series.style, points, series.colour < 0 || marks.length > 500 ? 0.7 * unit : unit, barWidth, plot.valToPos(0, "y", true));
  pen.strokeStyle = series.style === "BARS" ? INK : colourOf(series);
  for (const mark of series.style === "LINE" ? [] : marks.filter((each) => each.ci95)) {
    const [[x, top], [, bottom]] = [at(mark, 1), at(mark, -1)];
    const cap = 6 * unit;
    drawMarks(pen, "LINE", [[x - cap, top], [x + cap, top], [x, top], [x, bottom], [x - cap, bottom], [x + cap, bottom]], 0.7 * unit, 0, 0);
  }
}

/** @param {uPlot} plot @param {Chart} chart @param {number} unit @returns {void} */
function drawCells(plot, { cells, rows }, unit) {
  const [width, height] = [plot.bbox.width / cells[0].length, plot.bbox.height / cells.length];
  const gap = Math.min(width, height) > 8 * unit ? unit : -0.5;
  cells.forEach((row, age) => row.forEach((probability, level) => {
    plot.ctx.fillStyle = rows.length ? `hsl(202, 85%, ${97 - 72 * probability}%)` : shadeOf(probability);
    plot.ctx.fillRect(plot.bbox.left + level * width, plot.bbox.top + plot.bbox.height - (age + 1) * height, width - gap, height - gap);
  }));
}

/** @param {CanvasRenderingContext2D} pen @param {LegendEntry[]} legend @param {number} unit @returns {void} */
function drawLegend(pen, legend, unit) {
  pen.font = 12 * unit + FONT;
  pen.textAlign = "left";
  pen.textBaseline = "middle";
  for (const { name, style, colour, x, row } of legend) {
    const y = (14 + 18 * row) * unit;
    const line = LINES.includes(style);
    pen.fillStyle = pen.strokeStyle = colour;
    drawMarks(pen, style, line ? [[x * unit, y], [(x + 17) * unit, y]] : [[(x + 9) * unit, style === "BARS" ? y - 5 * unit : y]], unit, 12 * unit, y + 5 * unit);
    pen.fillStyle = INK;
    pen.fillText(name, (x + 22) * unit, y);
  }
}

/** @param {Chart} chart @returns {{x: [number, number], y: [number, number]}} */
function rangesOf(chart) {
  const slots = /** @type {[number, number]} */ ([-0.5, chart.categories.length - 0.5]);
  if (chart.cells.length) return { x: slots, y: [0.5, chart.cells.length + 0.5] };
  const [from, to] = chart.shown ?? [-Infinity, Infinity];
  const marks = chart.series.filter((series) => series.style !== "RUG").flatMap((series) => series.marks).filter((mark) => mark.y !== null && mark.x >= from && mark.x <= to);
  const bars = chart.series.some((series) => series.style === "BARS");
  /** @type {(numbers: number[], margin: number) => [number, number]} */
  const around = (numbers, margin) => {
    const [low, high] = numbers.length ? [Math.min(...numbers), Math.max(...numbers)] : [0, 1];
    const pad = high - low > 1e-9 * Math.abs(high) ? margin * (high - low) : 0.05 * Math.abs(high) || 1;
    return [low === 0 && (bars || margin < 0.05) ? 0 : low - pad, high + pad];
  };
  const ys = marks.flatMap((mark) => [-1, 1].map((side) => (mark.y ?? 0) + side * (mark.ci95 ?? 0))).concat(chart.spanned);
  const xs = marks.flatMap((mark) => (bars ? [mark.x - 0.5, mark.x + 0.5] : [mark.x]));
  return { x: chart.categories.length ? slots : chart.shown ?? around(xs, 0.015), y: around(bars ? [0, ...ys] : ys, 0.06) };
}

/** @param {number} number @returns {string} */
function tickText(number) {
  const large = Math.abs(number) >= 1e6;
  return number.toLocaleString("en-US", { maximumSignificantDigits: 6, notation: large ? "compact" : "standard" });
}

/** The day, with the time where the ticks lie close. @param {Dates} dates @param {number[]} slots @returns {string[]} */
function dateTexts(dates, slots) {
  const seconds = slots.map((slot) => {
    const [first, time] = dates.starts.filter(([start]) => start <= slot).pop() ?? dates.starts[0];
    return time + (slot - first) * dates.slot_seconds;
  });
  const step = slots.length > 1 ? (slots[1] - slots[0]) * dates.slot_seconds : 0;
  return seconds.map((time) => new Date(1000 * time).toISOString().slice(0, step < 60 ? 19 : step < 3 * 86400 ? 16 : 10).replace("T", "\n"));
}

/** @param {Chart} chart @param {HTMLElement} holder @param {number} width @param {number} zoom @param {() => void} [redraw] @returns {uPlot} */
function drawChart(chart, holder, width, zoom, redraw) {
  const legend = legendOf(chart, width);
  const top = 14 + (legend.length ? 18 * (legend[legend.length - 1].row + 1) : 0);
  const ranges = rangesOf(chart);
  const heat = chart.cells.length > 0;
  const names = chart.categories.map((name) => (name.length > 24 ? name.slice(0, 23) + "…" : name));
  const longest = 6.6 * Math.max(0, ...names.map((name) => name.length));
  const upright = longest + 8;
  const slanted = !heat && upright * names.length > width - 80;
  const stride = Math.ceil((names.length * (slanted ? 18 : upright)) / (width - 80)) || 1;
  const whole = [1, 2, 5].flatMap((step) => Array.from({ length: 10 }, (_, power) => step * 10 ** power)).sort((a, b) => a - b);
  /** @type {(label: string) => uPlot.Axis} */
  const axis = (label) => ({
    label, stroke: INK, font: 12 * zoom + FONT, labelFont: "600 " + 13 * zoom + FONT, labelSize: 22 * zoom, gap: 4 * zoom,
    grid: { show: !heat, stroke: "#eceef2", width: zoom }, ticks: { stroke: "#c5cbd4", width: zoom, size: 4 * zoom },
    values: (_, ticks) => ticks.map(tickText),
  });
  const across = { ...axis(chart.xLabel), space: 60 * zoom, size: (slanted ? 24 + 0.58 * longest : 28) * zoom };
  const dates = chart.dates;
  if (dates) {
    Object.assign(across, { label: "Date", space: 84 * zoom, size: 44 * zoom, incrs: whole });
    across.values = (_, ticks) => dateTexts(dates, ticks);
  } else if (names.length) {
    across.splits = () => names.map((_, index) => index).filter((index) => index % stride === 0);
    across.values = (_, ticks) => ticks.map((index) => names[index]);
    across.rotate = slanted ? 35 : 0;
  } else if (chart.series.every((series) => series.marks.every((mark) => Number.isInteger(mark.x) && Math.abs(mark.x) < 1e10))) {
    across.incrs = whole;
  }
  const up = { ...axis(chart.yLabel), space: 32 * zoom, size: (heat ? 34 : 56) * zoom, ...(heat ? { incrs: whole, space: 20 * zoom } : {}) };
  if (chart.rows.length) {
    const rows = chart.rows.map((name) => (name.length > 14 ? name.slice(0, 13) + "…" : name));
    up.splits = () => rows.map((_, index) => index + 1).filter((row) => (row - 1) % Math.ceil(rows.length / 20) === 0);
    up.values = (_, ticks) => ticks.map((row) => rows[row - 1]);
    up.size = (14 + 7 * Math.max(...rows.map((name) => name.length))) * zoom;
  }
  /** @param {uPlot} plot @returns {void} */
  const setSelect = (plot) => {
    const [from, to] = [plot.select.left, plot.select.left + plot.select.width].map((pixel) => plot.posToVal(pixel, "x"));
    if (plot.select.width > 4 && to - from > 4) {
      chart.shown = [from, to];
      setTimeout(() => redraw?.());
    }
  };
  /** @param {uPlot} plot @returns {void} */
  const draw = (plot) => {
    const unit = zoom * devicePixelRatio;
    plot.ctx.save();
    if (heat) drawCells(plot, chart, unit);
    plot.ctx.save();
    if (chart.shown) {
      plot.ctx.beginPath();
      plot.ctx.rect(plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
      plot.ctx.clip();
    }
    chart.series.forEach((series) => drawSeries(plot, series, unit));
    plot.ctx.restore();
    drawLegend(plot.ctx, legend, unit);
    plot.ctx.restore();
  };
  return new uPlot({
    width: width * zoom, height: (top + 250 + across.size / zoom) * zoom, padding: [top * zoom, (slanted || dates ? 44 : 18) * zoom, 0, 0],
    legend: { show: false }, axes: [across, up], hooks: { draw: [draw], setSelect: [setSelect] },
    cursor: { show: chart.zooms, y: false, points: { show: false }, drag: { x: true, y: false, setScale: false } },
    scales: { x: { time: false, range: ranges.x }, y: { range: ranges.y } },
    series: [{}, { paths: () => null, points: { show: false } }],
  }, [ranges.x, ranges.y], holder);
}
