// The entry of dist/paretoscope.js. A page may include that script more than once.

import { ParetoScope } from "./element.js";

if (!customElements.get("pareto-scope")) customElements.define("pareto-scope", ParetoScope);
