// The three charts of the collector at work.

const LEFT = 58;

const PHASE_GROUPS = [
  { name: "mark", color: "orange", phases: ["whiten", "propagate"] },
  {
    name: "finalizers and weak tables",
    color: "purple",
    phases: ["separate", "resurrect", "clear weak"],
  },
  { name: "sweep", color: "green", phases: ["sweep strings", "sweep"] },
  { name: "idle", color: "rule", phases: ["pause"] },
];

const COLORS = [
  { key: "black", name: "black: traced", color: "black" },
  { key: "gray", name: "gray: to trace", color: "slate" },
  { key: "white", name: "white: not reached", color: "white" },
  { key: "dead", name: "white and dead", color: "red" },
];

/** Empties a section's chart, and returns a new drawing and the right edge of its plot. */
function newChart(section, height) {
  const holder = d3.select(`${section} .chart`).text("");
  const width = holder.node().clientWidth;
  const svg = holder.append("svg").attr("width", width).attr("height", height)
    .attr("role", "img").attr("aria-label", d3.select(`${section} h2`).text());
  return { svg, right: width - 22 };
}

function drawLeftAxis(svg, scale, right, ticks, format) {
  svg.append("g").attr("class", "axis").attr("transform", `translate(${LEFT},0)`)
    .call(d3.axisLeft(scale).tickValues(ticks).tickFormat(format).tickSize(LEFT - right))
    .select(".domain").remove();
}

function drawBottomAxis(svg, scale, top, ticks, format) {
  svg.append("g").attr("class", "axis").attr("transform", `translate(0,${top})`)
    .call(d3.axisBottom(scale).tickValues(ticks).tickFormat(format).tickSizeOuter(0));
}

function drawPath(svg, path, fill, stroke) {
  return svg.append("path").attr("d", path).style("fill", fill).style("stroke", stroke);
}

/** Returns the point whose position is nearest to the pointer. */
function nearest(event, points, positionOf) {
  const [pointer] = d3.pointer(event);
  return d3.least(points, point => Math.abs(positionOf(point) - pointer));
}

function drawTimeline() {
  const { svg, right } = newChart("#timeline", 236);
  const { nanos, sliceNanos } = data.timeline;
  const slices = data.timeline.slices.map(([lowest, highest, latest, phaseNanos], index) => ({
    start: index * sliceNanos,
    end: Math.min(nanos, (index + 1) * sliceNanos),
    lowest,
    highest,
    latest,
    groups: PHASE_GROUPS.map(group =>
      d3.sum(group.phases, phase => phaseNanos[data.phases.indexOf(phase)])),
  }));
  const sized = slices.filter(slice => slice.highest >= 0);
  const showsLimit = data.limit > 0 && data.limit <= 2 * data.peakBytes;
  const top = showsLimit ? data.limit : data.peakBytes;
  const x = d3.scaleLinear([0, nanos], [LEFT, right]);
  const y = d3.scaleLinear([0, 1.05 * top], [186, 6]);
  const tickBytes = 2 ** Math.ceil(Math.log2(top / 5));
  drawLeftAxis(svg, y, right, d3.range(0, 1.05 * top, tickBytes), bytes);
  drawBottomAxis(svg, x, 212, x.ticks((right - LEFT) / 90), time);

  // In a long run whole cycles fit in one slice, so the curve passes through both its extremes.
  const points = sized.flatMap(({ start, end, lowest, highest, latest }) => {
    const [first, second] = highest - latest > latest - lowest ? [highest, lowest] : [lowest, highest];
    return [[start, first], [(start + end) / 2, second], [end, latest]];
  });
  const curve = d3.area().x(([nanos]) => x(nanos)).y0(y(0)).y1(([, size]) => y(size));
  drawPath(svg, curve(points), paint("blue"), "none").attr("opacity", 0.15);
  drawPath(svg, curve.lineY1()(points), "none", paint("blue"))
    .attr("stroke-width", 1.5).attr("stroke-linejoin", "round");
  if (showsLimit) {
    drawPath(svg, `M${LEFT},${y(top)}H${right}`, "none", paint("red")).attr("stroke-dasharray", 4);
    svg.append("text").attr("x", LEFT + 4).attr("y", y(top) + 13).text(`limit: ${bytes(top)}`);
  }

  const strip = d3.scaleLinear([0, 1], [212, 192]);
  const layers = d3.stack().keys(d3.range(PHASE_GROUPS.length))
    .value((slice, group) => slice.groups[group]).offset(d3.stackOffsetExpand)(slices);
  const band = d3.area().curve(d3.curveStepAfter).x(point => x(point.data.start))
    .y0(point => strip(point[0])).y1(point => strip(point[1]));
  for (const layer of layers) {
    drawPath(svg, band(layer), paint(PHASE_GROUPS[layer.key].color), "none").attr("class", "phase");
  }
  drawLegend("#timeline", PHASE_GROUPS);
  withTooltip(svg, event => {
    const slice = nearest(event, sized, each => x(each.start));
    const sizes = new Set([bytes(slice.lowest), bytes(slice.highest)]);
    const phase = PHASE_GROUPS[d3.maxIndex(slice.groups)].name;
    return [time(slice.start), [...sizes].join(" to "), `mostly ${phase}`];
  });
}

