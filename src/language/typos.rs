//! What a name may be a slip for.

use super::builtins::{RESERVED, spellings};
use super::fault::{Fallible, Mend, Notes, fault, syntax};
use super::lexer::tokenize;
use super::scope::{Meaning, Scope};
use super::syntax::{Declared, Expression, Form, Statement};
use super::unbounded::may_be_bounded;
use super::words::{Names, Symbol};
use super::{Model, limits};
use crate::result::ErrorKind;

/// A sentence on what may have been meant by a variable that the model leaves unbounded.
pub fn typo_hint(source: &str, variable: &str) -> Option<String> {
    let tokens = tokenize(source, &[]).ok()?;
    let names = &tokens.names;
    let symbol = names.find(variable)?;
    let mut counts = vec![0; names.all().len()];
    tokens.list.iter().filter_map(|token| token.symbol()).for_each(|symbol| counts[symbol] += 1);
    if let Some(meant) = run_together(variable, names) {
        return Some(question(&meant));
    }
    // A slip is rarer than the name that it misses.
    let others =
        names.all().iter().zip(&counts).filter(|&(name, &count)| {
            name.keyword.is_none() && name.function.is_none() && count >= counts[symbol].min(2)
        });
    nearest(variable, others.map(|(name, _)| name.text.as_str())).map(question)
}

/// Refuses a variable without bounds that is likely a slip, since the model would solve and not be the one meant.
pub fn check_slips(
    model @ Model { statements, names, .. }: &Model,
    scope: &Scope,
    variables: &[Declared],
    notes: &mut Notes,
) -> Fallible<()> {
    /// Shorter names are too often a letter apart on purpose.
    const SHORTEST: usize = 4;
    let bounded = may_be_bounded(statements, names);
    let has_meaning = |symbol: &Symbol| matches!(scope.meanings[*symbol], Meaning::Free | Meaning::Declared(_));
    let known: Vec<Symbol> = (0..names.all().len()).filter(has_meaning).take(limits::CONSTRAINTS).collect();
    check_units(model, scope, variables, &bounded, notes)?;
    for &Declared { symbol, span } in variables.iter().rev().filter(|variable| !bounded[variable.symbol]) {
        let text = &names[symbol].text;
        let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
        let is_slip_for = |other: &Symbol| {
            scope.uses[*other] + usize::from(scope.meanings[*other] != Meaning::Free) >= scope.uses[symbol].min(2)
                && nearest(text, [&*names[*other].text])
                    .is_some_and(|other| edit_distance(&letters(text), &letters(other)) <= 1)
        };
        let slip = || (text.chars().count() >= SHORTEST).then(|| known.iter().copied().find(is_slip_for)).flatten();
        let meant = run_together(text, names)
            .map(|meant| (meant, None))
            .or_else(|| slip().map(|other| (names[other].text.clone(), Some(other))));
        if let Some((meant, _)) = meant.filter(|(_, other)| !is_deliberate(statements, symbol, *other)) {
            let message = format!(
                "“{text}” is a new variable without bounds. {} If not, declare it: var {text}.",
                question(&meant)
            );
            let fault = fault(ErrorKind::Unbounded, span, message);
            return if scope.uses[symbol] == 1 && !meant.contains('*') { fault.mend(span, meant) } else { fault };
        }
        if scope.uses[symbol] == 1 && !scope.in_objective[symbol] && is_a_bound(statements, scope, symbol) {
            notes.add(
                span,
                format!(
                    "“{text}” is a variable that stands only here. For a constant, give it a value: param {text} = 1."
                ),
            );
        }
    }
    Ok(())
}

/// Refuses or notes a variable that stands only where a unit would. `bounded` is by symbol.
fn check_units(
    model @ Model { source, names, .. }: &Model,
    scope: &Scope,
    variables: &[Declared],
    bounded: &[bool],
    notes: &mut Notes,
) -> Fallible<()> {
    let units = after_numbers(model, scope);
    for &Declared { symbol, span } in variables.iter().filter(|name| units[name.symbol] == scope.uses[name.symbol]) {
        let text = &names[symbol].text;
        let is_letter = text.chars().count() == 1;
        if is_letter && bounded[symbol] && scope.uses[symbol] > 1 {
            continue;
        }
        let is_coefficient = is_letter && source[..span.start].ends_with(|c: char| c.is_ascii_digit());
        if bounded[symbol] || is_coefficient {
            notes.add(span, format!("“{text}” is read as a variable. If it is a unit, put # before it."));
        } else if run_together(text, names).is_none() {
            let cause = format!("“{text}” stands only after a bound. As a variable, it would lift that bound.");
            let fault = syntax(span, format!("{cause} If it is a unit or a remark, put # before it."));
            let is_all = scope.uses[symbol] == 1 && !source[..span.start].ends_with('(');
            return if is_all { fault.mend(span, "") } else { fault };
        }
    }
    Ok(())
}

