// Added to each page by `serve --watch`, and never by `build`. It polls, because six open event
// streams would use up all the connections that a browser allows to one host.
(() => {
  const build = document.currentScript?.dataset.build;
  const PLACE = `eventbook-place:${location.pathname}`;
  const folds = () => [...document.querySelectorAll("details")];

  const overlay = document.createElement("pre");
  overlay.id = "eventbook-problem";
  overlay.setAttribute("role", "alert");
  overlay.style.cssText = `position: fixed; inset: auto 1rem 1rem; z-index: 99; max-height: 70vh;
    margin: 0; padding: 1rem 1.25rem; overflow: auto; border-top: 4px solid #f0525f;
    border-radius: 8px; background: #1b1416; color: #fbe9ea; box-shadow: 0 8px 40px #0008;
    font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace`;

  /** @returns {void} */
  function reloadInPlace() {
    const open = folds().filter((fold) => fold.open).map((fold) => fold.id);
    sessionStorage.setItem(PLACE, JSON.stringify({ x: scrollX, y: scrollY, open }));
    location.reload();
  }

  /** @returns {void} */
  function restorePlace() {
    /** @type {{x: number, y: number, open: string[]} | null} */
    const place = JSON.parse(sessionStorage.getItem(PLACE) ?? "null");
    sessionStorage.removeItem(PLACE);
    if (!place) return;
    for (const fold of folds()) fold.open = fold.id !== "" && place.open.includes(fold.id);
    scrollTo(place.x, place.y);
    addEventListener("load", () => scrollTo(place.x, place.y));
  }

  /** @returns {Promise<void>} */
  async function poll() {
    let pause = document.hidden ? 1000 : 150;
    try {
      /** @type {{build: string, problem: string | null}} */
      const state = await (await fetch("/__eventbook/state")).json();
      if (state.build !== build) return reloadInPlace();
      if (state.problem === null) overlay.remove();
      else if (!overlay.isConnected || overlay.textContent !== state.problem) {
        overlay.textContent = state.problem;
        document.body.append(overlay);
      }
    } catch {
      // The server has stopped, and may come back.
      pause = 2000;
    }
    setTimeout(poll, pause);
  }

  restorePlace();
  poll();
})();
