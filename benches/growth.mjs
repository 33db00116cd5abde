// Measures how time and output grow when one part of a project is made ten times as big.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bytesIn, measure } from "./measure.mjs";

const FACTOR = 10;
const RUNS = 3;

/**
 * @param {string} root
 * @param {import("./axes.mjs").Files} files
 */
function write(root, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === "string" ? content : JSON.stringify(content, null, 1));
  }
}

/**
 * Commits the project as it is before the edit, so that `diff --base` has something to compare.
 * @param {string} root
 * @param {import("./axes.mjs").Axis} axis
 * @param {number} count
 */
function writeEditedProject(root, axis, count) {
  const git = (/** @type {string[]} */ ...args) => execFileSync("git", args, { cwd: root, stdio: "ignore" });
  write(root, axis.files(count, false));
  git("init");
  git("add", ".");
  git("-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.com", "commit", "--no-gpg-sign", "--message", "Before the edit");
  write(root, axis.files(count, true));
}

/**
 * @param {string} job A command, or a target of `export`.
 * @param {string} root
 * @param {string} out
 */
function argumentsOf(job, root, out) {
  if (job === "check") return ["check"];
  if (job === "build") return ["build", "--out", out];
  if (job === "diff") return ["diff", "--base", "HEAD"];
  if (job === "validate") return ["validate", "--type", "Product", join(root, "events.jsonl")];
  return ["export", job, "--out", out];
}

/**
 * Returns the seconds that each of `jobs` takes on a project of one size, and the bytes of its site.
 * @param {string} program
 * @param {string} work A folder for temporary files.
 * @param {import("./axes.mjs").Axis} axis
 * @param {string[]} jobs
 * @param {number} count
 */
function measureSize(program, work, axis, jobs, count) {
  const folder = mkdtempSync(join(work, "growth-"));
  const root = join(folder, "project");
  writeEditedProject(root, axis, count);

  const seconds = jobs.map((job) => {
    const command = (/** @type {number} */ run) => [program, ...argumentsOf(job, root, join(folder, `${job}-${run}`)), "--root", root];
    return measure(RUNS, command).seconds;
  });
  const bytes = bytesIn(join(folder, "build-0"));
  rmSync(folder, { recursive: true });
  return { seconds, bytes };
}

/**
 * Returns a line that says how many times as long each job takes on the bigger project, and how much bigger its site is.
 * @param {string} program
 * @param {string} work A folder for temporary files.
 * @param {import("./axes.mjs").Axis} axis
 */
export function measureGrowth(program, work, axis) {
  const jobs = ["check", "build", "diff", ...(axis.also ?? [])];
  const [small, big] = [axis.count, axis.count * FACTOR].map((count) => measureSize(program, work, axis, jobs, count));

  const ratios = jobs.map((job, at) => `${job} ${(big.seconds[at] / small.seconds[at]).toFixed(1)}x`);
  return `${axis.count} to ${axis.count * FACTOR}: ${(big.bytes / small.bytes).toFixed(1)}x the bytes, ${ratios.join(", ")}`;
}
