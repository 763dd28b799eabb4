//! Texts that could be solved as another model than their author meant. Each is read rightly, noted or refused.

use super::refused::assert_syntax;
use super::{assert_noted, assert_same, problem};
use crate::language::Values;

#[test]
fn these_are_read_as_meant() {
    assert_same(&[
        ("min x\nx in Z_{>0}", "min x\nx >= 1"),
        ("min x\nx in N+", "min x\nx >= 1"),
        (r"\min x \\ x \in \mathbb{N}_0^+", "min x\nx >= 0"),
        ("min x\nx <= 3(int)\n0 <= int <= 1", "min x\nx <= 3*int\n0 <= int <= 1"),
        (r"\min x \\ (1-0.5) & x \le 4", "min x\n0.5*x <= 4"),
        (r"\min e^{+} + e^{-}", "min e_plus + e_minus"),
        (r"\min \ln \sum_{i=1}^2 |x_i - 1| \times 3", "min ln(abs(x[1] - 1)*3 + abs(x[2] - 1)*3)"),
        (r"\min x_1 \\ \sum_{s=1}^t x_s \ge t \quad \forall 1 \le t \le 2", "min x[1]\nx[1] >= 1; x[1] + x[2] >= 2"),
        ("min x\nx in ℕ₁", "min x\nx >= 1"),
        (r"\min x \\ x \in \mathbb{Z}_{++}", "min x\nx >= 1"),
        (r"\min x \\ x \in \mathbb{N}^+", "min x\nx >= 1"),
        (r"\min x \\ x \in \mathbb{N}_{\ge 0}", "min x\nx >= 0"),
        ("min x1 + x2\nx_j = 0 or 1, j = 1, 2", "min x[1] + x[2]\nx[j] binary for j in 1..2"),
        ("min x\nx <= t for t in {0, 1}", "min x\nx <= 0; x <= 1"),
        ("min sum((x - a)^2 for a in [1, 4])", "min (x - 1)^2 + (x - 4)^2"),
        (r"\min x + y \\ 0 \le x &\le 4 & -1 \le y &\le 3", "min x + y\n0 <= x <= 4; -1 <= y <= 3"),
        (r"\min x + y \\ 0 \le & x & - y & \le 3", "min x + y\n0 <= x - y <= 3"),
        (r"\min x \\ x \le 8 \qquad (3-1) \\ x \ge 1 \quad [\lambda]", "min x\nx <= 8; x >= 1"),
        (r"\min x_1 + x_2 \\ x_t \le 4, \quad t \in \{1, 2\}", "min x[1] + x[2]\nx <= 4"),
        (r"\min x_1 + x_2 \\ x_t \le 4, \quad 1 \le t \le 2", "min x[1] + x[2]\nx <= 4"),
        (r"\min s + t \\ st + s \le 2", "min s + t\ns*t + s <= 2"),
        (r"\min x \\ \iffalse x \le 1 \fi \begin{comment} x \le 2 \end{comment} x \le 3", "min x\nx <= 3"),
        (r"\min \sqrt(x + 1)", "min sqrt(x + 1)"),
        (r"\min \ln \sum_{i=1}^2 e^{x_i} + y", "min ln(e^x[1] + e^x[2]) + y"),
    ]);
}

#[test]
fn these_make_every_variable_whole() {
    for text in [
        "min x1 + x2\n0 <= x1, x2 <= 4\nx_j integer",
        "min x + y\nx, y >= 0 (integer)",
        r"\min x + y \\ x, y \ge 0 \quad (\text{integer})",
        r"\min_{x \text{ integer}} x",
        r"\min x \\ x \text{ is an integer}",
        r"\min x \\ x \text{ integer-valued}",
    ] {
        assert!(problem(text).variables.iter().all(|variable| variable.values == Values::Integer), "{text:?}");
    }
}

