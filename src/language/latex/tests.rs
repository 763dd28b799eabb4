use proptest::prelude::*;

use super::{Notes, translate};
use crate::language::read;
use crate::language::tests::{assert_noted, printed, problem, refusal};
use crate::result::{ErrorKind, Span};

const MANUAL: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/latex.md"));

/// Asserts that each text is read exactly as its plain partner.
#[track_caller]
fn assert_same<T: AsRef<str>>(pairs: &[(T, T)]) {
    let reading = |text: &T| read(text.as_ref(), &Default::default()).map(|problem| printed(&problem));
    let differing = pairs.iter().filter(|(latex, plain)| reading(plain).is_err() || reading(latex) != reading(plain));
    let faults: Vec<String> = differing
        .map(|(latex, plain)| format!("{}\ngives {:?}\n  not {:?}", latex.as_ref(), reading(latex), reading(plain)))
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// The cells of the table under a heading of the manual.
fn manual_rows(heading: &str) -> Vec<Vec<&'static str>> {
    let lines = MANUAL.split_once(heading).unwrap().1.lines().skip_while(|line| !line.starts_with("| `"));
    let cells = |line: &'static str| line.split('|').skip(1).map(|cell| cell.trim_matches([' ', '`'])).collect();
    lines.take_while(|line| line.starts_with('|')).map(cells).collect()
}

#[test]
fn the_manual_is_right() {
    let pairs = |heading, lead: &str| -> Vec<_> {
        manual_rows(heading).iter().map(|row| (format!("$${lead}{}$$", row[0]), format!("{lead}{}", row[1]))).collect()
    };
    assert_same(&pairs("## Formulas", "minimize "));
    assert_same(&pairs("## Statements", ""));
    for row in manual_rows("## What is refused") {
        let model = |text: &str| format!("\\min t\n{text}{}", if text.contains("\\le") { "" } else { " \\le t" });
        assert_eq!(refusal(&model(row[0])).kind, ErrorKind::Syntax, "{}", row[0]);
        problem(&model(row[2]));
    }
    let example = problem(MANUAL.split("```").nth(1).unwrap().trim_start_matches("latex"));
    assert_eq!((example.objectives.len(), example.constraints.len(), example.variables.len()), (2, 5, 2));
    assert!(example.notes.iter().all(|note| note.message.contains("vector of 2")), "{:?}", example.notes);
}

#[test]
fn every_layout_of_a_linear_programme_is_the_same_model() {
    let layouts = [
        r"\begin{alignat*}{3}
          \max\ z_1 = {} & 3x_1 & {}+{} & x_2 \\ \max\ z_2 = {} & -x_1 & {}+{} & 2x_2 \\[2pt]
          \text{s.t. } & x_1 & + & x_2 & \le 7 && \text{(labour)} \\ & -x_1 & + & x_2 & \le 5 && (2) \\
          & x_1, x_2 \ge 0. \end{alignat*}",
        r"\[ (P) \quad \left\{ \begin{array}{ll} \mbox{maximize} & (3x_1 + x_2),\; ({-x}_1 + 2x_2) \\
          \textrm{subject}\;\textrm{to} & x_1 + x_2 \leq 7 \text{ hours} \\ & -x_1 \\ & + x_2 \leqslant 5 % steel
          \\ & x_j \geq 0 \quad (j = 1, 2) \end{array} \right. \]",
        r"{\displaystyle {\text{Maximize}}={\begin{cases}f_{1}\left(x\right)=3x_{1}+x_{2}\\f_{2}\left(x\right)=-x_{1}+2x_{2}
          \end{cases}}}
          {\text{s.t.}}={\begin{cases}x_{1}+x_{2}\leq 7\qquad -x_{1}+x_{2}\leq 5\\x_i\geq 0, i=\overline{1,2}\end{cases}}",
        r"\begin{gather} 3x_1 + x_2 \to \max \\ -x_1 + 2x_2 \to \max \label{eq:b} \\
          x_1 + x_2 \le 7, \quad -x_1 + x_2 \le 5, \quad x_1 \ge 0, \quad x_2 \ge 0 \end{gather}",
        r"\begin{maxi*}|s|{x}{(3x_1 + x_2, -x_1 + 2x_2)}{}{} \addConstraint{x_1 + x_2}{\le 7}
          \addConstraint{-x_1 + x_2}{\le 5} \addConstraint{x_i}{\ge 0}{\quad i = 1, 2} \end{maxi*}",
        "**Maximize** $3x_1 + x_2$\n**Maximize** $-x_1 + 2x_2$\nsubject to:\n- $x_1 + x_2 \\le 7$\n\
          - $-x_1 + x_2 \\le 5$\n- $x_1, x_2 \\ge 0$",
        r"\documentclass{article} \usepackage[margin=1in]{geometry} \newcommand{\most}[2][7]{#2 \le #1}
          \begin{document} \section*{Exercise 3}
          Consider the problem of maximizing $3x_1 + x_2$ and $-x_1 + 2x_2$ subject to
          \[ \most{x_1 + x_2}, \qquad \most[5]{-x_1 + x_2}, \]
          where the amounts satisfy $x_1, x_2 \ge 0$.
          \begin{enumerate} \item Is $x_1 = 1$ efficient? \item Solve it with $x_2 \le 1$. \end{enumerate}
          \end{document}",
        r"$$\max 3x_1 + x_2 \qquad \max -x_1 + 2x_2$$ sujeto a $x_1 + x_2 \le 7$, $-x_1 + x_2 \le 5$ y $x_1, x_2 \ge 0$.",
        "maximize 3x_1 + x_2\nmaximize -x_1 + 2 \\cdot x_2\nx_1 + x_2 \\le 7\n-x_1 + x_2 <= 5\nx_1, x_2 \\ge 0",
    ];
    let plain = "max 3x1 + x2; max -x1 + 2x2; x1 + x2 <= 7; -x1 + x2 <= 5; x1, x2 >= 0";
    // An index makes x a vector, whose elements have other names.
    let reading = |text| printed(&problem(text)).replace(['[', ']'], "");
    for layout in layouts {
        assert_eq!(reading(layout), reading(plain), "{layout}");
    }
}

