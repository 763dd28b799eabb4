//! Sizes from use: an undeclared name is a vector where an index, a product or a set shows it to be one.
//!
//! A pass takes each such name for what is known of it so far, at first a single number. Where an operation needs more,
//! the pass records that, goes on with a stand-in, and is then repeated.

use std::rc::Rc;

use super::Lowering;
use super::evaluate::Placed;
use super::value::{Dimensions, Term, Value};
use crate::expr::Node;
use crate::language::chain::Chain;
use crate::language::fault::{Fallible, limit, syntax};
use crate::language::problem::Values;
use crate::language::scope::Meaning;
use crate::language::syntax::{Expression, Form, Statement};
use crate::language::words::{Symbol, stem_and_digits};
use crate::language::{Model, equations, limits};
use crate::result::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Unknown,
    /// It is a vector, and nothing has given its length.
    Vector,
    /// The highest indices so far.
    Reach(Dimensions),
    Fixed(Dimensions),
}

/// What the passes so far have found.
pub struct Findings {
    /// By symbol.
    pub(super) sizes: Vec<Size>,
    /// By symbol: whether it is indexed by 0 somewhere.
    pub(super) from_zero: Vec<bool>,
    /// The equations that set a new name equal to a vector.
    pub definitions: Vec<usize>,
    pub objectives: usize,
    /// By variable: its values, if the model has pieces and a discrete variable.
    pub(super) values: Rc<[Values]>,
    /// Whether a variable may be taken for a vector where a single number would do too, as in `A*x`.
    pub is_extended: bool,
    /// This pass has met such a variable, and left it a single number.
    withheld: bool,
    pub(super) changed: bool,
    passes: usize,
    elements: usize,
}

impl Findings {
    pub(in crate::language) fn new(model: &Model, is_extended: bool) -> Self {
        let count = model.names.all().len();
        Self {
            sizes: vec![Size::Unknown; count],
            from_zero: vec![false; count],
            definitions: Vec::new(),
            objectives: model.statements.iter().filter(|s| matches!(s, Statement::Objective(_))).count(),
            values: Rc::default(),
            is_extended,
            withheld: false,
            changed: false,
            passes: 0,
            elements: 0,
        }
    }

    pub(super) fn set(&mut self, symbol: Symbol, size: Size) {
        self.changed |= std::mem::replace(&mut self.sizes[symbol], size) != size;
    }
}

