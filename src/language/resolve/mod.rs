//! Tells indices and arguments from the model's own names, and finds those that hide in a name such as `x_ij`.

mod dots;
mod subscripts;
mod uses;

use foldhash::HashSet;

use super::builtins::Builtin;
use super::fault::{Fallible, Notes, syntax};
use super::syntax::{
    Comparisons, Condition, Declared, Expression, Form, Indices, Join, Link, Members, Over, Statement,
};
use super::table::Table;
use super::words::{Names, Symbol};
use crate::result::Span;
use uses::Uses;

struct Resolver<'a> {
    source: &'a str,
    names: &'a mut Names,
    tables: &'a [Table],
    notes: &'a mut Notes,
    uses: Uses,
    /// The names of the tables' rows and columns.
    labels: HashSet<String>,
    /// By symbol: the arguments of a function.
    functions: Vec<Vec<Declared>>,
    /// The indices and arguments that are in force, the innermost last.
    locals: Vec<Symbol>,
    /// How many of those are arguments.
    arguments: usize,
    /// Indices that have been met outside any sum or family of theirs.
    loose: Vec<Declared>,
    /// The indices of the sums in the present side of a constraint.
    summed: Vec<Symbol>,
    in_index: bool,
    /// The index that dots run over.
    dummy: Option<Symbol>,
}

/// Resolves every statement, and tells whether the model needs more than the first version of the language.
pub fn resolve(
    source: &str,
    statements: &mut [Statement],
    names: &mut Names,
    tables: &[Table],
    is_latex: bool,
    notes: &mut Notes,
) -> Fallible<bool> {
    let mut functions = vec![Vec::new(); names.all().len()];
    for statement in statements.iter() {
        if let Statement::Let { name, arguments, .. } = statement {
            functions[name.symbol].clone_from(arguments);
        }
    }
    let labels = tables.iter().flat_map(|table| table.labels.iter().flatten().chain(&table.columns));
    let mut resolver = Resolver {
        source,
        uses: Uses::new(statements, names),
        labels: labels.map(|label| label.replace(' ', "_")).collect(),
        names,
        tables,
        notes,
        functions,
        locals: Vec::new(),
        arguments: 0,
        loose: Vec::new(),
        summed: Vec::new(),
        in_index: false,
        dummy: None,
    };
    resolver.uses.is_extended |= is_latex;
    statements.iter_mut().try_for_each(|statement| resolver.statement(statement))?;
    Ok(resolver.uses.is_extended)
}

