//! A model as LaTeX, for a paper or a problem sheet. Our own reader takes it back as the same model.

mod expressions;

use crate::language::chain::Chain;
use crate::language::lower::{Dimensions, Lowering, Mark};
use crate::language::syntax::{Expression, Form, Members, Objective, Set, Statement};
use crate::language::words::Symbol;
use crate::result::Sense;
use expressions::{joined, name, number};

/// Bytes of text and cells of tables. No page would hold more, and the LaTeX is made at every keystroke.
const LARGEST: usize = 50_000;

struct Writer<'a> {
    model: &'a Lowering<'a>,
}

pub fn model(chains: &[Chain], model: &Lowering) -> Option<String> {
    let cells: usize = model.model.tables.iter().map(|table| table.values.len()).sum();
    if model.source.len() + cells > LARGEST {
        return None;
    }
    let (writer, statements) = (Writer { model }, &model.model.statements);
    let mut rows: Vec<String> = writer.tables();
    rows.extend(statements.iter().filter_map(|statement| writer.definition(statement)));
    rows.extend(statements.iter().filter_map(|statement| match statement {
        Statement::Objective(objective) => Some(writer.objective(objective)),
        _ => None,
    }));
    let constraints = chains.iter().map(|chain| writer.chain(chain)).chain(writer.spaces(chains));
    rows.extend(
        constraints.enumerate().map(|(at, row)| format!("{}& {row}", if at == 0 { r"\text{s.t.} \quad " } else { "" })),
    );
    rows.extend(statements.iter().filter_map(|statement| match statement {
        Statement::Choose(objective, lines) => {
            let chains = joined(model.chains_of(lines).iter().map(|chain| writer.chain(chain)), r" \text{ and } ");
            let word = if lines.is_empty() { "" } else { r" \text{ where } " };
            Some(format!(r"\text{{choose }} {}{word}{chains}", writer.objective(objective)))
        }
        _ => None,
    }));
    Some(format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", rows.join(" \\\\\n")))
}

fn defined(left: &str, right: &str) -> String {
    format!(r"\text{{let}} \quad & {left} = {right}")
}

fn matrix(rows: impl Iterator<Item = String>) -> String {
    format!(r"\begin{{bmatrix}} {} \end{{bmatrix}}", joined(rows, r" \\ "))
}

impl Writer<'_> {
    fn symbol(&self, symbol: Symbol) -> String {
        name(&self.model.names[symbol].text)
    }

    /// The columns that the model uses, each as a vector, and the tables that it uses whole, each as a matrix.
    fn tables(&self) -> Vec<String> {
        let mut rows = Vec::new();
        for statement in &self.model.model.statements {
            statement.for_each_part(&mut |part| self.find_data(part, &mut rows));
        }
        rows
    }

    fn find_data(&self, expression: &Expression, rows: &mut Vec<String>) {
        let numbers =
            |numbers: &mut dyn Iterator<Item = &f64>, between| joined(numbers.map(|&value| number(value)), between);
        let row = match &expression.form {
            Form::Member(whole, member) => self.model.table(whole).and_then(|table| {
                let text = &self.model.names[*member].text;
                let column = table.column(text).filter(|_| !matches!(&**text, "rows" | "columns"))?;
                Some(format!("({})", numbers(&mut table.values[column..].iter().step_by(table.columns.len()), ", ")))
            }),
            Form::Name(_) => self.model.table(expression).map(|table| {
                matrix(table.values.chunks(table.columns.len()).map(|row| numbers(&mut row.iter(), " & ")))
            }),
            _ => return expression.for_each_part(&mut |part| self.find_data(part, rows)),
        };
        let row = row.map(|value| defined(&self.expression(expression), &value));
        rows.extend(row.filter(|row| !rows.contains(row)));
    }

    fn definition(&self, statement: &Statement) -> Option<String> {
        let symbol = statement.declared()?.symbol;
        let numbers = |value: &Expression| {
            self.model.value(symbol)?.as_numbers().filter(|_| self.model.mark(value.span) == Some(Mark::Blocks))
        };
        if let Statement::Param { value, .. } | Statement::Let { value, .. } = statement
            && let (Some(numbers), Dimensions::Matrix(_, columns)) =
                (numbers(value), self.model.value(symbol).map_or(Dimensions::Scalar, |own| own.shape()))
        {
            let rows = numbers.chunks(columns).map(|row| joined(row.iter().map(|&entry| number(entry + 0.0)), " & "));
            return Some(defined(&self.symbol(symbol), &matrix(rows)));
        }
        Some(match statement {
            Statement::Param { value, .. } => {
                defined(&self.symbol(symbol), &self.model.given[symbol].map_or_else(|| self.expression(value), number))
            }
            Statement::Let { arguments, value, .. } if !arguments.is_empty() => {
                let arguments = joined(arguments.iter().map(|argument| self.symbol(argument.symbol)), ", ");
                defined(&format!("{}({arguments})", self.symbol(symbol)), &self.expression(value))
            }
            Statement::Let { value, .. } => defined(&self.symbol(symbol), &self.expression(value)),
            Statement::Var { .. } if self.model.value(symbol)?.is_scalar() => {
                format!(r"\text{{var}} \quad & {}", self.symbol(symbol))
            }
            _ => return None,
        })
    }

    fn objective(&self, Objective { sense, label, body }: &Objective) -> String {
        let label = label.as_ref().map_or(String::new(), |label| {
            // Any other sign in a caption could be a command.
            let words = label.text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            format!("{} = ", name(&words.collect::<Vec<_>>().join("_")))
        });
        format!(
            r"\{} \quad & {label}{}",
            if *sense == Sense::Min { "min" } else { "max" },
            self.expression(body.ungrouped())
        )
    }

    /// The size of each vector or matrix of variables that no set states.
    fn spaces(&self, chains: &[Chain]) -> Vec<String> {
        let declared =
            self.model.model.statements.iter().filter(|statement| matches!(statement, Statement::Var { .. }));
        let names = declared.filter_map(Statement::declared).chain(self.model.scope.free.iter().copied());
        let rows = names.filter_map(|variable| {
            let shape = self.model.value(variable.symbol)?.shape();
            let states_it = |chain: &Chain| {
                chain.set.is_some_and(|set| !set.sizes.is_empty())
                    && chain.lists[0].iter().any(|item| item.name() == Some(variable.symbol))
            };
            let sizes = joined(shape.lengths().iter().map(usize::to_string), r" \times ");
            (shape != Dimensions::Scalar && !chains.iter().any(states_it))
                .then(|| format!(r"{} \in \mathbb{{R}}^{{{sizes}}}", self.symbol(variable.symbol)))
        });
        rows.collect()
    }

    fn chain(&self, chain: &Chain) -> String {
        let mut row = self.list(chain.lists[0]);
        if let Some(set) = chain.set {
            row += &format!(r" \in {}", self.set(set));
        }
        for (comparison, list) in chain.comparisons.iter().zip(&chain.lists[1..]) {
            row += &format!(" {} {}", expressions::relation(comparison.sign()), self.list(list));
        }
        if chain.is_family() {
            row += &format!(r" \quad \forall {}", self.indices(chain.family));
        }
        row
    }

    fn set(&self, set: &Set) -> String {
        let base = match &set.members {
            Members::Real => r"\mathbb{R}".into(),
            Members::Integer => r"\mathbb{Z}".into(),
            Members::Binary => r"\{0, 1\}".into(),
            Members::Listed(values) => self.members(values),
            Members::Interval(ends) => match (&ends[0].form, &ends[1].form) {
                (Form::List(lows), Form::List(highs)) => {
                    let side = |(low, high)| format!("[{}, {}]", self.expression(low), self.expression(high));
                    return joined(lows.iter().zip(highs).map(side), r" \times ");
                }
                _ => format!("[{}]", self.list(&**ends)),
            },
        };
        let sizes = joined(set.sizes.iter().map(|size| self.expression(size)), r" \times ");
        let exponent = if sizes.is_empty() { sizes } else { format!("^{{{sizes}}}") };
        format!("{base}{}{exponent}", set.least.map_or("", |least| if least == 0 { "_+" } else { "_{>0}" }))
    }
}
