//! Whole lines: declarations, objectives, constraints and choices.

use super::{MOST_OPERANDS, Typesetter, atoms};
use crate::language::chain::Chain;
use crate::language::syntax::{Declared, Expression, Members, Objective, Set};
use crate::language::words::Symbol;
use crate::result::Sense;

impl Typesetter<'_> {
    /// A variable or a table, with the space that it lies in.
    pub fn variable(mut self, symbol: Symbol, chains: &[Chain]) -> String {
        let names_it = |chain: &&Chain| chain.lists[0].iter().any(|item| item.name() == Some(symbol));
        let mut sets = chains.iter().filter(names_it).filter_map(|chain| Some(&chain.set?.members));
        let members = sets.find(|own| matches!(own, Members::Integer | Members::Binary)).unwrap_or(&Members::Real);
        self.name(symbol);
        self.infix('∈');
        let lengths: Vec<_> = self.shape(symbol).lengths().iter().map(|length| format!("<mn>{length}</mn>")).collect();
        let exponent = format!("<mrow>{}</mrow>", lengths.join(r#"<mo lspace="0" rspace="0">×</mo>"#));
        let base = self.capture(|this| this.base_set(members));
        self.attach((base, String::new()), Some(&*exponent).filter(|_| !lengths.is_empty()));
        self.finish()
    }

    pub fn parameter(mut self, symbol: Symbol, value: &Expression, range: Option<&[Expression; 2]>) -> String {
        /// Enough to tell the steps of a slider apart.
        const DIGITS: usize = 7;
        self.name(symbol);
        self.infix('=');
        match self.model.given[symbol] {
            Some(number) => self.put(&atoms::number(number, DIGITS)),
            None => self.expression(value),
        }
        if let Some(range) = range {
            self.infix('∈');
            self.fenced("[", "]", |this| this.separated(range));
        }
        self.finish()
    }

    pub fn definition(mut self, symbol: Symbol, arguments: &[Declared], value: &Expression) -> String {
        if arguments.is_empty() {
            self.name(symbol);
        } else {
            let arguments: Vec<_> = arguments.iter().map(|argument| argument.local()).collect();
            self.applied(|this| this.name(symbol), &arguments);
        }
        self.infix('=');
        self.expression(value.ungrouped());
        self.finish()
    }

    pub fn objective(mut self, objective: &Objective) -> String {
        let made_up = self.model.goal_name(objective.body.span).filter(|_| !objective.body.ungrouped().is_bare());
        self.named(objective, made_up);
        self.finish()
    }

    fn named(&mut self, objective: &Objective, made_up: Option<&str>) {
        if let Some(name) = objective.label.as_ref().map(|label| label.text.as_str()).or(made_up) {
            if name.chars().all(|c| c.is_alphanumeric() || c == '_') {
                self.attach(atoms::name(name), None);
            } else {
                self.put(&atoms::caption(name));
            }
            self.infix('=');
        }
        self.expression(objective.body.ungrouped());
    }

    pub fn choice(mut self, objective: &Objective, chains: &[Chain]) -> String {
        self.word(if objective.sense == Sense::Min { "min" } else { "max" });
        self.named(objective, None);
        for (index, chain) in chains.iter().enumerate() {
            self.word(if index == 0 { "where" } else { "and" });
            if self.exhausted() {
                break;
            }
            self.chain(chain);
        }
        self.finish()
    }

    pub fn constraint(mut self, chain: &Chain) -> String {
        self.chain(chain);
        self.finish()
    }

    fn chain(&mut self, chain: &Chain) {
        /// The bound of a long sum is still worth showing.
        const RESERVE: usize = 10;
        self.separated(chain.lists[0]);
        if let Some(set) = chain.set {
            self.infix('∈');
            self.set(set);
        }
        for (index, (comparison, list)) in chain.comparisons.iter().zip(&chain.lists[1..]).enumerate() {
            self.infix(comparison.sign());
            if index < 2 {
                self.operands = self.operands.min(MOST_OPERANDS - RESERVE);
            } else if self.exhausted() {
                break;
            }
            self.separated(list);
        }
        if chain.is_family() {
            self.operands = self.operands.min(MOST_OPERANDS - RESERVE);
            self.word("for all");
            self.indices(chain.family);
        }
    }

    fn base_set(&mut self, members: &Members) {
        match members {
            Members::Real => self.put("<mi>ℝ</mi>"),
            Members::Integer => self.put("<mi>ℤ</mi>"),
            Members::Binary => self.fenced("{", "}", |this| this.put(&format!("<mn>0</mn>{}<mn>1</mn>", super::COMMA))),
            Members::Listed(values) => self.members(values),
            Members::Interval(ends) => self.fenced("[", "]", |this| this.separated(&**ends)),
        }
    }

    fn set(&mut self, set: &Set) {
        let base = self.capture(|this| this.base_set(&set.members));
        let is_box = matches!(&set.members, Members::Interval(ends) if ends[0].is_list());
        let exponent = self.capture(|this| {
            this.element("mrow", |this| {
                for (index, size) in set.sizes.iter().enumerate() {
                    this.put(if index > 0 { r#"<mo lspace="0" rspace="0">×</mo>"# } else { "" });
                    this.script(size);
                }
            });
        });
        let sign = match set.least {
            None => "",
            Some(0) => "<mo>+</mo>",
            Some(_) => "<mrow><mo>&gt;</mo><mn>0</mn></mrow>",
        };
        self.attach((base, sign.into()), Some(&*exponent).filter(|_| !set.sizes.is_empty() && !is_box));
    }
}
