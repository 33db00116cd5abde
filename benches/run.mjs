// npm --prefix benches run bench [build] [largest] [repositories] [slowest] [scale] [services] [diff] [growth] [watch] [validate]. docs/performance.md has the method.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, copyFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { axes } from "./axes.mjs";
import { writeCatalog, writeChoice, writeCloudEvents, writeEvents } from "./catalog.mjs";
import { measureGrowth } from "./growth.mjs";
import { bytesIn, measure, summary } from "./measure.mjs";
import { writeServices } from "./services.mjs";
import { measureWatch } from "./watch.mjs";

const repository = resolve(import.meta.dirname, "..");
const target = resolve(process.env.CARGO_TARGET_DIR ?? join(repository, "target"));
const program = join(target, "dist/eventbook");
const corpora = resolve(process.env.EVENTBOOK_CORPORA ?? join(repository, "../shared/corpora"));
const eiffel = join(corpora, "eiffel");
const work = mkdtempSync(join(tmpdir(), "eventbook-bench-"));

/** @type {(tool: string, ...args: string[]) => unknown} */
const run = (tool, ...args) => execFileSync(tool, args, { cwd: repository, stdio: ["ignore", "ignore", "inherit"] });

/** @type {(label: string, result: {seconds: number, mebibytes: number}, remark?: string) => void} */
const show = (label, { seconds, mebibytes }, remark = "") =>
  console.log(`${label.padEnd(36)}${seconds.toFixed(3).padStart(8)} s${mebibytes.toFixed(0).padStart(7)} MiB  ${remark}`);

/** @param {number} scale */
function catalog(scale) {
  const root = join(work, `${scale}x`);
  if (!existsSync(root)) writeCatalog(root, scale);
  return root;
}

/**
 * Builds into an empty folder each time.
 * @param {string} root
 * @param {number} runs
 */
function build(root, runs) {
  const out = mkdtempSync(join(work, "site-"));
  const result = measure(runs, (at) => [program, "build", "--root", root, "--out", join(out, `${at}`)]);
  return { ...result, bytes: bytesIn(join(out, "0")) };
}

/** @param {string} root */
function schemasOf(root) {
  const out = mkdtempSync(join(work, "schemas-"));
  execFileSync(program, ["export", "schemas", "--root", root, "--out", out], { stdio: "ignore" });
  return out;
}

/**
 * Builds `root` with eventbook and with json-schema-for-humans, in turns, since a shared machine's speed drifts.
 * @param {string} name
 * @param {string} root
 */
function besideThePeer(name, root) {
  const [environment, schemas, flat] = [join(target, "peers"), schemasOf(root), mkdtempSync(join(work, "flat-"))];
  if (!existsSync(environment)) run("python3", "-m", "venv", environment);
  run(join(environment, "bin/pip"), "install", "--quiet", "--disable-pip-version-check", "json-schema-for-humans");
  // The peer names a page after its file alone, so the files need names that differ.
  for (const type of readdirSync(schemas)) {
    for (const file of readdirSync(join(schemas, type))) copyFileSync(join(schemas, type, file), join(flat, `${type}-${file}`));
  }
  const peer = () => measure(1, () => [join(environment, "bin/generate-schema-doc"), flat, mkdtempSync(join(work, "peer-"))]);
  const rounds = Array.from({ length: 5 }, () => ({ peer: peer(), ours: build(root, 3) }));
  const [theirs, ours] = [summary(rounds.map((round) => round.peer)), summary(rounds.map((round) => round.ours))];
  show(`json-schema-for-humans, ${name}`, theirs);
  show(`eventbook build, ${name}`, ours, `${(theirs.seconds / ours.seconds).toFixed(1)}x as fast`);
}

/**
 * @param {string} name
 * @param {string} root
 * @param {string} events
 */
function besideAjv(name, root, events) {
  const schemas = schemasOf(root);
  const peer = measure(3, () => [process.execPath, join(import.meta.dirname, "ajv.mjs"), schemas, events]);
  const ours = measure(3, () => [program, "validate", "--root", root, events]);
  show(`Ajv, a million ${name}`, peer);
  show("eventbook validate, the same", ours, `${(peer.seconds / ours.seconds).toFixed(1)}x as fast`);
}

