//! Models as people type and paste them, each beside its plain form.

use super::{assert_same, completed, problem};

#[test]
fn precedence_is_that_of_a_blackboard() {
    assert_same(&[
        ("-2^2 + x", "-4 + x"),
        ("2^3^2 x", "512*x"),
        ("x^-y^2", "x^(-(y^2))"),
        ("x/y/z", "(x/y)/z"),
        ("x/y*z", "(x/y)*z"),
        ("x^1/2", "x/2"),
        ("x - -y", "x + y"),
        ("2 * -x", "-2*x"),
        ("+x", "x"),
        ("2[x + y]", "2*(x + y)"),
        ("x^{2} + {y}", "x^2 + y"),
    ]);
}

#[test]
fn a_product_needs_no_sign() {
    assert_same(&[
        ("3x1 + 2 x2", "3*x1 + 2*x2"),
        ("x y", "x*y"),
        ("(x + 1)(x - 1)", "(x + 1)*(x - 1)"),
        ("(x + 1)y", "(x + 1)*y"),
        ("x(1 - x)^2", "x*((1 - x)^2)"),
        ("2x^2y", "2*(x^2)*y"),
        ("x^0.3y^0.7", "x^0.3*y^0.7"),
        ("2sqrt(x)", "2*sqrt(x)"),
        ("x max(x, y)", "x*max(x, y)"),
        ("2exp(x) + 2e", "2*exp(x) + 2*e"),
        ("2e-x", "2*e - x"),
        ("pi(x + 1)", "pi*(x + 1)"),
        ("1/2 x", "0.5*x"),
        ("-1/2x", "-0.5*x"),
        ("y*1/2 x", "((y*1)/2)*x"),
        ("x₁x₂", "x1*x2"),
        ("2πr", "2*pi*r"),
        ("½x", "0.5*x"),
        ("param a = 2\nminimize a(x)", "2*x"),
    ]);
}

#[test]
fn numbers_take_every_usual_form() {
    assert_same(&[
        ("2e1x", "20*x"),
        ("1e-4x + 1E+2", "0.0001*x + 100"),
        ("1e−4x", "0.0001*x"),
        (".5x", "0.5*x"),
        ("2.*x + 1./x", "2*x + 1/x"),
        ("1.e2x", "100*x"),
        ("2 × 10⁻³ x", "0.002*x"),
        ("x <= 1.", "x <= 1"),
        ("x <= 1.5.", "x <= 1.5"),
        ("x <= 1.; y <= 2.", "x <= 1; y <= 2"),
    ]);
}

#[test]
fn pasted_characters_are_their_plain_kin() {
    assert_same(&[
        ("x − y – z ÷ 2 × w ⋅ v", "x - y - z/2*w*v"),
        ("x¹⁰ + x⁻¹", "x^10 + x^-1"),
        ("𝑥₁² + 𝐲 + ℎ", "x1^2 + y + h"),
        ("𝛼 + 𝜇 + \u{b5} + 𝛥", "α + μ + μ + Δ"),
        ("（ｘ＋１）＊２", "(x + 1)*2"),
        ("proﬁt + x_{12}", "profit + x12"),
        ("\u{feff}x\u{a0}+\u{202f}y\u{200b}", "x + y"),
        ("√x + √(x + 1) + √x√y + √2 y", "sqrt(x) + sqrt(x + 1) + sqrt(x)*sqrt(y) + sqrt(2)*y"),
        ("|x| + 2|y - 1|", "abs(x) + 2*abs(y - 1)"),
        ("||x| - 1|", "abs(abs(x) - 1)"),
        ("||[x, y]|| + ‖[x, z]‖²", "norm([x, y]) + norm([x, z])^2"),
        ("x ≤ 1; x ⩽ 2; x ≦ 3; x ≥ 4; x ⩾ 5; y ∈ [0, 1]", "x <= 1; x <= 2; x <= 3; x >= 4; x >= 5; 0 <= y <= 1"),
        ("LN(x) + Sqrt(x) + EXP(PI)", "log(x) + sqrt(x) + exp(pi)"),
    ]);
}

