// The build wraps dist/paretoscope.js in a named function, whose source is then at hand with no request.

/** The text of the running paretoscope.js. */
export const ownScript = () => `(${paretoscopeBundle})();\n`;
