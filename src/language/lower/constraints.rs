//! Lines of constraints, each of which becomes one scalar constraint for each element, side and index.

use super::evaluate::Placed;
use super::value::{Dimensions, Term, Value};
use super::{Lowering, Mark};
use crate::language::chain::{Chain, Splitter};
use crate::language::fault::{Fallible, syntax};
use crate::language::limits;
use crate::language::problem::{Constraint, Relation};
use crate::language::scope::Meaning;
use crate::language::syntax::{Comparisons, Expression, Form, Statement};
use crate::language::token::Comparison;
use crate::result::Span;

/// One side of a relation, as written and as evaluated.
pub type Side<'s> = (&'s Expression, &'s Placed);

impl<'a> Lowering<'a> {
    pub(super) fn line(&mut self, line: &'a Comparisons, chains: &mut Vec<Chain<'a>>) -> Fallible<()> {
        let split = (Splitter { source: self.source, scope: self.scope, notes: self.notes }).chains(line)?;
        if let Some((index, _)) = line.family.names.first().filter(|_| !split.iter().any(Chain::is_family)) {
            let name = &self.names[index.symbol].text;
            return syntax(
                index.span,
                format!("The constraint does not use the index “{name}”. Use it, as in x[{name}], or delete it."),
            );
        }
        for chain in split {
            if chain.is_family() {
                let parts: Vec<_> = chain.lists.iter().flat_map(|list| list.iter()).collect();
                self.check_no_interval(chain.family, &parts, false)?;
                self.attempt(|this| this.for_each_index(chain.family, &parts, &mut |this| this.chain(&chain)));
            } else {
                self.attempt(|this| this.chain(&chain));
            }
            chains.push(chain);
        }
        Ok(())
    }

