// Pans and zooms a diagram by mouse, touch and keyboard.
/* exported Camera */

class Camera {
  /**
   * @param {HTMLElement} canvas
   * @param {SVGSVGElement} svg
   * @param {string | null} saved What `onMove` was last given.
   * @param {(view: string) => void} onMove Called once a movement has ended.
   */
  constructor(canvas, svg, saved, onMove) {
    this.svg = svg;
    this.onMove = onMove;
    const { width, height } = svg.viewBox.baseVal;
    // A small diagram is not blown up to fill the window.
    const spare = Math.max(1, Math.min(canvas.clientWidth / width, canvas.clientHeight / height) / 1.15);
    this.size = { width: width * spare + 24, height: height * spare + 24 };
    this.whole = { x: width / 2, y: height / 2, zoom: 1 };
    const [x, y, zoom] = (saved ?? "").split("_").map(Number);
    // A big one starts at its top, at a size that can be read. On a phone that would be a keyhole.
    const fit = Math.min(canvas.clientWidth / this.size.width, canvas.clientHeight / this.size.height);
    const readable = { x: width / 2, y: Math.min(height, canvas.clientHeight / 0.86) / 2, zoom: 0.86 / fit };
    this.at = zoom > 0 && Number.isFinite(x + y + zoom) ? { x, y, zoom } : fit < 0.86 && canvas.clientWidth > 600 ? readable : this.whole;
    /** @type {Map<number, {x: number, y: number}>} */
    this.pointers = new Map();
    this.travelled = 0;
    this.timer = 0;
    this.draw();

    canvas.addEventListener("pointerdown", (event) => {
      if (this.pointers.size === 0) this.travelled = 0;
      if (event.button === 0) this.pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    });
    addEventListener("pointermove", (event) => this.drag(event));
    addEventListener("pointerup", (event) => this.pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    canvas.addEventListener("dragstart", (event) => event.preventDefault());
    canvas.addEventListener("click", (event) => {
      // The end of a drag is not a click on the box under it.
      if (this.travelled <= 5 || event.detail === 0) return;
      event.preventDefault();
      event.stopPropagation();
    }, true);
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002)), event.clientX, event.clientY);
    }, { passive: false });
    canvas.addEventListener("keydown", (event) => this.press(event));
    canvas.addEventListener("focusin", ({ target }) => {
      if (target instanceof SVGElement && target.matches(":focus-visible")) this.reveal(target);
    });
  }

  /** @returns {void} */
  draw() {
    const [width, height] = [this.size.width / this.at.zoom, this.size.height / this.at.zoom];
    this.svg.setAttribute("viewBox", `${this.at.x - width / 2} ${this.at.y - height / 2} ${width} ${height}`);
  }

  /**
   * @param {{x: number, y: number, zoom: number}} at
   * @returns {void}
   */
  moveTo(at) {
    this.at = at;
    this.draw();
    clearTimeout(this.timer);
    const view = [at.x.toFixed(0), at.y.toFixed(0), at.zoom.toFixed(3)].join("_");
    this.timer = setTimeout(() => this.onMove(view), 120);
  }

  /**
   * @param {number} dx In pixels of the screen.
   * @param {number} dy
   * @returns {void}
   */
  pan(dx, dy) {
    const scale = this.svg.getScreenCTM()?.a ?? 1;
    this.moveTo({ ...this.at, x: this.at.x - dx / scale, y: this.at.y - dy / scale });
  }

  /**
   * @param {number} factor 0 shows everything.
   * @param {number} [screenX] The point that stays where it is; by default the middle.
   * @param {number} [screenY]
   * @returns {void}
   */
  zoom(factor, screenX, screenY) {
    if (factor === 0) return this.moveTo(this.whole);
    const zoom = Math.min(16, Math.max(0.5, this.at.zoom * factor));
    const inverse = this.svg.getScreenCTM()?.inverse();
    const fixed = screenX === undefined ? this.at : new DOMPoint(screenX, screenY).matrixTransform(inverse);
    const kept = this.at.zoom / zoom;
    this.moveTo({ x: fixed.x + (this.at.x - fixed.x) * kept, y: fixed.y + (this.at.y - fixed.y) * kept, zoom });
  }

  /**
   * @param {PointerEvent} event
   * @returns {void}
   */
  drag({ pointerId, clientX: x, clientY: y }) {
    const last = this.pointers.get(pointerId);
    if (!last) return;
    const other = [...this.pointers.values()].find((pointer) => pointer !== last);
    this.travelled += Math.hypot(x - last.x, y - last.y);
    this.pointers.set(pointerId, { x, y });
    if (!other) return this.pan(x - last.x, y - last.y);
    const factor = Math.hypot(x - other.x, y - other.y) / Math.hypot(last.x - other.x, last.y - other.y);
    if (factor > 0 && Number.isFinite(factor)) this.zoom(factor, other.x, other.y);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {void}
   */
  press(event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.pan(60, 0),
      ArrowRight: () => this.pan(-60, 0),
      ArrowUp: () => this.pan(0, 60),
      ArrowDown: () => this.pan(0, -60),
      "+": () => this.zoom(1.3),
      "=": () => this.zoom(1.3),
      "-": () => this.zoom(1 / 1.3),
      0: () => this.zoom(0),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  }

  /**
   * Brings `element` to the middle, if it is out of sight.
   * @param {Element} element
   * @returns {void}
   */
  reveal(element) {
    const [box, frame] = [element.getBoundingClientRect(), this.svg.getBoundingClientRect()];
    if (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom) {
      this.pan(frame.x + (frame.width - box.width) / 2 - box.x, frame.y + (frame.height - box.height) / 2 - box.y);
    }
  }
}
