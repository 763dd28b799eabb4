//! Tells the commas of `0 <= x, y <= 1`, which list variables, from that of `x >= 0, y >= 1`, which parts constraints.

use super::fault::{Fallible, Mend, Notes, cover, excerpt, gap_at, syntax};
use super::parser::dangling;
use super::scope::{Meaning, Scope};
use super::syntax::{Comparisons, Expression, Form, Indices, Link, Set};
use super::token::Comparison;
use crate::result::Span;

/// One statement of constraints: every item of each list is compared with every item of the next.
pub struct Chain<'a> {
    pub lists: Vec<&'a [Expression]>,
    pub comparisons: Vec<Comparison>,
    /// The set that the one list belongs to.
    pub set: Option<&'a Set>,
    pub family: &'a Indices,
    pub span: Span,
}

impl Chain<'_> {
    /// Whether it differs between the members of its family. In `Σ x_i = 1, x_i ≥ 0 for all i`, the first does not.
    pub fn is_family(&self) -> bool {
        let parts =
            || self.lists.iter().flat_map(|list| list.iter()).chain(self.set.iter().flat_map(|set| set.parts()));
        self.family.names.iter().any(|(index, _)| parts().any(|part| part.uses_index(index.symbol)))
    }
}

pub struct Splitter<'a> {
    pub source: &'a str,
    pub scope: &'a Scope,
    pub notes: &'a mut Notes,
}

fn extent(list: &[Expression]) -> Span {
    cover(list[0].span, list[list.len() - 1].span)
}

