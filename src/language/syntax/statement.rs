//! Declarations, objectives, constraints and choices.

use super::{Declared, Expression, Form, Indices};
use crate::language::builtins::Builtin;
use crate::language::token::Comparison;
use crate::language::words::Symbol;
use crate::result::{Sense, Span};

#[derive(Debug)]
pub struct Label {
    pub text: String,
    /// Set when the label is one word, by which the rest of the model may refer to the objective.
    pub symbol: Option<Symbol>,
    /// It is written with `=` rather than `:`.
    pub defines: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct Objective {
    pub sense: Sense,
    pub label: Option<Label>,
    pub body: Expression,
}

/// What stands between two lists of a line of constraints.
#[derive(Clone, Debug)]
pub enum Link {
    Compare(Comparison),
    /// `in [low, high]`, which ends its constraint.
    Within(Box<[Expression; 2]>),
    /// `integer` or `in {1, 2}`, which ends its constraint too.
    Among(Set),
}

/// `ℤ`, `{0, 1}^n`, `ℝ_+^3` and the like.
#[derive(Clone, Debug)]
pub struct Set {
    pub members: Members,
    /// 0 for `ℝ₊`, and 1 for the positive integers.
    pub least: Option<u8>,
    /// The exponent's one or two sizes, if it has one.
    pub sizes: Vec<Expression>,
    /// It is a word such as `integer`, which may follow a bound.
    pub is_word: bool,
}

#[derive(Clone, Debug)]
pub enum Members {
    Real,
    Integer,
    Binary,
    Listed(Expression),
    Interval(Box<[Expression; 2]>),
}

impl Set {
    pub fn parts(&self) -> impl Iterator<Item = &Expression> {
        let own = match &self.members {
            Members::Listed(values) => std::slice::from_ref(values),
            Members::Interval(ends) => &ends[..],
            _ => &[],
        };
        own.iter().chain(&self.sizes)
    }
}

/// Lists with a link between each two. Which commas part constraints is known only once constants are.
#[derive(Debug, Default)]
pub struct Comparisons {
    /// One more than the links, unless the last link is an interval.
    pub lists: Vec<Vec<Expression>>,
    pub links: Vec<(Link, Span)>,
    /// An operator that ends a line between two relations, where it may have been left dangling.
    pub wrap: Option<Span>,
    /// The line holds for each value of these.
    pub family: Indices,
    /// It shared its line with other equations, as in `m = 2, n = 3`.
    pub shares_line: bool,
}

impl Comparisons {
    pub fn for_each_part<'e>(&'e self, visit: &mut dyn FnMut(&'e Expression)) {
        self.lists.iter().flatten().chain(self.family.parts()).for_each(&mut *visit);
        match self.links.last() {
            Some((Link::Within(ends), _)) => ends.iter().for_each(visit),
            Some((Link::Among(set), _)) => set.parts().for_each(visit),
            _ => {}
        }
    }

    /// The two sides, if it is just one equation.
    pub fn equation(&self) -> Option<[&Expression; 2]> {
        match (&self.lists[..], &self.links[..]) {
            ([left, right], [(Link::Compare(Comparison::Equal), _)]) if left.len() + right.len() == 2 => {
                self.family.names.is_empty().then(|| [&left[0], &right[0]])
            }
            _ => None,
        }
    }
}

#[derive(Debug)]
pub enum Statement {
    Var {
        name: Declared,
        sizes: Vec<Expression>,
    },
    Param {
        name: Declared,
        value: Expression,
        range: Option<Box<[Expression; 2]>>,
    },
    /// With arguments, it is a function.
    Let {
        name: Declared,
        arguments: Vec<Declared>,
        value: Expression,
    },
    /// With its place among the tables.
    Table {
        name: Declared,
        index: usize,
    },
    Objective(Objective),
    Constraints(Comparisons),
    Choose(Objective, Vec<Comparisons>),
}

impl Statement {
    pub fn declared(&self) -> Option<Declared> {
        match self {
            Self::Var { name, .. } | Self::Param { name, .. } | Self::Let { name, .. } | Self::Table { name, .. } => {
                Some(*name)
            }
            Self::Objective(_) | Self::Constraints(_) | Self::Choose(..) => None,
        }
    }

    /// The name that it declares, or that it gives to an objective.
    pub fn symbol(&self) -> Option<Symbol> {
        match self {
            Self::Objective(objective) => objective.label.as_ref()?.symbol,
            _ => Some(self.declared()?.symbol),
        }
    }

    pub fn for_each_part<'e>(&'e self, visit: &mut dyn FnMut(&'e Expression)) {
        match self {
            Self::Var { sizes, .. } => sizes.iter().for_each(visit),
            Self::Param { value, range, .. } => {
                [value].into_iter().chain(range.iter().flat_map(|ends| ends.iter())).for_each(visit);
            }
            Self::Let { value, .. } | Self::Objective(Objective { body: value, .. }) => visit(value),
            Self::Table { .. } => {}
            Self::Constraints(line) => line.for_each_part(visit),
            Self::Choose(objective, lines) => {
                visit(&objective.body);
                lines.iter().for_each(|line| line.for_each_part(visit));
            }
        }
    }

    /// Visits every name that it brings into the model, which a choice does with none.
    pub fn for_each_name(&self, visit: &mut dyn FnMut(Symbol, Span)) {
        if !matches!(self, Self::Choose(..)) {
            self.for_each_part(&mut |part| part.for_each_name(visit));
        }
    }

    /// Visits what must be known before any variable is: sizes, indices and their ranges.
    pub fn for_each_count<'e>(&'e self, visit: &mut dyn FnMut(&'e Expression)) {
        match self {
            Self::Var { sizes, .. } => sizes.iter().for_each(&mut *visit),
            Self::Constraints(line) => {
                line.family.parts().for_each(&mut *visit);
                if let Some((Link::Among(set), _)) = line.links.last() {
                    set.parts().for_each(&mut *visit);
                }
            }
            _ => {}
        }
        self.for_each_part(&mut |part| {
            part.walk(&mut |part| match &part.form {
                Form::Index(_, counts) | Form::Range(_, counts) => counts.iter().for_each(&mut *visit),
                Form::Call(Builtin::Filled(_) | Builtin::Identity, counts) => counts.iter().for_each(&mut *visit),
                Form::Over(over) => over.indices.parts().for_each(&mut *visit),
                _ => {}
            });
        });
    }
}
