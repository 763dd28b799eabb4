//! Indices, matrices and functions as courses write them, each beside the same model written out.

use super::{assert_noted, assert_same, problem};
use crate::language::Values;

fn names(text: &str) -> String {
    problem(text).variables.into_iter().map(|variable| variable.name).collect::<Vec<_>>().join(" ")
}

/// Asserts that all texts are read as `plain` is, each after `before`.
#[track_caller]
fn assert_all(before: &str, forms: &[&str], plain: &str) {
    let whole = |text: &str| format!("{before}{text}");
    let (forms, plain): (Vec<_>, _) = (forms.iter().map(|form| whole(form)).collect(), whole(plain));
    assert_same(&forms.iter().map(|form| (&**form, &*plain)).collect::<Vec<_>>());
}

#[test]
fn a_sum_takes_every_usual_form() {
    #[rustfmt::skip]
    let forms = [
        "sum(c[i]*x[i] for i in 1..3)", "sum(c[i]*x[i] for i = 1:n)", "sum(c(i)*x(i) for i in {1, 2, 3})",
        "sum([c_i x_i for i in I])", "sum(c[i + 1]*x[i + 1] for i in range(n))", "sum(c[i] x[i] for i in 1..9 if i <= n)",
        "Σ_{i=1}^{n} c_i x_i", "∑_{i=1}^n c_i x_i", "∑_{i=1}³ cᵢxᵢ", "Σ_i c_i x_i", "∑ c_j x_j", "Σ_{i ∈ I} c_i x_i",
        "Σ_{1 ≤ k ≤ n} c_k x_k", "sum_{i=1}^{3} ci xi", "Σ_{i=1,…,n} c_{i} x_{i}", "c_1 x_1 + … + c_n x_n",
        "c1 x1 + c2 x2 + ... + c3 x3", "c'x", "c' * x", "c^T x", "c^Tx", "c^{T} x", "cᵀx", "c^⊤ x", "c.T @ x", "c @ x",
        "x'c", "cTx", "np.dot(c, x)", "sum(c .* x)", "transpose(c) * x", "(4,5,6)' x", "1^T diag(c) x",
    ];
    assert_all("c = [4, 5, 6]; n = 3; I = 1..n; x >= 0\nminimize ", &forms, "4x[1] + 5x[2] + 6x[3]");
}

#[test]
fn a_sum_reaches_to_the_end_of_its_term() {
    assert_same(&[
        ("Σ_{i=1}^{2} i x_i + y", "(x[1] + 2x[2]) + y"),
        ("2 Σ_{i=1}^{2} (x_i - i)^2 / y", "2*((x[1] - 1)^2/y + (x[2] - 2)^2/y)"),
        ("Σ_{i=1}^{2} Σ_{j=i}^{2} x_ij", "var x[2, 2]\nminimize (x[1,1] + x[1,2]) + x[2,2]"),
        ("Σ_{1 ≤ i < j ≤ 3} x_i x_j", "x[1]*x[2] + x[1]*x[3] + x[2]*x[3]"),
        ("var x[3]\nminimize Σ_{i<j} x_i x_j", "x[1]*x[2] + x[1]*x[3] + x[2]*x[3]"),
        ("sum(x[i, j] for i in 1..2 for j in 1..2 if i != j)", "x[1, 2] + x[2, 1]"),
        ("Σ_{i=1}^{2} (x_{i+1} - x_i)", "(x[2] - x[1]) + (x[3] - x[2])"),
        ("sum(x[i] for i in 2:2:5) + sum(y for i in 1..0)", "var x[4]\nminimize (x[2] + x[4]) + 0"),
        ("sum(x[i] for i = 1, 3, …, 5)", "x[1] + x[3] + x[5]"),
        ("prod(x[i] for i in 1..3) + Π_{i=1}^{2} x_i", "x[1]*x[2]*x[3] + x[1]*x[2]"),
        ("minimize max_{i=1..2} |x_i|", "minimize max(abs(x[1]), abs(x[2]))"),
        ("minimize max{x, y}", "minimize max(x, y)"),
    ]);
}