function drawColors() {
  const { number, samples } = data.colors;
  const steps = samples.at(-1).step;
  d3.select("#colors .note").text(number > 0
    ? `Cycle ${count(number)}, in ${count(steps)} steps. Below, gray on a scale of its own.`
    : "The run had no long cycle, so this one was run after it. Below, gray on its own scale.");
  const { svg, right } = newChart("#colors", 226);
  const layers = d3.stack().keys(COLORS.map(color => color.key))(samples);
  const mostGray = Math.max(1, d3.max(samples, sample => sample.gray));
  const x = d3.scaleLinear([0, steps], [LEFT, right]);
  const y = d3.scaleLinear([0, d3.max(layers.at(-1), point => point[1])], [146, 6]).nice(4);
  const grayY = d3.scaleLinear([0, mostGray], [202, 166]);
  drawLeftAxis(svg, y, right, y.ticks(4), d3.format("~s"));
  drawLeftAxis(svg, grayY, right, [0, mostGray], d3.format(".3~s"));
  drawBottomAxis(svg, x, 202, x.ticks((right - LEFT) / 90).filter(Number.isInteger),
    step => (step === 0 ? "step 0" : count(step)));
  const area = d3.area().x(point => x(point.data.step))
    .y0(point => y(point[0])).y1(point => y(point[1]));
  for (const layer of layers) {
    drawPath(svg, area(layer), paint(COLORS[layer.index].color), paint("slate"))
      .attr("class", "color").attr("stroke-width", 0.5);
  }
  const gray = d3.area().x(sample => x(sample.step)).y0(grayY(0)).y1(sample => grayY(sample.gray));
  drawPath(svg, gray(samples), paint("slate"), "none");
  drawLegend("#colors", COLORS);
  withTooltip(svg, event => {
    const sample = nearest(event, samples, each => x(each.step));
    const counts = COLORS.map(color => `${count(sample[color.key])} ${color.key}`);
    return [`after step ${count(sample.step)}: ${data.phases[sample.phase]}`, ...counts];
  });
}

function drawPauses() {
  const { pauses } = data;
  if (pauses.count === 0) {
    d3.select("#pauses .note").text("The collector never had to run.");
    return;
  }
  d3.select("#pauses .note").text(
    `Median ${time(pauses.p50)}, 99th percentile ${time(pauses.p99)}. Logarithmic scales.`);
  const edge = index => 2 ** (index / pauses.barsPerDoubling);
  const bars = pauses.bars
    .map((number, index) => ({ number, from: edge(index), to: edge(index + 1) }))
    .filter(bar => bar.number > 0);
  const { svg, right } = newChart("#pauses", 250);
  const x = d3.scaleLog([bars[0].from, bars.at(-1).to], [LEFT, right]).nice();
  const y = d3.scaleLog([0.5, 10 ** Math.ceil(Math.log10(1 + d3.max(bars, bar => bar.number)))], [226, 6]);
  const powersIn = scale => d3.range(16).map(exponent => 10 ** exponent)
    .filter(power => power >= scale.domain()[0] && power <= scale.domain()[1]);
  drawLeftAxis(svg, y, right, powersIn(y), d3.format("~s"));
  drawBottomAxis(svg, x, 226, powersIn(x), time);
  svg.append("g").selectAll("rect").data(bars).join("rect")
    .attr("x", bar => x(bar.from))
    .attr("width", bar => Math.max(1, x(bar.to) - x(bar.from) - 1))
    .attr("y", bar => y(bar.number))
    .attr("height", bar => y(0.5) - y(bar.number))
    .style("fill", paint("blue"))
    .call(withTooltip, (event, bar) => [`${time(bar.from)} to ${time(bar.to)}: ${count(bar.number)}`]);
}
