//! Scalar arithmetic on terms, which builds the graph within the limits on its size.

use foldhash::HashMap;

use super::value::Term;
use crate::expr::{Function, Graph, Id, Interval, Node};
use crate::language::fault::{Fallible, excerpt, fault, limit};
use crate::language::limits;
use crate::result::{ErrorKind, Span};

pub struct Builder<'a> {
    source: &'a str,
    graph: Graph,
    /// By node: where it first stands.
    spans: Vec<Span>,
    elements: usize,
}

/// A term and the text that it came from.
pub type Operand = (Term, Span);

impl<'a> Builder<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, graph: Graph::default(), spans: Vec::new(), elements: 0 }
    }

    /// Counts work before it is done.
    pub fn spend(&mut self, elements: usize, span: Span) -> Fallible<()> {
        self.elements = self.elements.saturating_add(elements);
        if self.elements > limits::ELEMENTS {
            return limits::too_large(span, limits::ELEMENTS, "terms");
        }
        Ok(())
    }

    pub fn spent(&self) -> usize {
        self.elements.min(limits::ELEMENTS)
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    fn insert(&mut self, node: Node, span: Span) -> Fallible<Id> {
        let id = self.graph.add(node);
        self.spans.resize(self.graph.nodes().len(), span);
        if self.graph.depth(id) > limits::DEPTH {
            let most = limits::DEPTH;
            return limit(
                span,
                format!("With its definitions put in, this exceeds the nesting limit of {most} operations."),
            );
        }
        if self.spans.len() > limits::NODES {
            return limits::too_large(span, limits::NODES, "operations");
        }
        Ok(id)
    }

    pub fn add(&mut self, node: Node, span: Span) -> Fallible<Term> {
        let id = self.insert(node, span)?;
        self.finite(self.graph.as_constant(id).map_or(Term::of(id), Term::constant), span)
    }

    /// The term as a node of the graph.
    pub fn node(&mut self, (term, span): Operand) -> Fallible<Id> {
        match term.node() {
            Some(id) if term.factor == 1.0 => Ok(id),
            Some(id) => self.insert(Node::Sum(vec![(term.factor, id)]), span),
            None => self.insert(Node::Constant(term.factor), span),
        }
    }

    fn undefined<T>(&self, span: Span, cause: &str) -> Fallible<T> {
        fault(ErrorKind::Domain, span, format!("“{}” {cause}.", excerpt(self.source, span)))
    }

    fn finite(&self, term: Term, span: Span) -> Fallible<Term> {
        if term.factor.is_finite() { Ok(term) } else { self.undefined(span, "is too large to compute. Rescale it") }
    }

    pub fn constant(&self, value: f64, span: Span) -> Fallible<Term> {
        self.finite(Term::constant(value), span)
    }

    pub fn sum(&mut self, terms: &[Term], span: Span) -> Fallible<Term> {
        if let [term] = terms {
            return Ok(*term);
        }
        if let Some(total) = terms.iter().map(|term| term.as_constant()).sum::<Option<f64>>() {
            return self.finite(Term::constant(total + 0.0), span);
        }
        let mut operands = Vec::with_capacity(terms.len());
        for &term in terms {
            match term.node() {
                Some(id) => operands.push((term.factor, id)),
                None if term.factor == 0.0 => {}
                None => operands.push((1.0, self.node((term, span))?)),
            }
        }
        self.add(Node::Sum(operands), span)
    }

    /// Σ aᵢbᵢ, without the zeros of a sparse row.
    pub fn dot(&mut self, a: &[Term], b: &[Term], span: Span) -> Fallible<Term> {
        let mut terms = Vec::new();
        for (&a, &b) in a.iter().zip(b) {
            let term = self.product((a, span), (b, span), span)?;
            // Zero times anything but a variable may still be undefined.
            if term.factor != 0.0 || term.node().is_some_and(|id| !matches!(self.graph[id], Node::Variable(_))) {
                terms.push(term);
            }
        }
        self.sum(&terms, span)
    }

    pub fn product(&mut self, (a, left): Operand, (b, right): Operand, span: Span) -> Fallible<Term> {
        let underflows = (a.factor * b.factor).abs() < f64::MIN_POSITIVE && a.factor != 0.0 && b.factor != 0.0;
        let term = match (a.as_constant(), b.as_constant()) {
            // Tiny factors stay apart, since their product would lose the term.
            (Some(factor), None) if underflows => Term::of(self.node((b, right))?).scaled(factor),
            (None, Some(factor)) if underflows => Term::of(self.node((a, left))?).scaled(factor),
            (Some(factor), _) => b.scaled(factor),
            (_, Some(factor)) => a.scaled(factor),
            _ => {
                let [(first, a), (second, b)] =
                    [a, b].map(|own| if underflows { (1.0, own) } else { own.normalized() });
                let node = Node::Product(self.node((a, left))?, self.node((b, right))?);
                self.add(node, span)?.scaled(first * second)
            }
        };
        self.finite(term, span)
    }

    pub fn quotient(&mut self, above: Operand, below: Operand, span: Span) -> Fallible<Term> {
        match (above.0.as_constant(), below.0.as_constant()) {
            (_, Some(0.0)) => self.undefined(span, "divides by zero. Change the denominator"),
            (Some(a), Some(b)) => self.finite(Term::constant(a / b), span),
            _ => {
                let node = Node::Quotient(self.node(above)?, self.node(below)?);
                self.add(node, span)
            }
        }
    }

    pub fn power(&mut self, base: Operand, exponent: Operand, span: Span) -> Fallible<Term> {
        if let Some(exponent) = exponent.0.as_constant() {
            return self.apply(Function::Power(exponent), base, span);
        }
        if base.0.as_constant().is_some_and(|base| base <= 0.0) {
            return self.undefined(span, "is undefined: a power with a variable exponent needs a positive base");
        }
        let logarithm = self.apply(Function::Log, base, span)?;
        let product = self.product(exponent, (logarithm, span), span)?;
        self.apply(Function::Exp, (product, span), span)
    }

    fn may_be_undefined(&self, id: Id) -> bool {
        self.graph.below([id], |_| false).into_iter().any(|part| match self.graph[part] {
            Node::Apply(function, _) => !function.is_defined_on(Interval::ALL),
            ref node => matches!(node, Node::Quotient(..)),
        })
    }

    pub fn apply(&mut self, function: Function, argument: Operand, span: Span) -> Fallible<Term> {
        let Some(u) = argument.0.as_constant() else {
            let id = self.node(argument)?;
            // The power 0 is 1 only where its base is defined.
            if function == Function::Power(0.0) && self.may_be_undefined(id) {
                return self.sum(&[Term::constant(1.0), Term::of(id).scaled(0.0)], span);
            }
            return self.add(Node::Apply(function, id), span);
        };
        let value = function.value(u);
        match function {
            Function::Log if u <= 0.0 => self.undefined(span, "is undefined: a logarithm needs a positive argument"),
            Function::Asin | Function::Acos if value.is_nan() => {
                self.undefined(span, "is undefined: its argument must lie between -1 and 1")
            }
            Function::Power(_) if value.is_nan() => {
                self.undefined(span, "is undefined: it is a root of a negative number")
            }
            Function::Power(_) if u == 0.0 && value.is_infinite() => self.undefined(span, "divides by zero"),
            _ => self.finite(Term::constant(value), span),
        }
    }

    /// The graph of the first `variables` and of what the `roots` use, which are renumbered. An unused definition
    /// must not be evaluated, nor refused for its domain.
    pub fn finish(self, variables: usize, roots: Vec<&mut Id>) -> (Graph, HashMap<Id, Span>) {
        if self.used(variables, &roots).contains(&false) {
            return self.extract(variables, roots);
        }
        (self.graph, self.spans.into_iter().enumerate().collect())
    }

    /// The same, as a copy.
    pub fn extract(&self, variables: usize, roots: Vec<&mut Id>) -> (Graph, HashMap<Id, Span>) {
        let (nodes, used) = (self.graph.nodes(), self.used(variables, &roots));
        let (mut graph, mut spans, mut moved) = (Graph::default(), HashMap::default(), vec![0; nodes.len()]);
        for (id, node) in nodes.iter().enumerate().filter(|&(id, _)| used[id]) {
            moved[id] = graph.add(node.renamed(|operand| moved[operand]));
            spans.insert(moved[id], self.spans[id]);
        }
        roots.into_iter().for_each(|root| *root = moved[*root]);
        (graph, spans)
    }

    fn used(&self, variables: usize, roots: &[&mut Id]) -> Vec<bool> {
        let nodes = self.graph.nodes();
        let mut used: Vec<bool> =
            nodes.iter().map(|node| matches!(node, Node::Variable(index) if *index < variables)).collect();
        roots.iter().for_each(|root| used[**root] = true);
        for (id, node) in nodes.iter().enumerate().rev() {
            if used[id] {
                node.for_each_operand(|operand| used[operand] = true);
            }
        }
        used
    }

    /// The place of the variable that a term is.
    pub fn variable(&self, term: Term) -> Option<usize> {
        match self.graph[term.node().filter(|_| term.factor == 1.0)?] {
            Node::Variable(index) => Some(index),
            _ => None,
        }
    }
}
