// Opens heap reports in headless Chromium with the network off, and prints what a reader finds.
// Usage: node report.mjs FOLDER-OF-playwright-core CHROMIUM SCREENSHOT-FOLDER BUSY.html IDLE.html
import { pathToFileURL } from "node:url";

const [folder, executablePath, screenshots, busyFile, idleFile] = process.argv.slice(2);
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
    holders: await texts("#holders td"),
    lines: await texts("#lines td.code"),
  };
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
console.log(JSON.stringify({ problems, busy, idle, ...looks, tooltip, zoomedIn, zoomedOut, injected }));