    /// The constraints of a choice, once it is lowered.
    #[cfg(feature = "web")]
    pub fn chains_of(&self, lines: &'a [Comparisons]) -> Vec<Chain<'a>> {
        let mut splitter = Splitter { source: self.source, scope: self.scope, notes: &mut Default::default() };
        lines.iter().flat_map(|line| splitter.chains(line).unwrap_or_default()).collect()
    }

    fn chain(&mut self, chain: &Chain) -> Fallible<()> {
        if let Some(set) = chain.set {
            return self.restrict(chain.lists[0], set, chain.span);
        }
        let mut left = self.sides(chain.lists[0])?;
        for (lists, &comparison) in chain.lists.windows(2).zip(&chain.comparisons) {
            let right = self.sides(lists[1])?;
            for a in lists[0].iter().zip(&left) {
                for b in lists[1].iter().zip(&right) {
                    self.compare(a, comparison, b, chain.span)?;
                }
            }
            left = right;
        }
        Ok(())
    }

    /// The values of a list, in which an infinite bound may stand.
    pub(super) fn sides(&mut self, list: &[Expression]) -> Fallible<Vec<Placed>> {
        let mut sides = Vec::new();
        for item in list {
            sides.push(match (&item.form, item.infinity()) {
                (_, Some(sign)) => (Value::number(sign * f64::INFINITY), item.span),
                (Form::List(items), _) if items.iter().any(|item| item.infinity().is_some()) => {
                    let values = self.sides(items)?;
                    (self.stack(&values, item.span)?, item.span)
                }
                _ => self.evaluate(item)?,
            });
        }
        Ok(sides)
    }

    pub(super) fn compare(&mut self, a: Side, comparison: Comparison, b: Side, span: Span) -> Fallible<()> {
        let (small, large) = if comparison == Comparison::AtLeast { (b.1, a.1) } else { (a.1, b.1) };
        let relation = if comparison == Comparison::Equal { Relation::Equal } else { Relation::AtMost };
        let unknown = b.0.name().filter(|&symbol| self.is_open(symbol) && b.1.0.is_scalar() && !a.1.0.is_scalar());
        if relation == Relation::Equal && unknown.is_some_and(|symbol| self.may_extend(symbol, b.0.span)) {
            self.settle(b.1, a.1.0.shape());
        }
        let shape = self.common_shape(&[a.1, b.1])?;
        if let Dimensions::Matrix(..) = shape
            && self.source[a.0.span.end.min(b.0.span.start)..b.0.span.start].contains(['⪰', '⪯', '≽', '≼'])
        {
            return syntax(span, "A matrix cannot be required to be semidefinite. For each element, write >= or <=.");
        }
        if shape.size() > limits::CONSTRAINTS - self.constraints.len() {
            return limits::too_many_constraints(span);
        }
        if !shape.lengths().is_empty() {
            self.note_bound_on_each(a, b);
        }
        // A label names the variable first: `0 <= w` gives `w[3] ≥ 0`.
        let turned = a.1.0.terms().iter().all(|term| term.as_constant().is_some());
        let (first, sign, second) =
            if turned { (b, comparison.reversed().sign(), a) } else { (a, comparison.sign(), b) };
        for index in 0..shape.size() {
            let (low, high) = (small.0.at(index).factor, large.0.at(index).factor);
            if relation == Relation::AtMost && (low == f64::NEG_INFINITY || high == f64::INFINITY) {
                continue;
            } else if low.is_infinite() || high.is_infinite() {
                return syntax(span, "No number satisfies this. Turn the relation round, or write a finite bound.");
            }
            let left = self.builder.node((small.0.at(index), small.1))?;
            let right = self.builder.node((large.0.at(index), large.1))?;
            let label = format!("{} {sign} {}{}", self.label(first, index), self.label(second, index), self.member());
            self.constraints.push(Constraint { left, relation, right, span, label });
        }
        Ok(())
    }

    /// To MATLAB and on a blackboard, the `w*x` of `w*x <= 7` is an inner product.
    fn note_bound_on_each(&mut self, (written, _): Side, (_, (bound, _)): Side) {
        if let Form::Product(factors) = &written.form
            && bound.is_scalar()
            && factors
                .iter()
                .any(|(_, factor)| self.marks.get(&(factor.span.start, factor.span.end)) == Some(&Mark::OnEachElement))
        {
            let text = self.quote(written.span);
            self.notes.add(
                written.span,
                format!("“{text}” is a vector, and each element is bounded. For their sum, use dot or a transpose."),
            );
        }
    }

    fn label(&self, (expression, (value, _)): Side, index: usize) -> String {
        let (text, term) = (self.quote(expression.span), value.at(index));
        let is_own = expression.is_bare() && !self.is_definition(expression) && !value.is_scalar();
        match (&expression.form, self.variable_name(term).filter(|_| is_own)) {
            (_, Some(name)) => name.into(),
            (Form::Numbers(_), _) => term.factor.to_string(),
            (Form::Number(number), _) if text.is_empty() => number.to_string(),
            _ if value.is_scalar() => text,
            (Form::Sum(_) | Form::Product(_) | Form::Power(_), _) => format!("({text})[{}]", index + 1),
            _ => format!("{text}[{}]", index + 1),
        }
    }

    /// Which member of its family a constraint is, as in ` for i = 2, j = 1`.
    fn member(&self) -> String {
        let value =
            |(index, value): &(usize, Value)| Some(format!("{} = {}", self.names[*index].text, value.as_number()?));
        let values: Vec<_> = self.locals.iter().filter_map(value).collect();
        if values.is_empty() { String::new() } else { format!(" for {}", values.join(", ")) }
    }

    pub(super) fn variable_name(&self, term: Term) -> Option<&str> {
        Some(&self.variables.get(self.builder.variable(term)?)?.name)
    }

    pub(super) fn is_definition(&self, expression: &Expression) -> bool {
        expression.ungrouped().name().is_some_and(|symbol| {
            matches!(self.scope.meanings[symbol], Meaning::Declared(at) if !matches!(self.model.statements[at], Statement::Var { .. }))
        })
    }
}
