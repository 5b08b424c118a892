//! Prints terms of the teaching grammar in one course's notation. Forms are printed as written, never expanded.

use super::forms::Piece;
use super::grammar::{Associativity, Fixity, Grammar};
use super::{Builtin, Pattern, PatternKind, Term, TermKind, teaching};
use crate::base::Span;
use crate::base::text::join;
use crate::syntax::types::printer::Notation;

pub struct TermPrinter<'a> {
    pub grammar: &'a Grammar,
    pub notation: &'a Notation,
}

/// Levels above those of operators, which are shifted up by one to leave 0 for what reaches to the right.
const APPLICATION: u8 = 20;
const ATOM: u8 = 21;

impl TermPrinter<'_> {
    pub fn term(&self, term: &Term) -> String {
        self.at_level(term, 0)
    }

    fn at_level(&self, term: &Term, wanted: u8) -> String {
        let (text, level) = self.bare(term);
        if level < wanted { format!("({text})") } else { text }
    }

    fn bare(&self, term: &Term) -> (String, u8) {
        let all = |terms: &[Term], separator: &str| join(terms.iter().map(|term| self.term(term)), separator);
        match &term.kind {
            TermKind::Variable(name) | TermKind::Global(name) if self.grammar.operators.contains_key(name) => {
                (format!("({name})"), ATOM)
            }
            TermKind::Variable(name) | TermKind::Global(name) | TermKind::Literal(_, name) => (name.to_string(), ATOM),
            TermKind::Builtin(builtin) => (builtin.name().to_owned(), ATOM),
            TermKind::Lambda(pattern, body) => {
                let [before, after] = &self.grammar.style.lambda;
                (format!("{before}{}{after}{}", self.pattern(pattern), self.term(body)), 0)
            }
            TermKind::Rec(pattern, body) => (format!("rec {}. {}", self.pattern(pattern), self.term(body)), 0),
            TermKind::Apply(function, argument) if function.as_builtin() == Some(Builtin::Negate) => {
                (format!("-{}", self.at_level(argument, APPLICATION)), 0)
            }
            TermKind::Apply(function, argument) => {
                // Left bare, a prefix such as `succ` would take the argument after it.
                let is_prefix = argument.name().is_some_and(|name| self.grammar.style.prefixes.contains(name));
                let argument = self.at_level(argument, ATOM + u8::from(is_prefix));
                let gap = if argument.starts_with('(') && self.opens_a_form(function) { ") " } else { " " };
                let open = if gap == " " { "" } else { "(" };
                (format!("{open}{}{gap}{argument}", self.at_level(function, APPLICATION)), APPLICATION)
            }
            TermKind::Infix(parts) => {
                let [operator, left, right] = &**parts;
                let name = operator.name().cloned().unwrap_or_default();
                let Fixity { level, associativity } = teaching::usual_fixity(&name);
                let side =
                    |term: &Term, side: Associativity| self.at_level(term, level + 1 + u8::from(associativity != side));
                (format!("{} {name} {}", side(left, Associativity::Left), side(right, Associativity::Right)), level + 1)
            }
            TermKind::If(parts) => {
                let [condition, yes, no] = parts.each_ref().map(|part| self.term(part));
                (format!("if {condition} then {yes} else {no}"), 0)
            }
            TermKind::Let(group, body) => {
                let bindings =
                    group.bindings.iter().map(|b| format!("{} = {}", self.pattern(&b.pattern), self.term(&b.value)));
                let rec = if group.is_recursive { "rec " } else { "" };
                (format!("let {rec}{} in {}", join(bindings, " and "), self.term(body)), 0)
            }
            TermKind::Tuple(parts) => (format!("({})", all(parts, ", ")), ATOM),
            TermKind::List(parts) => {
                (format!("[{}]", all(parts, if self.notation.bracket_lists { ", " } else { "; " })), ATOM)
            }
            TermKind::Annotated(inner, scheme) => {
                (format!("({} : {})", self.at_level(inner, 1), self.notation.scheme(scheme)), ATOM)
            }
            TermKind::Form(form, names, terms) => {
                let (mut text, mut written_to) = (String::new(), 0);
                for (index, (piece, span)) in form.pieces.iter().enumerate() {
                    text.push_str(Span::new(written_to, span.start).of(&form.syntax));
                    written_to = span.end;
                    text.push_str(&match piece {
                        Piece::Token(_) => span.of(&form.syntax).to_owned(),
                        Piece::Name(hole) => self.pattern(&names[*hole]),
                        Piece::Term(hole) => self.hole(&terms[*hole], form.pieces.get(index + 1).map(|(next, _)| next)),
                    });
                }
                (text, if form.is_atom() { ATOM } else { 0 })
            }
            // Only the real languages have these, and their terms are shown as they were written.
            TermKind::Match(..) | TermKind::Cases(_) | TermKind::Construct(..) | TermKind::Select(_) => {
                ("…".to_owned(), ATOM)
            }
        }
    }

    /// A term in a form, in brackets if an operator in it could be taken for the form's next sign.
    fn hole(&self, term: &Term, next: Option<&Piece>) -> String {
        let could_end_early =
            matches!(next, Some(Piece::Token(sign)) if term.subterms().any(|inner| inner.name() == Some(sign)));
        self.at_level(term, if could_end_early { ATOM + 1 } else { 0 })
    }

    /// Whether `function` is a name that, followed by a bracket, would be read as the start of a form.
    fn opens_a_form(&self, function: &Term) -> bool {
        let last = if let TermKind::Apply(_, argument) = &function.kind { argument } else { function };
        last.name()
            .is_some_and(|name| self.grammar.forms.iter().any(|form| form.tokens().take(2).eq([name.as_str(), "("])))
    }

    pub fn pattern(&self, pattern: &Pattern) -> String {
        match &pattern.kind {
            PatternKind::Name(name) => name.to_string(),
            PatternKind::Tuple(parts) => format!("({})", join(parts.iter().map(|part| self.pattern(part)), ", ")),
            PatternKind::Typed(inner, ty) if inner.annotation().is_some() => {
                format!("({}) : {}", self.pattern(inner), self.notation.ty(ty))
            }
            PatternKind::Typed(inner, ty) => format!("{} : {}", self.pattern(inner), self.notation.ty(ty)),
            PatternKind::Wildcard
            | PatternKind::Literal(_)
            | PatternKind::List(_)
            | PatternKind::Construct(..)
            | PatternKind::Alias(_)
            | PatternKind::Or(_) => "_".to_owned(),
        }
    }
}
