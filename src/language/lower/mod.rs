//! From statements to scalar objectives and constraints over one graph, which keeps the model as it was written.

mod builder;
mod choices;
mod constraints;
mod declare;
mod doubts;
mod evaluate;
mod functions;
mod indexing;
mod landmarks;
mod loops;
mod matrices;
mod pieces;
mod products;
mod sets;
mod sizes;
mod tables;
mod value;

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Model;
use super::chain::Chain;
use super::fault::{Fallible, Fault, Notes, excerpt, limit, syntax};
use super::limits;
use super::problem::{Constraint, Goal, Preference, Problem, Variable};
use super::scope::{Meaning, Scope};
use super::syntax::{Expression, Form, Label, Objective, Statement};
use super::words::{Names, Symbol};
use crate::result::Span;
use builder::Builder;
pub(super) use declare::check_params;
pub use sizes::Findings;
pub use value::{Dimensions, Value};

/// What only sizes tell about an expression, and the typesetting must show.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    /// A vector that multiplies each element of another.
    OnEachElement,
    /// A vector before `@`, which makes it a row.
    Row,
    /// A list of matrices and rows, one below the other.
    Blocks,
    /// The index that a table's label stands for.
    Position(#[cfg_attr(not(feature = "web"), allow(dead_code))] usize),
}

