//! Readings that are possible but likely not meant. They show only once names have their values.

use foldhash::HashSet;

use super::Lowering;
use crate::expr::Node;
use crate::language::chain::Chain;
use crate::language::fault::{Fallible, Mend, cover, syntax};
use crate::language::problem::Values;
use crate::language::syntax::{Expression, Form, Indices, Members, Statement};

/// Each is compared with all before it.
const MOST_TABLES_COMPARED: usize = 10;

impl Lowering<'_> {
    pub(super) fn raise_doubts(&mut self, chains: &[Chain]) -> Fallible<()> {
        self.note_detached_variable();
        self.note_partly_discrete(chains);
        self.note_other_order();
        let mut outcome = Ok(());
        for statement in &self.model.statements {
            statement.for_each_part(&mut |part| {
                part.walk(&mut |part| match &part.form {
                    Form::Product(factors) if outcome.is_ok() => {
                        outcome = factors.windows(2).try_for_each(|pair| self.check_no_index(&pair[0].1, &pair[1].1));
                    }
                    Form::Index(base, _) => self.note_python_index(base),
                    _ => {}
                });
            });
        }
        outcome
    }

    /// What is said of `X1` or `xj`, beside `x1` and `x2`, changes nothing.
    fn note_detached_variable(&mut self) {
        let mut candidates = self.scope.free.iter().filter(|name| !self.scope.in_objective[name.symbol]).peekable();
        if candidates.peek().is_none() || !self.preferences.is_empty() {
            return;
        }
        let graph = self.builder.graph();
        let mut neighbours = vec![Vec::new(); graph.nodes().len()];
        let mut tie = |a: usize, b: usize| {
            if graph.as_constant(a).is_none() && graph.as_constant(b).is_none() {
                neighbours[a].push(b);
                neighbours[b].push(a);
            }
        };
        for (id, node) in graph.nodes().iter().enumerate() {
            node.for_each_operand(|operand| tie(id, operand));
        }
        self.constraints.iter().for_each(|constraint| tie(constraint.left, constraint.right));
        let mut is_tied = vec![false; self.values.len()];
        let mut pending: Vec<usize> = self.goals.iter().map(|goal| goal.node).collect();
        while let Some(id) = pending.pop() {
            if let Node::Variable(index) = graph[id] {
                is_tied[self.owners[index]] = true;
            }
            pending.append(&mut neighbours[id]);
        }
        if let Some(name) = candidates.find(|name| !is_tied[name.symbol] && self.owners.contains(&name.symbol)) {
            let text = &self.names[name.symbol].text;
            let message =
                format!("“{text}” is read as a variable of its own, and no constraint ties it to an objective.");
            self.notes.add(name.span, message);
        }
    }

    /// To some books `x ≥ 0, y ≥ 0 and integer` makes both whole, and to others only y.
    fn note_partly_discrete(&mut self, chains: &[Chain]) {
        let is_sign = |chain: &Chain| {
            chain.lists.len() == 2 && chain.lists.iter().flat_map(|list| list.iter()).any(|item| self.is_real(item))
        };
        for run in chains.windows(3) {
            let is_discrete = run[2].set.is_some_and(|set| matches!(set.members, Members::Integer | Members::Binary));
            let subjects = run[2].lists[0];
            if is_discrete && run[1].lists.iter().any(|list| std::ptr::eq(*list, subjects)) && is_sign(&run[0]) {
                let text = self.quote(cover(subjects[0].span, subjects[subjects.len() - 1].span));
                let message = format!("This is read as holding for “{text}” only. For more, list them: x, y integer.");
                return self.notes.add(run[2].span, message);
            }
        }
    }

    /// Whether it names a variable, or elements of one, that may take fractional values.
    fn is_real(&self, item: &Expression) -> bool {
        let name = if let Form::Index(base, _) = &item.form { base.name() } else { item.name() };
        let terms = name.and_then(|name| self.values[name].as_ref()).map_or(&[][..], |value| value.terms());
        terms.iter().filter_map(|&term| self.builder.variable(term)).any(|at| self.variables[at].values == Values::Real)
    }

    fn note_other_order(&mut self) {
        let tables = self.model.statements.iter().filter_map(|statement| match statement {
            Statement::Table { name, index } => Some((name.span, &self.model.tables[*index])),
            _ => None,
        });
        let mut earlier: Vec<&[String]> = Vec::new();
        for (span, table) in tables.take(MOST_TABLES_COMPARED) {
            // Columns are mostly asked for by name.
            let columns = self.names.find("columns").map(|_| &table.columns[..]);
            for axis in table.labels.as_deref().into_iter().chain(columns) {
                let is_shuffled = |other: &&[String]| {
                    let has_same_names = || {
                        let names: HashSet<&str> = other.iter().map(String::as_str).collect();
                        axis.iter().all(|name| names.contains(name.as_str()))
                    };
                    other.len() == axis.len() && *other != axis && has_same_names()
                };
                if earlier.iter().any(is_shuffled) {
                    let message =
                        "This table lists the same names in another order. Elements are paired by their place.";
                    self.notes.add(span, message);
                }
                earlier.push(axis);
            }
        }
    }

    /// To MATLAB, `x(n)` and `x(n - 1)` are elements of the vector x.
    fn check_no_index(&mut self, vector: &Expression, brackets: &Expression) -> Fallible<()> {
        let (Some(symbol), Form::Group(inner)) = (vector.name(), &brackets.form) else { return Ok(()) };
        let is_count = |part: &Expression| match part.form {
            Form::Local(_) => true,
            Form::Name(name) => {
                let number = self.values[name].as_ref().and_then(|value| value.as_number());
                Some(name) == self.end || number.is_some_and(|number| number.fract() == 0.0)
            }
            _ => false,
        };
        let is_index = match &inner.form {
            Form::Sum(terms) => {
                matches!(&terms[..], [(1.0, a), (_, b)] if is_count(a) && matches!(b.form, Form::Number(_)))
            }
            _ => is_count(inner),
        };
        let is_vector = self.values[symbol].as_ref().is_some_and(|value| !value.is_scalar());
        if !(is_index && is_vector && vector.span.end == brackets.span.start) {
            return Ok(());
        }
        let (span, name, index) = (cover(vector.span, brackets.span), self.quote(vector.span), self.quote(inner.span));
        if self.findings.is_extended {
            let message = format!("This may be an element or a product. Write {name}[{index}] or {name}*({index}).");
            return syntax(span, message).mend(span, format!("{name}[{index}]"));
        }
        self.notes.add(span, format!("This is read as a product. For the element, write {name}[{index}]."));
        Ok(())
    }

    fn note_python_index(&mut self, base: &Expression) {
        let Some(symbol) = base.name().filter(|&symbol| !self.findings.from_zero[symbol]) else { return };
        if let Some(Statement::Let { value, .. } | Statement::Param { value, .. }) = self.statement_of(symbol)
            && self.source[value.span.start..].starts_with("array(")
        {
            self.notes.add(base.span, "Indices are read as counting from 1 here, and not from 0 as in Python.");
        }
    }

    /// An index takes listed values only, but `t in [0, 1]` and `0 ≤ t ≤ 1` may be meant as all that lie between. Only a
    /// subscript, or what a sum runs over, is sure to be one of finitely many.
    pub(super) fn check_no_interval(&mut self, indices: &Indices, parts: &[&Expression], is_sum: bool) -> Fallible<()> {
        for (index, values) in &indices.names {
            let Some(values) = values else { continue };
            let written = &self.source[values.span.start..values.span.end];
            let is_subscript = || {
                let mut found = false;
                for part in parts {
                    part.walk(&mut |part| {
                        found |= matches!(part.form, Form::Index(..) | Form::Range(..)) && part.uses_index(index.symbol)
                    });
                }
                found
            };
            let name = &self.names[index.symbol].text;
            let is_unclear = match &values.form {
                Form::Range(..) if written.contains(['<', '≤']) => {
                    !(is_sum || matches!(&**name, "i" | "j" | "k" | "l" | "ℓ" | "m" | "n") || is_subscript())
                }
                _ if !written.starts_with(['[', '(']) => false,
                Form::Numbers(ends) if ends.len() == 2 && is_subscript() => ends[1] > ends[0] + 1.0,
                Form::Numbers(ends) => ends.len() == 2 && !is_sum,
                Form::List(ends) => ends.len() == 2 && !ends[0].is_list() && (!is_sum || is_subscript()),
                _ => false,
            };
            if is_unclear {
                let mend = format!("List its values, as in {name} in {{0, 0.5, 1}} or {name} in 1..5.");
                return syntax(values.span, format!("An index cannot run over an interval. {mend}"));
            }
        }
        Ok(())
    }
}
