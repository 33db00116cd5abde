// Starts Chromium, eventbook and a plain file server for the browser tests.
import { execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const repository = resolve(import.meta.dirname, "../..");
export const corpora = process.env.EVENTBOOK_CORPORA ?? join(repository, "../shared/corpora");
const program = process.env.EVENTBOOK ?? join(repository, "target/debug/eventbook");

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "eventbook-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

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