#[test]
fn these_are_noted() {
    assert_noted(&[
        ("max x + y\nx >= 0, y >= 0 and integer", "for “y” only"),
        (r"\max x + y \\ x \ge 0, \quad y \ge 0, \quad \text{both integer}", "for “y” only"),
        ("max x1 + x2\nX1, X2 >= 0", "“X1” is read as a variable of its own"),
        ("max x1 + x2\nxj integer", "“xj” is read as a variable of its own"),
        ("max x1 + x2\n[1 2]*x <= 4", "“x” is read as a variable of its own"),
        ("max x + y\nx <= 8 hours\ny >= 2 hours", "“hours” is read as a variable. If it is a unit"),
        ("max x\nx <= 8 m^2", "“m” is read as a variable. If it is a unit"),
        ("max x + y\n0 <= x <= 4    -1 <= y <= 3", "two constraints"),
        ("max x + y\nx >= 1 ∧ y >= 0", "two constraints"),
        ("max x\nx <= 8 [2]", "a factor"),
        ("var f, e\nmax 2e+4f", "one number"),
        ("param n = 3\nvar x[n] in [0, 5]\nmax sum(x)\nx(n) <= 1", "write x[n]"),
        ("c = np.array([1, 2, 3])\nmax c[1]*x", "counting from 1"),
        ("table t\nname, p\na, 1\nb, 2\nend\ntable u\nname, q\nb, 1\na, 2\nend\nmax x", "another order"),
        (r"\max \sin x/2", "ending before this “/”"),
        (r"\max \sin x (1 + x)", "ending before this “(”"),
        (r"\min_{[0.5, 1]} x", "set is left out"),
        (r"\[\min x\] on the interval $[0.5, 1]$.", "no part of the model"),
        (r"\[\min x\] where $x$ is positive.", "“positive”"),
        (r"\[\min x\] All variables must be whole numbers.", "“whole”"),
        (r"\[\max x + y\] and either \[x \le 1\] or \[y \le 1\]", "“or”"),
        (r"Minimize the absolute value of $x - 2$.", "“absolute”"),
        (r"\[\max x\] \[x \ge 0 \quad \text{(integer variables)}\]", "read as a remark"),
    ]);
}

#[test]
fn these_need_no_note() {
    for text in [
        "max x + y\nx, y >= 0 and integer",
        "max x + y\nx >= 0, y integer",
        "max x\nx <= 8 y\ny binary",
        "min x + y\nx >= 2(t + 1)^2\ny >= 3 t^2",
        "min x - y\nx >= 2t\ny <= 3t",
        "max x + n\n0 <= x <= 2\n0 <= n <= 3 integer",
        "max x\nx + s = 4\ns + u <= 1",
        "param a = 0.5\nvar w[2]\nmax sum(w(1 - a))",
    ] {
        assert_eq!(problem(text).notes, [], "{text:?}");
    }
}

#[test]
fn these_are_refused() {
    assert_syntax(&[
        ("max x + y\nx <= 8 ¦hours\ny <= 9 hours", "unit"),
        ("max x\nx <= 8¦kg", "unit"),
        ("max x\nx <= 8 ¦m", "unit"),
        ("max x\nx <= 8 (¦C1)", "unit"),
        ("max x\nx <= t^2 for all t in ¦[0, 1]", "interval"),
        ("max x\nx <= t^2 for all ¦0 <= t <= 1", "interval"),
        ("min max_{y in ¦[0, 1]} x y", "interval"),
        ("min sum(x[i] for i in ¦[1, 5])", "interval"),
        ("n = 3\nvar x[n]\nmax sum(¦x(i + 1) for i in 1..2)", "x[i + 1]"),
        ("max x + y\n¦x, y in {(0, 3), (1, 2)}", "(x, y)"),
        (r"\min \prod_{i=1}^2 x_i / ¦\sum_{j=1}^2 x_j", "product sign"),
        (r"\min \cos ¦\frac{\pi}{2}(x + y)", "how far"),
        (r"\min 1/¦{x + y}", "divisor"),
        (r"\min x + x¦''", "transpose"),
        (r"\min e¦^-x", "braces"),
        (r"\min x \\ \text{all variables ¦integer}", "Name the variables"),
        (r"\min x + y \\ x \le 1 \quad ¦\text{whenever } y \le 1", "condition"),
    ]);
}
