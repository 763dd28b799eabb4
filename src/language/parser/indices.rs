//! Indices and their ranges, as they stand under a sign of summation or after `for`.

use super::Parser;
use crate::language::builtins::Builtin;
use crate::language::fault::{Fallible, cover, syntax};
use crate::language::syntax::{Condition, Declared, Expression, Form, Indices, Notation, Over, Test};
use crate::language::token::{Bracket, Comparison, Gap, Kind, Token};
use crate::language::words::{Keyword, Symbol, letters};

const EXAMPLE: &str = "An index and its range must stand here, as in: i in 1..n.";

fn fold_named(word: &str) -> Option<Builtin> {
    match word {
        "∑" | "Σ" | "sum" => Some(Builtin::Sum),
        "∏" | "Π" | "prod" => Some(Builtin::Prod),
        "min" => Some(Builtin::Min),
        "max" => Some(Builtin::Max),
        _ => None,
    }
}

impl Parser<'_> {
    /// What `∑`, `Σ` or `Σ_i` does, unless the model uses that name for a quantity.
    pub(super) fn big_operator(&self, symbol: Symbol) -> Option<Builtin> {
        let (text, usage) = (&self.tokens.names[symbol].text, &self.usage[symbol]);
        let is_quantity = usage.declared || usage.ends;
        match text.split_once('_') {
            Some((word, indices)) if !is_quantity && matches!(indices.len(), 1 | 2) => {
                fold_named(word).filter(|_| indices.bytes().all(|byte| byte.is_ascii_alphabetic()))
            }
            _ if matches!(&**text, "∑" | "∏") || text == "Σ" && !is_quantity => fold_named(text),
            _ => None,
        }
    }

    pub(super) fn at_big_operator(&self) -> Option<Builtin> {
        let symbol = self.peek().symbol()?;
        // `Σ_{i,j}` is an element if the model has a matrix of that name.
        let is_matrix = self.usage[symbol].declared || self.usage[symbol].assigned;
        let has_range = self.ahead(4).kind != Kind::Comma && !matches!(self.ahead(4).kind, Kind::Plus | Kind::Minus);
        let has_limits = self.ahead(1).kind == Kind::Underscore && (!is_matrix || has_range);
        self.big_operator(symbol).or(fold_named(&self.tokens.names[symbol].text).filter(|_| has_limits))
    }

    /// `Σ_{i=1}^{n} c_i x_i`, which reaches to the end of its term.
    pub(super) fn summation(&mut self, fold: Builtin) -> Fallible<Expression> {
        let first = self.advance();
        let mut indices = Indices::default();
        let subscript = self.name(first).and_then(|name| name.text.split_once('_')).map_or("", |(_, rest)| rest);
        let symbols = letters(subscript).filter_map(|letter| self.tokens.names.find(letter));
        indices.names.extend(symbols.map(|symbol| (Declared { symbol, span: first.span() }, None)));
        if self.eat(Kind::Underscore) {
            if self.peek().kind == Kind::Open(Bracket::Curly) {
                indices = self.enclosed(|this| this.indices(&|_, _| true))?;
            } else {
                indices.names.push((self.declared()?, None));
            }
        }
        if let Some(last) = self.upper_script()? {
            let mut starts =
                indices.names.iter_mut().filter_map(|(_, set)| set.as_mut()).filter(|set| !set.is_list()).peekable();
            if starts.peek().is_none() {
                return syntax(self.since(first), "An upper limit needs a lower one, as in: Σ_{i=1}^{n}.");
            }
            for start in starts {
                let ends = vec![start.clone(), last.ungrouped().clone()];
                *start = Expression { form: Form::Range(Notation::Dots, ends), span: cover(start.span, last.span) };
            }
        }
        let body = self.product()?;
        Ok(self.built(Form::Over(Box::new(Over { fold: Some(fold), indices, body })), first))
    }

    /// What `read` finds between the next bracket and its partner.
    pub(super) fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        let open = self.advance();
        let Kind::Open(bracket) = open.kind else { return self.unexpected() };
        let outer = (self.bar.take(), self.bracket.replace((bracket, open.span())));
        let inside = self.nested(read)?;
        if !self.eat(Kind::Close) {
            return self.unexpected();
        }
        (self.bar, self.bracket) = outer;
        Ok(inside)
    }

    /// The list that `for` makes of an expression, if it follows.
    pub(super) fn for_each(&mut self, body: Expression) -> Fallible<Expression> {
        if self.keyword(self.peek()) != Some(Keyword::For) {
            return Ok(body);
        }
        let indices = self.indices(&|_, _| true)?;
        let span = cover(body.span, self.previous().span());
        Ok(Expression { form: Form::Over(Box::new(Over { fold: None, indices, body })), span })
    }

    /// `for i in 1..n, j = 1:m if i < j`. After a comma, `is_index` tells whether another index starts at a place.
    pub(super) fn indices(&mut self, is_index: &dyn Fn(&Self, usize) -> bool) -> Fallible<Indices> {
        let mut indices = Indices::default();
        // A bar starts a condition here.
        let outer = self.bar.replace(Kind::Bar);
        loop {
            if self.keyword(self.peek()) == Some(Keyword::For) {
                self.advance();
                let is_filler = ["all", "each", "every"].iter().any(|word| self.is_word(self.peek(), word));
                self.at += usize::from(is_filler);
            }
            self.index(&mut indices)?;
            let is_bound = |token: Token| token.symbol().is_some_and(|symbol| indices.binds(symbol));
            let (next, keyword) = (self.peek(), self.keyword(self.peek()));
            let parts = matches!(next.kind, Kind::Comma | Kind::Semicolon) || keyword == Some(Keyword::And);
            let goes_on = self.keyword(self.ahead(1)) == Some(Keyword::For)
                || is_bound(self.ahead(1)) && next.kind != Kind::Semicolon;
            let restricts = keyword == Some(Keyword::If)
                || self.bracket.is_some() && matches!(next.kind, Kind::Bar | Kind::Colon)
                || self.at_heading() && is_bound(self.ahead(1));
            if restricts {
                self.advance();
                indices.conditions.push(self.condition()?);
            } else if parts && (goes_on || is_index(self, self.at + 1)) {
                self.advance();
                continue;
            }
            if self.keyword(self.peek()) != Some(Keyword::For) {
                self.bar = outer;
                return Ok(indices);
            }
        }
    }

    /// One of `i`, `i in 1..n`, `i, j = 1, …, n`, `1 ≤ i < j ≤ n` and `j ≠ i`.
    fn index(&mut self, indices: &mut Indices) -> Fallible<()> {
        let first = self.peek();
        let is_order = |token: Token| matches!(token.kind, Kind::Compare(Comparison::AtMost | Comparison::AtLeast));
        let is_bound = first.symbol().is_some_and(|symbol| indices.binds(symbol));
        if !first.starts_operand() {
            return syntax(self.previous().span(), EXAMPLE);
        }
        let is_plain = matches!(self.ahead(1).kind, Kind::Plus | Kind::Minus)
            || is_order(self.ahead(1)) && is_order(self.ahead(3));
        if !is_bound && self.ahead(2).symbol().is_some_and(|symbol| indices.binds(symbol)) && first.is_number() {
            indices.conditions.push(self.condition()?);
            return Ok(());
        }
        if !is_bound && (first.symbol().is_none() || is_plain) {
            return self.between(indices);
        }
        if is_bound && self.keyword(self.ahead(1)) != Some(Keyword::In)
            || is_order(self.ahead(1))
            || self.ahead(1).kind == Kind::Unequal
        {
            indices.names.extend(
                first.symbol().filter(|_| !is_bound).map(|symbol| (Declared { symbol, span: first.span() }, None)),
            );
            indices.conditions.push(self.condition()?);
            return Ok(());
        }
        let mut names = vec![self.declared()?];
        let ends_name = |token: Token| {
            !token.is_operator() && token.kind != Kind::Unequal || token.kind == Kind::Compare(Comparison::Equal)
        };
        while self.peek().kind == Kind::Comma
            && self.ahead(1).symbol().is_some()
            && self.keyword(self.ahead(1)).is_none()
            && ends_name(self.ahead(2))
        {
            self.advance();
            names.push(self.declared()?);
        }
        let has_values =
            self.peek().kind == Kind::Compare(Comparison::Equal) || self.keyword(self.peek()) == Some(Keyword::In);
        self.at += usize::from(has_values);
        let values = has_values.then(|| self.values()).transpose()?;
        indices.names.extend(names.into_iter().map(|name| (name, values.clone())));
        Ok(())
    }

    /// `1 ≤ i < j ≤ n` or `1 ≤ i, j ≤ n`.
    fn between(&mut self, indices: &mut Indices) -> Fallible<()> {
        let (first, low) = (self.peek(), self.expression()?);
        let (mut names, mut tests, mut left) = (Vec::new(), Vec::new(), vec![low.clone()]);
        while self.peek().kind == Kind::Compare(Comparison::AtMost) {
            let sign = self.advance();
            let mut right = vec![self.expression()?];
            if tests.is_empty() && self.eat(Kind::Comma) {
                right.push(self.expression()?);
            }
            for sides in left.iter().flat_map(|a| right.iter().map(|b| [a.clone(), b.clone()])) {
                tests.extend(self.test(sign, sides));
            }
            if self.peek().kind == Kind::Compare(Comparison::AtMost) {
                names
                    .extend(right.iter().map(|index| index.name().map(|symbol| Declared { symbol, span: index.span })));
            }
            left = right;
        }
        let Some(names) = names.into_iter().collect::<Option<Vec<_>>>().filter(|names| !names.is_empty()) else {
            return syntax(self.since(first), EXAMPLE);
        };
        // The range itself keeps each index between the two ends.
        let is_end = |side: &Expression| side.span == low.span || side.span == left[0].span;
        tests.retain(|test| test.negated || !test.sides.iter().any(is_end));
        if !tests.is_empty() {
            indices.conditions.push(vec![tests]);
        }
        let range = self.built(Form::Range(Notation::Dots, vec![low, left.swap_remove(0)]), first);
        indices.names.extend(names.into_iter().map(|name| (name, Some(range.clone()))));
        Ok(())
    }

    /// A range, a set, or values with commas between them.
    fn values(&mut self) -> Fallible<Expression> {
        let first = self.peek();
        let mut items = vec![if first.kind == Kind::Open(Bracket::Curly) { self.braced()? } else { self.range()? }];
        let is_number = |item: &Expression| !item.is_list();
        while is_number(&items[0]) && self.peek().kind == Kind::Comma && self.value_follows() {
            self.advance();
            if self.peek().kind == Kind::Dots {
                items.push(self.operand()?);
                self.eat(Kind::Comma);
            }
            items.push(self.expression()?);
        }
        Ok(if items.len() == 1 { items.swap_remove(0) } else { self.built(Form::List(items), first) })
    }

    /// Whether the comma that is next has one more value after it, rather than another index or a constraint.
    fn value_follows(&self) -> bool {
        let mut depth = 0;
        for token in (self.at + 1..).map(|at| self.token(at)) {
            depth += token.nesting();
            match (token.kind, self.keyword(token)) {
                (Kind::Dots, _) => return true,
                (Kind::Compare(_) | Kind::Unequal, _) | (_, Some(Keyword::In)) => return false,
                (Kind::Comma | Kind::Colon | Kind::Semicolon | Kind::LineEnd | Kind::End, _) | (_, Some(_)) => break,
                _ if depth < 0 => break,
                _ => {}
            }
        }
        let next = self.ahead(1);
        let is_index =
            next.symbol().is_some_and(|_| self.ahead(2).kind == Kind::Comma && self.ahead(3).symbol().is_some());
        (next.starts_operand() || next.kind == Kind::Minus) && self.keyword(next).is_none() && !is_index
    }

    /// `{1, 2}` or `{1, …, n}`.
    pub(super) fn braced(&mut self) -> Fallible<Expression> {
        let first = self.peek();
        let mut items = self.items()?;
        let is_point = |item: &Expression| matches!(item.form, Form::List(_)) && self.quote(item.span).starts_with('(');
        let form = if items.len() == 1 && items[0].is_list() && !is_point(&items[0]) {
            items.swap_remove(0).form
        } else {
            Form::List(items)
        };
        Ok(self.built(form, first))
    }

    /// An expression, or a range such as `1..n`, `1:n` or `1:2:n`.
    pub(super) fn range(&mut self) -> Fallible<Expression> {
        let (first, start) = (self.peek(), self.expression()?);
        // The colon of `for i in I: …` has a space on one side only.
        let at_colon = |this: &Self| {
            let next = this.ahead(1);
            this.peek().kind == Kind::Colon
                && (this.peek().gap == Gap::None) == (next.gap == Gap::None)
                && (next.starts_operand() || next.kind == Kind::Minus)
        };
        let notation = match self.peek().kind {
            Kind::Dots => Notation::Dots,
            _ if at_colon(self) && !start.is_list() => Notation::Colon,
            _ => return Ok(start),
        };
        self.advance();
        self.eat(Kind::Comma);
        let mut parts = vec![start, self.expression()?];
        if notation == Notation::Colon && at_colon(self) {
            self.advance();
            parts.push(self.expression()?);
        }
        Ok(self.built(Form::Range(notation, parts), first))
    }

    fn test(&self, sign: Token, sides: [Expression; 2]) -> Option<Test> {
        let (comparison, negated) = match sign.kind {
            Kind::Compare(comparison) if self.is_strict(sign) => (comparison.reversed(), true),
            Kind::Compare(comparison) => (comparison, false),
            Kind::Unequal => (Comparison::Equal, true),
            _ => return None,
        };
        Some(Test { sides, comparison, negated })
    }

    /// Comparisons and chains of them, with `and` and `or` between.
    pub(super) fn condition(&mut self) -> Fallible<Condition> {
        let (mut condition, mut tests) = (Vec::new(), Vec::new());
        loop {
            let (first, before) = (self.peek(), tests.len());
            let mut left = self.expression()?;
            while matches!(self.peek().kind, Kind::Compare(_) | Kind::Unequal) {
                let (sign, right) = (self.operator(), self.expression()?);
                tests.extend(self.test(sign, [std::mem::replace(&mut left, right.clone()), right]));
            }
            if tests.len() == before {
                return syntax(self.since(first), "A condition compares two things, as in: x <= 1.");
            }
            let keyword = self.keyword(self.peek());
            if keyword != Some(Keyword::And) {
                condition.push(std::mem::take(&mut tests));
            }
            if !matches!(keyword, Some(Keyword::And | Keyword::Or)) {
                return Ok(condition);
            }
            self.operator();
        }
    }
}
