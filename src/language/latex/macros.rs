//! Writes out macros: the text's own, and the commands that only abbreviate others or only affect the looks.

use foldhash::HashMap;

use super::token::{Kind, MOST_TOKENS, Token, text_of, tokenize, too_long};
use crate::language::fault::{Fallible, Notes, syntax};
use crate::result::Span;

/// Names, the number of arguments, and what they stand for.
const BUILT_IN: [(&str, usize, &str); 25] = [
    (
        "displaystyle textstyle scriptstyle limits nolimits nonumber notag big Big bigg Bigg bigl Bigl biggl Biggl bigr \
         Bigr biggr Biggr bigm Bigm middle bf it rm sf cal em bfseries boldmath tiny small footnotesize scriptsize \
         normalsize large Large hline toprule midrule bottomrule centering noindent allowbreak displaybreak pause \
         smallskip medskip bigskip maketitle mathstrut strut relax protect qedhere arg ! /",
        0,
        "",
    ),
    (
        "label tag eqref ref cite footnote color vspace phantom hphantom vphantom cline documentclass usepackage title \
         author date chapter section subsection subsubsection paragraph caption frametitle includegraphics pagestyle",
        1,
        "",
    ),
    ("setlength setcounter newtheorem", 2, ""),
    (
        "mathop mathrel mathbin mathord ensuremath boxed smash mathclap mathrlap mathllap lefteqn substack alert",
        1,
        "{#1}",
    ),
    ("textcolor overset stackrel", 2, "{#2}"),
    ("multicolumn", 3, "{#3}"),
    ("underset", 2, "{#2}_{#1}"),
    ("intertext shortintertext", 1, r"\\\text{#1}\\"),
    ("hspace mspace", 1, r"\quad"),
    ("cr newline par addConstraint", 0, r"\\"),
    ("R RR Re Reals reals real", 0, r"{\mathbb R}"),
    ("Z ZZ", 0, r"{\mathbb Z}"),
    ("N NN", 0, r"{\mathbb N}"),
    ("st subjectto suchthat", 0, r"\text{s.t.}"),
    ("minimize minimise Min argmin", 0, r"\min"),
    ("maximize maximise Max argmax", 0, r"\max"),
    ("T transpose", 0, r"\top"),
    ("ldotp", 0, "."),
    ("ones", 0, "{1}"),
    ("norm", 1, r"\|#1\|"),
    ("abs", 1, r"\lvert#1\rvert"),
    ("set", 1, r"\{#1\}"),
    ("num", 1, "{#1}"),
    ("nicefrac sfrac", 2, r"\frac{#1}{#2}"),
    ("breakObjective", 1, "{#1}"),
];

#[derive(Clone, Default)]
struct Macro<'a> {
    arguments: usize,
    /// The value of the first argument, if that may be left out.
    default: Option<Vec<Token<'a>>>,
    body: Vec<Token<'a>>,
    is_built_in: bool,
}

/// The tokens that are still to be read, last first, so that a macro's body can be put in front of them.
struct Pending<'a>(Vec<Token<'a>>);

pub fn expand(mut tokens: Vec<Token>) -> Fallible<Vec<Token>> {
    let mut macros = HashMap::default();
    for (names, arguments, body) in BUILT_IN {
        let body = tokenize(body, &[], &mut Notes::default())?;
        let meaning = Macro { arguments, default: None, body, is_built_in: true };
        macros.extend(names.split_whitespace().map(|name| (name, meaning.clone())));
    }
    let mut work = tokens.len();
    tokens.reverse();
    let (mut pending, mut done) = (Pending(tokens), Vec::new());
    while let Some(token) = pending.0.pop() {
        let name = if let Kind::Command(name) = token.kind { name } else { "" };
        let is_assigned = || done.iter().rev().take(4).any(|own: &Token| own.kind == Kind::Command("let"));
        if name == "iffalse" && !is_assigned() || token.kind == Kind::Begin("comment") {
            let ends = |own: &Token| matches!(own.kind, Kind::Command("fi" | "else") | Kind::End("comment"));
            let Some(end) = pending.0.iter().rposition(ends) else {
                return syntax(token.span, "What this leaves out has no end. Close it, or delete it.");
            };
            pending.0.truncate(end);
        } else if let Some(meaning) = macros.get(name) {
            let body = pending.call(meaning, token.span, MOST_TOKENS - work)?;
            work += body.len().max(1);
            if work >= MOST_TOKENS {
                return too_long(token.span);
            }
            pending.0.extend(body.into_iter().rev());
        } else if let Some((name, meaning)) = pending.definition(name, token.span)? {
            macros.insert(name, meaning);
        } else {
            done.push(token);
        }
    }
    Ok(done)
}

