//! Elements and slices.

use super::sizes::Size;
use super::value::{Dimensions, Value};
use super::{Lowering, Mark};
use crate::language::fault::{Fallible, syntax};
use crate::language::scope::Meaning;
use crate::language::syntax::{Expression, Form, Notation};
use crate::language::words::Symbol;
use crate::result::Span;

/// What one index picks along its axis.
struct Pick {
    positions: Vec<f64>,
    /// It keeps its axis, as a range does even if it has one member.
    is_slice: bool,
    span: Span,
}

impl Lowering<'_> {
    pub(super) fn index(&mut self, base: &Expression, indices: &[Expression]) -> Fallible<Value> {
        let (value, place) = self.evaluate(base)?;
        let (open, symbol) = (self.open_base(base, &value), self.counted_name(base, &value));
        let mut lengths = value.shape().lengths();
        // `[1; 2]` has been a matrix of one column.
        if lengths.len() == 1 && open.is_none() && matches!(indices, [_, Expression { form: Form::Number(1.0), .. }]) {
            lengths.push(1);
        }
        let is_new = open.is_some_and(|symbol| {
            value.is_scalar() && indices.len() <= 2 || self.findings.sizes[symbol] == Size::Vector
        });
        if indices.len() > lengths.len() && !is_new {
            let (name, shape) = (self.quote(place), value.shape());
            return syntax(
                place,
                match shape {
                    Dimensions::Scalar if open.is_none() => {
                        format!("“{name}” is not a vector. Delete the index, or write * for a product.")
                    }
                    Dimensions::Vector(_) => format!("“{name}” is a {shape}, and takes one index."),
                    _ => format!("“{name}” can take two indices at most."),
                },
            );
        }
        let mut picks = Vec::new();
        for (axis, index) in indices.iter().enumerate() {
            picks.push(self.pick(base, symbol, (axis, lengths.get(axis).copied()), index)?);
        }
        if let Some(symbol) = open.filter(|symbol| !self.frozen.contains(symbol))
            && self.grow(symbol, &picks, &lengths)
        {
            let slices: Vec<_> = picks.iter().filter(|pick| pick.is_slice).map(|pick| pick.positions.len()).collect();
            return self.stand_in(Dimensions::of(&slices), place);
        }
        self.select((&value, &lengths), symbol, picks, place)
    }

    /// The undeclared variable that is indexed here, if its size is still open.
    pub(super) fn open_base(&self, base: &Expression, value: &Value) -> Option<Symbol> {
        matches!(base.form, Form::Name(_) | Form::Local(_))
            .then(|| self.owner(value))
            .flatten()
            .filter(|&symbol| self.is_open(symbol))
    }

    /// The name that decides whether the indices count from 0.
    pub(super) fn counted_name(&self, base: &Expression, value: &Value) -> Option<Symbol> {
        match base.ungrouped().form {
            Form::Local(symbol) => Some(self.owner(value).unwrap_or(symbol)),
            Form::Name(symbol) | Form::Member(_, symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn first_index(&self, symbol: Option<Symbol>) -> usize {
        usize::from(!symbol.is_some_and(|symbol| self.findings.from_zero[symbol]))
    }

    pub(super) fn count_from_zero(&mut self, symbol: Symbol, span: Span) {
        self.findings.changed |= !std::mem::replace(&mut self.findings.from_zero[symbol], true);
        let name = &self.names[symbol].text;
        self.notes.add(
            span,
            format!("“{name}” is indexed by 0, so it counts from 0 throughout. Names that are not count from 1."),
        );
    }

    /// `axis` has its place and, unless the variable is yet to get one, its length.
    fn pick(
        &mut self,
        base: &Expression,
        symbol: Option<Symbol>,
        axis: (usize, Option<usize>),
        index: &Expression,
    ) -> Fallible<Pick> {
        let (span, first, length) = (index.span, self.first_index(symbol), axis.1.unwrap_or(1));
        let (positions, is_slice) = match &index.form {
            Form::Whole => ((first..first + length).map(|at| at as f64).collect(), true),
            Form::Label(label) => {
                let position = first + self.place_of_label(base, (axis.0, length), *label, span)?;
                self.marks.insert((span.start, span.end), Mark::Position(position));
                (vec![position as f64], false)
            }
            _ => {
                let outer = self.locals.len();
                let end = self.end;
                self.locals.extend(end.map(|end| (end, Value::number((first + length - 1) as f64))));
                let (value, _) = self.evaluate(index)?;
                self.locals.truncate(outer);
                match (value.as_numbers(), value.shape()) {
                    (Some(numbers), Dimensions::Scalar | Dimensions::Vector(_)) => (numbers, !value.is_scalar()),
                    _ => {
                        return self
                            .not_fixed(index, "An index must be a fixed number, as in w[1], or run over a range");
                    }
                }
            }
        };
        if let Some(symbol) = symbol.filter(|_| positions.contains(&0.0)) {
            self.count_from_zero(symbol, span);
        }
        if let Form::Range(Notation::Colon, _) = index.form
            && self.first_index(symbol) == 0
        {
            return syntax(
                span,
                "It is unclear whether this slice holds its end, as NumPy's do not. Write both ends, as in x[0..2].",
            );
        }
        Ok(Pick { positions, is_slice, span })
    }

    /// An index or the end of a range depends on a variable, which is most often a count without a value.
    pub(super) fn not_fixed<T>(&self, expression: &Expression, rule: &str) -> Fallible<T> {
        let mut free = None;
        expression.for_each_name(&mut |symbol, _| {
            free = free.or(Some(symbol).filter(|&s| self.scope.meanings[s] == Meaning::Free))
        });
        let mend = free.map_or(String::new(), |symbol| {
            format!(" “{0}” has no value. Give it one: {0} = 3.", self.names[symbol].text)
        });
        syntax(expression.span, format!("{rule}.{mend}"))
    }

    /// Makes room in an open variable for what is picked, and tells whether this pass lacks it.
    fn grow(&mut self, symbol: Symbol, picks: &[Pick], lengths: &[usize]) -> bool {
        let is_index = |position: &f64| *position >= 0.0 && position.fract() == 0.0;
        let mut highest = match self.findings.sizes[symbol] {
            Size::Reach(shape) => shape.lengths(),
            _ => Vec::new(),
        };
        highest.resize(highest.len().max(picks.len()), 0);
        for (highest, pick) in highest.iter_mut().zip(picks) {
            *highest = pick.positions.iter().copied().filter(is_index).fold(*highest, |most, at| most.max(at as usize));
        }
        let first = self.first_index(Some(symbol));
        let is_short = |(axis, pick): (usize, &Pick)| {
            pick.positions.iter().any(|at| is_index(at) && *at >= (first + lengths[axis]) as f64)
        };
        self.findings.set(symbol, Size::Reach(Dimensions::of(&highest)));
        self.findings.changed && (lengths.len() < picks.len() || picks.iter().enumerate().any(is_short))
    }

    /// The element of `w12`.
    pub(super) fn element(&mut self, whole: &Value, symbol: Symbol, indices: &[f64], span: Span) -> Fallible<Value> {
        let lengths = whole.shape().lengths();
        if indices.len() != lengths.len() {
            return syntax(
                span,
                format!("“{0}” is a {1}. Write its element as in {0}[1, 2].", self.names[symbol].text, whole.shape()),
            );
        }
        let picks = indices.iter().map(|&index| Pick { positions: vec![index], is_slice: false, span }).collect();
        self.select((whole, &lengths), Some(symbol), picks, span)
    }

    fn select(
        &mut self,
        (value, lengths): (&Value, &[usize]),
        symbol: Option<Symbol>,
        mut picks: Vec<Pick>,
        place: Span,
    ) -> Fallible<Value> {
        let first = self.first_index(symbol) as f64;
        if let (&[_, columns], 1) = (lengths, picks.len()) {
            picks.push(Pick {
                positions: (0..columns).map(|at| first + at as f64).collect(),
                is_slice: true,
                span: place,
            });
        }
        for (pick, &length) in picks.iter().zip(lengths) {
            let last = first + length as f64 - 1.0;
            if let Some(wrong) = pick.positions.iter().find(|at| at.fract() != 0.0 || !(first..=last).contains(at)) {
                let name = symbol.map_or_else(|| self.quote(place), |symbol| self.names[symbol].text.clone());
                let reason = if first == 0.0 { ", since it is indexed by 0" } else { "" };
                let cause = format!("“{name}” is a {}, so {wrong} is no index of it", value.shape());
                return syntax(pick.span, format!("{cause}. Count from {first} to {last}{reason}."));
            }
        }
        let slices: Vec<_> = picks.iter().filter(|pick| pick.is_slice).map(|pick| pick.positions.len()).collect();
        let offset = |pick: &Pick, at: usize| (pick.positions[at] - first) as usize;
        self.build(Dimensions::of(&slices), place, |_, at| {
            Ok(value.at(match (&picks[..], lengths) {
                ([rows, columns], [_, width]) => {
                    offset(rows, at / columns.positions.len()) * width + offset(columns, at % columns.positions.len())
                }
                _ => offset(&picks[0], at),
            }))
        })
    }
}
