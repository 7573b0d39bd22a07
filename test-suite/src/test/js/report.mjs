// Opens heap reports in headless Chromium with the network off, and prints what a reader finds.
// Usage: node report.mjs FOLDER-OF-playwright-core CHROMIUM SCREENSHOT-FOLDER BUSY.html IDLE.html LEAK.html...
import { pathToFileURL } from "node:url";

const [folder, executablePath, screenshots, busyFile, idleFile, ...leakFiles] = process.argv.slice(2);
const { chromium } = await import(pathToFileURL(`${folder}/index.mjs`));
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ offline: true, viewport: { width: 1200, height: 900 } });

const problems = [];
page.on("pageerror", error => problems.push(error.message));
page.on("console", message => problems.push(message.text()));
page.on("dialog", dialog => problems.push("a dialog opened") && dialog.dismiss());
page.on("request", request => request.isNavigationRequest() || problems.push(request.url()));

const texts = selector => page.locator(selector).allTextContents();
const count = selector => page.locator(selector).count();

async function look(name, colorScheme, width) {
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 900 });
  await page.screenshot({ path: `${screenshots}/${name}.png`, fullPage: true });
  return page.evaluate(() => ({
    background: getComputedStyle(document.body).backgroundColor,
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  }));
}

async function read(file) {
  await page.goto(pathToFileURL(file).href);
  return {
    title: await page.title(),
    figures: await texts("#figures dd"),
    phases: await count("#timeline path.phase"),
    colors: await count("#colors path.color"),
    colorNote: (await texts("#colors .note"))[0],
    bars: await count("#pauses rect"),
    boxes: await texts(".box span"),
    biggest: await texts("#biggest > *"),
    holders: await texts("#holders .path"),
    holderFigures: await texts("#holders td.number"),
    lines: await texts("#lines td.code"),
  };
}

/** Returns the words that a line break splits, and the captions that their boxes cut off. */
function findBrokenText() {
  const broken = [];
  const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    for (const word of walker.currentNode.data.matchAll(/[A-Za-z0-9]+/g)) {
      const range = new Range();
      range.setStart(walker.currentNode, word.index);
      range.setEnd(walker.currentNode, word.index + word[0].length);
      if (range.getClientRects().length > 1) broken.push(word[0]);
    }
  }
  const cut = [...document.querySelectorAll(".box span")]
    .filter(span => span.textContent && span.scrollWidth > span.parentNode.clientWidth + 1);
  return [...broken, ...cut.map(span => span.textContent)];
}

const leaks = [];
for (const file of leakFiles) {
  for (const width of [360, 1200]) {
    await page.setViewportSize({ width, height: 900 });
    leaks.push({ ...(await read(file)), broken: await page.evaluate(findBrokenText) });
  }
}

const busy = await read(busyFile);
const looks = {
  light: await look("light", "light", 1200),
  narrow: await look("narrow", "light", 360),
  dark: await look("dark", "dark", 1200),
};

const biggest = page.locator("button.box", { hasText: "script" }).first();
await biggest.hover({ position: { x: 8, y: 8 } });
const [tooltip] = await texts("#tooltip");
await biggest.click({ position: { x: 8, y: 8 } });
const zoomedIn = { trail: await texts("nav button"), boxes: await texts(".box span") };
const injected = await count("img, body b, iframe");
await page.locator("nav button").first().press("Enter");
const zoomedOut = await texts("nav button");
for (const chart of ["#timeline svg", "#colors svg", "#pauses rect"]) {
  await page.locator(chart).first().hover();
}

const idle = await read(idleFile);
await browser.close();
console.log(JSON.stringify({ problems, leaks, busy, idle, ...looks, tooltip, zoomedIn, zoomedOut, injected }));