impl<'a> Pending<'a> {
    fn eat(&mut self, kind: Kind) -> bool {
        self.0.pop_if(|token| token.kind == kind).is_some()
    }

    /// Up to a closing token outside any braces, which is dropped.
    fn until(&mut self, end: Kind, call: Span) -> Fallible<Vec<Token<'a>>> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.0.pop() {
            if depth == 0 && token.kind == end {
                return Ok(tokens);
            }
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            tokens.push(token);
        }
        syntax(call, "An argument of this command is never closed. Add the bracket that is missing.")
    }

    fn argument(&mut self, call: Span) -> Fallible<Vec<Token<'a>>> {
        while self.eat(Kind::Space) || self.eat(Kind::Newline) {}
        match self.0.pop() {
            Some(token) if token.kind == Kind::Open => self.until(Kind::Close, call),
            Some(token) if token.kind != Kind::Close => Ok(vec![token]),
            _ => syntax(call, "This command lacks an argument. Add it in braces."),
        }
    }

    fn option(&mut self, call: Span) -> Fallible<Option<Vec<Token<'a>>>> {
        self.eat(Kind::Char('[')).then(|| self.until(Kind::Char(']'), call)).transpose()
    }

    /// The body's own tokens take the place of the call, and its arguments keep theirs.
    fn call(&mut self, meaning: &Macro<'a>, call: Span, room: usize) -> Fallible<Vec<Token<'a>>> {
        let mut arguments = Vec::new();
        if meaning.arguments > 0 {
            self.eat(Kind::Char('*'));
        }
        if meaning.is_built_in && meaning.arguments > 0 {
            self.option(call)?;
        } else if let Some(default) = &meaning.default {
            let moved = || default.iter().map(|&token| Token { span: call, ..token }).collect();
            arguments.push(self.option(call)?.unwrap_or_else(moved));
        }
        while arguments.len() < meaning.arguments {
            arguments.push(self.argument(call)?);
        }
        let (mut body, mut span) = (Vec::new(), call);
        for &token in &meaning.body {
            match token.kind {
                Kind::Parameter(index) if index < arguments.len() => {
                    body.extend(&arguments[index]);
                    let end = arguments[index].last().map_or(span.end, |last| last.span.end.max(span.end));
                    span = Span { start: end, end };
                }
                _ => body.push(Token { span, ..token }),
            }
            if body.len() > room {
                return too_long(call);
            }
        }
        Ok(body)
    }

    /// The macro that this command defines, if it defines one.
    fn definition(&mut self, command: &str, call: Span) -> Fallible<Option<(&'a str, Macro<'a>)>> {
        let is_command = matches!(command, "newcommand" | "renewcommand" | "providecommand");
        if !is_command && !matches!(command, "def" | "DeclareMathOperator" | "DeclarePairedDelimiter") {
            return Ok(None);
        }
        self.eat(Kind::Char('*'));
        let [Token { kind: Kind::Command(name), .. }] = self.argument(call)?[..] else {
            return syntax(call, "The macro's name must follow, as in \\newcommand{\\R}{\\mathbb{R}}.");
        };
        let made = |kind| Token { kind, span: call, reach: 0 };
        let mut meaning = Macro::default();
        if let Some(count) = self.option(call)? {
            meaning.arguments = text_of(&count).parse::<u8>().map_or(0, usize::from);
            meaning.default = self.option(call)?;
        }
        while self.eat(Kind::Parameter(meaning.arguments)) {
            meaning.arguments += 1;
        }
        meaning.body = self.argument(call)?;
        if command == "DeclareMathOperator" {
            meaning.body.splice(0..0, [Kind::Command("operatorname"), Kind::Open].map(made));
            meaning.body.push(made(Kind::Close));
        } else if command == "DeclarePairedDelimiter" {
            meaning.arguments = 1;
            meaning.body.push(made(Kind::Parameter(0)));
            meaning.body.extend(self.argument(call)?);
        }
        Ok(Some((name, meaning)))
    }
}
