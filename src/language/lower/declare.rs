//! Gives every name its value: parameters first, since a vector's size may be one, then variables, then definitions.

use std::collections::BTreeMap;

use super::Lowering;
use super::sizes::Size;
use super::value::{Dimensions, Term, Value};
use crate::expr::Node;
use crate::language::fault::{Fallible, Mend, cover, fault, limit, syntax};
use crate::language::problem::Variable;
use crate::language::scope::Meaning;
use crate::language::syntax::{Declared, Expression, Objective, Statement};
use crate::language::typos::{check_slips, nearest};
use crate::language::words::{Symbol, stem_and_digits, stem_and_subscript};
use crate::language::{Model, limits};
use crate::result::{Error, ErrorKind, Span};

/// Refuses a value for a parameter that the model does not have.
pub(in crate::language) fn check_params(
    params: &BTreeMap<String, f64>,
    Model { statements, names, .. }: &Model,
) -> Result<(), Error> {
    const MOST_LISTED: usize = 10;
    let declared =
        || statements.iter().filter(|s| matches!(s, Statement::Param { .. })).filter_map(Statement::declared);
    let Some(unknown) = params.keys().find(|key| declared().all(|name| names.find(key) != Some(name.symbol))) else {
        return Ok(());
    };
    let known: Vec<&str> = declared().map(|name| names[name.symbol].text.as_str()).collect();
    let unknown: String = unknown.chars().take(limits::NAME_LENGTH).collect();
    let mend = match nearest(&unknown, known.iter().copied()) {
        Some(meant) => format!("Did you mean “{meant}”?"),
        None if known.is_empty() => format!("Declare it first: param {unknown} = 1."),
        None => format!("It has {}.", known[..known.len().min(MOST_LISTED)].join(", ")),
    };
    Err(Error::new(ErrorKind::Option, format!("The model has no parameter “{unknown}”. {mend}")))
}

