// The treemap of retained memory: a few levels of the dominator tree below the box in focus.

const LEVELS = 4;
const TITLE_HEIGHT = 21;

const KIND_GROUPS = [
  { name: "table", color: "blue", kinds: ["table"] },
  { name: "string", color: "green", kinds: ["string"] },
  { name: "function", color: "orange", kinds: ["closure", "native", "upvalue", "proto"] },
  { name: "thread", color: "purple", kinds: ["thread"] },
  { name: "userdata", color: "red", kinds: ["userdata"] },
  { name: "many small objects, or the VM's own", color: "slate", kinds: ["internal", "rest"] },
];

/** The boxes from the root down to the one in focus. */
let trail = [data.tree];

function labelOf(box) {
  return box === data.tree ? "heap" : box.label.replace(/^ -> /, "") || box.what;
}

/** Returns a box's children, and boxes for the bytes that they leave over. */
function partsOf(box) {
  const restBytes = box.bytes - box.size - d3.sum(box.children, child => child.bytes);
  const own = box.kind === "internal" ? 0 : 1;
  const restObjects = box.objects - own - d3.sum(box.children, child => child.objects);
  const rest = { kind: "rest", label: objects(restObjects), bytes: restBytes, objects: restObjects };
  const itself = { kind: box.kind, label: `the ${box.kind} itself`, bytes: box.size, objects: 1 };
  return [...box.children, rest, itself].filter(part => part.bytes > 0);
}

const canOpen = box => box.children !== undefined && box.bytes > box.size;

function describeBox(box) {
  if (box.path === undefined) return [box.label, bytes(box.bytes)];
  return [
    box.path,
    `@${box.id} ${box.what}${box.madeAt ? `, made at ${box.madeAt}` : ""}`,
    `retains ${bytes(box.bytes)} in ${objects(box.objects)}`,
  ];
}

/** Returns the placed parts of a box, each followed by its own parts where there is room. */
function place(path, left, top, width, height) {
  const box = path.at(-1);
  const root = d3.hierarchy(box, each => (each === box ? partsOf(box) : null))
    .sum(each => (each === box ? 0 : each.bytes))
    .sort((one, other) => other.value - one.value);
  d3.treemap().size([width, height]).paddingInner(2).round(true)(root);
  return root.children.flatMap(({ data: part, x0, y0, x1, y1 }) => {
    const level = path.length - trail.length;
    const placed =
      { part, path, level, left: left + x0, top: top + y0, width: x1 - x0, height: y1 - y0 };
    const hasRoom = placed.width > 70 && placed.height > 2 * TITLE_HEIGHT;
    if (!hasRoom || !canOpen(part) || level + 1 === LEVELS) return [placed];
    const inside = place([...path, part], placed.left + 4, placed.top + TITLE_HEIGHT,
      placed.width - 8, placed.height - TITLE_HEIGHT - 4);
    return [placed, ...inside];
  });
}

function zoomTo(path) {
  trail = path;
  hideTooltip();
  drawTreemap();
  d3.select("#treemap nav button:nth-last-child(2)").node()?.focus({ preventScroll: true });
}

function drawTreemap() {
  d3.select("#treemap nav").text("").selectAll("button").data(trail).join("button")
    .property("disabled", box => box === trail.at(-1))
    .text(labelOf)
    .on("click", (event, box) => zoomTo(trail.slice(0, trail.indexOf(box) + 1)));
  const holder = d3.select("#treemap .boxes").text("");
  const placed = place(trail, 0, 0, holder.node().clientWidth, holder.node().clientHeight)
    .filter(each => each.width > 0 && each.height > 0);
  const targetOf = each => (canOpen(each.part) ? [...each.path, each.part] : each.path);
  const zooms = each => targetOf(each).length > trail.length;
  const boxes = holder.selectAll(".box").data(placed).enter()
    .append(each => document.createElement(zooms(each) ? "button" : "div"))
    .attr("class", "box")
    .attr("aria-label", each => describeBox(each.part).join(", "))
    .style("--tint", each => paint(KIND_GROUPS.find(group => group.kinds.includes(each.part.kind)).color))
    .style("--strength", each => `${16 + 10 * each.level}%`)
    .on("click", (event, each) => zooms(each) && zoomTo(targetOf(each)))
    .call(withTooltip, (event, each) => describeBox(each.part));
  for (const side of ["left", "top", "width", "height"]) boxes.style(side, each => `${each[side]}px`);
  boxes.filter(each => each.width > 44 && each.height >= TITLE_HEIGHT).append("span")
    .text(each => `${labelOf(each.part)}  ${bytes(each.part.bytes)}`);
  drawLegend("#treemap", KIND_GROUPS);
}