#[test]
fn a_family_takes_every_usual_form() {
    #[rustfmt::skip]
    let forms = [
        "x[i] <= i for i in 1..3", "x_j ≤ j for all j = 1, 2, 3", "x_i ≤ i, i = 1, …, n", "x_i ≤ i, i=1,...,3",
        "x_j ≤ j, 1 ≤ j ≤ 3", "x_i ≤ i, i ∈ {1, 2, 3}", "x_i ≤ i, i ∈ {1,…,n}", "x_i ≤ i ∀ i", "x_i ≤ i, ∀i ∈ 1..n",
        "x_i ≤ i (i = 1, 2, 3)", "x_i ≤ i   i = 1, . . . , n", "x(i) <= i for i = 1:n", "for i in 1..3: x[i] <= i",
        "xj ≤ j, j = 1, …, 3", "x[i] <= i", "x <= 1..3", "x_1, …, x_n <= [1 2 3]", "x[1..end] <= [i for i in 1..n]",
        "x[t] <= t for each t in 0..9 if 0 < t <= n",
    ];
    assert_all("n = 3\nvar x[n]\nminimize y\n", &forms, "x[1] <= 1; x[2] <= 2; x[3] <= 3");
    assert_same(&[
        ("min y\nΣ_i x_i = 1, x_i ≥ 0, i = 1, 2, y ≥ 3", "min y\nx[1] + x[2] = 1; x >= 0; y >= 3"),
        ("min y\nx_ij ≤ 1, i, j = 1, 2", "var x[2, 2]\nmin y\nx <= 1"),
        ("min y\nx_ij ≤ 1, i = 1, 2; j = 1, 2, j ≠ i", "min y\nx[1, 2] <= 1; x[2, 1] <= 1"),
        ("min x1 + x2\nx_j ≥ 0, 1 ≤ j ≤ 2", "min x[1] + x[2]; x >= 0"),
        ("min x1 + x2\nx ≥ 0", "min x[1] + x[2]; x >= 0"),
        ("min x[i] for i in 1..2", "min x[1]; min x[2]"),
    ]);
    assert_eq!(problem("min y\nx[i] <= 2i for i in 2..3").constraints[1].label, "x[i] ≤ 2i for i = 3");
}

#[test]
fn slices_and_matrices_act_as_in_a_textbook() {
    let data = "A = [1 2; 3 4]; b = [5; 6]; var x[2], X[2, 2]\nminimize ";
    let same = |forms: &[&str], plain| assert_all(data, forms, plain);
    same(&["x'Ax", "x^T A x", "x^TAx", "x.T @ A @ x", "x @ A @ x", "x' * eye(2) * A * x"], "quad(x, A)");
    same(&["1/2 x'A x", "0.5 * x @ A @ x"], "0.5*quad(x, A)");
    same(&["(x - b)' A (x - b)"], "quad(x - b, A)");
    same(&["1^T x", "1'x", "x^T 1", "e^T x", "ones(2)' * x", "sum(x[:])", "sum(x[1:2])"], "x[1] + x[2]");
    same(&["b'A x", "(b'A) x", "(A'b)'x"], "23x[1] + 34x[2]");
    same(&["(A*A*x)[1]", "(A @ A @ x)[1]"], "7x[1] + 10x[2]");
    same(&["sum(X[2, :])", "sum(X[2])", "X21 + X_{2,2}"], "X[2, 1] + X[2, 2]");
    same(&["sum(A .* X)"], "X[1,1] + 2X[1,2] + 3X[2,1] + 4X[2,2]");
    same(&["trace(X)", "sum(diag(X))"], "X[1,1] + X[2,2]");
    same(&["norm(x, 1)", "‖x‖₁", "||x||_1"], "abs(x[1]) + abs(x[2])");
    same(&["norm(x, inf)", "‖x‖_∞"], "max(abs(x))");
    same(&["‖x‖_2^2", "‖x‖₂²", "norm(x, 2)^2"], "norm(x)^2");
    same(&["mean(x) * length(x)"], "(x[1] + x[2])/2 * 2");
    same(&["x' cov([1 2; 3 6; 5 4]) x + mean(A)'x"], "quad(x, [4, 2; 2, 4]) + (2x[1] + 3x[2])");
}