impl Resolver<'_> {
    fn statement(&mut self, statement: &mut Statement) -> Fallible<()> {
        (self.locals, self.arguments) = (Vec::new(), 0);
        match statement {
            Statement::Var { sizes, .. } => self.all(sizes)?,
            Statement::Param { value, range, .. } => {
                self.expression(value)?;
                range.iter_mut().try_for_each(|ends| self.all(&mut **ends))?;
            }
            Statement::Let { arguments, value, .. } => {
                self.locals.extend(arguments.iter().map(|argument| argument.symbol));
                self.arguments = arguments.len();
                self.expression(value)?;
            }
            Statement::Table { .. } => {}
            Statement::Objective(objective) => self.expression(&mut objective.body)?,
            Statement::Constraints(line) => self.constraints(line)?,
            Statement::Choose(objective, lines) => {
                lines.iter_mut().try_for_each(|line| self.constraints(line))?;
                self.expression(&mut objective.body)?;
            }
        }
        self.loose.first().map_or(Ok(()), |&index| self.without_range(index))
    }

    fn without_range(&self, index: Declared) -> Fallible<()> {
        let name = &self.names[index.symbol].text;
        let mend = format!(
            "A sum reaches to the end of its term, as in Σ_{name} (a_{name} + b_{name}) or sum(x[{name}] for {name} in 1..n)."
        );
        syntax(index.span, format!("The index “{name}” has no range here. {mend}"))
    }

    fn constraints(&mut self, line: &mut Comparisons) -> Fallible<()> {
        self.bind(&mut line.family)?;
        for list in &mut line.lists {
            self.fill_list(list)?;
            for item in list {
                let before = self.loose.len();
                self.summed.clear();
                self.expression(item)?;
                // In `Σ_i x_i + y_i ≤ 1`, brackets may have been left out.
                if let Some(&index) = self.loose[before..].iter().find(|index| self.summed.contains(&index.symbol)) {
                    return self.without_range(index);
                }
            }
        }
        match line.links.last_mut() {
            Some((Link::Within(ends), _)) => self.all(&mut **ends)?,
            Some((Link::Among(set), _)) => {
                match &mut set.members {
                    Members::Listed(values) => self.expression(values)?,
                    Members::Interval(ends) => self.all(&mut **ends)?,
                    _ => {}
                }
                self.all(&mut set.sizes)?;
            }
            _ => {}
        }
        for index in std::mem::take(&mut self.loose) {
            if !line.family.binds(index.symbol) {
                self.notes
                    .add(index.span, format!("This is read as holding for every {}.", self.names[index.symbol].text));
                line.family.names.insert(0, (index, None));
            }
        }
        self.locals.clear();
        Ok(())
    }

    /// Puts indices in force, until the caller shortens `locals` again.
    fn bind(&mut self, indices: &mut Indices) -> Fallible<()> {
        for (at, (name, values)) in indices.names.iter_mut().enumerate() {
            values.iter_mut().try_for_each(|values| self.expression(values))?;
            if self.locals[self.locals.len() - at..].contains(&name.symbol) {
                let text = &self.names[name.symbol].text;
                return syntax(name.span, format!("The index “{text}” is given twice. Delete or rename one."));
            }
            if self.locals.len() >= super::limits::NESTING {
                return super::limits::too_deep(name.span);
            }
            self.locals.push(name.symbol);
        }
        indices.conditions.iter_mut().try_for_each(|condition| self.condition(condition))
    }

    fn condition(&mut self, condition: &mut Condition) -> Fallible<()> {
        self.all(condition.iter_mut().flatten().flat_map(|test| &mut test.sides))
    }

    fn all<'e>(&mut self, items: impl IntoIterator<Item = &'e mut Expression>) -> Fallible<()> {
        items.into_iter().try_for_each(|item| self.expression(item))
    }

    fn expression(&mut self, expression: &mut Expression) -> Fallible<()> {
        self.fill(expression)?;
        let span = expression.span;
        match &mut expression.form {
            Form::Name(symbol) => expression.form = self.name(Declared { symbol: *symbol, span }),
            Form::Sum(terms) => self.all(terms.iter_mut().map(|(_, term)| term))?,
            Form::Product(factors) => {
                self.all(factors.iter_mut().map(|(_, factor)| factor))?;
                subscripts::splice(factors);
            }
            Form::Power(pair) => self.all(&mut **pair)?,
            Form::Call(_, items) | Form::List(items) | Form::Range(_, items) | Form::Apply(_, items) => {
                self.all(items)?
            }
            Form::Member(whole, member) if self.is_transpose(*member) => {
                self.expression(whole)?;
                expression.form = Form::Transpose(whole.clone());
            }
            Form::Group(inner) | Form::Transpose(inner) | Form::Member(inner, _) => self.expression(inner)?,
            Form::Index(base, indices) => {
                self.expression(base)?;
                let outer = std::mem::replace(&mut self.in_index, true);
                self.all(indices)?;
                self.in_index = outer;
            }
            Form::Over(over) => self.over(over, span)?,
            Form::Pieces(condition, branches) => {
                self.condition(condition)?;
                self.all(&mut **branches)?;
            }
            Form::Dots => return syntax(span, dots::UNCLEAR),
            Form::Number(_) | Form::Numbers(_) | Form::Infinity | Form::Whole | Form::Local(_) | Form::Label(_) => {}
        }
        Ok(())
    }

    fn over(&mut self, Over { fold, indices, body }: &mut Over, span: Span) -> Fallible<()> {
        let (outer, before) = (self.locals.len(), self.loose.len());
        let (is_bare, has_conditions) = (indices.names.is_empty(), !indices.conditions.is_empty());
        // The i of `Σ_{i<j}` belongs to an outer sum if there is one, and the j to this one if there is none.
        indices
            .names
            .retain(|(index, values)| values.is_some() || !has_conditions || !self.locals.contains(&index.symbol));
        self.bind(indices)?;
        if has_conditions && indices.names.iter().all(|(_, values)| values.is_none()) {
            self.adopt_loose(before, indices);
        }
        self.expression(body)?;
        if is_bare {
            self.adopt_loose(before, indices);
        }
        if indices.names.is_empty() {
            let name = fold.map_or("sum", Builtin::name);
            return syntax(
                span,
                format!("This sign has no index. Write {name}(v) for a vector, or give it one: Σ_i x_i."),
            );
        }
        if let (Some(Builtin::Prod), Form::Product(factors)) = (*fold, &body.form)
            && let Some((join, last)) = factors.last().filter(|(_, last)| last.span.end == span.end)
            && (*join == Join::Over || matches!(last.form, Form::Over(_)))
            && !indices.names.iter().any(|(index, _)| last.uses_index(index.symbol))
        {
            return syntax(last.span, "It is unclear whether the product sign reaches this far. Use brackets.");
        }
        self.summed.extend(indices.names.iter().map(|(name, _)| name.symbol));
        self.locals.truncate(outer);
        Ok(())
    }

    /// Makes the latest loose indices those of a sum.
    fn adopt_loose(&mut self, first: usize, indices: &mut Indices) {
        for index in self.loose.split_off(first) {
            if !indices.binds(index.symbol) {
                if !indices.names.is_empty() {
                    self.notes.add(
                        index.span,
                        format!("This is read as running over {} too.", self.names[index.symbol].text),
                    );
                }
                self.locals.push(index.symbol);
                indices.names.push((index, None));
            }
        }
    }

    /// Whether this is the T of `w.T`, and no column of a table.
    fn is_transpose(&self, member: Symbol) -> bool {
        self.names[member].text == "T" && self.tables.iter().all(|table| table.columns.iter().all(|name| name != "T"))
    }

    fn name(&mut self, name: Declared) -> Form {
        let Declared { symbol, span } = name;
        let (own, text) = (self.uses.of(symbol), &self.names[symbol].text);
        let part = |symbol| Expression { form: Form::Name(symbol), span };
        if self.locals.contains(&symbol) || self.in_index && !own.has_value() && text == "end" {
            Form::Local(symbol)
        } else if let Some(arguments) = self.functions.get(symbol).filter(|arguments| !arguments.is_empty()) {
            // `f` alone is `f(x)`, with the model's own x.
            Form::Apply(Box::new(part(symbol)), arguments.iter().map(|argument| part(argument.symbol)).collect())
        } else if own.declared {
            Form::Name(symbol)
        } else if self.in_index && !own.assigned && self.labels.contains(text) {
            Form::Label(symbol)
        } else if self.is_index(symbol) {
            self.loose.push(name);
            Form::Local(symbol)
        } else {
            self.subscripted(name).or_else(|| self.run_together(name)).unwrap_or(Form::Name(symbol))
        }
    }

    /// Whether a name that is not in force here is an index all the same.
    fn is_index(&self, symbol: Symbol) -> bool {
        let own = self.uses.of(symbol);
        let is_usual = matches!(&*self.names[symbol].text, "i" | "j" | "k") && (own.in_index || !own.used);
        !own.has_value() && (own.bound || is_usual)
    }
}
