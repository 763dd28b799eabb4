//! Every error, with its place and the words that give its cause or its mend.

use std::collections::BTreeMap;

use super::{printed, read, refusal};
use crate::result::ErrorKind;

/// In each text, `¦` marks where the error must start.
#[track_caller]
fn assert_refused(kind: ErrorKind, cases: &[(&str, &str)]) {
    let mut faults = Vec::new();
    for (marked, words) in cases {
        let (before, after) = marked.split_once('¦').unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count() + 1;
        let wanted = (kind, Some(before.matches('\n').count() + 1), Some(column));
        match read(&[before, after].concat(), &BTreeMap::new()) {
            Err(error) if (error.kind, error.line, error.column) == wanted && error.message.contains(words) => {}
            Err(error) => faults.push(format!("{marked:?} gives {:?}, {error}", error.kind)),
            Ok(problem) => faults.push(format!("{marked:?} is read as {}", printed(&problem))),
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[track_caller]
pub(super) fn assert_syntax(cases: &[(&str, &str)]) {
    assert_refused(ErrorKind::Syntax, cases);
}

#[test]
fn ambiguous_products_are_refused() {
    assert_syntax(&[
        ("min ¦x/2y", "x/(2*y) or (x/2)*y"),
        ("min 3¦x/2 y", "ambiguous"),
        ("min ¦1/x y", "ambiguous"),
        ("min ¦1/x(1 - x)", "ambiguous"),
        ("min ¦1/(2)(x)", "ambiguous"),
        ("min x/¦2/3 y", "ambiguous"),
        ("min ¦1/2^2 x", "ambiguous"),
        ("min ¦e^2x", "e^(2*x)"),
        ("min ¦2^-3x", "ambiguous"),
        ("min ¦√2x", "root"),
        ("min ¦√x²", "root"),
        ("min x\nx <= 6 ¦(2)", "number of an equation"),
        ("min x\n¦(2) x <= 6", "number of an equation"),
        ("min x\n2¦. x <= 6", "counts the line"),
        ("min x + ¦x(2)", "x[2]"),
        ("let g = x^2\nmin ¦g(x)", "no arguments"),
        ("min g(x) = x^2\nmin ¦g(y)", "defined as g(x)"),
        ("min x ¦2", "operator"),
        ("min 1 ¦000 x", "no space"),
        ("min x²¦^3", "brackets"),
    ]);
}

#[test]
fn the_words_of_an_exercise_get_their_own_mend() {
    assert_syntax(&[
        ("min x\nx <= 100 ¦hours", "unit"),
        ("min x\nx <= 100 ¦labour hours", "remark"),
        ("min x\nx between ¦0 and 5", "0 <= x <= 5"),
        ("min x\n¦x, y positive", "x, y >= 0"),
        ("min x\n1¦) x <= 1", "counts the line"),
        ("min x\nx <= ¦1,000", "Write 1000,"),
        ("min x\n¦x = [-5, 5]", "x in [-5, 5]"),
    ]);
}

#[test]
fn decimal_commas_are_refused_wherever_they_stand() {
    assert_syntax(&[
        ("min x\n0 <= x <= ¦0,5", "decimal comma. Write 0.5"),
        ("min x\n¦0,5 <= x <= 1", "decimal"),
        ("min x\nx + ¦2,5y <= 1", "decimal"),
        ("min x\nx <= ¦1,250", "1.250 or 1250"),
        ("min x\nx <= ¦1,000.5", "Write 1000.5"),
        ("min ¦0,5x", "decimal"),
        ("min (x - ¦0,5)^2", "decimal"),
        ("min x^¦0,5", "decimal"),
        ("min sqrt(x + ¦0,5)", "decimal"),
        ("min max(x, ¦0,5)", "decimal"),
        ("param a = ¦0,5", "decimal"),
        ("param a = [¦0,5, 1,5]", "decimal"),
        ("param a = [¦0,5; 1,5]", "decimal"),
        ("param a = [[¦0,5, 1], [2, 3]]", "decimal"),
        ("min x\nx in [0, ¦2,5]", "decimal"),
        ("min x\nx in [¦0,5; 2]", "decimal"),
        ("min ¦1.000.000 x", "one decimal point"),
    ]);
}

#[test]
fn unclear_lists_are_refused() {
    assert_syntax(&[
        ("min x\n0 <= ¦x + y, x - y <= 1", "ambiguous"),
        ("min x\n0 <= ¦x, y <= z", "ambiguous"),
        ("min x\nx <= ¦y, z, w <= 1", "ambiguous"),
        ("min x\nx >= 0  ¦y >= 0", "new constraint"),
        ("min x\n0 <= x <= 1 ¦x + y <= 2", "new constraint"),
        ("min x\nx >= 0, ¦y", "compared with"),
        ("min x\nx <= 1, ¦2", "compared with"),
        ("min x\nx, y <= z, ¦w", "compared with"),
        ("min x\n0 <= x ¦>= 1", "both"),
        ("min x\n0 <= x ¦in [0, 1]", "line of its own"),
        ("min d + e\nd, ¦e >= 0", "var e"),
        ("min d + e\n0 <= ¦e <= 1", "var e"),
        ("min d + e\n0 <= d, ¦e <= 1", "var e"),
        ("param c = [1 ¦2, 3]", "comma"),
        ("param c = [1 ¦000 2 000]", "comma"),
        ("param c = [¦1 -2]", "comma"),
        ("param c = [1, ¦2\n -3, 4]", "comma"),
        ("param A = [[1, 2] ¦[3, 4]]", "comma"),
        ("param A = [[1, 2]\n ¦[3, 4]]", "comma"),
        ("min (x^2\n ¦y^2)", "comma"),
        ("min max(x¦; y)", "semicolons"),
        ("min x\nx in ¦[0; 1]", "semicolons"),
    ]);
}

#[test]
fn what_is_left_open_is_reported_where_it_stands() {
    assert_syntax(&[
        ("min ¦(x - 1^2\nmin x\n0 <= x <= 1", "never closed"),
        ("min sqrt¦((x - 1)^2\nmin (x)", "never closed"),
        ("min ¦(x - 1\nmin x + 1)", "never closed"),
        ("min ¦(x - 1\n0 <= x) <= 1", "never closed"),
        ("param c = ¦[1, 2\nmin (x))", "“]”"),
        ("min x - 1¦)^2", "closes nothing"),
        ("min ¦|x - 1\nmin x", "bar"),
        ("min ¦()", "empty"),
        ("min x ¦+", "after “+”"),
        ("min x ¦+\nminimize y", "after “+”"),
        ("min x ¦*\nmin y", "after “*”"),
        ("min x ¦+\nmin (x - 1)^2", "after “+”"),
        ("min x ¦-\nmax(x, y) <= 1", "after “-”"),
        ("min x ¦+\nsubject to\nx <= 1", "after “+”"),
        ("min x ¦+\nst x <= 1", "after “+”"),
        ("min x ¦+\n0 <= x <= 1", "after “+”"),
        ("min x ¦+\nx in [0, 1]", "after “+”"),
        ("min x ¦+\nx, y >= 0", "after “+”"),
        ("min x ¦+\nparam a = 1", "after “+”"),
        ("let g = x ¦+\n0 <= x <= 1", "after “+”"),
        ("param a ¦=\nmin x", "after “=”"),
        ("min x\nx ¦<=\ny >= 0", "after “<=”"),
        ("min x\nx ¦<=\n0 <= y <= 1", "after “<=”"),
        ("min x\nx <= 1 ¦+\ny <= 2", "after “+”"),
        ("min x\n0 <= x ¦<=\n0 <= y <= 1", "after “<=”"),
        ("min x\n0 <= x ¦<=\ny in [0, 1]", "after “<=”"),
        ("min x\n0 <= x ¦<=\nx, y >= 0", "after “<=”"),
        ("min (x ¦+)", "after “+”"),
        ("min x ¦+ * y", "after “+”"),
        ("min x\n¦+ y", "end of that line"),
        ("min x\n¦* y", "at its end"),
        ("¦min\n0 <= x <= 1", "objective is missing"),
        ("min (x, ¦, y)", "missing before"),
    ]);
}

#[test]
fn intervals_have_two_ends() {
    assert_syntax(&[
        ("min x\n¦x >= inf", "finite"),
        ("min x + ¦∞", "finite"),
        ("min x\nx in ¦[0, 1)", "both ends"),
        ("min x\nx in ¦[0]", "two ends"),
        ("min x\n¦x, y in [0, 1] × [0, 2]", "(x, y)"),
    ]);
}

#[test]
fn other_languages_get_a_translation() {
    assert_syntax(&[
        ("min ¦sqr(x, 2)", "“sqr” is an unknown function"),
        ("min ¦sqtr(x)", "Did you mean “sqrt”?"),
        ("min ¦foo(x) + foo(y)", "let foo(t) ="),
        ("min ¦foo(x, y)\nfoo >= 0", "unknown function"),
        ("min ¦gamma(2) x", "unknown function"),
        ("min ¦log x", "log(…)"),
        ("min ¦log(x, 2)", "another base"),
        ("min norm(x, ¦y)", "norm([x, y])"),
        ("min ¦unit.cost", "“cost” alone"),
        ("min x ¦// first", "#"),
        ("min x\nx <= 5¦%", "0.05"),
        ("min ¦c'x", "var c[3]"),
        ("var x[2]\nparam T = 2\nmin ¦x^T x", "transpose"),
        ("min x\nx ¦!= 1", "Not equal"),
        ("min x ¦-> y", "min or max"),
        ("min x\nx1, ¦..., y5 >= 0", "dots"),
        ("min x\nx >= 0 for all ¦i", "does not use"),
        ("min x\nx <= 0 ¦or x >= 1", "not supported"),
        ("var x[3]\nmin sum(x[1¦:])", "both its ends"),
        ("min 𝑥 ¦\u{7}", "U+0007"),
    ]);
}

#[test]
fn a_statement_must_be_of_a_known_kind() {
    assert_syntax(&[
        ("¦", "no objective"),
        ("¦# nothing yet\n", "no objective"),
        ("¦0 <= x <= 1", "no objective"),
        ("min ¦3", "no variable"),
        ("min x\n¦x + y", "neither"),
        ("¦A small problem\nmin x", "comment with #"),
        ("¦minimze x", "“minimize”"),
        ("¦maximze cost: x\nmin y", "“maximize”"),
        ("min x\n¦subjet to x <= 1", "“subject to”"),
        ("¦parm a = 2\nmin a x", "“param”"),
        ("min cost = x\n¦time = y", "ambiguous"),
        ("min x ¦<= 3", "line of its own"),
        ("min (x ¦<= 3)", "inside brackets"),
        ("let g = x ¦<= 3", "line of its own"),
        ("param ¦a in [0, 1]", "a value"),
        ("param ¦sum = 2", "word of the language"),
        ("var x\nparam ¦x = 2", "line 1"),
        ("min a: x\nmax ¦a: y", "Two objectives"),
        ("let a = b\nlet b = ¦a + 1\nmin a", "itself"),
        ("param a = 2¦x\nmin a", "let a"),
        ("param a = ¦2 in [0, 1]\nmin x", "outside its range"),
        ("param a = 1 in [¦2, 0]\nmin x", "backwards"),
        ("param a = [1, 2] in [¦0, 3]\nmin x", "single number"),
    ]);
}

#[test]
fn sizes_must_agree() {
    let cases = [
        ("min dot(¦c, w)", "“c” is a vector of 2, but “w” is a vector of 3"),
        ("min sum(¦w + 1 + c)", "sizes"),
        ("min sum(¦w * c)", "sizes"),
        ("min sum(¦A * w)", "column"),
        ("min quad(¦w, A)", "square"),
        ("min quad(¦A, c)", "a vector, then"),
        ("min quad([x, y], ¦x*A)", "constant"),
        ("min sum(¦c * A)", "from the left"),
        ("min sum(¦A^2)", "powers"),
        ("min x; ¦w <= c", "sizes"),
        ("min x; ¦w <= [1]", "sizes"),
        ("min w[0] + w[¦3]", "from 0 to 2"),
        ("min w[¦4]", "from 1 to 3"),
        ("min w[¦1.5]", "from 1 to 3"),
        ("min ¦w4", "from 1 to 3"),
        ("min w[¦x]", "fixed number"),
        ("var x; min ¦x[1]", "not a vector"),
        ("min sum(¦x)", "var x[3]"),
        ("min sum(¦max(w, 0))", "single number"),
        ("min norm(¦A)", "needs a vector"),
        ("param B = [[1, 2], ¦[3]]", "sizes"),
        ("param B = ¦[A, A]", "matrices"),
        ("var v[¦0]", "at least 1"),
        ("var v[¦n]", "param n"),
        ("var v[2, 2, ¦2]", "one size or two"),
    ];
    for (line, words) in cases {
        assert_syntax(&[(&format!("var w[3]\nparam c = [1, 2]\nparam A = [[1, 2], [3, 4]]\n{line}"), words)]);
    }
}

#[test]
fn an_undefined_constant_is_a_domain_error() {
    let cases = [
        ("min x + ¦1/0", "divides by zero"),
        ("min ¦x/(2 - 2)", "divides by zero"),
        ("min x + ¦0^-1", "divides by zero"),
        ("min x + ¦log(0)", "positive"),
        ("param a = ¦sqrt(-1)\nmin x", "negative"),
        ("min ¦(-2)^x", "positive base"),
        ("min x + ¦1e999", "too large"),
        ("min dot([1, ¦1e999], [x, y])", "too large"),
        ("min x + ¦exp(1000)", "too large"),
        ("min ¦1e200*x*1e200", "too large"),
    ];
    assert_refused(ErrorKind::Domain, &cases);
}

#[test]
fn positions_count_as_editors_do() {
    let error = refusal("min x\r\nmin y\rmin 𝑥₁/2y");
    assert_eq!((error.line, error.column, error.length), (Some(3), Some(5), Some(6)));
}

#[test]
fn indices_need_a_range_that_fits() {
    assert_syntax(&[
        ("var x[3]\nmin sum(x[¦i + 1] for i in 1..3)", "so 4 is no index"),
        ("var x[3]\nmin x[¦-1]", "so -1 is no index"),
        ("min x[1] + x[¦1.5]", "so 1.5 is no index"),
        ("min x[1] + ¦x[1, 2]\nx in R^2", "one index"),
        ("min x[2]\nx[¦i + 1] >= x[i] ∀ i", "so 3 is no index"),
        ("min Σ_{i=1}^¦n x_i", "n = 3"),
        ("min ¦Σ_i x_i", "range of “i”"),
        ("min Σ_{i=1}^3 x_i + ¦y_i", "end of its term"),
        ("min y\nΣ_{i=1}^3 x_i + ¦i <= 1", "end of its term"),
        ("a = [1, 2]; b = [1, 2, 3]\nmin ¦Σ_i a_i b_i x", "different ranges"),
        ("min sum(x[i] for i in 1..2, ¦i in 1..2)", "twice"),
        ("min sum(x[i] for i in ¦0.5..2)", "whole numbers"),
        ("min sum(x[i] for i in 1..2 if ¦x[i] > 0)", "constant"),
        ("min ¦max(x[i] for i in 2..1)", "no value"),
        ("var x[3]\nmin sum(x[¦0:2])", "NumPy"),
        ("min ¦x1 + x2 + x4 + … + x9", "equal steps"),
        ("min x1 - x2 + x3 + ¦… + x9", "dots"),
        ("var x[2]\nmin ¦∑ x", "no index"),
        ("param c1 = 2\nmin Σ_{i=1}^2 ¦c_i x_i", "c = [c1, c2]"),
        ("var x[2]\nr = x - 1\nmin ¦r1 + sum(r)", "r[1]"),
    ]);
}

#[test]
fn matrices_and_functions_are_used_as_they_can_be() {
    assert_syntax(&[
        ("var x[2], y[2]\nmin ¦x * y'", "outer product"),
        ("var X[2, 2]\nmin X[1, 1]\n¦X ⪰ 0", "semidefinite"),
        ("var x[2]\nmin x1\n¦x in R^3", "set holds a vector of 3"),
        ("min ¦x'x", "var x[3]"),
        ("var x[2]\nmin quad(x, cov(¦[1, 2]))", "two observations"),
        ("let f(n) = n * ¦f(n - 1)\nmin f(3) x", "itself"),
        ("let f(a, b) = a b\nmin ¦f(x)", "f(a, b)"),
        ("min ¦if x <= 1 then 2", "“else” is missing"),
        ("min if ¦x = 1 then 2 else 3", "compares with"),
        ("min x\n¦2x integer", "only a variable"),
        ("min x\nx in ¦{y, 1}", "fixed numbers"),
        ("min x\nchoose minimize ¦y", "no value"),
        ("min a: x\nchoose minimize ¦ideal.b", "no objective"),
        ("table t\na, b\n1, 2\nend\nmin ¦t.c x", "It has a, b"),
    ]);
}

#[test]
fn a_slip_is_no_new_variable() {
    let cases = [
        ("min (width - 1)^2\nmin (¦widht - 3)^2\n0 <= width <= 3", "“width”"),
        ("min (¦xy - 1)^2\n0 <= x, y <= 3", "x*y"),
        ("param price = 2\nmin (x - ¦pric)^2", "“price”"),
    ];
    assert_refused(ErrorKind::Unbounded, &cases);
    for text in ["min prodA + prodB\nprodA, prodB >= 0", "var xy\nmin x + y + xy", "min cost1^2 + cost2^2"] {
        super::problem(text);
    }
}

#[test]
fn a_sure_mend_gives_the_model_that_was_meant() {
    let cases = [
        ("minimze x", "minimize x"),
        ("min sqtr(x)", "min sqrt(x)"),
        ("min log x", "min log(x)"),
        ("min sqrt(x\nx <= 1", "min sqrt(x)\nx <= 1"),
        ("min x\nsubjet to x <= 1", "min x\nsubject to x <= 1"),
        ("min x\nx <= 0,5", "min x\nx <= 0.5"),
        ("min x\nx <= 6 (2)", "min x\nx <= 6 "),
        ("min x\nx <= 6 hours", "min x\nx <= 6 "),
        ("min x\nx <= €6", "min x\nx <= 6"),
        ("min e\ne >= 0", "min e\ne >= 0\nvar e"),
        ("param a = 1 in [2, 0]\nmin x", "param a = 1 in [0, 2]\nmin x"),
        ("var x[2]\nmin x*eye(2)*x", "var x[2]\nmin x'*eye(2)*x"),
        ("min width^2 + widht^2\nwidth >= 1", "min width^2 + width^2\nwidth >= 1"),
        ("min cost: x\nchoose min cots", "min cost: x\nchoose min cost"),
        ("table t\nprice\n1\n2\nend\nmin t.prize'x", "table t\nprice\n1\n2\nend\nmin t.price'x"),
    ];
    for (text, meant) in cases {
        let mend = refusal(text).mend.unwrap_or_else(|| panic!("{text:?} has no mend"));
        let mut mended: Vec<char> = text.chars().collect();
        let start =
            text.split('\n').take(mend.line - 1).map(|line| line.chars().count() + 1).sum::<usize>() + mend.column - 1;
        mended.splice(start..start + mend.length, mend.text.chars());
        assert_eq!(String::from_iter(mended), meant);
        super::problem(meant);
    }
}