#[test]
fn lists_are_read_as_matlab_and_numpy_write_them() {
    let forms = [
        "[1 -2; 0.5 4]",
        "[1 -2\n 0.5 4]",
        "[[ 1.  -2. ]\n [ 0.5  4. ]]",
        "np.array([[1, -2], [.5, 4]])",
        "((1,-2), (0.5,4))",
        "[1, 0.5; -2, 4]'",
    ];
    assert_all("minimize quad(x, S)\nS = ", &forms, "[[1, -2], [0.5, 4]]");
    assert_all(
        "minimize c'x\nc = ",
        &["(1,2,3)", "(1, 2, 3)^T", "[1 2 3]'", "[1; 2; 3]", "[1 2\n 3]", "1:3"],
        "[1, 2, 3]",
    );
}

#[test]
fn use_gives_a_name_its_size() {
    let cases = [
        ("min x[3] + y", "x[1] x[2] x[3] y"),
        ("min x[0] + x[1]", "x[0] x[1]"),
        ("min x(1) + x(2)", "x[1] x[2]"),
        ("min sum(x) + [1, 2]'x + x[1]", "x[1] x[2]"),
        ("param A = [1, 2; 3, 4]\nparam b = [1, 2]\nmin t\n0 <= x, t <= 1\nA*x <= b", "t x[1] x[2]"),
        ("A = [1 2 3; 4 5 6]\nmin t\nAx - 1 <= t", "t x[1] x[2] x[3]"),
        ("min norm(x - (3,0))", "x[1] x[2]"),
        ("min sum(x)\n0 <= x <= [1, 2]", "x[1] x[2]"),
        ("min norm(x)\nx ∈ ℝ²", "x[1] x[2]"),
        ("min_{x ∈ R^n_+} norm(x)\nwhere n = 2", "x[1] x[2]"),
        ("min sum(x)\nx ∈ [0, 1]^2", "x[1] x[2]"),
        ("min sum(x)\nx ∈ ℝ^{1×2}", "x[1,1] x[1,2]"),
        ("min x'x\nx = (x1, x2) ∈ ℝ²", "x1 x2"),
        ("var x[0..1]\nmin x1", "x[0] x[1]"),
        ("let far(v) = v[1] + v[2]\nmin far(x) + far(y)", "x[1] x[2] y[1] y[2]"),
        ("min sum(y)\nvar x[2]\ny_i >= x_i ∀ i", "x[1] x[2] y[1] y[2]"),
    ];
    for (text, wanted) in cases {
        assert_eq!(names(text), wanted, "{text}");
    }
}

#[test]
fn a_name_that_is_indexed_by_0_counts_from_0_throughout() {
    let text = "c = [4, 5]\nmin c[1] x[1] + sum(c[i] x[i] for i in range(2))";
    assert_eq!(super::printed(&problem(text)), "Min (5 x[1] + (4 x[0] + 5 x[1]))");
    assert_eq!(problem(text).notes.iter().filter(|note| note.message.contains("counts from 0")).count(), 2);
}

#[test]
fn an_undeclared_name_that_equals_a_vector_is_that_vector() {
    assert_same(&[
        ("var w[2]\nr = [1, 2]*w\nmax sum(w)\nr <= 4", "var w[2]\nmax sum(w)\nw[1] <= 4; 2w[2] <= 4"),
        ("var w[2]\nmax sum(w)\nr <= 4\nr = 2s, s = w\ns >= 0", "var w[2]\nmax sum(w)\n2w <= 4; w >= 0"),
        ("var w[2]\nmax t\n2w = r\nr <= 4", "var w[2], r[2]\nmax t\n2w = r\nr <= 4"),
        ("m = 1, n = m + 1\nmin x[n]\nx[1] <= n", "min x[2]; x[1] <= 2"),
    ]);
}

#[test]
fn f2_is_the_second_objective() {
    assert_same(&[
        ("f2 <= 2\nmin x^2\nmin y^2", "min x^2; min y^2; y^2 <= 2"),
        ("min a: x^2\nmax y\nlet g = f_1 + f2\ng <= 2", "min x^2; max y; x^2 + y <= 2"),
        ("var x[2]\nmin x^2\nf2 <= 2", "var x[2]\nmin x^2\nx[2]^2 <= 2"),
    ]);
    assert_eq!(names("min x; min f2 + x; 0 <= f2, f3, x <= 1"), "f2 f3 x");
}

