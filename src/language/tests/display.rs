//! What the page is told of a model.

use std::collections::BTreeMap;

use super::problem;
use crate::language::display::{Reading, describe, vocabulary};

fn reading(text: &str) -> Reading {
    describe(text, &BTreeMap::new()).unwrap()
}

/// MathML in a short notation, such as `frac{1|x}`, after a check that each element has its number of children.
pub fn outline(mathml: &str) -> String {
    let mut open: Vec<(&str, Vec<String>)> = vec![("", Vec::new())];
    for piece in mathml.split('<').skip(1) {
        let (tag, text) = piece.split_once('>').unwrap();
        let name = tag.split(' ').next().unwrap();
        let Some(closed) = name.strip_prefix('/') else {
            open.push((name, vec![text.replace("&#x2061;", "").replace("&#x2062;", "")]));
            continue;
        };
        let (opened, children) = open.pop().unwrap();
        assert_eq!((opened, text), (closed, ""), "{mathml}");
        let whole = match (closed, children.len() - 1) {
            ("mi" | "mn" | "mo" | "mtext", 0) | ("math" | "mrow" | "mtd", _) => children.concat(),
            ("mspace", 0) => " ".into(),
            ("mfrac" | "msub" | "msup" | "munder", 2)
            | ("msubsup" | "munderover", 3)
            | ("msqrt" | "mtable" | "mtr", _) => {
                format!("{}{{{}}}", &closed[1..], children[1..].join("|"))
            }
            _ => panic!("<{closed}> is malformed in {mathml}"),
        };
        open.last_mut().unwrap().1.push(whole);
    }
    assert_eq!(open.len(), 1, "{mathml}");
    open[0].1.concat()
}

#[test]
fn formulas_show_how_they_were_read() {
    let cases = [
        ("(x1 + 1)/(2x2)", "frac{sub{x|1}+1|2sub{x|2}}"),
        ("1/2 x", "frac{1|2} x"),
        ("x*y/z/2*3", "frac{xy|z⋅2}⋅3"),
        ("-x_1^2 - (y - 1)^2", "−subsup{x|1|2}−sup{(y−1)|2}"),
        ("x^(1/3) * -y", "sup{x|1/3}(−y)"),
        ("x^(1/3*y)", "sup{x|1/3⋅y}"),
        ("2 cost * mu", "2 cost⋅μ"),
        ("p_max + unit_cost + Sigma + Alpha", "sub{p|max}+unit_cost+Σ+Alpha"),
        ("5e9x + 1e-6 + 0.123456789", "5×sup{10|9} x+sup{10|−6}+0.123456789"),
        ("sqrt(quad(w, S))", "sqrt{sup{w|T}S w}"),
        ("dot(w - 1, 2w)^2", "sup{(sup{(w−1)|T}(2w))|2}"),
        ("sum((w - x)^2) * w[1]", "(sub{∑|i}sup{(sub{w|i}−x)|2}) sub{w|1}"),
        ("sum(S*w) + S[1, 2]", "sum(Sw)+sub{S|1,2}"),
        ("abs(x) + norm(w - [1, 2]) + ln(x)^2", "|x|+‖w−(1,2)‖+sup{(log(x))|2}"),
    ];
    for (text, wanted) in cases {
        let reading = reading(&format!("minimize {text}\nvar w[2]\nparam S = [[1, 2], [3, 4]]"));
        assert_eq!(outline(&reading.lines[0].mathml), format!("sub{{f|1}}={wanted}"));
    }
}

#[test]
fn lines_stand_where_their_checks_do() {
    let text = "var w[2]\nlet g = 2w\nmin (w[1], 𝑥), cost: x\ns.t. x >= 0, y, z in [0, 1]";
    let (lines, problem) = (reading(text).lines, problem(text));
    let shown: Vec<String> = lines.iter().map(|line| format!("{}: {}", line.keyword, outline(&line.mathml))).collect();
    let wanted = ["variable: w∈sup{ℝ|2}", "let: g=2w", "minimize: sub{w|1}", "minimize: x", "minimize: cost=x"];
    assert_eq!(shown, [&wanted[..], &["subject to: x≥0", ": 0≤y,z≤1"]].concat());
    let spans = problem.objectives.iter().map(|goal| goal.span).chain(problem.constraints.iter().map(|c| c.span));
    let mut places: Vec<_> = spans.map(|span| span.position(text)).collect();
    places.dedup();
    assert_eq!(lines[2..].iter().map(|line| (line.line, line.column)).collect::<Vec<_>>(), places);
}

