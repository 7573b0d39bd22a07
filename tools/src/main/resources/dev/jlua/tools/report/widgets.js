// What every chart and table shares. Text from the Lua program is only ever set as text.

const data = JSON.parse(document.getElementById("data").textContent);
const count = d3.format(",");

function scaled(value, base, units) {
  let unit = 0;
  for (; value >= base && unit < units.length - 1; unit++) value /= base;
  return `${d3.format(value >= 100 ? ".0f" : ".3~r")(value)} ${units[unit]}`;
}

const bytes = value => scaled(value, 1024, ["B", "KiB", "MiB", "GiB", "TiB"]);
const time = nanos => (nanos === 0 ? "0" : scaled(nanos, 1000, ["ns", "µs", "ms", "s"]));
const objects = number => `${count(number)} ${number === 1 ? "object" : "objects"}`;
const paint = color => `var(--${color})`;
const share = part => d3.format(".1%")(part / data.liveBytes);
const whatAndWhere = holder => `${holder.what}${holder.madeAt ? `, made at ${holder.madeAt}` : ""}`;

/** Fills an element with words, or with a { path } that may have a { detail } to go below it. */
function fill(element, content) {
  if (content.path === undefined) return appendWords(element, content);
  appendPath(d3.select(element).append("div").attr("class", "path").node(), content.path);
  if (content.detail) appendWords(d3.select(element).append("div").attr("class", "detail").node(), content.detail);
}

/** Shows the lines that linesOf(event, datum) returns while the pointer is over a selection. */
function withTooltip(selection, linesOf) {
  const tooltip = d3.select("#tooltip");
  selection
    .on("pointermove", (event, datum) => {
      tooltip.attr("hidden", null).style("left", 0).text("")
        .selectAll("div").data(linesOf(event, datum)).join("div")
        .each(function (line) { fill(this, line); });
      const { width, height } = tooltip.node().getBoundingClientRect();
      const fitsBelow = event.clientY + 16 + height < innerHeight;
      tooltip
        .style("left", `${Math.max(4, Math.min(event.clientX + 12, innerWidth - width - 20))}px`)
        .style("top", `${fitsBelow ? event.clientY + 16 : event.clientY - height - 8}px`);
    })
    .on("pointerleave", hideTooltip);
}

function hideTooltip() {
  d3.select("#tooltip").attr("hidden", "");
}

function drawLegend(section, entries) {
  const items = d3.select(`${section} .legend`).text("").selectAll("li").data(entries).join("li");
  items.append("span").style("background", entry => paint(entry.color));
  items.append(entry => document.createTextNode(entry.name));
}

/** Each column is a heading, its classes, and a function from a row to what fills its cell. */
function drawTable(section, columns, rows) {
  const table = d3.select(`${section} table`);
  table.append("thead").append("tr").selectAll("th").data(columns).join("th")
    .attr("class", ([, classes]) => classes.replace("code", ""))
    .text(([heading]) => heading);
  table.append("tbody").selectAll("tr").data(rows).join("tr").selectAll("td")
    .data(row => columns.map(([, classes, contentOf]) => ({ classes, content: contentOf(row) })))
    .join("td")
    .attr("class", cell => cell.classes)
    .each(function (cell) {
      if (cell.classes.includes("number")) this.append(cell.content);
      else fill(this, cell.content);
    });
}