#[test]
fn a_column_times_a_vector_of_one_is_a_matrix_product() {
    assert_same(&[("var x[1]\nparam A = [2; 3]\nmin norm(A*x)", "var x[1]\nmin norm([2, 3]*x[1])")]);
}

#[test]
fn functions_take_any_arguments() {
    assert_same(&[
        (
            "let away(a, b) = (x - a)^2 + (y - b)^2\nmin away(3,0) + away(y, 1)",
            "((x - 3)^2 + (y - 0)^2) + ((x - y)^2 + (y - 1)^2)",
        ),
        ("g(t) = t^2\nh(t) = g(t) + t\nmin h(x) + h(2)", "(x^2 + x) + 6"),
        ("g(x) = x^2\nmin g + g(y)", "x^2 + y^2"),
        ("g(x) = x1 x2\nmin g(x) + g((2, 3))", "x[1]*x[2] + 6"),
        ("let d(i) = x[i] - i\nmin sum(d(i) for i in 1..2)", "(x[1] - 1) + (x[2] - 2)"),
        ("let ln0(t) = if t > 0 then log(t) else 0\nmin x + ln0(0)", "x + 0"),
        ("tan(x) = 2\nmin x * tan", "min x * 2"),
        ("min x\ncosh(x) == 3; tan(x) = y\nsinh(x) = 1", "min x; 1*cosh(x) = 3; 1*tan(x) = y; 1*sinh(x) = 1"),
        ("mean(x, y) = x + y\nmin mean(x, y)", "x + y"),
        ("minimize\n length = x\n power = y\n tan(x) = x^2", "min x; min y; min x^2"),
        ("pow(x, 3) + log_2(8) + arctan(x)", "x^3 + 3 + atan(x)"),
    ]);
}

#[test]
fn pieces_hold_their_ends_as_written() {
    let cases = [
        ("if x <= 1 then 1 else 2", [1.0, 1.0, 2.0]),
        ("if x < 1 then 1 else 2", [1.0, 2.0, 2.0]),
        ("if x >= 1 then 1 else 2", [2.0, 1.0, 1.0]),
        ("if x > 1 then 1\nelse 2", [2.0, 2.0, 1.0]),
        ("if 0 < x <= 1 then 1 else 2", [2.0, 1.0, 2.0]),
        ("if x < 1 or x > 1 and x < 3 then 1 else 2", [1.0, 2.0, 1.0]),
        ("if x <= 0 then 3 else if x <= 1 then 4 else 5", [3.0, 4.0, 5.0]),
    ];
    for (text, wanted) in cases {
        let (problem, mut values) = (problem(&format!("min {text}")), Vec::new());
        let at = |x| {
            problem.graph.evaluate(&[x], &mut values);
            values[problem.objectives[0].node]
        };
        assert_eq!([0.0, 1.0, 2.0].map(at), wanted, "{text}");
    }
}

#[test]
fn sets_give_values_and_bounds() {
    let cases = [
        (&["x integer", "x ∈ ℤ", "int x", "var x integer", "x is integer"][..], Values::Integer, ""),
        (&["x binary", "x in {0,1}", "x in 0..1", "x in [0, 1], x integer"], Values::Integer, "; 0 <= x; x <= 1"),
        (
            &["x >= 0 integer", "x ≥ 0, integer", "x >= 0 and integer", "x ∈ ℤ₊", "x in Z_+", "x ∈ ℕ"],
            Values::Integer,
            "; 0 <= x",
        ),
        (&["x in {4, 1, 2.5}", "D = [1, 2.5, 4]; x in D"], Values::Listed(vec![1.0, 2.5, 4.0]), "; 1 <= x; x <= 4"),
        (&["x free", "x ∈ ℝ", "var x free", "x unrestricted in sign", "-inf <= x <= ∞"], Values::Real, ""),
        (&["x in [0, ∞)", "x nonnegative", "x ∈ R+", "x ⪰ 0"], Values::Real, "; 0 <= x"),
    ];
    for (forms, values, bounds) in cases {
        for form in forms {
            let problem = problem(&format!("min x\n{form}"));
            assert_eq!(
                (&problem.variables[0].values, super::printed(&problem)),
                (&values, format!("Min x{bounds}")),
                "{form}"
            );
        }
    }
    assert_same(&[("(x, y) ∈ [0, 1] × [2, 3]", "0 <= x; 2 <= y; x <= 1; y <= 3")]);
}

