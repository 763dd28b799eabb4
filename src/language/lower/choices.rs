//! `choose` lines, in which the objectives' values, `ideal` and `nadir` are further variables.

use super::Lowering;
use super::value::{Dimensions, Value};
use crate::expr::Node;
use crate::language::fault::{Fallible, limit, syntax};
use crate::language::limits;
use crate::language::problem::{Goal, Preference};
use crate::language::scope::Meaning;
use crate::language::syntax::{Comparisons, Expression, Link, Objective, Statement};
use crate::language::words::Symbol;
use crate::result::Span;

impl<'a> Lowering<'a> {
    pub(super) fn choices(&mut self) {
        let (statements, mut outer) = (&self.model.statements, None);
        for statement in statements {
            if let (Statement::Choose(objective, lines), None) = (statement, &self.fault) {
                if outer.is_none() {
                    outer = Some(self.values.clone());
                    self.attempt(|this| this.name_outcomes(objective.body.span));
                }
                self.attempt(|this| this.choice(objective, lines));
            }
        }
        if let Some(values) = outer {
            self.values = values;
        }
    }

    /// Gives their values to the objectives' names and, unless the model has taken them, to `f`, `f1`, `ideal` and `nadir`.
    fn name_outcomes(&mut self, span: Span) -> Fallible<()> {
        let (first, count) = (self.variables.len(), self.goals.len());
        let mut vector = |block: usize| {
            let start = first + block * count;
            self.build(Dimensions::Vector(count), span, |builder, at| builder.add(Node::Variable(start + at), span))
        };
        let (outcome, ideal, nadir) = (vector(0)?, vector(1)?, vector(2)?);
        let by_place = (0..count).map(|at| (format!("f{}", at + 1), Value::Scalar(outcome.at(at))));
        for (name, value) in
            by_place.chain([("f".into(), outcome.clone()), ("ideal".into(), ideal), ("nadir".into(), nadir)])
        {
            let is_taken = |symbol: Symbol| {
                self.values[symbol].is_some() && !matches!(self.scope.meanings[symbol], Meaning::Objective(_))
            };
            if let Some(symbol) = self.names.find(&name).filter(|&symbol| !is_taken(symbol)) {
                self.values[symbol] = Some(value);
            }
        }
        for (at, goal) in self.goals.iter().enumerate() {
            // In `minimize r: r^2`, r stays the variable.
            let is_other = |symbol: Symbol| {
                let variable = self.values[symbol].as_ref().and_then(|value| self.owner(value));
                variable == Some(symbol)
                    && self.values[symbol].as_ref().and_then(|value| value.at(0).node()) != Some(goal.node)
            };
            if let Some(symbol) = self.names.find(&goal.name).filter(|&symbol| !is_other(symbol)) {
                self.values[symbol] = Some(Value::Scalar(outcome.at(at)));
            }
        }
        Ok(())
    }

    fn choice(&mut self, Objective { sense, label, body }: &Objective, lines: &'a [Comparisons]) -> Fallible<()> {
        let span = body.span;
        if self.preferences.len() == limits::CHOICES {
            return limit(span, format!("The model exceeds the limit of {} choices. Delete some.", limits::CHOICES));
        }
        let Value::Scalar(term) = self.evaluate(body)?.0 else {
            return syntax(span, "A choice needs one number. Use sum, max or norm.");
        };
        let name = label.as_ref().map_or_else(|| self.quote(span), |label| label.text.clone());
        let mut goal = Goal { name, sense: *sense, node: self.builder.node((term, span))?, span };
        let before = self.constraints.len();
        for line in lines {
            if let Some((Link::Among(_), span)) = line.links.last() {
                return syntax(
                    *span,
                    "A choice cannot change the values that a variable takes. Give this a line of its own.",
                );
            }
            self.line(line, &mut Vec::new())?;
        }
        let mut constraints = self.constraints.split_off(before);
        let sides = constraints.iter_mut().flat_map(|constraint| [&mut constraint.left, &mut constraint.right]);
        let count = self.variables.len() + 3 * self.goals.len();
        let (graph, _) = self.builder.extract(count, sides.chain([&mut goal.node]).collect());
        self.preferences.push(Preference { graph, goal, constraints });
        Ok(())
    }

    /// The place of the objective that a name stands for in a choice.
    pub fn place_of_goal(&self, symbol: Symbol) -> Option<usize> {
        let by_place = || (0..self.goals.len()).find(|at| self.names.find(&format!("f{}", at + 1)) == Some(symbol));
        self.goals.iter().position(|goal| self.names.find(&goal.name) == Some(symbol)).or_else(by_place)
    }

    /// `ideal.cost`.
    pub(super) fn coordinate(&mut self, whole: &Expression, member: Symbol, span: Span) -> Fallible<Value> {
        let text = &self.names[member].text;
        if !whole.name().is_some_and(|symbol| matches!(&*self.names[symbol].text, "ideal" | "nadir")) {
            let cause = format!("“{}” is no table, and a name cannot hold a dot", self.quote(whole.span));
            return syntax(span, format!("{cause}. Write “{text}” alone, or use _ or *."));
        }
        let (value, _) = self.evaluate(whole)?;
        match self.place_of_goal(member) {
            Some(at) if value.shape() == Dimensions::Vector(self.goals.len()) => Ok(Value::Scalar(value.at(at))),
            Some(_) => syntax(span, "The ideal and nadir points can stand only in a line that starts with choose."),
            None => syntax(span, format!("“{text}” is no objective. Write one’s name, or its place: ideal[1].")),
        }
    }
}
