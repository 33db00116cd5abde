// What the tests that run in Node have in common.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";

export const repository = resolve(import.meta.dirname, "..");
export const corpora = resolve(process.env.EVENTBOOK_CORPORA ?? join(repository, "../shared/corpora"));
export const program = process.env.EVENTBOOK ?? join(repository, "target/debug/eventbook");

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "eventbook-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