#[test]
fn a_choice_has_the_objectives_and_both_points_as_variables() {
    let text = "param a = 2\nmin cost: x\nmax y^2\nchoose maximize net: a f2 - cost + ideal.cost + nadir[2] + pi y where f1 <= x";
    let (problem, mut values) = (problem(text), Vec::new());
    let [choice] = &problem.preferences[..] else { panic!("{:?}", problem.preferences) };
    choice.graph.evaluate(&[1.0, 0.0, 10.0, 20.0, 100.0, 200.0, 1000.0, 2000.0], &mut values);
    assert_eq!((&*choice.goal.name, values[choice.goal.node]), ("net", 2130.0));
    assert_eq!([values[choice.constraints[0].left], values[choice.constraints[0].right]], [10.0, 1.0]);
    assert_eq!((problem.variables.len(), problem.constraints.len()), (2, 0));
}

#[test]
fn tables_name_the_variables() {
    let table = "table foods\nfood, price, unit fat\noats, 1, 2\nsea bass, 3, 4\nend\n";
    assert_eq!(names(&format!("{table}var x[foods.rows]\nmin sum(x)")), "x[oats] x[sea bass]");
    assert_eq!(names(&format!("{table}var x[foods.columns]\nmin sum(x)")), "x[price] x[unit fat]");
    let forms = [
        "foods.price' x",
        "sum(foods.price[i] * x[i] for i in foods.rows)",
        "(foods' * x)[price]",
        "foods[oats, price] x[oats] + (foods.unit_fat[sea_bass] - 1) x[2]",
    ];
    assert_all(&format!("{table}var x[foods.rows]\nmin "), &forms, "x[1] + 3x[2]");
}

#[test]
fn landmarks_are_the_points_that_are_subtracted_from_the_variables() {
    let text = "a = (0, 1); b = (2, 3); c = (4, 5); P = [6 7; 8 9]\n\
                min norm(x - a) + (x[1] - b[1])^2 + (x[2] - b[2])^2 + c'x + Σ_i ‖P_i - x‖";
    let landmarks = problem(text).landmarks;
    let wanted = [("a", [0.0, 1.0]), ("b", [2.0, 3.0]), ("P[1]", [6.0, 7.0]), ("P[2]", [8.0, 9.0])];
    assert_eq!(landmarks, wanted.map(|(name, point)| (name.to_string(), point.to_vec())));
}

#[test]
fn no_new_word_is_reserved() {
    let words = "tan asin acos atan arcsin arccos arctan sinh cosh tanh log2 log10 pow power prod mean cov diag trace \
                 length len ones zeros eye range array transpose np table from end rows columns choose ideal nadir then \
                 else all each free real continuous unrestricted urs nonnegative is are R Z N B T Σ Π Σ_i sum_i min_x i";
    for word in words.split(' ') {
        for declaration in ["", "var W\n"] {
            let text = "minimize W(y + 1) + 2 W + y W + y^W\nW y <= 3\ny W <= 3\nW, y >= 1\nW <= 2";
            let [named, plain] = [word, "w"].map(|name| problem(&format!("{declaration}{text}").replace('W', name)));
            let printed =
                super::printed(&plain).replace("(w", "(W").replace(" w", " W").replace('W', &word.replace('_', ""));
            assert_eq!(super::printed(&named), printed);
        }
        for keyword in ["param", "let"] {
            assert_same(&[(&format!("{keyword} {word} = 2\nmin {word}(y + 1) + y {word}"), "2(y + 1) + 2y")]);
        }
    }
}

#[test]
fn what_was_a_single_variable_stays_one() {
    let cases = [
        ("param A = [1, 2; 3, 4]\nmin sum(A*x)\n0 <= x <= 1", "x"),
        ("min norm(x - [3, 0])\n0 <= x <= 1", "x"),
        ("param c = [1, 2]\nmin c1 + dot(c, [y, y])\n0 <= c1, y <= 1", "c1 y"),
        ("var x[2] in [0, 1]\nparam n = 2\nmin x_n\n0 <= x_n <= 1", "x[1] x[2] x_n"),
        ("min x1 + x2\n0 <= x, x1, x2 <= 1", "x x1 x2"),
        ("min T_c + c\n0 <= T_c <= 1, 1 <= c <= 3", "T_c c"),
        ("min x_i + x\n0 <= x_i, x <= 1, 1 <= i <= 3", "x_i x i"),
        ("param A = [1, 2]\nmin Ax + x\n0 <= Ax, x <= 1", "Ax x"),
        ("var w[2] in [0, 1]\nmin sum(w(1 + y)) + w[1] + w[2]\n0 <= y <= 1", "w[1] w[2] y"),
        ("a = 2, b = 3\nmin a + b", "a b"),
        ("min (1 + r)^T\n0 <= r, T <= 1", "T r"),
    ];
    for (text, wanted) in cases {
        assert_eq!(names(text), wanted, "{text}");
    }
}

