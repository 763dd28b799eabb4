// What is slow to build waits for the first picture.

import { afterPainting } from "./ui/dom.js";

/** @import { Context } from "./state.js" */

/**
 * Resolves once the first picture is on screen, or is not coming soon, or the reader has asked for the editor.
 * @param {Context} context @returns {Promise<unknown>}
 */
export const afterFirstPicture = ({ store, watch }) =>
  new Promise((resolve) => {
    let due = false;
    watch(["shown", "problem", "phase", "caret"], ({ shown, problem, phase, caret }) => {
      if (due) return;
      due = Boolean(shown || problem || caret) || !["idle", "busy"].includes(phase);
      if (due) store.whenSettled(() => resolve(afterPainting()));
    });
  });