impl Lowering<'_> {
    pub(super) fn declare(&mut self, params: &BTreeMap<String, f64>) {
        for (symbol, &value) in params.iter().filter_map(|(name, value)| Some((self.names.find(name)?, value))) {
            self.given[symbol] = Some(value);
        }
        let scope = self.scope;
        self.define(&|symbol| !scope.varies(symbol));
        for statement in &self.model.statements {
            if let Statement::Var { name, sizes } = statement {
                self.attempt(|this| {
                    let shape = if sizes.is_empty() {
                        this.found_shape(name.symbol)
                    } else {
                        this.shape(sizes, Some(name.symbol))?
                    };
                    this.variable(*name, shape)
                });
            }
        }
        for &name in &scope.free {
            let is_element =
                self.names.stem(name.symbol).is_some_and(|stem| self.findings.sizes[stem] != Size::Unknown);
            if !is_element {
                self.attempt(|this| this.variable(name, this.found_shape(name.symbol)));
            }
        }
        self.define(&|symbol| scope.varies(symbol) && !scope.follows_objectives[symbol]);
    }

    /// Gives `f2` its value, and then the definitions that use it.
    pub(super) fn define_by_place(&mut self) {
        let scope = self.scope;
        for (symbol, meaning) in scope.meanings.iter().enumerate() {
            if let Meaning::Objective(place) = meaning {
                self.values[symbol] = self.goals.get(*place).map(|goal| {
                    let constant = self.builder.graph().as_constant(goal.node);
                    Value::Scalar(constant.map_or(Term::of(goal.node), Term::constant))
                });
            }
        }
        self.define(&|symbol| scope.follows_objectives[symbol]);
    }

    fn define(&mut self, is_due: &dyn Fn(Symbol) -> bool) {
        for &(symbol, index) in self.scope.definitions.iter().filter(|(symbol, _)| is_due(*symbol)) {
            self.attempt(|this| this.definition(symbol, &this.model.statements[index]));
        }
    }

    fn definition(&mut self, symbol: Symbol, statement: &Statement) -> Fallible<()> {
        self.values[symbol] = Some(match statement {
            Statement::Param { name, value, range } => {
                self.parameter(*name, value, range.as_deref(), self.given[symbol])?
            }
            Statement::Let { arguments, .. } if !arguments.is_empty() => return Ok(()),
            Statement::Let { value, .. } | Statement::Objective(Objective { body: value, .. }) => {
                self.named_value(value)?
            }
            Statement::Table { name, index } => {
                let table = &self.model.tables[*index];
                self.builder.spend(table.values.len(), name.span)?;
                Value::constants(Dimensions::Matrix(table.rows(), table.columns.len()), table.values.iter().copied())
            }
            _ => return Ok(()),
        });
        Ok(())
    }

    /// `c = (1, 2)'` is how a column is written on one line.
    fn named_value(&mut self, expression: &Expression) -> Fallible<Value> {
        let (value, _) = self.evaluate(expression)?;
        Ok(if expression.is_list() { value.oriented(false) } else { value })
    }

    fn parameter(
        &mut self,
        name: Declared,
        expression: &Expression,
        range: Option<&[Expression; 2]>,
        given: Option<f64>,
    ) -> Fallible<Value> {
        let text = &self.names[name.symbol].text;
        let written = self.named_value(expression)?;
        let refuse = |cause: String| fault(ErrorKind::Option, name.span, format!("The parameter “{text}” {cause}."));
        match given {
            Some(value) if !value.is_finite() => return refuse(format!("must be a finite number, not {value}")),
            Some(_) if written.shape() != Dimensions::Scalar => {
                return refuse(format!("is a {}, which can be changed only in the text", written.shape()));
            }
            _ => {}
        }
        if let Some([low, high]) = range {
            let place = cover(low.span, high.span);
            let numbers = (written.as_number(), self.evaluate(low)?.0.as_number(), self.evaluate(high)?.0.as_number());
            let (Some(written), Some(low), Some(high)) = numbers else {
                return syntax(place, "Only a single number can have a range, and its ends are single numbers too.");
            };
            if low > high {
                return syntax(place, format!("The range of “{text}” runs backwards. Put its smaller end first."))
                    .mend(place, format!("{high}, {low}"));
            }
            let value = given.unwrap_or(written);
            if !(low..=high).contains(&value) {
                let range = self.quote(place);
                return match given {
                    Some(_) => refuse(format!("must lie in its range [{range}], and {value} does not")),
                    None => {
                        syntax(expression.span, format!("“{text}” lies outside its range [{range}]. Change either."))
                    }
                };
            }
        }
        Ok(given.map_or(written, Value::number))
    }

    /// From one or two sizes. Those of a declared variable may be ranges, such as `0..n` or the rows of a table.
    pub(super) fn shape(&mut self, sizes: &[Expression], declared: Option<Symbol>) -> Fallible<Dimensions> {
        if let Some(third) = sizes.get(2) {
            return syntax(third.span, "There are vectors and matrices, with one size or two: var x[3, 4].");
        }
        let mut lengths = Vec::new();
        for size in sizes {
            let (value, _) = self.evaluate(size)?;
            let numbers = value.as_numbers().unwrap_or_default();
            let counts_from =
                |first: u32| numbers.iter().zip(first..).all(|(&number, index)| number == f64::from(index));
            lengths.push(match (value.shape(), declared) {
                (Dimensions::Scalar, _)
                    if numbers.first().is_some_and(|length| *length >= 1.0 && length.fract() == 0.0) =>
                {
                    numbers[0] as usize
                }
                (Dimensions::Vector(length), Some(symbol))
                    if length == numbers.len() && (counts_from(0) || counts_from(1)) =>
                {
                    if counts_from(0) {
                        self.count_from_zero(symbol, size.span);
                    }
                    length
                }
                _ => return syntax(size.span, "The size of a vector must be a whole number, at least 1: var w[3]."),
            });
        }
        Ok(Dimensions::of(&lengths))
    }

    fn variable(&mut self, Declared { symbol, span }: Declared, shape: Dimensions) -> Fallible<()> {
        let (text, first) = (&self.names[symbol].text, self.variables.len());
        if shape.size() > limits::VARIABLES - first {
            let most = limits::VARIABLES;
            return limit(span, format!("With “{text}”, the model exceeds the limit of {most} variables. Use fewer."));
        }
        let index = |axis: usize, at: usize| match self.labels_of_name(symbol, axis) {
            Some(labels) => labels[at].clone(),
            None => (at + usize::from(!self.findings.from_zero[symbol])).to_string(),
        };
        let name = |at: usize| match shape {
            Dimensions::Scalar => text.clone(),
            Dimensions::Vector(_) => format!("{text}[{}]", index(0, at)),
            Dimensions::Matrix(_, columns) => format!("{text}[{},{}]", index(0, at / columns), index(1, at % columns)),
        };
        let names: Vec<String> = (0..shape.size()).map(name).collect();
        self.variables.extend(names.into_iter().map(|name| Variable { values: Default::default(), name, span }));
        self.owners.resize(self.variables.len(), symbol);
        self.values[symbol] =
            Some(self.build(shape, span, |builder, at| builder.add(Node::Variable(first + at), span))?);
        Ok(())
    }

    /// Once every name is what it will stay: says what use has made of each, and refuses those that look like slips.
    pub(super) fn check_names(&mut self) -> Fallible<()> {
        let variables: Vec<Declared> =
            self.scope.free.iter().filter(|name| self.values[name.symbol].is_some()).copied().collect();
        for &Declared { symbol, span } in &variables {
            let (text, shape) = (&self.names[symbol].text, self.found_shape(symbol));
            // A size that is written in a set, or that is the highest index, surprises nobody.
            if shape != Dimensions::Scalar
                && !self.has_set_size[symbol]
                && !matches!(self.findings.sizes[symbol], Size::Reach(_))
            {
                self.notes.add(span, format!("From its use, “{text}” is read as a {shape}."));
            }
            self.check_no_element(symbol, span)?;
            if let Some(element) = (0..self.values.len()).find(|&other| {
                shape != Dimensions::Scalar
                    && self.names.stem(other) == Some(symbol)
                    && matches!(self.scope.meanings[other], Meaning::Declared(_))
            }) {
                let element = &self.names[element].text;
                let mend = format!("To make “{element}” its element, list them all: {text} = [{text}1, {text}2].");
                return syntax(
                    span,
                    format!("“{text}” is a new vector of variables, and “{element}” is another name. {mend}"),
                );
            }
        }
        check_slips(self.model, self.scope, &variables, self.notes)
    }

    /// A variable `r1` or `r_n` beside a vector `r` is likely meant as its element.
    fn check_no_element(&mut self, symbol: Symbol, span: Span) -> Fallible<()> {
        let text = &self.names[symbol].text;
        let has_value = |name: &str| self.names.find(name).is_some_and(|name| !self.scope.varies(name));
        let (stem, index) =
            stem_and_subscript(text).filter(|(_, index)| has_value(index)).unwrap_or(stem_and_digits(text));
        let Some(vector) = self.names.find(stem).filter(|_| !index.is_empty()) else { return Ok(()) };
        let lists_it = matches!(self.scope.meanings[vector], Meaning::Declared(at) if {
            let mut found = false;
            self.model.statements[at].for_each_name(&mut |used, _| found |= used == symbol);
            found
        });
        if lists_it || self.values[vector].as_ref().is_none_or(Value::is_scalar) {
            return Ok(());
        }
        let message = format!("“{text}” is a variable of its own. For the element of “{stem}”, write {stem}[{index}].");
        if self.findings.is_extended {
            return syntax(span, format!("{message} Otherwise declare it: var {text}."));
        }
        self.notes.add(span, message);
        Ok(())
    }
}
