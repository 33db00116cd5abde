// Times `serve --watch`, from saving an event to its new page being served.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { typeName } from "./catalog.mjs";
import { median } from "./measure.mjs";

/**
 * @param {string} program
 * @param {string} root
 * @param {number} edits
 */
export async function measureWatch(program, root, edits) {
  const child = spawn(program, ["serve", "--watch", "--port", "0", "--root", root]);
  try {
    let url;
    for await (const line of createInterface(child.stderr)) if ((url = line.match(/^Serving.*(http:\S+)/)?.[1])) break;
    child.stderr.resume();
    const mebibytes = () => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)])) / 1024;
    const file = join(root, "definitions", typeName(5), "1.8.0.yml");
    const [original, page] = [readFileSync(file, "utf8"), new URL(`events/${typeName(5)}/index.html`, url)];
    const [times, sizes] = /** @type {number[][]} */ ([[], []]);
    for (let edit = 0; edit < edits; edit++) {
      const [mark, start] = [`Edit${edit}Saved`, performance.now()];
      writeFileSync(file, original.replace("Tells", mark));
      while (!(await (await fetch(page)).text()).includes(mark)) await sleep(5);
      times.push(performance.now() - start);
      await sleep(50);
      sizes.push(mebibytes());
    }
    writeFileSync(file, original);
    const fifth = Math.ceil(edits / 5);
    return { milliseconds: median(times), early: median(sizes.slice(fifth, 2 * fifth)), late: median(sizes.slice(-fifth)) };
  } finally {
    child.kill();
  }
}
