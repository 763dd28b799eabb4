//! Lines of constraints: lists, relations and intervals.

use super::Parser;
use crate::language::fault::{Fallible, cover};
use crate::language::limits;
use crate::language::syntax::{Comparisons, Expression, Link, Statement};
use crate::language::token::{Comparison, Kind, Token};
use crate::language::words::Keyword;

impl Parser<'_> {
    pub(super) fn constraints(&mut self) -> Fallible<()> {
        if self.at_leading_set() {
            return self.leading_set();
        }
        self.check_line_start()?;
        if let Some(colon) = self.caption() {
            self.at = colon;
            self.operator();
        }
        loop {
            let first = self.peek();
            self.subjects = true;
            let mut line = Comparisons { lists: vec![self.list(0)?], ..Comparisons::default() };
            self.subjects = false;
            while let Kind::Compare(comparison) = self.peek().kind {
                self.count_relation(&mut line)?;
                line.links.push((Link::Compare(comparison), self.relation().span()));
                line.lists.push(self.list(line.links.len())?);
            }
            let keyword = self.peek();
            let lists_values = self.keyword(keyword) == Some(Keyword::Or)
                && matches!(line.links[..], [(Link::Compare(Comparison::Equal), _)])
                && line.lists[1].len() == 1
                && self.ahead(1).is_number()
                && !self.holds_relation(false);
            let membership = if lists_values {
                line.links.clear();
                Some(Link::Among(self.further_values(line.lists.remove(1).remove(0))?))
            } else {
                self.membership()?
            };
            let within = membership.is_some();
            if let Some(link) = membership {
                // `x = (x1, x2) ∈ ℝ²` says two things of x.
                if line.equation().is_some() && line.wrap.is_none() && line.lists[1][0].is_list() {
                    let subject = Comparisons { lists: vec![line.lists[0].clone()], ..Comparisons::default() };
                    self.statements.push(Statement::Constraints(std::mem::replace(&mut line, subject)));
                }
                self.count_relation(&mut line)?;
                line.links.push((link, self.since(keyword)));
            }
            if line.links.is_empty() {
                return self.no_relation(first);
            }
            self.add_constraints(line);
            if !(within && self.list_goes_on()?) {
                return Ok(());
            }
        }
    }

    /// Each equation of `m = 2, n = 3` becomes a statement, since each may be a definition.
    fn add_constraints(&mut self, line: Comparisons) {
        let count = line.links.len();
        let are_equations = line.links.iter().all(|(link, _)| matches!(link, Link::Compare(Comparison::Equal)))
            && line.lists.iter().enumerate().all(|(at, list)| list.len() == if at % count == 0 { 1 } else { 2 })
            && line.lists[..count].iter().all(|list| list[list.len() - 1].name().is_some());
        if count == 1 || !are_equations {
            return self.statements.push(Statement::Constraints(line));
        }
        let mut sides = line.lists.into_iter().flatten();
        for link in line.links {
            let lists = sides.by_ref().take(2).map(|side| vec![side]).collect();
            let equation = Comparisons { lists, links: vec![link], shares_line: true, ..Comparisons::default() };
            self.statements.push(Statement::Constraints(equation));
        }
    }

    fn at_leading_set(&self) -> bool {
        matches!(self.keyword(self.peek()), Some(Keyword::Integer | Keyword::Binary))
            && self.ahead(1).symbol().is_some_and(|_| self.keyword(self.ahead(1)).is_none())
            && !self.holds_relation(true)
    }

    /// `integer x, y`.
    fn leading_set(&mut self) -> Fallible<()> {
        let (first, set) = (self.peek(), self.set_words());
        let lists = vec![self.list(0)?];
        let links = vec![(Link::Among(set), cover(first.span(), self.previous().span()))];
        self.statements.push(Statement::Constraints(Comparisons { lists, links, ..Comparisons::default() }));
        Ok(())
    }

    /// Takes the sign of a constraint.
    fn relation(&mut self) -> Token {
        let sign = self.operator();
        if self.is_strict(sign) {
            let text = self.text(sign);
            self.notes
                .add(sign.span(), format!("“{text}” is read as “{text}=”: the boundary belongs to the feasible set."));
        }
        sign
    }

    /// Before a relation: counts it, and remembers a line end that parts it from the relation before.
    fn count_relation(&mut self, line: &mut Comparisons) -> Fallible<()> {
        self.relations += 1;
        if self.relations > limits::CONSTRAINTS {
            return limits::too_many_constraints(self.peek().span());
        }
        let wrap = self.wrap.take();
        if !line.links.is_empty() {
            line.wrap = line.wrap.or(wrap);
        }
        Ok(())
    }

    /// The expressions after this many relations.
    fn list(&mut self, relations: usize) -> Fallible<Vec<Expression>> {
        let mut items = vec![self.range()?];
        // In `0<=x<=1,0<=y<=1`, no chain would pass through a number 1,0.
        let starts_chain = |this: &Self| relations >= 2 && matches!(this.ahead(2).kind, Kind::Compare(_));
        while (starts_chain(self) && self.at_decimal_comma() && self.eat(Kind::Comma))
            || (!self.at_set_suffix() && self.list_goes_on()?)
        {
            // As in `x >= 0, y free`.
            let outer = std::mem::replace(&mut self.subjects, true);
            items.push(self.range()?);
            self.subjects = outer;
        }
        Ok(items)
    }

    /// The `>= 0` or `in [0, 1]` of a declaration.
    pub(super) fn bounds(&mut self, subjects: &[Expression]) -> Fallible<Option<Comparisons>> {
        let first = self.peek();
        let (link, bound) = match first.kind {
            Kind::Compare(comparison) => {
                self.relation();
                (Link::Compare(comparison), Some(vec![self.expression()?]))
            }
            _ => match self.membership()? {
                Some(link) => (link, None),
                None => return Ok(None),
            },
        };
        let lists = [subjects.to_vec()].into_iter().chain(bound).collect();
        Ok(Some(Comparisons { lists, links: vec![(link, self.since(first))], ..Comparisons::default() }))
    }
}