#[test]
fn exercises_are_read_as_they_stand() {
    assert_same(&[
        ("max 2x + y (Total profit)\nx <= 9 (labour hours)\ny = 2 (land)", "max 2x + y; x <= 9; y = 2"),
        ("min x' diag(1, 2) x\na'x = b where a = (1, 2), b = 3", "var x[2]\nmin quad(x, [1 0; 0 2]); x1 + 2x2 = 3"),
        ("c = [4 5]\nmin Σ_i c_i (x_i - i) + c2(1 - y)", "(4(x[1] - 1) + 5(x[2] - 2)) + 5(1 - y)"),
        ("min 1/n Σ_{i=1}^n x_i\nn = 2", "0.5(x[1] + x[2])"),
        ("min x + y\nx >= 0, y free", "min x + y; x >= 0"),
        ("X = [1 2; 3 4]\nmin sum(Xβ) + β[1]", "((β[1] + 2β[2]) + (3β[1] + 4β[2])) + β[1]"),
        (
            "var x[2]\nmin sum(v**2 for v in x) + sum(p'x for p in [1 2; 3 4])",
            "(x[1]^2 + x[2]^2) + ((x[1] + 2x[2]) + (3x[1] + 4x[2]))",
        ),
        ("min sum((x - [1 2]).^2)", "(x[1] - 1)^2 + (x[2] - 2)^2"),
        ("min x^2, x ∈ [0, 1]", "min x^2; 0 <= x <= 1"),
        ("max t\nf(x) = x^2 → min, 2y -> max\nx >= 1", "max t; min x^2; max 2y; x >= 1"),
        ("min ||x - 1||, x ∈ [0, 1] × [0, 2] ⊂ R2", "var x[2]\nmin norm(x - 1); [0, 0] <= x <= [1, 2]"),
        (
            "min sum(x_2..x_n)\nVariables: x_i in [0, 1] for i = 1..n\nn = 3",
            "min x[2] + x[3]; 0 <= x[i] <= 1 for i in 1..3",
        ),
        ("A = [1 1; -eye(2)]\nmin t\nA x <= [1; 0; 0]", "A = [1 1; -1 0; 0 -1]\nmin t\nA x <= [1, 0, 0]"),
        ("var x[2]\nmin Σ_i Σ_{i<j} x_i x_j", "min x[1]*x[2] + 0"),
        ("min t\nΣ_{i≠j} x_ij = 1 ∀ i\nvar x[2, 2]", "min t; x[1, 2] = 1; x[2, 1] = 1"),
    ]);
}

#[test]
fn a_reading_that_could_surprise_is_noted() {
    assert_noted(&[
        ("min x\nx <= budget", "stands only here"),
        ("min x\nx <= 9 (labour)", "remark"),
        ("w = [1 2]\nvar x[2]\nmin x1\nw*x <= 7", "each element is bounded"),
        ("C = [1 2; 3 4]\nvar x[2, 2]\nmin sum(C*x)", "matrix product"),
        ("a = [1 2]\nmin sum((x - a)^2)", "“x” is read as a single number"),
        ("min norm(x - [3, 0])\n0 <= x <= 1", "“x” is read as a single number"),
        ("a = [1 2]\nmin a'x", "“x” is read as a vector of 2"),
        ("min x1 + x2\nx_i >= 0", "for every i"),
        ("var x[2]\nmin Σ_{i≠j} x_i x_j", "over j too"),
        ("min x; min -x; f2 <= 1", "objective 2"),
        ("A = [1 2\n3 4]\nmin x", "row of a matrix"),
        ("min x\nx in N", "from 0"),
    ]);
}