#[test]
fn vectors_matrices_and_pieces_are_read() {
    assert_same(&[
        (
            r"\[ \min\ (c^1 x, c^2 \cdot x) \text{ subject to } Ax \leqq b \]
              with $c^1 = (3,1)$, $c^2 = [-1 \quad 2]$, $A = \begin{bmatrix} 0 & 1 \\ 3 & -1 \end{bmatrix}$
              and $b = \left( \begin{array}{c} 3 \\ 6 \end{array} \right)$.",
            "var x[2]; min dot([3, 1], x); min dot([-1, 2], x); [0, 1; 3, -1]*x <= [3, 6]",
        ),
        (
            r"$\min \begin{cases} -x, & \text{if } x \le 1 \\ x - 2 & 1 < x \le 3 \\ 1 & \text{otherwise} \end{cases}$",
            "min if x <= 1 then -x else if x <= 3 then x - 2 else 1",
        ),
        (r"$\min \log_3 x + y\frac{1}{2} + \sin^{-1} x + x^2_1$", "min (log(x)/log(3)) + y*(1/2) + asin(x) + x1^2"),
        (r"$\min \sigma^2 = x^2, \quad x \in [0{,}5; 1]$", "min x^2; 0.5 <= x <= 1"),
        ("param cap = 2\n\\min \\frac{price}{cap} + unit_cost^2", "min price/2 + unit_cost^2"),
        ("table t\nf, p\n$a, $3\nb, 5%\nend\n$\\min t.p \\cdot (x, y)$", "min dot([3, 0.05], [x, y])"),
    ]);
}

#[test]
fn a_reading_that_could_surprise_has_a_note() {
    assert_noted(&[
        (r"$\min x$. Show that $x \ge 3$ holds.", r"“x \ge 3” is read as prose"),
        (r"$\min x$, where we ask that $x \ge 3$.", r"“x \ge 3” is taken"),
        (r"\[ \min x^2 \\ (x - 2)^2 \]", "one more objective"),
        (r"\[ \min x \\ x \ge 2 \, \text{cm}^3 \]", "unit"),
        (r"\[ \min x \\ x \ge 2 \text{ million} \]", "left out"),
        (r"\[ \min x^10 \]", "All of “10”"),
        (r"\[ \min 1{,}500 x \]", "read as 1500"),
        (r"\[ \min \begin{cases} x & x < 1 \\ 1 & x > 2 \end{cases} \]", "last case"),
    ]);
}

#[test]
fn a_fault_has_its_place_in_the_latex() {
    for (text, cause, marked) in [
        (r"\min \frac{x}{y + \foo}", r"“\foo”", r"\foo"),
        (r"\min \frac{x}{y", "never closed", "{"),
        (r"\begin{align} \min x \end{aligned}", "closes nothing", r"\end{aligned}"),
        (r"\min \frac{x}", "lacks an argument", r"\frac"),
        (r"\min \frac{1}{2} \left( x + y", "never closed", "("),
        (r"\min \frac{1}{2} x \\ x \neq 2", "", r"\neq"),
        (r"\min (\alpha, \begin{bmatrix} 1 & \\ & 2 \end{bmatrix})", "empty", " "),
        (r"\def\a{\a\a} \min \a", "limit", r"\a"),
    ] {
        let error = refusal(text);
        let start = error.column.unwrap() - 1;
        assert!(error.message.contains(cause), "{text}: {error}");
        assert_eq!(&text[start..start + error.length.unwrap()], marked, "{text}: {error}");
    }
    for opener in ["{", "\\sqrt", "\\sin ", "x^{", "\\text{$"] {
        let closer = opener.rfind('{').map_or("", |at| if opener[at..].contains('$') { "$}" } else { "}" });
        let deep = format!("\\min {}{{x}}{}", opener.repeat(5000), closer.repeat(5000));
        assert_eq!(refusal(&deep).kind, ErrorKind::Limit, "{opener}");
    }
}

