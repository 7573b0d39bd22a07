// Fills in the page, and draws the charts again whenever its width changes.

document.title = `${data.title}: jlua heap report`;
d3.select("#title").text(data.title);

const figures = d3.select("#figures").selectAll("div").data([
  ["alive at the end", bytes(data.liveBytes)],
  ["objects", count(data.liveObjects)],
  ["peak", bytes(data.peakBytes)],
  [`${data.mode} cycles`, count(data.cycles)],
  ["pauses", count(data.pauses.count)],
  ["longest pause", time(data.pauses.max)],
  ["time in pauses", `${time(data.pauses.total)} of ${time(data.timeline.nanos)}`],
]).join("div");
figures.append("dt").text(([name]) => name);
figures.append("dd").text(([, value]) => value);

drawTable("#holders", [
  ["Retained", "number", holder => bytes(holder.bytes)],
  ["Share", "number minor", holder => d3.format(".1%")(holder.bytes / data.liveBytes)],
  ["Objects", "number", holder => count(holder.objects)],
  ["Path from a root", "code", holder => holder.path],
  ["Holder", "code minor", holder => holder.what],
  ["Made at", "code minor", holder => holder.madeAt],
], data.holders);

drawTable("#lines", [
  ["Alive", "number", line => bytes(line.bytes)],
  ["Objects", "number minor", line => count(line.objects)],
  ["Allocated", "number", line => bytes(line.allocatedBytes)],
  ["Allocations", "number minor", line => count(line.allocatedObjects)],
  ["Line", "code", line => line.line],
], data.lines);

let drawnWidth;

function drawCharts() {
  if (drawnWidth === document.body.clientWidth) return;
  drawnWidth = document.body.clientWidth;
  drawTimeline();
  drawColors();
  drawPauses();
  drawTreemap();
}

drawCharts();
new ResizeObserver(drawCharts).observe(document.body);
