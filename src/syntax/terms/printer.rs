//! Prints terms of the teaching grammar in one course's notation. Forms are printed as written, never expanded.

use super::forms::{Form, PieceKind};
use super::grammar::{Associativity, Grammar};
use super::{Builtin, Group, Pattern, PatternKind, Term, TermKind, teaching};
use crate::base::text::join;
use crate::base::{Name, Span};
use crate::syntax::types::printer::Notation;

pub struct TermPrinter<'a> {
    pub grammar: &'a Grammar,
    pub notation: &'a Notation,
}

/// The text of a term, without brackets around it.
struct Printed {
    text: String,
    /// How tightly the text holds together. It needs brackets in a place that asks for more.
    level: u8,
}

/// The level of what reaches as far right as it can, such as a λ.
const OPEN_ENDED: u8 = 0;
/// An operator's level is this, plus that of its fixity.
const OPERATOR: u8 = 1;
const APPLICATION: u8 = 20;
const ATOM: u8 = 21;

impl TermPrinter<'_> {
    pub fn term(&self, term: &Term) -> String {
        self.bare(term).text
    }

    fn at_level(&self, term: &Term, least_level: u8) -> String {
        let printed = self.bare(term);
        if printed.level < least_level { format!("({})", printed.text) } else { printed.text }
    }

    fn bracketed(&self, term: &Term) -> String {
        format!("({})", self.term(term))
    }

    fn bare(&self, term: &Term) -> Printed {
        match &term.kind {
            TermKind::Variable(name) | TermKind::Global(name) => self.name(name),
            TermKind::Literal(_, text) => atom(text.to_string()),
            TermKind::Builtin(builtin) => atom(builtin.name().to_owned()),
            TermKind::Lambda(pattern, body) => {
                let [before, after] = &self.grammar.style.lambda;
                open_ended(format!("{before}{}{after}{}", self.pattern(pattern), self.term(body)))
            }
            TermKind::Rec(pattern, body) => open_ended(format!("rec {}. {}", self.pattern(pattern), self.term(body))),
            TermKind::Apply(function, argument) => self.application(function, argument),
            TermKind::Infix(parts) => self.infix(parts),
            TermKind::If(parts) => {
                let [condition, yes, no] = &**parts;
                open_ended(format!("if {} then {} else {}", self.term(condition), self.term(yes), self.term(no)))
            }
            TermKind::Let(group, body) => open_ended(format!("{} in {}", self.group(group), self.term(body))),
            TermKind::Tuple(parts) => atom(format!("({})", self.separated(parts, ", "))),
            TermKind::List(elements) => {
                let separator = if self.notation.bracket_lists { ", " } else { "; " };
                atom(format!("[{}]", self.separated(elements, separator)))
            }
            TermKind::Annotated(inner, scheme) => {
                atom(format!("({} : {})", self.at_level(inner, OPERATOR), self.notation.scheme(scheme)))
            }
            TermKind::Form(form, names, terms) => self.form(form, names, terms),
            // Only the real languages have these, and their terms are shown as they were written.
            TermKind::Match(..) | TermKind::Cases(_) | TermKind::Construct(..) | TermKind::Select(_) => {
                atom("…".to_owned())
            }
        }
    }

    fn name(&self, name: &Name) -> Printed {
        if self.grammar.operators.contains_key(name) { atom(format!("({name})")) } else { atom(name.to_string()) }
    }

    fn separated(&self, terms: &[Term], separator: &str) -> String {
        join(terms.iter().map(|term| self.term(term)), separator)
    }

    fn application(&self, function: &Term, argument: &Term) -> Printed {
        if function.as_builtin() == Some(Builtin::Negate) {
            return open_ended(format!("-{}", self.at_level(argument, APPLICATION)));
        }
        // Left bare, a prefix such as `succ` would take the argument after it.
        let is_prefix = argument.name().is_some_and(|name| self.grammar.style.prefixes.contains(name));
        let argument_text = if is_prefix { self.bracketed(argument) } else { self.at_level(argument, ATOM) };
        let mut function_text = self.at_level(function, APPLICATION);
        if argument_text.starts_with('(') && self.opens_a_form(function) {
            function_text = format!("({function_text})");
        }
        Printed { text: format!("{function_text} {argument_text}"), level: APPLICATION }
    }

    /// Whether `function` ends in a name that, followed by a bracket, would be read as the start of a form.
    fn opens_a_form(&self, function: &Term) -> bool {
        let last = if let TermKind::Apply(_, argument) = &function.kind { argument } else { function };
        let Some(name) = last.name() else { return false };
        self.grammar.forms.iter().any(|form| form.tokens().take(2).eq([name.as_str(), "("]))
    }

    fn infix(&self, [operator, left, right]: &[Term; 3]) -> Printed {
        let name = operator.name().cloned().unwrap_or_default();
        let fixity = teaching::usual_fixity(&name);
        let left = self.at_level(left, OPERATOR + fixity.operand_level(Associativity::Left));
        let right = self.at_level(right, OPERATOR + fixity.operand_level(Associativity::Right));
        Printed { text: format!("{left} {name} {right}"), level: OPERATOR + fixity.level }
    }

    fn group(&self, group: &Group) -> String {
        let mut bindings = Vec::new();
        for binding in &group.bindings {
            bindings.push(format!("{} = {}", self.pattern(&binding.pattern), self.term(&binding.value)));
        }
        let keyword = if group.is_recursive { "let rec" } else { "let" };
        format!("{keyword} {}", join(bindings, " and "))
    }

    /// The form's syntax, spaced as its author wrote it, with the holes filled.
    fn form(&self, form: &Form, names: &[Pattern], terms: &[Term]) -> Printed {
        let mut text = String::new();
        let mut written_to = 0;
        for (index, piece) in form.pieces.iter().enumerate() {
            let spacing = Span::new(written_to, piece.span.start);
            text.push_str(spacing.of(&form.syntax));
            match piece.kind {
                PieceKind::Token(_) => text.push_str(piece.span.of(&form.syntax)),
                PieceKind::Name(hole) => text.push_str(&self.pattern(&names[hole])),
                PieceKind::Term(hole) => text.push_str(&self.hole(&terms[hole], form.token_at(index + 1))),
            }
            written_to = piece.span.end;
        }
        if form.is_atom() { atom(text) } else { open_ended(text) }
    }

    /// A term in a form, in brackets if an operator in it could be taken for the form's next sign.
    fn hole(&self, term: &Term, next_token: Option<&Name>) -> String {
        let could_end_early = next_token.is_some() && term.subterms().any(|inner| inner.name() == next_token);
        if could_end_early { self.bracketed(term) } else { self.term(term) }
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

fn atom(text: String) -> Printed {
    Printed { text, level: ATOM }
}

fn open_ended(text: String) -> Printed {
    Printed { text, level: OPEN_ENDED }
}