#[test]
fn our_own_language_is_not_latex() {
    for text in ["min x + \\\n y # \\alpha, $x$", "max $3 x + $4 y", "table t\n$a$, \\b\n1, 2\nend\nmin x"] {
        assert!(translate(text, &mut Notes::default()).is_none(), "{text}");
    }
}

/// An expression in LaTeX and in our language.
fn expression() -> impl Strategy<Value = (String, String)> {
    let leaves = [("x", "x"), ("y_{1}", "y1"), (r"\lambda", "λ"), ("2.5", "2.5"), (r"\mathbf{z}", "z")];
    let forms = [
        (r"\frac{A}{B}", "((A)/(B))"),
        (r"\left( A + B \right)", "(A + B)"),
        (r"\bigl[ A - B \bigr]", "(A - B)"),
        (r"(A \cdot B)", "(A*B)"),
        (r"(A)\,(B)", "(A)*(B)"),
        (r"(A)^{2}", "(A)^2"),
        (r"\sqrt{A}", "sqrt(A)"),
        (r"\cos\left\{ A \right\}", "cos(A)"),
        (r"\max\{A, B\}", "max(A, B)"),
    ];
    let leaf = prop::sample::select(leaves.to_vec()).prop_map(|(latex, plain)| (latex.into(), plain.into()));
    leaf.prop_recursive(4, 24, 2, move |inner| {
        (prop::sample::select(forms.to_vec()), inner.clone(), inner).prop_map(|((latex, plain), a, b)| {
            let filled = |form: &str, a: &String, b: &String| form.replace('A', a).replace('B', b);
            (filled(latex, &a.0, &b.0), filled(plain, &a.1, &b.1))
        })
    })
}

const SCRAPS: &str = r"\min \max \frac \sqrt \sum \sin \log \text \mathbb \bar \left \right \le \in \to \quad \\ \{ \} \| \forall
    \begin{cases} \end{cases} \begin{array} \end{array} \begin{bmatrix} \end{bmatrix} \underset \def\a \a #1 \over
    { } {x} {1} {i=1} ( ) [ ] $ $x$ & ^ _ , . : | = + - x X é ab 1 i where if minimize integer let \text{s.t.} \text{if}";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_expression_means_the_same_in_both_languages((latex, plain) in expression()) {
        let reading = |text: String| read(&text, &Default::default()).map(|model| printed(&model)).map_err(|e| e.kind);
        prop_assert_eq!(reading(format!("$\\min t + {latex}$")), reading(format!("min t + {plain}")));
    }

    #[test]
    fn any_text_maps_back_in_order_and_is_read_or_refused(
        scraps in prop::collection::vec((prop::sample::select(SCRAPS.split_whitespace().collect::<Vec<_>>()), "[ \n]?"), 0..14),
    ) {
        let source: String = scraps.iter().fold("\\min ".into(), |text, (scrap, space)| text + scrap + space);
        if let Some(Ok(translation)) = translate(&source, &mut Notes::default()) {
            let mut done = 0;
            for (start, character) in translation.text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
                let place = translation.original(Span { start, end: start + character.len_utf8() });
                prop_assert!(place.start >= done && source.get(place.start..place.end).is_some());
                done = place.end;
            }
        }
        prop_assert!(read(&source, &Default::default()).err().is_none_or(|error| !error.message.is_empty()));
    }
}

#[test]
fn each_built_in_macro_passes_on_its_arguments() {
    let pairs = [
        (r"\abs{x}", "abs(x)"),
        (r"2\abs{x - \abs{y}}^2", "2*abs(x - abs(y))^2"),
        (r"\norm{(x, y)}_1", "norm([x, y], 1)"),
        (r"\boxed{x} + \textcolor{red}{y}", "x + y"),
        (r"\num{2.5} x + \nicefrac{y}{3}", "2.5*x + y/3"),
        (r"\underset{i=1..2}{\sum} i x", "sum(i*x for i in 1..2)"),
        (r"\sum_{i \in \set{1, 3}} i x", "sum(i*x for i in {1, 3})"),
    ];
    assert_same(&pairs.map(|(latex, plain)| (format!(r"$\min {latex}$"), format!("minimize {plain}"))));
}