/// One pass over a model.
pub struct Lowering<'a> {
    pub(super) model: &'a Model<'a>,
    pub source: &'a str,
    pub names: &'a Names,
    pub scope: &'a Scope,
    findings: &'a mut Findings,
    notes: &'a mut Notes,
    builder: Builder<'a>,
    /// By symbol: the values that replace those of parameters in the text.
    pub given: Vec<Option<f64>>,
    /// By symbol.
    values: Vec<Option<Value>>,
    /// The indices and arguments that are in force, the innermost last.
    locals: Vec<(Symbol, Value)>,
    /// The name `end`, which in an index is the last one.
    end: Option<Symbol>,
    /// How many evaluations are under way.
    depth: usize,
    /// The first fault. The pass goes on after it, since what it finds later may remove the cause.
    fault: Option<Box<Fault>>,
    /// The undeclared `x1`, `x2` and so on, by their stem.
    numbered: HashMap<Symbol, Vec<Symbol>>,
    /// Variables whose size so far gives an index its range, and which that index must not make longer.
    frozen: Vec<Symbol>,
    /// By symbol: whether a set such as ℝ³ states its size.
    has_set_size: Vec<bool>,
    /// By table and member: the columns that have been asked for.
    columns: HashMap<(Option<Symbol>, Symbol), Value>,
    /// By the start and the end of the expression.
    marks: HashMap<(usize, usize), Mark>,
    variables: Vec<Variable>,
    /// By variable: the name that it is or belongs to.
    owners: Vec<Symbol>,
    goals: Vec<Goal>,
    constraints: Vec<Constraint>,
    preferences: Vec<Preference>,
    landmarks: Vec<(String, Vec<f64>)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        model: &'a Model<'a>,
        scope: &'a Scope,
        findings: &'a mut Findings,
        notes: &'a mut Notes,
    ) -> Self {
        let (source, names) = (model.source, &model.names);
        let mut numbered = HashMap::<_, Vec<_>>::default();
        for name in &scope.free {
            names.stem(name.symbol).inspect(|&stem| numbered.entry(stem).or_default().push(name.symbol));
        }
        Self {
            model,
            source,
            names,
            scope,
            findings,
            notes,
            builder: Builder::new(source),
            given: vec![None; names.all().len()],
            values: vec![None; names.all().len()],
            locals: Vec::new(),
            end: names.find("end"),
            depth: 0,
            fault: None,
            numbered,
            frozen: Vec::new(),
            marks: HashMap::default(),
            columns: HashMap::default(),
            has_set_size: vec![false; names.all().len()],
            variables: Vec::new(),
            owners: Vec::new(),
            goals: Vec::new(),
            constraints: Vec::new(),
            preferences: Vec::new(),
            landmarks: Vec::new(),
        }
    }

    /// Lowers a whole model, and gives its statements of constraints; or nothing, if it needs another pass.
    pub fn run(&mut self, params: &BTreeMap<String, f64>) -> Fallible<Option<Vec<Chain<'a>>>> {
        let (statements, mut chains) = (&self.model.statements, Vec::new());
        self.declare(params);
        // A constraint on `f2` may stand above that objective.
        let objectives_first = self.scope.follows_objectives.contains(&true);
        if objectives_first {
            (0..statements.len()).for_each(|index| self.attempt(|this| this.objective(index)));
            self.define_by_place();
        }
        for (index, statement) in statements.iter().enumerate() {
            match statement {
                Statement::Objective(_) if !objectives_first => self.attempt(|this| this.objective(index)),
                Statement::Constraints(line) if !self.defines_vector(index) => {
                    self.attempt(|this| this.line(line, &mut chains));
                }
                _ => {}
            }
        }
        self.attempt(Self::check_whole);
        self.name_goals();
        self.choices();
        if self.needs_another_pass(&chains)? {
            return Ok(None);
        }
        self.attempt(Self::check_names);
        if self.fault.is_none() {
            self.raise_doubts(&chains)?;
        }
        self.fault.take().map_or(Ok(Some(chains)), Err)
    }

    /// Does a statement's work, and keeps its fault if that is the first.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Fallible<()>) {
        let outcome = work(self);
        self.defer(outcome);
        self.locals.clear();
        self.frozen.clear();
        self.depth = 0;
    }

    fn defer(&mut self, outcome: Fallible<()>) {
        self.fault = self.fault.take().or(outcome.err());
    }

    fn check_whole(&mut self) -> Fallible<()> {
        let Some(first) = self.goals.first() else {
            return syntax(Span::default(), "The model has no objective. Add a line such as: minimize x^2.");
        };
        if self.variables.is_empty() {
            let pair = self.model.statements.iter().find_map(|statement| match statement {
                Statement::Let { name, value: Expression { form: Form::Numbers(ends), span }, .. }
                    if ends.len() == 2 =>
                {
                    Some((name.span, *span))
                }
                _ => None,
            });
            let Some((name, ends)) = pair else {
                return syntax(first.span, "The model has no variable. Use a new name, such as x, in an objective.");
            };
            let range = format!("{} in {}", self.quote(name), self.quote(ends));
            return syntax(
                name,
                format!("The model has no variable, since this is a constant. For a range, write {range}."),
            );
        }
        Ok(())
    }

    /// What a name stands for, once the model is lowered.
    #[cfg(feature = "web")]
    pub fn value(&self, symbol: Symbol) -> Option<&Value> {
        self.values[symbol].as_ref()
    }

    #[cfg(feature = "web")]
    pub fn mark(&self, span: Span) -> Option<Mark> {
        self.marks.get(&(span.start, span.end)).copied()
    }

    /// The name of the objective at this place, unless it is a vector of them.
    #[cfg(feature = "web")]
    pub fn goal_name(&self, span: Span) -> Option<&str> {
        let mut goals = self.goals.iter().filter(|goal| goal.span == span);
        goals.next().filter(|_| goals.next().is_none()).map(|goal| goal.name.as_str())
    }

    /// The problem, still without its source and notes.
    pub fn finish(self) -> Problem {
        let Self { builder, variables, goals: mut objectives, mut constraints, preferences, landmarks, .. } = self;
        let sides = constraints.iter_mut().flat_map(|constraint| [&mut constraint.left, &mut constraint.right]);
        let (graph, spans) =
            builder.finish(variables.len(), objectives.iter_mut().map(|goal| &mut goal.node).chain(sides).collect());
        Problem { graph, spans, variables, objectives, constraints, preferences, landmarks, ..Problem::default() }
    }

    fn quote(&self, span: Span) -> String {
        excerpt(self.source, span)
    }

    /// Adds the statement at this index, if it is an objective.
    fn objective(&mut self, statement: usize) -> Fallible<()> {
        let Statement::Objective(Objective { sense, label, body }) = &self.model.statements[statement] else {
            return Ok(());
        };
        let symbol = label.as_ref().and_then(|label| label.symbol);
        let defined = symbol.filter(|&symbol| self.scope.meanings[symbol] == Meaning::Declared(statement));
        let value = match defined.and_then(|symbol| self.values[symbol].clone()) {
            Some(value) => value,
            None => self.evaluate(body)?.0,
        };
        let (shape, span) = (value.shape(), body.span);
        let vector = || {
            format!("“{}” is a {shape}, and each element is an objective. For one, use sum or dot.", self.quote(span))
        };
        if self.goals.len() + shape.size() > limits::OBJECTIVES {
            let mend =
                if shape == Dimensions::Scalar { "Drop some, or make them constraints.".into() } else { vector() };
            return limit(span, format!("The model exceeds the limit of {} objectives. {mend}", limits::OBJECTIVES));
        }
        if shape.size() > 1 && !body.is_list() {
            let message = vector();
            self.notes.add(span, message);
        }
        let taken = |name: &str| self.goals.iter().any(|goal| goal.name == name);
        let name = match (label, &body.ungrouped().form) {
            (Some(Label { text, span, .. }), _) if taken(text) => {
                return syntax(*span, format!("Two objectives are called “{text}”. Rename one."));
            }
            (Some(label), _) => Some(label.text.clone()),
            (None, Form::Name(symbol)) => Some(self.names[*symbol].text.clone()),
            (None, Form::Index(..)) => Some(self.quote(body.ungrouped().span)),
            _ => None,
        };
        let name = name.filter(|name| !taken(name));
        for (index, &term) in value.terms().iter().enumerate() {
            let element =
                |name: &String| match self.variable_name(term).filter(|_| label.is_none() && !self.is_definition(body))
                {
                    Some(own) if shape.size() > 1 => own.into(),
                    _ if shape.size() > 1 => format!("{name}[{}]", index + 1),
                    _ => name.clone(),
                };
            let name = name.as_ref().map(element).unwrap_or_default();
            let node = self.builder.node((term, span))?;
            self.goals.push(Goal { name, sense: *sense, node, span });
        }
        Ok(())
    }

    /// Calls the unnamed objectives `f1`, `f2` and so on by their place, avoiding the names that are taken.
    fn name_goals(&mut self) {
        for index in 0..self.goals.len() {
            if self.goals[index].name.is_empty() {
                let mut name = format!("f{}", index + 1);
                while self.goals.iter().any(|goal| goal.name == name) || self.variables.iter().any(|v| v.name == name) {
                    name.push('′');
                }
                self.goals[index].name = name;
            }
        }
    }
}
