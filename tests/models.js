// Models that the Node and browser tests share.

/** Its front is √f1 + √f2 = 2. */
export const PARABOLAS = "minimize x^2\nminimize (x - 2)^2\n-5 <= x <= 5\n";

/** The ideal point is (0, 0), and the first objective's worst efficient value is a². */
export const SLIDER = "param a = 2 in [1, 4]\nminimize near: x^2\nminimize far: (x - a)^2\n-5 <= x <= 5\n";

export const BALL = "minimize x\nminimize y\nminimize z\nx^2 + y^2 + z^2 <= 1\n";

/** Its rays are costly, so with UNREACHABLE it is still running when a slow test comes to stop it. */
export const LARGE_BALL = "var x[150]\nminimize x[1]\nminimize x[2]\nminimize x[3]\nnorm(x) <= 1\n";

/** With either ball, a tolerance that no solve reaches. */
export const UNREACHABLE = "0.001%";

export const TWO_WELLS = "minimize (x^2 - 1)^2\nminimize (x - 2)^2\n-2 <= x <= 2\n";

/** Text that would run, or end its container, wherever it was not escaped. */
export const MARKUP = `</script></title></text><img src=x onerror="window.injected=1"><!-- ' &amp; $& ]]>`;

export const HOSTILE = `# ${MARKUP}\nparam a = 2 in [1, 4] # ${MARKUP}\nminimize x^2 # =1+1\nminimize (x - a)^2\n-5 <= x <= 5\n`;
