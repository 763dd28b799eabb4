// What differs between browsers and Node.

/**
 * Node's modules. An `import` of them would trip up every bundler.
 * Undefined in a browser, and before Node 20.16, which then solves like a page that forbids workers.
 */
export const nodeModule = globalThis.process?.getBuiltinModule;

export function coreCount() {
  return nodeModule?.("node:os").availableParallelism() ?? (globalThis.navigator?.hardwareConcurrency || 2);
}

/**
 * Runs a callback once the event loop has had a turn. Unlike a timer, it is not delayed when nested or in a hidden tab.
 * @param {() => void} callback
 */
export function soon(callback) {
  if (nodeModule) {
    nodeModule("node:timers").setImmediate(callback);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(null);
}

/** A timer that does not keep Node running. @param {() => void} callback @param {number} milliseconds */
export function backgroundTimer(callback, milliseconds) {
  const timer = setTimeout(callback, milliseconds);
  timer.unref?.();
  return timer;
}
