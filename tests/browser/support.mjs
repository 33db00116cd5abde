// Starts Chromium, eventbook and a plain file server for the browser tests.
import { execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { corpora, program, repository, scratch } from "../support.mjs";

export { corpora, repository, scratch };

export async function launch() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("chromium is not on PATH; set CHROMIUM");
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  after(() => browser.close());
  return browser;
}

export function build(root) {
  const out = scratch();
  execFileSync(program, ["build", "--root", root, "--out", out], { stdio: "pipe" });
  return out;
}

/** A copy of this repository's own protocol, to edit. */
export function exampleProject() {
  const root = scratch();
  for (const part of ["definitions", "guides", "samples", "site.toml", "logo.svg", "event_manifest.yml"]) {
    cpSync(join(repository, part), join(root, part), { recursive: true });
  }
  return root;
}

export async function serve(root) {
  const child = spawn(program, ["serve", "--watch", "--port", "0", "--root", root]);
  after(() => child.kill());
  for await (const line of createInterface(child.stderr)) {
    const url = line.match(/http:\S+/)?.[0];
    if (line.startsWith("Serving") && url) {
      child.stderr.resume();
      return url;
    }
  }
  throw new Error("the server did not start");
}

/** Serves a built site under a sub-path, as GitHub Pages does. */
export async function host(folder) {
  const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://host").pathname);
    // The browser asks for this by itself when it opens an image.
    if (path === "/favicon.ico") return response.writeHead(204).end();
    const body = path.startsWith("/repo/") && (await readFile(join(folder, path.slice(6))).catch(() => null));
    response.writeHead(body ? 200 : 404, { "Content-Type": types[extname(path)] ?? "text/plain" }).end(body || "");
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/repo/`;
}

/** Runs `steps` in a new tab, and fails if that logs an error or a request fails. */
export async function visit(browser, options, steps) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  page.setDefaultTimeout(15_000);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("requestfailed", (request) => {
    // Leaving a page cuts short the request for its icon.
    if (request.failure().errorText !== "net::ERR_ABORTED") faults.push(request.url());
  });
  page.on("response", (response) => response.status() >= 400 && faults.push(response.url()));
  try {
    await steps(page);
  } finally {
    await page.close();
  }
  if (faults.length > 0) throw new Error(faults.join("\n"));
}
