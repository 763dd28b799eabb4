// Turns mouse, pen and fingers on a picture into taps, drags and pinches.

/** @import { Figure } from "./figure.js" */

/**
 * @typedef {[number, number]} Pixel
 * @typedef {object} Gestures
 * @property {(at: Pixel | undefined) => void} hover
 * @property {(at: Pixel, byTouch: boolean) => void} tap
 * @property {(dx: number, dy: number, byTouch: boolean) => void} [drag]
 * @property {(from: Pixel, to: Pixel) => void} [sweep] The same drag, from where it began.
 * @property {(factor: number, at: Pixel) => void} [zoom]
 * @property {() => void} [release]
 */

/** Pixels by which a press may wander and still be a tap. */
const SLOP = { mouse: 4, touch: 10 };
/** A wheel that scrolls this many pixels zooms by the factor e. */
const WHEEL_PIXELS = 300;
const PIXELS_PER_LINE = 30;

/** @param {Figure} figure @param {Gestures} gestures */
export function listenForGestures(figure, gestures) {
  const { surface } = figure;
  /** @type {Map<number, Pixel>} */
  const pressed = new Map();
  let moved = false;
  /** @type {Pixel} */
  let start = [0, 0];

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    moved = pressed.size > 0;
    start = figure.pixelOf(event);
    pressed.set(event.pointerId, start);
    surface.setPointerCapture(event.pointerId);
  });

  surface.addEventListener("pointermove", (event) => {
    const at = figure.pixelOf(event);
    const before = pressed.get(event.pointerId);
    const byTouch = event.pointerType === "touch";
    if (!before) return byTouch || gestures.hover(at);
    if (!moved && distance(at, before) < (byTouch ? SLOP.touch : SLOP.mouse)) return;
    moved = true;
    gestures.hover(undefined);
    pressed.set(event.pointerId, at);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    // Zooming about the finger that rests also pans, as the two take turns.
    if (other) gestures.zoom?.(distance(at, other) / Math.max(1, distance(before, other)), other);
    else if (gestures.sweep) gestures.sweep(start, at);
    else gestures.drag?.(at[0] - before[0], at[1] - before[1], byTouch);
  });

  /** @param {PointerEvent} event */
  const lift = (event) => {
    if (!pressed.delete(event.pointerId) || pressed.size > 0) return;
    if (moved) gestures.release?.();
    else if (event.type === "pointerup") gestures.tap(figure.pixelOf(event), event.pointerType === "touch");
  };
  surface.addEventListener("pointerup", lift);
  surface.addEventListener("pointercancel", lift);
  surface.addEventListener("pointerleave", (event) => event.pointerType === "touch" || gestures.hover(undefined));

  surface.addEventListener(
    "wheel",
    (event) => {
      // The wheel alone scrolls, except in the app's main picture, behind which nothing does.
      const { chrome, wide } = figure.context.store.state;
      const owned = chrome && wide && surface.closest(".stage");
      if (!gestures.zoom || !(event.ctrlKey || event.metaKey || owned)) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
      gestures.zoom(Math.exp(-pixels / WHEEL_PIXELS), figure.pixelOf(event));
    },
    { passive: false },
  );
}

/** @param {Pixel} a @param {Pixel} b */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
