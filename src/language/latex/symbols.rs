//! What commands and words stand for.

use super::piece::Class;

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι \
    kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ upsilon υ phi φ varphi ϕ chi χ psi ψ omega ω \
    Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ";

const SIGNS: [(&str, Class, &str); 28] = [
    ("le leq leqslant leqq", Class::Relation, "≤"),
    ("ge geq geqslant geqq", Class::Relation, "≥"),
    ("lt", Class::Relation, "<"),
    ("gt", Class::Relation, ">"),
    ("preceq preccurlyeq", Class::Relation, "⪯"),
    ("succeq succcurlyeq", Class::Relation, "⪰"),
    ("ne neq", Class::Relation, "≠"),
    ("coloneqq coloneq triangleq equiv doteq", Class::Relation, "="),
    ("in", Class::Relation, "∈"),
    ("cdot cdotp bullet ast", Class::Operator, "⋅"),
    ("times", Class::Operator, "×"),
    ("div", Class::Operator, "/"),
    ("odot", Class::Operator, ".*"),
    ("sum", Class::Sum, "∑"),
    ("prod", Class::Sum, "∏"),
    ("forall", Class::Range, "∀"),
    ("land wedge &", Class::Comma, "and"),
    ("infty", Class::Name, "∞"),
    ("dots ldots cdots dotsc dotsb dotsm hdots vdots", Class::Other, "…"),
    ("to rightarrow longrightarrow Rightarrow", Class::Other, "→"),
    ("mid colon", Class::Other, ":"),
    ("vert lvert rvert", Class::Other, "|"),
    ("| Vert lVert rVert parallel", Class::Other, "‖"),
    ("{ lbrace", Class::Open, "{"),
    ("} rbrace", Class::Close, "}"),
    ("lbrack", Class::Open, "["),
    ("rbrack", Class::Close, "]"),
    ("rangle", Class::Close, ")"),
];

const FUNCTIONS: &str = "sqrt exp log ln abs sin cos tan asin acos atan arcsin arccos arctan sinh cosh tanh min max \
    sum prod dot quad norm pow mean cov diag log2 log10";

/// In lowercase. An empty text is a word that only joins others.
const WORDS: [(&str, Class, &str); 16] = [
    (
        "minimize minimise minimizing minimising minimized minimised minimiere minimiser minimizar vmin",
        Class::Sense,
        "minimize",
    ),
    (
        "maximize maximise maximizing maximising maximized maximised maximiere maximiser maximizar vmax",
        Class::Sense,
        "maximize",
    ),
    ("s.t s.to s.a s.c u.d.n subject subjected subj such", Class::Heading, "subject to"),
    ("where with", Class::Heading, "where"),
    ("for forall over", Class::Range, "for"),
    ("and", Class::Comma, "and"),
    ("in", Class::Relation, "∈"),
    ("integer integers integral int integer-valued", Class::Domain, "integer"),
    ("binary binaries", Class::Domain, "binary"),
    ("free unrestricted unconstrained urs", Class::Domain, "free"),
    ("nonnegative non-negative", Class::Domain, "≥ 0"),
    ("if when whenever", Class::Other, "if"),
    ("otherwise else", Class::Other, "else"),
    ("then", Class::Other, "then"),
    ("or", Class::Other, "or"),
    (
        "to that the an all each every any is are be must both constraints constraint following sign valued",
        Class::Other,
        "",
    ),
];

/// Whether a name is among those that spaces part.
pub fn lists(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

fn look_up(table: &[(&str, Class, &'static str)], name: &str) -> Option<(Class, &'static str)> {
    table.iter().find(|(names, ..)| lists(names, name)).map(|&(_, class, text)| (class, text))
}

pub fn function(name: &str) -> Option<&'static str> {
    FUNCTIONS.split_whitespace().find(|known| *known == name)
}

/// A command that takes no argument.
pub fn command(name: &str) -> Option<(Class, &'static str)> {
    let greek =
        || GREEK.split_whitespace().skip_while(|known| *known != name).nth(1).map(|letter| (Class::Name, letter));
    let is_function = !matches!(name, "sqrt" | "dot" | "quad");
    look_up(&SIGNS, name).or_else(|| Some((Class::Function, function(name).filter(|_| is_function)?))).or_else(greek)
}

/// A word of English between formulas, or a function's name.
pub fn word(written: &str) -> Option<(Class, &'static str)> {
    let lowercase = written.trim_end_matches('.').to_lowercase();
    match lowercase.as_str() {
        "min" | "max" => function(&lowercase).map(|name| (Class::Function, name)),
        _ => look_up(&WORDS, &lowercase),
    }
}

pub fn is_declaration(word: &str) -> bool {
    lists("var param let choose", word)
}

pub fn character(character: char) -> Class {
    match character {
        '<' | '>' | '=' | '≤' | '≥' | '∈' | '⪯' | '⪰' | '≠' | '≔' => Class::Relation,
        '+' | '-' | '*' | '/' | '@' => Class::Operator,
        ',' | ';' => Class::Comma,
        '(' | '[' => Class::Open,
        ')' | ']' => Class::Close,
        '∑' | '∏' => Class::Sum,
        '∀' => Class::Range,
        'ℝ' | 'ℤ' | 'ℕ' | '∞' => Class::Name,
        _ => Class::Other,
    }
}

/// Those that stand in text and start a formula.
pub fn is_display(environment: &str) -> bool {
    lists("$$ equation displaymath math align alignat flalign eqnarray gather multline dmath IEEEeqnarray", environment)
        || optidef_sense(environment).is_some()
}

pub fn is_matrix(environment: &str) -> bool {
    lists("bmatrix pmatrix Bmatrix bsmallmatrix psmallmatrix", environment)
}

pub fn is_cases(environment: &str) -> bool {
    lists("cases dcases rcases numcases", environment)
}

pub fn is_maths(environment: &str) -> bool {
    lists("$ aligned alignedat gathered split multlined array subarray matrix smallmatrix", environment)
        || is_display(environment)
        || is_matrix(environment)
        || is_cases(environment)
}

/// The package optidef has an environment for each sense.
pub fn optidef_sense(environment: &str) -> Option<&'static str> {
    match environment {
        "mini" | "minie" | "argmini" => Some("minimize"),
        "maxi" | "maxie" | "argmaxi" => Some("maximize"),
        _ => None,
    }
}

pub fn is_text_font(command: &str) -> bool {
    lists("text textrm textnormal textup textit textbf textsf texttt textsc emph mbox hbox", command)
}

/// Fonts in which several letters are one word.
pub fn is_word_font(command: &str) -> bool {
    lists("mathrm mathit mathsf mathtt operatorname", command)
}

/// Fonts and marks that leave a letter the same quantity.
pub fn is_letter_font(command: &str) -> bool {
    lists("mathbf boldsymbol bm pmb bold mathcal mathscr mathfrak mathnormal vec overrightarrow", command)
}

/// A mark that makes a letter another quantity, as the character that combines with it.
pub fn accent(command: &str) -> Option<char> {
    Some(match command {
        "bar" | "overline" => '\u{304}',
        "hat" | "widehat" => '\u{302}',
        "tilde" | "widetilde" => '\u{303}',
        "underline" => '\u{332}',
        _ => return None,
    })
}
