// Puts the charts into the page, saves them, and sorts its tables.

/** @param {Chart} chart @returns {string} */
function csvOf(chart) {
  const rows = chart.cells.length
    ? [[chart.yLabel, ...(chart.rows.length ? ["Stretch", chart.xLabel, "Shade"] : ["Level", chart.xLabel, "Pull probability"])], ...chart.cells.flatMap((row, age) => row.map((cell, level) => [chart.rows[age] ?? age + 1, level, chart.categories[level], cell]))]
    : [["Series", chart.xLabel, chart.yLabel, "ci95"], ...chart.series.flatMap((series) => series.marks.map((mark) => [series.name, chart.categories[mark.x] ?? mark.x, mark.y ?? "", mark.ci95 ?? ""]))];
  // A spreadsheet would run text that starts like a formula.
  /** @type {(cell: string | number) => string} */
  const text = (cell) => (Number.isNaN(Number(cell)) ? `"${String(cell).replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"` : String(cell));
  return rows.map((row) => row.map(text).join(",") + "\n").join("");
}

/** 2,560 pixels wide, which prints across a page at over 300 dpi. @param {Chart} chart @returns {Promise<string>} */
async function pictureOf(chart) {
  const plot = drawChart(chart, document.createElement("div"), 640, 4);
  await new Promise((drawn) => setTimeout(drawn));
  plot.ctx.globalCompositeOperation = "destination-over";
  plot.ctx.fillStyle = "#fff";
  plot.ctx.fillRect(0, 0, plot.ctx.canvas.width, plot.ctx.canvas.height);
  const picture = plot.ctx.canvas.toDataURL("image/png");
  plot.destroy();
  return picture;
}

/** Marks come as bare arrays, since a long run has thousands. @param {HTMLElement} figure @returns {Chart} */
function chartOf(figure) {
  const chart = JSON.parse(figure.dataset.chart ?? "");
  for (const series of chart.series) {
    series.marks = series.marks.map((/** @type {number[]} */ [x, y, ci95]) => ({ x, y, ci95: ci95 ?? null }));
  }
  return chart;
}

/** @type {Map<HTMLElement, uPlot>} */
const plots = new Map();

/** @param {HTMLElement} figure @param {Chart} chart @returns {void} */
function drawFigure(figure, chart) {
  const holder = /** @type {HTMLElement} */ (figure.querySelector(".plot"));
  plots.get(figure)?.destroy();
  plots.set(figure, drawChart(chart, holder, holder.clientWidth, 1, () => drawFigure(figure, chart)));
  figure.dataset.shown = chart.shown?.map(Math.round).join(" to ") ?? "";
  holder.ondblclick = () => drawFigure(figure, { ...chart, shown: undefined });
  figure.querySelectorAll("button").forEach((button) => (button.onclick = async () => {
    const link = document.createElement("a");
    link.download = chart.title.toLowerCase().replace(/[^a-z0-9]+/g, "-") + "." + button.dataset.save;
    link.href = button.dataset.save === "png" ? await pictureOf(chart) : "data:text/csv;charset=utf-8," + encodeURIComponent(csvOf(chart));
    link.click();
  }));
}

/** A short table that is wider than the screen gives each row as a block of labelled figures. @param {HTMLTableElement} table @returns {void} */
function fitToScreen(table) {
  const [head, ...rows] = table.rows;
  table.classList.remove("stacked");
  rows.forEach((row) => [...row.cells].forEach((cell, column) => (cell.dataset.label = head.cells[column].textContent ?? "")));
  table.classList.toggle("stacked", head.cells.length > 3 && rows.length <= 12 && table.offsetWidth > (table.parentElement?.clientWidth ?? 0));
}

/** @returns {void} */
function drawAll() {
  document.querySelectorAll("table").forEach(fitToScreen);
  plots.forEach((plot) => plot.destroy());
  plots.clear();
  const figures = [...document.querySelectorAll("figure")].map((figure) => ({ figure, chart: chartOf(figure) }));
  for (const { figure, chart } of figures) {
    figure.classList.toggle("heat", chart.cells.length > 0 && !chart.rows.length);
    figure.classList.toggle("wide", chart.zooms || chart.rows.length > 0);
  }
  figures.forEach(({ figure, chart }) => drawFigure(figure, chart));
}

/** Sorts by number where a column has numbers, and turns the order round at a second click. @param {HTMLTableCellElement} heading @returns {void} */
function sortBy(heading) {
  const table = /** @type {HTMLTableElement} */ (heading.closest("table"));
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const rows = [...table.tBodies[0].rows].map((row) => ({ row, text: row.cells[heading.cellIndex].textContent ?? "" }));
  /** @type {(text: string) => number} */
  const number = (text) => parseFloat(text.replaceAll(",", ""));
  rows.sort((a, b) => sign * (number(a.text) - number(b.text) || a.text.localeCompare(b.text, "en", { numeric: true })));
  table.tBodies[0].append(...rows.map(({ row }) => row));
}

document.addEventListener("click", ({ target }) => target instanceof HTMLTableCellElement && target.tagName === "TH" && sortBy(target));

let drawnWidth = 0;
new ResizeObserver(() => {
  if (document.body.clientWidth !== drawnWidth) {
    drawnWidth = document.body.clientWidth;
    requestAnimationFrame(drawAll);
  }
}).observe(document.documentElement);
