// What is wrong with a page or a diagram, as the browser sees it.
import axe from "axe-core";

export async function seriousFindings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

/** Runs in the browser, which knows the real fonts and curves. */
export function geometryFaults(svg) {
  const faults = [];
  const boxes = [...svg.querySelectorAll("rect")].map((rect) => ({
    name: rect.parentNode.textContent,
    box: rect.getBBox(),
    text: rect.parentNode.querySelector("text"),
  }));
  const holds = (box, x, y, inset) => x > box.x + inset && x < box.x + box.width - inset && y > box.y + inset && y < box.y + box.height - inset;
  for (const { name, box, text } of boxes) {
    const words = text.getBBox();
    if (!holds(box, words.x, words.y, 0) || !holds(box, words.x + words.width, words.y + words.height, 0)) faults.push(`${name} spills`);
    if (parseFloat(getComputedStyle(text).fontSize) * svg.getScreenCTM().a < 11) faults.push(`${name} is small`);
    const overlaps = ({ box: other }) => other !== box && other.x < box.x + box.width && box.x < other.x + other.width
      && other.y < box.y + box.height && box.y < other.y + other.height;
    if (boxes.some(overlaps)) faults.push(`${name} overlaps`);
  }
  for (const line of svg.querySelectorAll(".line")) {
    for (let along = 0, length = line.getTotalLength(); along < length; along += 5) {
      const { x, y } = line.getPointAtLength(along);
      faults.push(...boxes.filter(({ box }) => holds(box, x, y, 0.5)).map(({ name }) => `${name} is crossed`));
    }
  }
  return boxes.length > 0 ? faults : ["nothing is drawn"];
}
