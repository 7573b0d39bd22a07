// Fills in the page, and draws the charts again whenever its width changes.

document.title = `${data.title}: jlua heap report`;
appendWords(d3.select("#title").node(), data.title);

const figures = d3.select("#figures").selectAll("div").data([
  ["alive at the end", bytes(data.liveBytes)],
  ["objects", count(data.liveObjects)],
  ["peak", bytes(data.peakBytes)],
  ["held", bytes(data.heldBytes)],
  [`${data.mode} cycles`, count(data.cycles)],
  ["pauses", count(data.pauses.count)],
  ["longest pause", time(data.pauses.max)],
  ["time in pauses", `${time(data.pauses.total)} of ${time(data.timeline.nanos)}`],
]).join("div");
figures.append("dt").text(([name]) => name);
figures.append("dd").text(([, value]) => value);

function drawBiggest(holder) {
  d3.select("#biggest h2")
    .text(`The biggest holder keeps ${bytes(holder.bytes)} alive, ${share(holder.bytes)} of the heap`);
  appendPath(d3.select("#biggest .path").node(), holder.path);
  const filled = data.biggestFilledAt && ` Most of what it holds was made at ${data.biggestFilledAt}.`;
  appendWords(d3.select("#biggest .note").node(),
    `This ${whatAndWhere(holder)}${holder.madeAt && ","} retains ${objects(holder.objects)}.${filled}`);
}

if (data.holders.length > 0) {
  drawBiggest(data.holders[0]);
  drawTable("#holders", [
    ["Retained", "number", holder => bytes(holder.bytes)],
    ["Share", "number minor", holder => share(holder.bytes)],
    ["Objects", "number minor", holder => count(holder.objects)],
    ["Holder", "code", holder => ({ path: holder.path, detail: whatAndWhere(holder) })],
  ], data.holders);
} else {
  d3.select("#biggest h2").text("No object of the program holds much memory");
  d3.selectAll("#biggest p, #holders").remove();
}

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
