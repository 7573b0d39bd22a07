// Loads two snapshots with Chrome DevTools' own parser, and prints what its Memory panel would show.
// Usage: node devtools.mjs FOLDER-OF-chrome-devtools-mcp BEFORE AFTER
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, beforeFile, afterFile] = process.argv.slice(2);
const bundled = name => pathToFileURL(`${folder}/build/src/third_party/${name}`).href;
const { DevTools } = await import(bundled("index.js"));
const { HeapSnapshotProxy, HeapSnapshotModel } = DevTools.HeapSnapshotModel;
const problems = [];

// Node.js 20 lacks a function that the parser's worker needs.
const worker = `data:text/javascript,${encodeURIComponent(`
  Promise.withResolvers ??= () => {
    const parts = {};
    parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
    return parts;
  };
  await import(${JSON.stringify(bundled("devtools-heap-snapshot-worker.js"))});`)}`;

async function load(file, number) {
  const proxy = new HeapSnapshotProxy.HeapSnapshotWorkerProxy(
    (name, detail) => name === "BrokenSnapshot" && problems.push(detail),
    DevTools.Common.Console.Console.instance(),
    worker);
  let snapshot;
  const loader = proxy.createLoader(number, loaded => (snapshot = loaded));
  await loader.write(readFileSync(file, "utf8"));
  await loader.close();
  return snapshot;
}

const all = async provider => (await provider.serializeItemsRange(0, Infinity)).items;
const before = await load(beforeFile, 1);
const after = await load(afterFile, 2);

const nodes = [];
const filter = new HeapSnapshotModel.NodeFilter();
for (const key of Object.keys(await after.aggregatesWithFilter(filter))) {
  nodes.push(...(await all(after.createNodesProviderForClass(key, filter))));
}
const listen = nodes.find(node => node.name === "function <script.lua:7>");
const changes = await after.calculateSnapshotDiff(
  before.uid, await before.aggregatesForDiff(await after.interfaceDefinitions()));

const answer = JSON.stringify({
  problems,
  bytes: (await after.getStatistics()).total,
  nodes: nodes.map(({ id, selfSize, retainedSize, distance }) => ({ id, selfSize, retainedSize, distance })),
  edges: (await all(after.createEdgesProvider(listen.nodeIndex))).map(edge => edge.name),
  definedAt: (await after.getLocation(listen.nodeIndex)).lineNumber + 1,
  madeAt: (await after.allocationStack(listen.nodeIndex)).map(frame => frame.functionName),
  lines: (await after.allocationTracesTops()).map(line => line.name),
  addedTables: Object.values(changes).find(change => change.name === "table").addedCount,
});
process.stdout.write(answer, () => process.exit(0));
