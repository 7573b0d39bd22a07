// The treemap of retained memory: the dominator tree below the box in focus, as deep as there is room.

const TITLE_HEIGHT = 21;
const LABEL_PADDING = 10;
const DARKEST_LEVEL = 4;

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
  const rest = { kind: "rest", label: objects(restObjects), bytes: restBytes, objects: restObjects,
    origin: box.restMadeAt && `mostly made at ${box.restMadeAt}` };
  const itself = { kind: box.kind, label: `the ${box.kind} itself`, bytes: box.size, objects: 1 };
  return [...box.children, rest, itself].filter(part => part.bytes > 0);
}

const canOpen = box => box.children !== undefined && box.bytes > box.size;

function describeBox(box) {
  if (box.path === undefined) return [box.label, bytes(box.bytes), box.origin].filter(Boolean);
  return [
    { path: box.path },
    `@${box.id} ${whatAndWhere(box)}`,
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
    const hasRoom = placed.width > 110 && placed.height > 3 * TITLE_HEIGHT;
    if (!hasRoom || !canOpen(part)) return [placed];
    const inside = place([...path, part], placed.left + 4, placed.top + TITLE_HEIGHT,
      placed.width - 8, placed.height - TITLE_HEIGHT - 4);
    return [{ ...placed, isOpen: true }, ...inside];
  });
}

/** Returns the lines that fit in a placed box. A box that shows its parts has room for one. */
function captionOf({ part, width, height, isOpen }, ruler) {
  const fits = text => ruler.measureText(text).width <= width - LABEL_PADDING;
  const label = labelOf(part);
  const isPath = part.path !== undefined && part.kind !== "internal";
  const names = isPath ? shorteningsOf(label) : [label];
  const size = bytes(part.bytes);
  const lineCount = Math.min(Math.floor(height / TITLE_HEIGHT), isOpen ? 1 : Infinity);
  const words = label.split(" ");
  const canWrap = !isPath && words.length < lineCount && words.every(fits);
  const lines = lineCount === 1
    ? [[...names.map(name => `${name}  ${size}`), ...names].find(fits)]
    : [...(canWrap && !fits(label) ? words : [names.find(fits)]), size, part.origin];
  return lines.filter(line => line && fits(line)).slice(0, lineCount);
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
    .each(function (box) { appendPath(this, labelOf(box)); })
    .on("click", (event, box) => zoomTo(trail.slice(0, trail.indexOf(box) + 1)));
  const holder = d3.select("#treemap .boxes").text("");
  const placed = place(trail, 0, 0, holder.node().clientWidth, holder.node().clientHeight)
    .filter(each => each.width > 0 && each.height > 0);
  const targetOf = each => (canOpen(each.part) ? [...each.path, each.part] : each.path);
  const zooms = each => targetOf(each).length > trail.length;
  const boxes = holder.selectAll(".box").data(placed).enter()
    .append(each => document.createElement(zooms(each) ? "button" : "div"))
    .attr("class", "box")
    .attr("aria-label", each => describeBox(each.part).map(line => line.path ?? line).join(", "))
    .style("--tint", each => paint(KIND_GROUPS.find(group => group.kinds.includes(each.part.kind)).color))
    .style("--strength", each => `${16 + 10 * Math.min(each.level, DARKEST_LEVEL)}%`)
    .on("click", (event, each) => zooms(each) && zoomTo(targetOf(each)))
    .call(withTooltip, (event, each) => describeBox(each.part));
  for (const side of ["left", "top", "width", "height"]) boxes.style(side, each => `${each[side]}px`);
  const ruler = document.createElement("canvas").getContext("2d");
  const { fontSize, fontFamily } = getComputedStyle(holder.node());
  ruler.font = `${fontSize} ${fontFamily}`;
  boxes.append("span").text(each => captionOf(each, ruler).join("\n"));
  drawLegend("#treemap", KIND_GROUPS);
}