#[test]
fn large_things_are_abbreviated() {
    let row = "[0.00123456, 2, 3, 4, 5, 6, -7]";
    let matrix = [row; 7].join(",");
    let text =
        format!("param c = {row}\nparam S = [{matrix}]\nx{} <= 9\n{}min x", "+x".repeat(999), "x >= 0\n".repeat(300));
    let reading = reading(&text);
    let [vector, matrix, sum] = [0, 1, 2].map(|index| outline(&reading.lines[index].mathml));
    assert_eq!(vector, "c=(0.001234…,2,⋯,−7)");
    assert_eq!(matrix, format!("S=(table{{{0}|{0}|tr{{⋮|⋮|⋱|⋮}}|{0}}})", "tr{0.001234…|2|⋯|−7}"));
    assert!(sum.ends_with("x+⋯≤9") && sum.len() < 400, "{sum}");
    assert_eq!((reading.lines.len(), reading.omitted, reading.lines[199].keyword), (200, 104, "minimize"));
}

#[test]
fn sliders_carry_their_range_caption_and_place() {
    let text = "# Caps <b>\nparam n = 3\nparam 𝛼 = 1/2 in [0.2, n]  # </script> share\nmin 𝛼 x";
    let reading = describe(text, &BTreeMap::from([("α".into(), 0.75)])).unwrap();
    let [slider] = &reading.sliders[..] else { panic!("{:?}", reading.sliders) };
    assert_eq!([slider.value, slider.written, slider.min, slider.max, slider.step], [0.75, 0.5, 0.2, 3.0, 0.01]);
    assert_eq!((reading.title.as_deref(), slider.label.as_deref()), (Some("Caps <b>"), Some("</script> share")));
    let units: Vec<u16> = text.encode_utf16().collect();
    assert_eq!((String::from_utf16_lossy(&units[slider.from..slider.to]).as_str(), slider.line), ("1/2", 3));
    assert_eq!(outline(&reading.lines[1].mathml), "α=0.75∈[0.2,n]");
}

#[test]
fn steps_are_powers_of_ten() {
    for (range, step) in [("0.2, 0.3", 0.001), ("0, 1", 0.01), ("0, 999", 1.0), ("0, 0", 1.0), ("-1e308, 1e308", 1e306)]
    {
        let value = range.split(',').next().unwrap();
        assert_eq!(reading(&format!("param a = {value} in [{range}]\nmin x")).sliders[0].step, step, "{range}");
    }
}

#[test]
fn completion_offers_the_names_of_the_model_and_of_the_language() {
    let names = reading("var w[3]\nparam a = 1\nlet g = a w\nmin cost: x + pi").names;
    let names: Vec<String> = names.iter().map(|word| format!("{}: {}", word.label, word.detail)).collect();
    assert_eq!(names, ["w: vector of 3", "a: parameter", "g: vector of 3", "cost: objective", "x: variable"]);
    let labels: Vec<String> = vocabulary().into_iter().map(|word| word.label).collect();
    assert!(["subject to", "quad", "pi"].iter().all(|label| labels.contains(&label.to_string())));
}

#[test]
fn sums_and_families_are_shown_as_written() {
    let cases = [
        ("sum(c[i]*x[i + 1] for i in 1..2) <= 1", "underover{∑|i=1|2}sub{c|i}sub{x|i+1}≤1"),
        ("Σ_{i<j} x_i x_j >= max_k x_k", "under{∑|i}under{∑|j,i&lt;j}sub{x|i}sub{x|j}≥under{max|k}sub{x|k}"),
        ("x_i <= i, i = 1, …, 3", "sub{x|i}≤i for all i=1,…,3"),
        ("x[j] in {1, 3} for j in {1, 2}", "sub{x|j}∈{1,3} for all j∈{1,2}"),
        ("c @ x <= norm(c*x, 1)", "sup{c|T}x≤sub{‖c⊙x‖|1}"),
        ("x in Z_+^3", "x∈subsup{ℤ|+|3}"),
        ("(if 0 < y <= 1 then y else 2) <= 1", "({table{tr{y|if 0&lt;y≤1}|tr{2|otherwise }})≤1"),
        ("choose min f1 where y >= 1", "min sub{f|1} where y≥1"),
    ];
    for (text, wanted) in cases {
        assert_eq!(outline(&reading(&format!("{text}\nvar x[3]\nc = [1, 2, 3]\nmin y")).lines[0].mathml), wanted);
    }
}

#[test]
fn a_declared_variable_is_shown_in_its_own_space() {
    for (kind, wanted) in [("binary", "z∈sup{{0,1}|6}"), ("integer", "z∈sup{ℤ|6}"), (">= 0", "z∈sup{ℝ|6}")] {
        assert_eq!(outline(&reading(&format!("var z[6] {kind}\nmin sum(z)")).lines[0].mathml), wanted);
    }
}