/** @type {Record<string, () => unknown>} */
const parts = {
  build() {
    if (existsSync(eiffel)) besideThePeer("Eiffel", eiffel);
    else besideThePeer("1x", catalog(1));
  },
  largest() {
    besideThePeer("webhooks", join(corpora, "repositories/github-webhooks"));
  },
  repositories() {
    const folder = join(corpora, "repositories");
    for (const entry of readdirSync(folder, { withFileTypes: true }).filter((one) => one.isDirectory())) {
      const result = build(join(folder, entry.name), 5);
      show(`eventbook build, ${entry.name}`, result, `${(result.bytes / 2 ** 20).toFixed(0)} MiB written`);
    }
  },
  slowest() {
    for (const name of ["eiffel", "protocols/cucumber-messages", "repositories/google-cloudevents", "repositories/gbfs", "protocols/rsmp"]) {
      // RSMP's schemas have errors.
      const out = mkdtempSync(join(work, "site-"));
      const result = measure(5, (at) => [program, "build", "--keep-going", "--root", join(corpora, name), "--out", join(out, `${at}`)]);

      /** @type {{types: {versions: unknown[]}[]}} */
      const { types } = JSON.parse(readFileSync(join(out, "0/catalog.json"), "utf8"));
      const versions = types.reduce((sum, type) => sum + type.versions.length, 0);
      show(name, result, `${((1000 * result.seconds) / versions).toFixed(1)} ms for each of ${versions} versions`);
    }
  },
  scale() {
    const sizes = [{ scale: 1, runs: 5 }, { scale: 10, runs: 3 }, { scale: 100, runs: 1 }];
    // In turns, like the peer.
    const rounds = Array.from({ length: 3 }, () => sizes.map(({ scale, runs }) => build(catalog(scale), runs)));
    let last;
    for (const [at, { scale }] of sizes.entries()) {
      const now = { ...summary(rounds.map((round) => round[at])), bytes: rounds[0][at].bytes };
      const growth = last ? `, ${(now.seconds / last.seconds).toFixed(1)}x the time, ${(now.bytes / last.bytes).toFixed(1)}x the bytes` : "";
      show(`eventbook build, ${scale}x`, now, `${(now.bytes / 2 ** 20).toFixed(0)} MiB written${growth}`);
      last = now;
    }
  },
  services() {
    const root = join(work, "services");
    writeServices(root, 500);
    const result = build(root, 3);
    show("eventbook build, 500 services", result, `${(result.bytes / 2 ** 20).toFixed(0)} MiB written`);
  },
  diff() {
    let last;
    for (const count of [200, 2000]) {
      const root = join(work, `options-${count}`);
      writeChoice(root, count);
      const now = measure(5, () => [program, "diff", "Message@1.0.0", "Message@1.1.0", "--root", root]);
      show(`eventbook diff, ${count} options`, now, last ? `${(now.seconds / last.seconds).toFixed(1)}x the time` : "");
      last = now;
    }
  },
  growth() {
    for (const [name, axis] of Object.entries(axes)) console.log(`${name.padEnd(24)}${measureGrowth(program, work, axis)}`);
  },
  async watch() {
    const edits = 500;
    for (const scale of [1, 10]) {
      const { milliseconds, early, late } = await measureWatch(program, catalog(scale), edits);
      const remark = `${early.toFixed(0)} MiB early in ${edits} edits`;
      show(`eventbook serve --watch, ${scale}x`, { seconds: milliseconds / 1000, mebibytes: late }, remark);
    }
  },
  validate() {
    const [events, cloud] = [join(work, "events.jsonl"), join(work, "cloud")];
    writeEvents(events, 1e6);
    besideAjv("linked events", catalog(1), events);
    writeCloudEvents(cloud, events, 1e6);
    besideAjv("CloudEvents", cloud, events);
  },
};

try {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  if (!wanted.every((name) => name in parts)) throw new Error(`the parts are ${Object.keys(parts).join(", ")}`);
  run("cargo", "build", "--profile", "dist", "--locked", "--quiet");
  console.log(`${availableParallelism()} cores; median time and peak memory`);
  for (const name of wanted) await parts[name]();
} finally {
  rmSync(work, { recursive: true, force: true });
}