#[test]
fn headings_and_line_ends_are_free() {
    let headings =
        ["subject to", "Subject To:", "SUBJECT\u{a0}TO", "s.t.", "S.T.:", "s. t.", "s.t", "st", "ST:", "st."];
    for heading in headings.into_iter().chain(["such that", "where", "constraints:"]) {
        for (before, after) in [("\n", "\n"), ("\n", " "), (" ", " "), (", ", " "), ("\r\n", "\r\n"), ("\r", "\r")] {
            assert_same(&[(&format!("min x{before}{heading}{after}-x <= 1"), "minimize x; -x <= 1")]);
        }
    }
    assert_same(&[
        ("min x # a (remark\n\n\n;;x <= 1,\nx >= 0.\n", "min x; x <= 1; x >= 0"),
        ("min (x # first\n + y)", "min x + y"),
        ("min x + # first\n\n y", "min x + y"),
        ("min x \\\n + y", "min x + y"),
        ("min x +\n min(x, y)", "min x + min(x, y)"),
        ("min x\nx + y <=\n 3", "min x; x + y <= 3"),
        ("min x\n0 <= x +\n y <= 3", "min x; 0 <= x + y <= 3"),
        ("min x\u{2028}x <= 1", "min x; x <= 1"),
        ("min x\nwhere a = 2\nand x <= a", "min x; a = 2; x <= a"),
    ]);
}

#[test]
fn objectives_take_every_usual_form() {
    let forms = [
        "Minimise x^2\nMIN y^2",
        "min: x^2; min: y^2;",
        "min x^2, min y^2",
        "min x^2, y^2",
        "min x^2 and y^2",
        "min x^2,\n y^2",
        "min (x^2, y^2)",
        "min {x^2, y^2}",
        "min [x^2,\n y^2]",
        "min (x)^2\nmin (y)^2",
        "min F(x, y) = (x^2, y^2)",
        "min f1(x, y) = x^2, f2(x, y) = y^2",
        "min f1(x) = x^2\n    f2(x) = y^2",
        "min z1 = x^2\n    z2 = y^2",
        "min a: x^2\n    b: y^2",
        "min fuel use (kg): x^2\nmin sum: y^2",
        "min fuel use: x^2\n    travel time: y^2",
        "minimize:\n  x^2\n  y^2",
        "minimize\n  f = x^2\n  g = y^2",
        "f(x) = x^2\ng(y) = y^2\nmin (f, g)",
        "min (f(x), g(y))\nwhere f(x) = x^2\ng(y) = y^2",
        "let f(x) = x^2\nmin f(x)\nmin y^2",
    ];
    assert_same(&forms.map(|form| (form, "minimize x^2; minimize y^2")));
    assert_same(&[
        ("min max(x, y)", "minimize (max(x, y))"),
        ("max min(x, y)\nmax(x, y) <= 1\nmin (x, y) >= 0", "maximize (min(x, y)); 1 >= max(x, y); 0 <= min(x, y)"),
        ("min (x, y) s.t. x >= 0", "minimize x; minimize y; x >= 0"),
        ("min f(x) = x^2\nf(x) <= 3", "min x^2; x^2 <= 3"),
        ("min a = x\ny = 2x\n0 <= y", "min x; y = 2*x; 0 <= y"),
        ("max r: r\nr <= 1", "max r; r <= 1"),
    ]);
}

#[test]
fn commas_list_variables_or_part_constraints() {
    assert_same(&[
        ("x,y>=0", "x >= 0; y >= 0"),
        ("x>=0,y>=1", "x >= 0; y >= 1"),
        ("0<=x<=1,0<=y<=2", "0 <= x <= 1; 0 <= y <= 2"),
        ("0 <= 2 x <= 3y <= 4", "0 <= 2*x; 2*x <= 3*y; 3*y <= 4"),
        ("0 <= x, y", "0 <= x; 0 <= y"),
        ("1 >= x, y >= 0", "x <= 1; y <= 1; x >= 0; y >= 0"),
        ("0 <= x, y, z <= 1", "0 <= x; 0 <= y; 0 <= z; x <= 1; y <= 1; z <= 1"),
        ("0 <= x, 0 <= y", "0 <= x; 0 <= y"),
        ("0 <= x, y >= 1", "0 <= x; y >= 1"),
        ("x <= 1, y <= 2", "x <= 1; y <= 2"),
        ("x = 1, y = 2", "x = 1; y = 2"),
        ("x <= y, z <= 1", "x <= y; z <= 1"),
        ("0 <= x <= 1, 0 <= y <= 2", "0 <= x <= 1; 0 <= y <= 2"),
        ("x + y <= 1, x, y >= 0", "x + y <= 1; x >= 0; y >= 0"),
        ("0 <= x, y <= 1, z >= 2", "0 <= x, y <= 1; z >= 2"),
        ("x, y in [0, 1], z in [2,3]", "0 <= x, y <= 1; 2 <= z <= 3"),
        ("x >= 1, y in [0, 1]", "x >= 1; 0 <= y <= 1"),
        ("let a = 2; param b = 3; -a <= x, y <= b", "-2 <= x, y <= 3"),
        ("x + y, x - y <= 1", "x + y <= 1; x - y <= 1"),
    ]);
}

