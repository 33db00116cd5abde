// What every page does: the colour scheme, copy buttons, and unfolding what a link points at.
// It runs before the page is drawn, so that the scheme never flashes.
/* exported make */

/**
 * An element for the other scripts. Its children are text or nodes, and never markup.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

(() => {
  const html = document.documentElement;
  const SCHEME = "eventbook-scheme";
  html.classList.add("scripted");
  try {
    html.style.colorScheme = localStorage.getItem(SCHEME) ?? "";
  } catch {
    // Storage is refused, and the system's scheme stands.
  }

  /** @returns {void} */
  function switchScheme() {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const next = (html.style.colorScheme || system) === "dark" ? "light" : "dark";
    html.style.colorScheme = next === system ? "" : next;
    try {
      localStorage.setItem(SCHEME, html.style.colorScheme);
    } catch {
      // The choice then lasts for this page.
    }
  }

  /**
   * @param {Element} button
   * @returns {Promise<void>}
   */
  async function copy(button) {
    const code = button.closest("details")?.querySelector("code");
    if (!code) return;
    try {
      await navigator.clipboard.writeText(code.textContent ?? "");
      button.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(code);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  }

  /** @returns {void} */
  function revealTarget() {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    const isFolded = Boolean(target?.closest("details:not([open])"));
    while (target?.closest("details:not([open])")) target.closest("details:not([open])")?.setAttribute("open", "");
    if (isFolded) target?.scrollIntoView();
  }

  /** @returns {void} */
  function centreOnCurrent() {
    const [nav, entry] = ["#eb-nav", "#eb-nav [aria-current]"].map((s) => document.querySelector(s));
    if (nav && entry instanceof HTMLElement && entry.offsetTop > nav.clientHeight - 60) {
      nav.scrollTop = entry.offsetTop - nav.clientHeight / 2;
    }
    for (const canvas of document.querySelectorAll(".canvas")) {
      const focus = (canvas.querySelector(".focus") ?? canvas.firstElementChild)?.getBoundingClientRect();
      const frame = canvas.getBoundingClientRect();
      if (focus) canvas.scrollLeft = focus.x + focus.width / 2 - frame.x - frame.width / 2;
    }
  }

  addEventListener("click", ({ target }) => {
    if (!(target instanceof Element)) return;
    if (target.closest("#eb-theme")) switchScheme();
    // The anchor may be the current one, in which case it does not change.
    if (target.closest("a[href*='#']")) setTimeout(revealTarget);
    if (target.matches("[data-copy]")) copy(target);
    for (const menu of document.querySelectorAll(".dropdown[open]")) {
      if (!menu.contains(target)) menu.removeAttribute("open");
    }
  });
  // Paper cannot be unfolded.
  addEventListener("beforeprint", () => {
    const folds = [...document.querySelectorAll("main details:not([open], [name], .dropdown)")];
    for (const fold of folds) fold.setAttribute("open", "");
    addEventListener("afterprint", () => folds.forEach((fold) => fold.removeAttribute("open")), { once: true });
  });
  addEventListener("hashchange", revealTarget);
  addEventListener("DOMContentLoaded", () => {
    centreOnCurrent();
    revealTarget();
  });
})();
