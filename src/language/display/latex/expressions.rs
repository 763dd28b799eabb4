//! Names, numbers and formulas in LaTeX.

use super::{Writer, matrix};
use crate::expr::Function;
use crate::language::builtins::{ABS, Builtin, SQRT};
use crate::language::display::atoms::{base_and_subscript, greek, is_scientific, spelt};
use crate::language::lower::{Dimensions, Mark};
use crate::language::scope::Meaning;
use crate::language::syntax::{Condition, Declared, Expression, Form, Indices, Join, Notation, Over, Statement};
use crate::language::words::Symbol;

pub fn joined(items: impl Iterator<Item = String>, between: &str) -> String {
    items.collect::<Vec<_>>().join(between)
}

fn word(text: &str) -> String {
    match text.chars().next().filter(|letter| letter.len_utf8() == text.len()) {
        _ if greek(text).is_some() => format!(r"\{text}"),
        Some('ℓ') => r"\ell".into(),
        Some(letter) => spelt(letter).map_or(text.into(), |name| format!(r"\{name}")),
        None if text.bytes().all(|byte| byte.is_ascii_digit()) => text.into(),
        None => format!(r"\mathit{{{}}}", text.replace('_', r"\_")),
    }
}

pub fn name(text: &str) -> String {
    match base_and_subscript(text) {
        (base, "") => word(base),
        (base, subscript) => format!("{}_{{{}}}", word(base), word(subscript)),
    }
}

/// With an exponent, it is not a product with a power of ten, which would be rounded once more.
pub fn number(value: f64) -> String {
    if is_scientific(value) && !(1e-12..1e15).contains(&value.abs()) { format!("{value:e}") } else { value.to_string() }
}

pub fn relation(sign: char) -> String {
    match sign {
        '≤' => r"\le".into(),
        '≥' => r"\ge".into(),
        '≠' => r"\ne".into(),
        sign => sign.into(),
    }
}

fn bracketed(inner: &str) -> String {
    let is_tall = [r"\frac", r"\sum", r"\prod", r"\begin"].iter().any(|command| inner.contains(command));
    if is_tall { format!(r"\left({inner}\right)") } else { format!("({inner})") }
}