#[test]
fn declarations_hold_for_the_whole_text() {
    assert_same(&[
        ("min a*g\nlet g = h + 1\nlet h = x^2\nparam a = b, b = 2", "min 2*(x^2 + 1)"),
        ("var x >= 0, y, z in [1, 2]", "x >= 0; 1 <= y, z <= 2"),
        ("var e, pi\nmin e + pi", "var e; var pi\nminimize (e + pi)"),
        ("param inf = 2\nmin inf*x", "min 2*x"),
        ("param e = 2\nmin e*x", "min 2*x"),
        ("let var = x^2\nmin var\nvar <= 1", "min x^2; x^2 <= 1"),
        ("var x[2]\nmin x1 + x₂", "var x[2]\nmin x[1] + x[2]"),
        ("var x[n]\nparam n = 2\nmin x[n] + x[n - 1]", "var x[2]\nmin x[2] + x[1]"),
        ("min bin + st\n0 <= bin, st <= 1", "min (bin + st); 0 <= bin; 0 <= st; bin <= 1; st <= 1"),
        ("param S = [1,2;3,4]\nmin S[2, 1] x + S[1][2] + dot(S[2], [x, y])", "min 3x + 2 + (3x + 4y)"),
    ]);
}

#[test]
fn an_equation_defines_a_name_that_nothing_else_constrains() {
    assert_same(&[("f = x^2\nmin f", "min x^2"), ("a = 2\nr = a x\nmin f\nf = r^2", "min (2x)^2")]);
    for text in
        ["min y\ny = x^2\ny <= 1", "var y\nmin y\ny = x^2", "min x + y\ny = 2", "min x\ny = x", "min y\ny = y^2"]
    {
        assert!(problem(text).variables.iter().any(|variable| variable.name == "y"), "{text:?}");
    }
}

#[test]
fn headings_and_other_trimmings_are_optional() {
    assert_same(&[
        ("Objective 1: minimize x\nObjective 2: max y\nmin z", "min x; max y; min z"),
        ("Objectives:\nmin x\nwith x >= 0", "min x; x >= 0"),
        ("• x >= 0\n• y >= 0", "x >= 0; y >= 0"),
        ("var w[2]\nmax a: w[1]\nsum(w) = 1", "var w[2]\nmax w[1]\ns.t. sum(w) = 1"),
        ("max a: x\ny == x", "max x\ns.t. y = x"),
        ("Minimize =\nf1 = x\nf2 = y\ng(x, y) = x - y <= 0\nmax z", "min x; min y; x - y <= 0; max z"),
        ("x.^2 + x./y", "x^2 + x/y"),
    ]);
}

#[test]
fn a_reading_that_could_surprise_gets_one_note() {
    let noted = [
        ("min x + y; x < 1; y < 2", "“<” is read as “<=”"),
        ("min x; x in (0, 1)", "read as closed"),
        ("1/2x", "(1/2)*x"),
        ("2e1 + e1", "one number"),
        ("min(x, y)", "several objectives"),
        ("var x[2]\nminimize x^2", "each element is an objective"),
        ("var x[2]\nminimize x1 + x2", "x1 is x[1]"),
        ("var x[2]\nminimize max(x, 0)", "one number for all"),
        ("min x + z; x <= y, z <= 1", "two constraints"),
        ("min f1 = x\nf2 = y", "one more objective"),
        ("g(x) = x^2\nmin g", "definition of “g”"),
        ("g = x^2\nmin g", "definition of “g”"),
        ("x^1/2", "write ^(1/2)"),
        ("min y: x^2\ny <= 1", "“y” stands for the objective"),
    ];
    for (text, words) in noted {
        let notes = problem(&completed(text)).notes;
        assert!(matches!(&notes[..], [note] if note.message.contains(words)), "{text:?}: {notes:?}");
    }
    assert_eq!(problem("min (1/2 x, 2e1 y)\n0 <= x, y <= 1").notes, []);
    let notes = problem("min α\n  α < 1").notes;
    assert_eq!((notes[0].line, notes[0].column), (2, 5));
}