impl Splitter<'_> {
    pub fn chains<'a>(&mut self, line: &'a Comparisons) -> Fallible<Vec<Chain<'a>>> {
        let begin = |list: &'a [Expression]| Chain {
            lists: vec![list],
            comparisons: Vec::new(),
            set: None,
            family: &line.family,
            span: extent(list),
        };
        let mut chains = Vec::new();
        let mut chain = begin(&line.lists[0]);
        for (index, (link, place)) in line.links.iter().enumerate() {
            let comparison = match link {
                Link::Compare(comparison) => *comparison,
                // `x, y >= 0 integer`.
                Link::Among(set) if set.is_word && !chain.comparisons.is_empty() => {
                    let varying = chain.lists.iter().find(|list| !self.scope.is_constant(&list[0]));
                    let next = Chain { set: Some(set), ..begin(varying.unwrap_or(&chain.lists[0])) };
                    chains.push(std::mem::replace(&mut chain, Chain { span: *place, ..next }));
                    break;
                }
                Link::Within(_) | Link::Among(_) if !chain.comparisons.is_empty() => {
                    return self.crossed(
                        line,
                        *place,
                        "“in” cannot follow another relation. Give it a line of its own.",
                    );
                }
                Link::Among(set) => {
                    chain.set = Some(set);
                    chain.span = Span { start: chain.span.start.min(place.start), end: place.end };
                    break;
                }
                Link::Within(ends) => {
                    chain.lists = vec![&ends[..1], chain.lists[0], &ends[1..]];
                    chain.comparisons = vec![Comparison::AtMost; 2];
                    chain.span.end = place.end;
                    break;
                }
            };
            if comparison != Comparison::Equal && chain.comparisons.contains(&comparison.reversed()) {
                return self.crossed(line, *place, "A chain cannot hold both <= and >=. Write two constraints.");
            }
            let list = &line.lists[index + 1][..];
            let kept = match line.links.get(index + 1) {
                Some((next, _)) if list.len() > 1 => {
                    let goes_on =
                        matches!(next, Link::Compare(next) if *next == comparison && *next != Comparison::Equal);
                    self.share(&chain, list, line.lists.get(index + 2).filter(|_| goes_on).map(|after| &after[0]))?
                }
                _ => list.len(),
            };
            chain.comparisons.push(comparison);
            chain.lists.push(&list[..kept]);
            chain.span.end = list[kept - 1].span.end;
            if kept < list.len() {
                chains.push(std::mem::replace(&mut chain, begin(&list[kept..])));
            }
        }
        chains.push(chain);
        chains.iter().try_for_each(|chain| self.check(chain, line.wrap))?;
        Ok(chains)
    }

    fn crossed<T>(&self, line: &Comparisons, place: Span, message: &str) -> Fallible<T> {
        line.wrap.map_or_else(|| syntax(place, message), |operator| dangling(self.source, operator))
    }

    /// How many items of a list between two relations belong to the chain before it. `after` is the operand beyond
    /// the second relation, if both relations point the same way.
    fn share(&mut self, chain: &Chain, list: &[Expression], after: Option<&Expression>) -> Fallible<usize> {
        let bounded = chain.lists[chain.lists.len() - 1].iter().all(|item| self.scope.is_constant(item));
        let varying = list.iter().take_while(|item| !self.scope.is_constant(item)).count();
        let bare = list.iter().all(Expression::is_bare);
        match after {
            _ if varying == 0 => Ok(1),
            _ if varying < list.len() => Ok(if bounded { varying } else { 1 }),
            Some(after) if bounded && bare && self.scope.is_constant(after) => Ok(list.len()),
            _ if list.len() == 2 && !(bounded && after.is_some()) => {
                if bare && after.is_some() {
                    self.notes.add(list[1].span, "The comma before this name is read as parting two constraints.");
                }
                Ok(1)
            }
            _ => syntax(
                extent(list),
                format!(
                    "It is ambiguous whether both relations hold for all of “{}”. Put each constraint on a line of its own.",
                    excerpt(self.source, extent(list))
                ),
            ),
        }
    }

    fn check(&mut self, chain: &Chain, wrap: Option<Span>) -> Fallible<()> {
        let scope = self.scope;
        let constant = |list: &[Expression]| list.iter().all(|item| scope.is_constant(item));
        // Two lines that each hold a relation make one constraint only in the shape `0 <= … <= 1`.
        if let Some(operator) = wrap.filter(|operator| (chain.span.start..chain.span.end).contains(&operator.start))
            && chain.lists.len() > 2
            && !matches!(chain.lists[..], [low, middle, high] if constant(low) && !constant(middle) && constant(high))
        {
            return dangling(self.source, operator);
        }
        for triple in chain.lists.windows(3) {
            if !constant(triple[0]) {
                self.check_not_run_together(&triple[1][0])?;
            }
            if !constant(triple[0]) || !constant(triple[2]) {
                self.note_run_together(&triple[1][0]);
            }
        }
        for (index, pair) in chain.lists.windows(2).enumerate() {
            for (list, other) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                for item in list.iter().filter(|item| self.scope.is_constant(item)) {
                    if list.len() > 1 || constant(other) {
                        self.check_no_builtin_constant(item)?;
                    }
                    if list.len() > 1 {
                        return self.stray(if index == 0 && std::ptr::eq(list, pair[0]) { item } else { &list[1] });
                    }
                }
            }
            if pair[1].len() > 1
                && (pair[0].len() > 1 || !constant(pair[0]) && !pair[1].iter().all(Expression::is_bare))
            {
                return self.stray(&pair[1][1]);
            }
        }
        Ok(())
    }

    /// In `x >= 0 y >= 0`, the middle is no product.
    fn check_not_run_together(&self, middle: &Expression) -> Fallible<()> {
        match &middle.form {
            Form::Sum(terms) => self.check_not_run_together(&terms[0].1),
            Form::Product(factors) if self.scope.is_constant(&factors[0].1) => {
                let between = self.source.get(factors[0].1.span.end..factors[1].1.span.start).unwrap_or("");
                if between.is_empty() || !between.trim().is_empty() {
                    return Ok(());
                }
                let mend = "Put a comma before this for two constraints, or * for a product.";
                syntax(factors[1].1.span, format!("It is ambiguous whether a new constraint starts here. {mend}"))
            }
            _ => Ok(()),
        }
    }

    /// `x <= 4   -1 <= y` and `x >= 1 ∧ y >= 0` are each one chain, since a PDF has ∧ for a power.
    fn note_run_together(&mut self, middle: &Expression) {
        let text = &self.source[middle.span.start..middle.span.end];
        let is_set_off = |(at, sign): (usize, &str)| {
            (text[..at].ends_with("  ") || text[..at].ends_with('\t')) && !text[at + sign.len()..].starts_with(' ')
        };
        if text.contains(" ∧ ") || text.match_indices(['-', '−']).any(is_set_off) {
            let text = excerpt(self.source, middle.span);
            self.notes
                .add(middle.span, format!("“{text}” is read as one term. For two constraints, put a comma between."));
        }
    }

    /// `e >= 0` is about a variable called e.
    fn check_no_builtin_constant(&self, item: &Expression) -> Fallible<()> {
        match item.form {
            Form::Name(symbol) if matches!(self.scope.meanings[symbol], Meaning::Constant(_)) => {
                let name = excerpt(self.source, item.span);
                syntax(item.span, format!("“{name}” is a constant. To make it a variable, declare it: var {name}."))
                    .mend(gap_at(self.source.len()), format!("\nvar {name}"))
            }
            _ => Ok(()),
        }
    }

    fn stray(&self, item: &Expression) -> Fallible<()> {
        let text = excerpt(self.source, item.span);
        let mend = "Give it a relation of its own; a list is for variables with one bound, as in x, y >= 0.";
        syntax(item.span, format!("It is unclear what “{text}” is compared with. {mend}"))
    }
}