impl Lowering<'_> {
    pub(super) fn needs_another_pass(&mut self, chains: &[Chain]) -> Fallible<bool> {
        self.find_bounded_stems(chains);
        self.find_discrete_tests();
        let is_free = |place| {
            self.names.find(&format!("f{place}")).is_some_and(|name| self.scope.meanings[name] == Meaning::Free)
        };
        let has_new_places = (self.findings.objectives + 1..=self.goals.len()).any(is_free);
        let findings = &mut *self.findings;
        let is_worth_extending =
            std::mem::take(&mut findings.withheld) && self.fault.is_some() && !findings.is_extended;
        if std::mem::take(&mut findings.changed) || is_worth_extending {
            // What seemed a vector may be a number once sizes are right.
            findings.definitions.clear();
            findings.is_extended = true;
        } else if findings.definitions.is_empty() && has_new_places {
            findings.objectives = self.goals.len();
        } else if findings.definitions.is_empty() {
            return Ok(false);
        }
        (findings.passes, findings.elements) = (findings.passes + 1, findings.elements + self.builder.spent());
        if findings.passes >= limits::PASSES || findings.elements >= limits::ELEMENTS_OF_PASSES {
            let message = "Finding the sizes of the names exceeds the limit on work. Declare them, as in var x[5] or let r = A*x.";
            return self.fault.take().map_or(limit(Span::default(), message), Err);
        }
        Ok(true)
    }

    /// Whether a statement sets an undeclared name equal to a vector, which the name is from then on.
    pub(super) fn defines_vector(&mut self, index: usize) -> bool {
        let statements = &self.model.statements;
        let is_new = |this: &Self, symbol: Symbol| {
            let is_taken =
                |&at: &usize| equations::candidate(&statements[at]).is_some_and(|(other, _)| other == symbol);
            this.scope.meanings[symbol] == Meaning::Free
                && this.values[symbol].is_some()
                && !this.findings.definitions.iter().any(is_taken)
        };
        let Some((symbol, value)) =
            equations::candidate(&statements[index]).filter(|(symbol, _)| is_new(self, *symbol))
        else {
            return false;
        };
        let evaluated = self.evaluate(value);
        (self.locals, self.depth) = (Vec::new(), 0);
        let Some((value, _)) = evaluated.ok().filter(|(value, _)| !value.is_scalar()) else { return false };
        self.findings.definitions.push(index);
        self.values[symbol] = Some(value);
        true
    }

    /// Beside `x1` and `x2`, an `x` that is only ever given bounds is the vector of them.
    fn find_bounded_stems(&mut self, chains: &[Chain]) {
        let mut bounds = vec![0; self.values.len()];
        for chain in chains {
            let mut varying = chain.lists.iter().filter(|list| !list.iter().all(|item| self.scope.is_constant(item)));
            if let (Some(list), None) = (varying.next(), varying.next()) {
                list.iter().filter_map(Expression::name).for_each(|symbol| bounds[symbol] += 1);
            }
        }
        for name in &self.scope.free {
            if bounds[name.symbol] == self.scope.uses[name.symbol] {
                self.suspect_stem(name.symbol, name.span);
            }
        }
    }

    fn suspect_stem(&mut self, symbol: Symbol, span: Span) {
        let has_elements = self.numbered.get(&symbol).is_some_and(|elements| elements.len() > 1);
        if has_elements && self.findings.sizes[symbol] == Size::Unknown && self.may_extend(symbol, span) {
            self.findings.set(symbol, Size::Vector);
        }
    }

    /// Whether a variable that could be a single number is to be a vector. If not, a note says so.
    pub(super) fn may_extend(&mut self, symbol: Symbol, span: Span) -> bool {
        if !self.findings.is_extended {
            self.findings.withheld = true;
            self.note_single(symbol, span);
        }
        self.findings.is_extended
    }

    pub(super) fn note_single(&mut self, symbol: Symbol, span: Span) {
        let name = &self.names[symbol].text;
        self.notes
            .add(span, format!("“{name}” is read as a single number. For a vector, declare its size: var {name}[n]."));
    }

    /// The shape that an undeclared variable has in this pass.
    pub(super) fn found_shape(&self, symbol: Symbol) -> Dimensions {
        let mut highest = match self.findings.sizes[symbol] {
            Size::Fixed(shape) => return shape,
            Size::Reach(shape) => shape.lengths(),
            Size::Vector if self.numbered.contains_key(&symbol) => vec![0],
            _ => return Dimensions::Scalar,
        };
        for &element in self.numbered.get(&symbol).into_iter().flatten() {
            let indices = digits_as_indices(&self.names[element].text, highest.len());
            highest.iter_mut().zip(indices).for_each(|(highest, index)| *highest = (*highest).max(index as usize));
        }
        let from_zero = usize::from(self.findings.from_zero[symbol]);
        Dimensions::of(&highest.iter().map(|highest| highest.saturating_add(from_zero).max(1)).collect::<Vec<_>>())
    }

    /// Whether use may still change the size of this name.
    pub(super) fn is_open(&self, symbol: Symbol) -> bool {
        self.scope.meanings[symbol] == Meaning::Free && !matches!(self.findings.sizes[symbol], Size::Fixed(_))
    }

    /// The variable that a value is as a whole.
    pub(super) fn owner(&self, value: &Value) -> Option<Symbol> {
        let symbol = *self.owners.get(self.builder.variable(value.at(0))?)?;
        let whole = self.values[symbol].as_ref()?;
        let is_same = if value.is_scalar() { whole.is_scalar() } else { std::ptr::eq(whole.terms(), value.terms()) };
        is_same.then_some(symbol)
    }

    /// The open variables whose shape a value has because it is made of them element by element.
    pub(super) fn open_variables(&self, value: &Value) -> Vec<Symbol> {
        /// An expression with more parts than this is hardly one in whole vectors.
        const MOST_NODES: usize = 64;
        let (mut pending, mut found): (Vec<_>, Vec<Symbol>) = (value.at(0).node().into_iter().collect(), Vec::new());
        for _ in 0..MOST_NODES {
            let Some(id) = pending.pop() else { break };
            match &self.builder.graph()[id] {
                Node::Variable(index) => found.extend(self.owners.get(*index)),
                Node::Sum(terms) => pending.extend(terms.iter().take(MOST_NODES).map(|&(_, id)| id)),
                Node::Apply(_, id) | Node::Quotient(id, _) => pending.push(*id),
                _ => {}
            }
        }
        found.retain(|&symbol| {
            self.is_open(symbol) && self.values[symbol].as_ref().is_some_and(|own| own.shape() == value.shape())
        });
        // `x1` is no vector of its own, whatever it stands beside.
        found.retain(|&symbol| self.names.stem(symbol).is_none());
        found
    }

    /// What takes the place of a value whose variables are yet to get their size.
    pub(super) fn stand_in(&mut self, shape: Dimensions, span: Span) -> Fallible<Value> {
        let term = self.builder.add(Node::Variable(usize::MAX), span)?;
        self.build(shape, span, |_, _| Ok(term))
    }

    /// Gives a value the shape that an operation needs, if open variables are why it has another.
    pub(super) fn widen(&mut self, placed: &mut Placed, shape: Dimensions) -> Fallible<()> {
        if placed.0.shape() == shape {
            // A later index may not make it longer.
            self.settle(placed, shape);
            return Ok(());
        }
        let open = self.open_variables(&placed.0);
        if !open.is_empty() {
            open.into_iter().for_each(|symbol| self.findings.set(symbol, Size::Fixed(shape)));
            placed.0 = self.stand_in(shape, placed.1)?;
        }
        Ok(())
    }

    /// Fixes the shape of an open variable that a value is as a whole.
    pub(super) fn settle(&mut self, (value, _): &Placed, shape: Dimensions) {
        if let Some(symbol) = self.owner(value).filter(|&symbol| self.is_open(symbol)) {
            self.findings.set(symbol, Size::Fixed(shape));
        }
    }

    /// In an operation on each element, a variable that is known to be a vector is as long as any other operand.
    pub(super) fn stretch(&mut self, value: &Value, shape: Dimensions) {
        for symbol in self.open_variables(value) {
            let less = usize::from(self.findings.from_zero[symbol]);
            let highest = Dimensions::of(&shape.lengths().iter().map(|length| length - less).collect::<Vec<_>>());
            match self.findings.sizes[symbol] {
                Size::Reach(old) if old.lengths().len() != shape.lengths().len() || old.size() >= highest.size() => {}
                Size::Vector | Size::Reach(_) if value.shape().size() <= shape.size() => {
                    self.findings.set(symbol, Size::Reach(highest))
                }
                _ => {}
            }
        }
    }

    /// A single number stands where only a vector can. That is a fault, unless something else gives it a size.
    pub(super) fn needs_vector(&mut self, (value, span): &Placed, operation: &str) -> Fallible<Term> {
        let open = self.open_variables(value);
        for &symbol in &open {
            if self.findings.sizes[symbol] == Size::Unknown {
                self.findings.set(symbol, Size::Vector);
            }
        }
        let name = open.first().map_or("x", |&symbol| &self.names[symbol].text);
        let mend = format!("Declare a vector with its size, as in var {name}[3], or list its elements: [x, y].");
        let fault = syntax(
            *span,
            format!("{operation} needs a vector here, but “{}” is a single number. {mend}", self.quote(*span)),
        );
        self.defer(fault);
        Ok(self.stand_in(Dimensions::Scalar, *span)?.at(0))
    }

    /// The value of what a norm or a transpose is taken of. There, the x of `x - (3, 0)` is a point too.
    pub(super) fn point(&mut self, expression: &Expression) -> Fallible<Placed> {
        let placed = self.evaluate(expression)?;
        let parts: Vec<&Expression> = match &expression.ungrouped().form {
            Form::Sum(terms) if terms.len() == 2 => terms.iter().map(|(_, term)| term).collect(),
            _ => vec![expression.ungrouped()],
        };
        let is_shifted = parts.iter().any(|part| self.scope.is_constant(part));
        for (symbol, span) in parts.iter().filter_map(|part| Some((part.name()?, part.span))) {
            if self.is_open(symbol) && self.findings.sizes[symbol] == Size::Unknown && self.values[symbol].is_some() {
                match placed.0.shape() {
                    shape @ Dimensions::Vector(_) if is_shifted && self.may_extend(symbol, span) => {
                        self.findings.set(symbol, Size::Fixed(shape))
                    }
                    _ => self.suspect_stem(symbol, span),
                }
            }
        }
        Ok(placed)
    }
}

/// The indices in a name such as `x12`: one for a vector, and one for each digit for a matrix.
pub fn digits_as_indices(name: &str, axes: usize) -> Vec<f64> {
    match stem_and_digits(name).1 {
        digits if axes == 2 && digits.len() == 2 => digits.bytes().map(|digit| f64::from(digit - b'0')).collect(),
        digits => digits.parse().into_iter().collect(),
    }
}
