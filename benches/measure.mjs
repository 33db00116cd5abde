// Times programs, and weighs what they use and write.
import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

// Node cannot ask for a child's peak memory.
const STOPWATCH = `
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
if status != 0 and not (status == 1 and "--keep-going" in sys.argv):
    sys.exit(f"{sys.argv[1:]} exited with {status}")
unit = 2**20 if sys.platform == "darwin" else 2**10
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / unit)`;

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median time and the highest peak memory.
 * @param {{seconds: number, mebibytes: number}[]} results
 */
export const summary = (results) => ({
  seconds: median(results.map((one) => one.seconds)),
  mebibytes: Math.max(...results.map((one) => one.mebibytes)),
});

/**
 * @param {number} runs
 * @param {(run: number) => string[]} command
 */
export function measure(runs, command) {
  const once = (/** @type {number} */ run) => execFileSync("python3", ["-c", STOPWATCH, ...command(run)], { encoding: "utf8" });
  const results = Array.from({ length: runs }, (_, run) => once(run).split(" ").map(Number));
  return summary(results.map(([seconds, mebibytes]) => ({ seconds, mebibytes })));
}

/** @param {string} folder */
export function bytesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.reduce((sum, file) => sum + statSync(join(file.parentPath, file.name)).size, 0);
}