/// By symbol: how often it stands where a unit would, as in `x + y <= 8 hours` or `v <= 30 m/s`.
fn after_numbers(Model { source, statements, names, .. }: &Model, scope: &Scope) -> Vec<usize> {
    let is_unit = |factor: &Expression| match &factor.ungrouped().form {
        Form::Name(symbol) => !scope.in_objective[*symbol],
        Form::Power(pair) => pair[0].name().is_some_and(|name| !scope.in_objective[name] && scope.uses[name] == 1),
        _ => false,
    };
    let mut counts = vec![0; names.all().len()];
    for statement in statements {
        let Statement::Constraints(line) = statement else { continue };
        for side in line.lists[1..].iter().flatten() {
            if let Form::Product(factors) = &side.form
                && matches!(factors[0].1.form, Form::Number(_))
                && source.get(factors[0].1.span.end..factors[1].1.span.start).is_some_and(|gap| gap.trim().is_empty())
                && factors[1..].iter().all(|(_, factor)| is_unit(factor))
            {
                side.for_each_name(&mut |used, _| counts[used] += 1);
            }
        }
    }
    counts
}

/// Whether it is all of the right side of a constraint on an objective's variables, as the b of `x + y <= b` is.
fn is_a_bound(statements: &[Statement], scope: &Scope, symbol: Symbol) -> bool {
    statements.iter().any(|statement| match statement {
        Statement::Constraints(line) => line.lists.windows(2).any(|pair| {
            pair[1][0].name() == Some(symbol)
                && pair[0].last().is_some_and(|left| left.any_name(|used| scope.in_objective[used]))
        }),
        _ => false,
    })
}

/// Whether a line lists the name beside the other one, as `prodA, prodB >= 0` does.
fn is_deliberate(statements: &[Statement], symbol: Symbol, other: Option<Symbol>) -> bool {
    statements.iter().any(|statement| {
        let Statement::Constraints(line) = statement else { return false };
        let lists = |symbol| line.lists.iter().flatten().any(|item| item.name() == Some(symbol));
        lists(symbol) && other.map_or(line.lists.iter().any(|list| list.len() > 1), lists)
    })
}

fn question(meant: &str) -> String {
    match meant {
        _ if meant.contains('*') => format!("For a product, write {meant}."),
        _ if meant.contains('(') => format!("Did you mean {meant}?"),
        _ => format!("Did you mean “{meant}”?"),
    }
}

/// `x*y` for `xy`, and `log(x)` for `logx`.
fn run_together(name: &str, names: &Names) -> Option<String> {
    let mut calls = spellings().filter_map(|function| Some((function, name.strip_prefix(function)?)));
    let mut call = || calls.find(|(function, argument)| RESERVED.contains(function) && names.find(argument).is_some());
    factors(name, names)
        .map(|factors| factors.join("*"))
        .or_else(|| call().map(|(function, x)| format!("{function}({x})")))
}

/// Splits `xy` or `x1x2` into other names of the model, the longest first.
fn factors<'a>(name: &'a str, names: &Names) -> Option<Vec<&'a str>> {
    let known = |part: &&str| {
        part.len() < name.len()
            && (*part == "pi"
                || names.find(part).is_some_and(|part| names[part].keyword.is_none() && names[part].function.is_none()))
    };
    let (mut factors, mut rest) = (Vec::new(), name);
    while !rest.is_empty() {
        let factor = (1..=rest.len()).rev().filter_map(|end| rest.get(..end)).find(known)?;
        factors.push(factor);
        rest = &rest[factor.len()..];
    }
    Some(factors)
}

/// The candidate that `name` is a likely slip for. Names that differ only in their number, as `x1` and `x2`, are not.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let unnumbered = |text: &'_ str| text.replace(|c: char| c.is_ascii_digit(), "");
    let (typed, stem) = (letters(name), unnumbered(name));
    let allowed = (typed.len() / 3).min(2);
    let near = candidates.into_iter().filter(|candidate| unnumbered(candidate) != stem).filter_map(|candidate| {
        let known = letters(candidate);
        let slips = (known.len().abs_diff(typed.len()) <= allowed).then(|| edit_distance(&typed, &known))?;
        (slips <= allowed).then_some((slips, candidate))
    });
    near.min_by_key(|&(slips, _)| slips).map(|(_, candidate)| candidate)
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = [vec![0; b.len() + 1], (0..=b.len()).collect(), vec![0; b.len() + 1]];
    for i in 0..a.len() {
        let [before, last, row] = &mut rows;
        row[0] = i + 1;
        for j in 0..b.len() {
            row[j + 1] = (last[j] + usize::from(a[i] != b[j])).min(last[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(before[j - 1] + 1);
            }
        }
        rows.rotate_left(1);
    }
    rows[1][b.len()]
}
