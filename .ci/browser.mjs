// Usage: node browser.mjs CHROMIUM PAGE TEXT...
// Fails if the page logs, fetches or runs anything, or if a TEXT is not on it as plain text.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [executablePath, report, ...texts] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });

async function open(path) {
  const [page, address, events] = [await browser.newPage({ offline: true }), pathToFileURL(path).href, []];
  page.on("console", message => events.push(`console: ${message.text()}`));
  page.on("pageerror", error => events.push(`error: ${error.message}`));
  page.on("dialog", dialog => (events.push("dialog"), dialog.dismiss()));
  page.on("request", request => request.url() === address || events.push(`request: ${request.url()}`));
  await page.goto(address, { waitUntil: "networkidle" });
  return { page, events };
}

try {
  // A page with each fault shows that they would be seen.
  writeFileSync("faulty.html", "<img src=absent.png><script>alert(1); console.error(1); undeclared()</script>");
  const kinds = (await open("faulty.html")).events.map(event => event.split(":")[0]);
  assert.deepEqual([...new Set(kinds)].sort(), ["console", "dialog", "error", "request"]);

  const { page, events } = await open(report);
  assert.deepEqual(events, []);
  assert.equal(await page.locator("script, #injected").count(), 0);
  const [shown, plots] = [await page.locator("body").textContent(), await page.locator("svg").count()];
  texts.forEach(text => assert.ok(shown.includes(text), `the page does not show ${text}`));
  assert.ok(plots > 10);
  console.log(`${plots} plots, no messages, no requests, and ${texts.length} hostile names shown as text`);
} finally {
  await browser.close();
}