impl Writer<'_> {
    pub(super) fn list(&self, items: &[Expression]) -> String {
        joined(items.iter().map(|item| self.expression(item)), ", ")
    }

    pub(super) fn expression(&self, expression: &Expression) -> String {
        match &expression.form {
            Form::Number(value) => number(*value),
            Form::Infinity => r"\infty".into(),
            Form::Name(symbol) | Form::Local(symbol) => self.symbol(*symbol),
            Form::Label(_) => match self.model.mark(expression.span) {
                Some(Mark::Position(position)) => position.to_string(),
                _ => "1".into(),
            },
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.product(factors),
            Form::Power(pair) => self.power(&pair[0], &pair[1]),
            Form::Call(function, arguments) => self.call(*function, arguments),
            Form::Apply(function, arguments) => self.expression(function) + &bracketed(&self.list(arguments)),
            Form::Transpose(inner) => self.transposed(inner),
            Form::Index(base, indices) => self.element(base, indices),
            Form::Whole => ":".into(),
            Form::Dots => r"\dots".into(),
            Form::Range(..) => self.members(expression),
            Form::List(rows) if self.model.mark(expression.span) == Some(Mark::Blocks) => {
                matrix(rows.iter().map(|row| self.expression(row)))
            }
            Form::List(rows) if rows.iter().all(|row| matches!(row.form, Form::List(_) | Form::Numbers(_))) => {
                matrix(rows.iter().map(|row| self.entries(row, " & ")))
            }
            Form::List(_) | Form::Numbers(_) => bracketed(&self.entries(expression, ", ")),
            Form::Group(inner) => bracketed(&self.expression(inner.ungrouped())),
            Form::Over(over) => self.over(over),
            Form::Pieces(..) => format!(r"\begin{{cases}} {} \end{{cases}}", self.cases(expression)),
            Form::Member(whole, member) => self.member(whole, *member),
        }
    }

    fn entries(&self, list: &Expression, between: &str) -> String {
        match &list.form {
            Form::Numbers(numbers) => joined(numbers.iter().map(|&value| number(value)), between),
            Form::List(items) => joined(items.iter().map(|item| self.expression(item)), between),
            _ => self.expression(list),
        }
    }

    /// A table's column is a vector of its own here, and a coordinate of `ideal` goes by its place.
    fn member(&self, whole: &Expression, member: Symbol) -> String {
        let [owner, text] = [whole.name().unwrap_or(member), member].map(|symbol| &self.model.names[symbol].text);
        match (self.model.table(whole), &**text) {
            (Some(table), "rows") => format!(r"\{{1, \dots, {}\}}", table.rows()),
            (Some(table), "columns") => format!(r"\{{1, \dots, {}\}}", table.columns.len()),
            (Some(_), _) => word(&format!("{owner}_{text}")),
            (None, _) => format!("({})_{{{}}}", word(owner), self.model.place_of_goal(member).unwrap_or(0) + 1),
        }
    }

    fn sum(&self, terms: &[(f64, Expression)]) -> String {
        let term = |(at, (sign, term)): (usize, &(f64, Expression))| {
            let sign = [["", "-"], [" + ", " - "]][usize::from(at > 0)][usize::from(*sign < 0.0)];
            let text = self.expression(term);
            format!("{sign}{}", if matches!(term.form, Form::Sum(_)) { bracketed(&text) } else { text })
        };
        terms.iter().enumerate().map(term).collect()
    }

    fn product(&self, factors: &[(Join, Expression)]) -> String {
        let mut text = String::new();
        for (at, (join, factor)) in factors.iter().enumerate() {
            let (mark, next) = (self.model.mark(factor.span), factors.get(at + 1).map(|(join, _)| *join));
            if *join == Join::Over {
                text = format!(r"\frac{{{text}}}{{{}}}", self.expression(factor.ungrouped()));
                continue;
            }
            let own = match factor.form {
                _ if at == 0 && next == Some(Join::Over) => self.expression(factor.ungrouped()),
                _ if mark == Some(Mark::Row) => self.transposed(factor),
                Form::Sum(_) | Form::Call(Builtin::Dot | Builtin::Quad, _) => bracketed(&self.expression(factor)),
                // A sign of summation would reach over what follows.
                Form::Over(_) if next.is_some_and(|join| join != Join::Over) => bracketed(&self.expression(factor)),
                _ => self.expression(factor),
            };
            // After a name, a bracket could hold arguments.
            let is_unclear = own.starts_with(|c: char| c.is_ascii_digit())
                || own.starts_with(r"\frac")
                || at > 0 && factors[at - 1].1.is_bare() && (own.starts_with('(') || own.starts_with(r"\left("))
                || own.starts_with(r"\mathit") && !text.ends_with(|c: char| c.is_ascii_digit());
            text += match at {
                0 => "",
                _ if *join == Join::Each || mark == Some(Mark::OnEachElement) => r" \odot ",
                _ if is_unclear => r" \cdot ",
                _ => " ",
            };
            text += &own;
        }
        text
    }

    /// What a superscript can stand on.
    fn base(&self, base: &Expression) -> String {
        let is_closed =
            matches!(base.form, Form::Name(_) | Form::Local(_) | Form::Index(..) | Form::Member(..) | Form::Apply(..))
                || matches!(
                    base.form,
                    Form::Group(_) | Form::List(_) | Form::Numbers(_) | Form::Call(ABS | Builtin::Norm, _)
                )
                || matches!(base.form, Form::Number(value) if !is_scientific(value));
        if is_closed { self.expression(base) } else { bracketed(&self.expression(base)) }
    }

    fn power(&self, base: &Expression, exponent: &Expression) -> String {
        format!("{}^{{{}}}", self.base(base), self.expression(exponent.ungrouped()))
    }

    fn transposed(&self, inner: &Expression) -> String {
        format!(r"{}^\top", self.base(inner))
    }

    /// `r_1` would be a name of its own unless r is a listed vector or one of variables, so any other gets brackets.
    fn element(&self, base: &Expression, indices: &[Expression]) -> String {
        let text = self.expression(base);
        let is_vector = |symbol: Symbol| {
            let is_own = match self.model.scope.meanings[symbol] {
                Meaning::Declared(at) => match &self.model.model.statements[at] {
                    Statement::Param { value, .. } | Statement::Let { value, .. } => value.is_list(),
                    statement => matches!(statement, Statement::Var { .. }),
                },
                _ => true,
            };
            is_own && self.model.value(symbol).is_some_and(|value| matches!(value.shape(), Dimensions::Vector(_)))
        };
        let is_clear = match (&base.form, indices) {
            (Form::Group(_), _) => true,
            _ if text.ends_with('}') && text.contains("_{") => false,
            (Form::Name(symbol), [Expression { form: Form::Number(_) | Form::Name(_) | Form::Label(_), .. }]) => {
                is_vector(*symbol)
            }
            (form, _) => matches!(form, Form::Name(_) | Form::Local(_)),
        };
        let index = |index: &Expression| match index.ends() {
            Some([first, last]) => format!("{}..{}", self.expression(first), self.expression(last)),
            None => self.expression(index),
        };
        format!("{}_{{{}}}", if is_clear { text } else { bracketed(&text) }, joined(indices.iter().map(index), ","))
    }

    fn call(&self, function: Builtin, arguments: &[Expression]) -> String {
        let inner = || self.expression(arguments[0].ungrouped());
        let command = match (function, arguments) {
            (SQRT, _) => return format!(r"\sqrt{{{}}}", inner()),
            (ABS, _) => return format!(r"\left\lvert {} \right\rvert", inner()),
            (Builtin::Norm, [_]) => return format!(r"\left\lVert {} \right\rVert", inner()),
            (Builtin::Norm, [_, order]) => {
                return format!(r"\left\lVert {} \right\rVert_{{{}}}", inner(), self.expression(order));
            }
            (Builtin::Pow, [base, exponent]) => return self.power(base, exponent),
            (Builtin::Dot, [a, b]) => return format!("{} {}", self.transposed(a), self.base(b)),
            (Builtin::Quad, [x, matrix]) => {
                return format!("{} {} {}", self.transposed(x), self.base(matrix), self.base(x));
            }
            (Builtin::Logarithm(base), _) => format!(r"\log_{{{base}}}"),
            (Builtin::Each(Function::Log), _) => r"\ln".into(),
            (Builtin::Each(Function::Asin | Function::Acos | Function::Atan), _) => {
                format!(r"\arc{}", &function.name()[1..])
            }
            (Builtin::Each(_) | Builtin::Min | Builtin::Max, _) => format!(r"\{}", function.name()),
            _ => format!(r"\operatorname{{{}}}", function.name()),
        };
        command + &bracketed(&self.list(arguments))
    }

    fn over(&self, Over { fold, indices, body }: &Over) -> String {
        let Some(fold) = fold else {
            return format!(r"\left({} \text{{ for }} {}\right)", self.expression(body), self.indices(indices));
        };
        let mut text = String::new();
        for (at, (index, values)) in indices.names.iter().enumerate() {
            let conditions = self.conditions(if at + 1 == indices.names.len() { &indices.conditions } else { &[] });
            let limits = match values
                .as_ref()
                .and_then(Expression::ends)
                .filter(|_| matches!(fold, Builtin::Sum | Builtin::Prod))
            {
                Some([first, last]) => {
                    format!(
                        "{{{}={}{conditions}}}^{{{}}}",
                        self.symbol(index.symbol),
                        self.expression(first),
                        self.expression(last)
                    )
                }
                None => format!("{{{}{conditions}}}", self.index(*index, values.as_ref())),
            };
            text += &format!(r"\{}_{limits} ", fold.name());
        }
        let term = self.expression(body);
        text + &if matches!(body.form, Form::Sum(_)) { bracketed(&term) } else { term }
    }

    pub(super) fn indices(&self, indices: &Indices) -> String {
        joined(indices.names.iter().map(|(index, values)| self.index(*index, values.as_ref())), ", ")
            + &self.conditions(&indices.conditions)
    }

    fn index(&self, index: Declared, values: Option<&Expression>) -> String {
        self.symbol(index.symbol) + &values.map_or(String::new(), |values| format!(r" \in {}", self.members(values)))
    }

    pub(super) fn members(&self, values: &Expression) -> String {
        let text = |part: &Expression| self.expression(part);
        let inside = match &values.ungrouped().form {
            Form::Range(notation, parts) => match (notation, &parts[..]) {
                (Notation::Python, [end]) => format!(r"0, \dots, {} - 1", text(end)),
                (Notation::Python, [first, end]) => format!(r"{}, \dots, {} - 1", text(first), text(end)),
                (Notation::Python, _) => return format!(r"\operatorname{{range}}({})", self.list(parts)),
                (Notation::Colon, [first, step, last]) => {
                    format!(r"{0}, {0} + {1}, \dots, {2}", text(first), self.base(step), text(last))
                }
                _ => format!(r"{}, \dots, {}", self.list(&parts[..parts.len() - 1]), text(&parts[parts.len() - 1])),
            },
            Form::List(_) | Form::Numbers(_) | Form::Number(_) | Form::Sum(_) => self.entries(values.ungrouped(), ", "),
            _ => return text(values),
        };
        format!(r"\{{{inside}\}}")
    }

    fn conditions(&self, conditions: &[Condition]) -> String {
        conditions.iter().map(|condition| format!(", {}", self.condition(condition))).collect()
    }

    fn condition(&self, condition: &Condition) -> String {
        let alternatives = condition.iter().map(|tests| {
            let tests = tests.iter().map(|test| {
                joined(test.sides.iter().map(|side| self.expression(side)), &format!(" {} ", relation(test.sign())))
            });
            joined(tests, r" \text{ and } ")
        });
        joined(alternatives, r" \text{ or } ")
    }

    fn cases(&self, piece: &Expression) -> String {
        match &piece.ungrouped().form {
            Form::Pieces(condition, branches) => {
                format!(
                    r"{} & \text{{if }} {} \\ {}",
                    self.expression(&branches[0]),
                    self.condition(condition),
                    self.cases(&branches[1])
                )
            }
            _ => format!(r"{} & \text{{otherwise}}", self.expression(piece)),
        }
    }
}