#[test]
fn the_reading_tells_the_kind_of_problem() {
    let kind = |text| Some(reading(text)).map(|reading| (reading.linear, reading.discrete, reading.combinations));
    assert_eq!(kind("min x/2 + y; x >= y"), Some((true, false, None)));
    assert_eq!(kind("min x y"), Some((false, false, None)));
    assert_eq!(kind("min x + y; x binary"), Some((false, true, None)));
    assert_eq!(kind("min x + y; x in 0..4; y in {1, 3, 7}; y <= 5"), Some((false, true, Some(10.0))));
}

/// The values of all objectives and constraints at one point, and what values each variable takes.
fn meaning(text: &str) -> Result<Vec<String>, String> {
    let problem = crate::language::read(text, &BTreeMap::new()).map_err(|error| error.to_string())?;
    let number = |name: &str| {
        name.chars().filter(|c| c.is_ascii_digit() || *c == 'y').map(|c| f64::from(c as u32 % 11) / 23.0).sum::<f64>()
    };
    let (point, mut values): (Vec<_>, _) =
        (problem.variables.iter().map(|variable| 0.3 + number(&variable.name)).collect(), Vec::new());
    problem.graph.evaluate(&point, &mut values);
    let objectives = problem.objectives.iter().map(|goal| format!("{:?} {:.9}", goal.sense, values[goal.node]));
    let constraints =
        problem.constraints.iter().map(|own| format!("{:?} {:.9}", own.relation, values[own.left] - values[own.right]));
    let mut kinds: Vec<_> = problem.variables.iter().map(|variable| format!("{:?}", variable.values)).collect();
    kinds.sort();
    let choices =
        problem.preferences.iter().map(|choice| format!("{} {}", choice.graph.nodes().len(), choice.constraints.len()));
    Ok(objectives.chain(constraints).chain(kinds).chain(choices).collect())
}

#[test]
fn the_latex_of_a_model_is_read_as_that_model() {
    let own = [
        "var w[2] >= 0\nparam mu = [0.1, 2e-15]\nparam S = [2, 1; 1, 3]\nparam a = 1 in [0, 2]\nlet risk = sqrt(quad(w, S))\n\
         max fuel use (kg): dot(mu, w)/risk\nmin sum(mu*w) + w[1]^2^a\nS*w <= [a, 2], sum(w) = 1",
        "min -x/2/y*3 + 2*-x + 1/2 x + 2^3 * 4 + x(1 - y)\nmin |x| + exp(-x) + log10(y) + asin(x/9) + tanh(y) + max(x, y)\n0 <= x, y <= 1",
        "min unit_cost*p_max + 3 alpha + β x1 + Sigma\nvar e\ne >= x1",
        "n = 3; c1 = [1 2 3]\nmin Σ_{i=1}^{n} c1[i] x_i² + max_j x_j\nmin Σ_{1≤i<j≤n} x_i x_j + prod(x[i] for i in {1, 3})\n\
         x_{i+1} ≥ x_i, i = 1, …, n - 1\nx1 + … + x_n ≤ c1[2], x ∈ ℤ₊ⁿ",
        "A = [1 2; 3 4]\nr = A x - (1,0)'\nvar X[2, 2] binary\nmin x @ A @ x, ‖r‖₁ + sum(A .* X) + r[2] + X[1, 2]\n\
         sum(X[i, :]) = 1 for i in 1:2\nf2 ≤ 9\nsum(x[1..2]) <= norm(x, inf)",
        "let g(t) = if 0 < t <= 1 then t else if t > 2 or t < -1 then 2 else 1\nmin g(y) + sum(g(x[i]) for i in range(2) if i != 3)\n\
         min cost: y\nchoose min f1 - ideal.cost where y >= 0 and cost <= 3",
        "table t\nname, a, b\nu1, 1, 2\nu2, 3, 5\nend\nvar w[t.rows] in {1, 2.5}\nmin t.a @ w + w[u2], quad(v, cov(t)) + mean(t)'v\n\
         w[i] <= t.b[i] for i in t.rows",
        "A = [1 1; -eye(2)]\nmin norm(A x)",
        "min x[i]^2 for i in 1..2\nx_1, …, x_2 >= 0\n(y, z) in [0, 1] × [0, inf]",
    ];
    let documented =
        super::reference::REFERENCE.split("```pareto").skip(1).filter_map(|block| block.split("```").next());
    let mut faults = Vec::new();
    for text in own.into_iter().chain(documented) {
        let latex = reading(text).latex.unwrap();
        if meaning(&latex) != meaning(text) {
            faults.push(format!("{latex}gives {:?},\nnot {:?}", meaning(&latex), meaning(text)));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
