//! How a model uses each of its names, before any has a meaning.

use crate::language::syntax::{Expression, Form, Indices, Join, Link, Statement};
use crate::language::unbounded::may_be_bounded;
use crate::language::words::{Names, Symbol};

#[derive(Clone, Copy, Default)]
pub struct Use {
    /// A statement declares it, or an objective has it as its name.
    pub declared: bool,
    /// It is the left side of an equation.
    pub assigned: bool,
    /// It is declared with a size, set equal to a list, or indexed.
    pub array: bool,
    /// Its value is a list that is written out.
    pub listed: bool,
    /// Some sum or family has it as an index.
    pub bound: bool,
    /// It stands in an expression.
    pub used: bool,
    pub in_index: bool,
}

impl Use {
    pub fn has_value(self) -> bool {
        self.declared || self.assigned
    }
}

pub struct Uses {
    by_symbol: Vec<Use>,
    /// It needs more than the first version of the language, which had only declared vectors and bounded variables.
    /// That version took `x_n`, `Ax` or the `x` of `A*x` for a single variable, and a model that it read keeps its meaning.
    pub is_extended: bool,
}

impl Uses {
    pub fn new(statements: &[Statement], names: &Names) -> Self {
        let mut uses = Self { by_symbol: vec![Use::default(); names.all().len()], is_extended: false };
        statements.iter().for_each(|statement| uses.declaration(statement));
        for statement in statements.iter().filter(|statement| !matches!(statement, Statement::Choose(..))) {
            statement.for_each_part(&mut |part| part.walk(&mut |part| uses.expression(part)));
        }
        for (symbol, is_bounded) in may_be_bounded(statements, names).into_iter().enumerate() {
            let own = uses.of(symbol);
            let is_element = names.stem(symbol).is_some_and(|stem| uses.of(stem).array);
            uses.is_extended |=
                own.used && !own.declared && !is_bounded && !is_element && names[symbol].constant().is_none();
        }
        uses
    }

    /// Names that are made up later have no use yet.
    pub fn of(&self, symbol: Symbol) -> Use {
        self.by_symbol.get(symbol).copied().unwrap_or_default()
    }

    fn declaration(&mut self, statement: &Statement) {
        if let Some(symbol) = statement.symbol() {
            self.by_symbol[symbol].declared = true;
        }
        match statement {
            Statement::Var { name, sizes } => self.by_symbol[name.symbol].array |= !sizes.is_empty(),
            Statement::Param { name, value, .. } | Statement::Let { name, value, .. } => self.value(name.symbol, value),
            Statement::Table { .. } => self.is_extended = true,
            Statement::Constraints(line) => {
                self.bind(&line.family);
                self.is_extended |= matches!(line.links.last(), Some((Link::Among(_), _)));
                if let Some([left, right]) = line.equation()
                    && let Some(symbol) = left.name()
                {
                    self.by_symbol[symbol].assigned = true;
                    self.is_extended |= right.is_list() && !self.of(symbol).declared;
                    self.value(symbol, right);
                }
                if let Some((Link::Among(set), _)) = line.links.last().filter(|_| line.lists.len() == 1)
                    && !set.sizes.is_empty()
                {
                    line.lists[0]
                        .iter()
                        .filter_map(Expression::name)
                        .for_each(|name| self.by_symbol[name].array = true);
                }
            }
            Statement::Objective(_) | Statement::Choose(..) => {}
        }
    }

    fn value(&mut self, symbol: Symbol, value: &Expression) {
        self.by_symbol[symbol].listed |= value.is_list();
        self.by_symbol[symbol].array |= value.is_list();
    }

    fn bind(&mut self, indices: &Indices) {
        indices.names.iter().for_each(|(name, _)| self.by_symbol[name.symbol].bound = true);
        self.is_extended |= !indices.names.is_empty();
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.form {
            Form::Name(symbol) => self.by_symbol[*symbol].used = true,
            Form::Index(base, indices) => {
                if let Some(symbol) = base.name() {
                    self.is_extended |= !self.of(symbol).has_value();
                    self.by_symbol[symbol].array = true;
                }
                for index in indices {
                    index.for_each_name(&mut |symbol, _| self.by_symbol[symbol].in_index = true);
                }
            }
            Form::Over(over) => {
                self.bind(&over.indices);
                for side in over.indices.conditions.iter().flatten().flatten().flat_map(|test| &test.sides) {
                    side.for_each_name(&mut |symbol, _| self.by_symbol[symbol].in_index = true);
                }
                self.is_extended = true;
            }
            Form::Product(factors) => self.is_extended |= factors.iter().any(|(join, _)| *join == Join::At),
            Form::Transpose(_) | Form::Range(..) | Form::Dots => self.is_extended = true,
            _ => {}
        }
    }
}

/// Whether `x1` and `x2` are both names, for the stem `x`.
pub fn is_numbered(stem: &str, names: &Names) -> bool {
    [1, 2].iter().all(|number| names.find(&format!("{stem}{number}")).is_some())
}
