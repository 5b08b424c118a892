//! Checks the syntax and the meaning that a teacher gives to a form.

use super::{Form, Holes, Piece, PieceKind, ends_in_term_hole};
use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::limits::{ANSWER_BYTES, Limit};
use crate::base::{Name, Span};
use crate::syntax::Parse;
use crate::syntax::terms::grammar::{Family, Grammar};
use crate::syntax::terms::lexer::{Class, Source, tokens};
use crate::syntax::terms::parser::Parser;
use crate::syntax::terms::{Builtin, Pattern, PatternKind, Term, TermKind, teaching};

/// What the shared grammar starts with. A form may start so too, if its next piece tells it apart.
const BUILT_IN_STARTS: [&str; 8] = ["(", "[", "let", "if", "\\", "lambda", "fn", "fun"];

/// The pieces of a form's syntax that have been read so far.
#[derive(Default)]
struct Syntax {
    pieces: Vec<Piece>,
    holes: Holes,
}

/// A place where a meaning uses a term hole.
struct HoleUse {
    hole: usize,
    /// The name holes that are bound there, outermost first.
    scope: Vec<usize>,
    span: Span,
}

/// An occurrence of a name that a meaning takes from the language.
#[derive(PartialEq)]
struct FreeName {
    name: Name,
    span: Span,
}

impl Form {
    pub fn define(syntax: &Text, means: &Text, grammar: &Grammar) -> Result<Form, Diagnostic> {
        if grammar.style.family != Family::Teaching {
            return Err(syntax.error("forms extend the five teaching dialects only").help("use `declarations` here"));
        }
        ANSWER_BYTES.check(syntax.value.len() + means.value.len()).map_err(|limit| past_limit(means, limit))?;
        let Syntax { pieces, holes } = Syntax::read(syntax, grammar)?;
        let written = parse_meaning(&means.value, grammar).map_err(|error| error.within(means))?;
        let expanded = written.expanded().map_err(|limit| past_limit(means, limit))?;
        let mut form = Form {
            syntax: syntax.value.clone(),
            pieces,
            scopes: Vec::new(),
            means: expanded,
            source: means.clone(),
            holes,
        };
        form.check_start(syntax)?;
        form.check_holes()?;
        form.scopes = form.find_scopes()?;
        seal(&mut form.means, grammar.forms.len());
        Ok(form)
    }

    fn check_start(&self, syntax: &Text) -> Result<(), Diagnostic> {
        let Some(first) = self.token_at(0) else {
            return Err(syntax.error("this form is empty"));
        };
        if BUILT_IN_STARTS.contains(&first.as_str()) && self.telling_token().is_none() {
            let message = format!("this form is ambiguous with the built-in `{first}`");
            return Err(syntax.error_at(self.pieces[0].span, message));
        }
        Ok(())
    }

    /// Checks that the meaning has only the holes of the syntax, and binds every name hole.
    fn check_holes(&self) -> Result<(), Diagnostic> {
        let bound = self.means.bound_names();
        for (name, span) in &bound {
            if is_hole(name) && !self.holes.names.contains(name) {
                return Err(self.source.error_at(*span, format!("`{name}` is not a name hole of this form's syntax")));
            }
        }
        for free in self.means.free_names() {
            if is_hole(free.name) && !self.holes.terms.contains(free.name) {
                let message = format!("`{}` is not a term hole of this form's syntax", free.name);
                let help = "a hole for a term has a capital, as in `$M`; one for a name must be bound, as in `λ$x. $M`";
                return Err(self.source.error_at(free.span, message).help(help));
            }
        }
        for hole in &self.holes.names {
            if !bound.iter().any(|(name, _)| *name == hole) {
                return Err(self.unused(hole));
            }
        }
        Ok(())
    }

    /// Finds which names each term hole is under. It must be used, and under the same names each time.
    fn find_scopes(&self) -> Result<Vec<Vec<usize>>, Diagnostic> {
        let mut all_uses = Vec::new();
        self.collect_hole_uses(&self.means, &[], &mut all_uses);
        let mut scopes = Vec::new();
        for (hole, spelling) in self.holes.terms.iter().enumerate() {
            let mut uses = all_uses.iter().filter(|found| found.hole == hole);
            let Some(first) = uses.next() else {
                return Err(self.unused(spelling));
            };
            if let Some(other) = uses.find(|later| later.scope != first.scope) {
                let message = format!("`{spelling}` is under other binders here than before");
                return Err(self.source.error_at(other.span, message));
            }
            scopes.push(first.scope.clone());
        }
        Ok(scopes)
    }

    fn collect_hole_uses(&self, term: &Term, scope: &[usize], uses: &mut Vec<HoleUse>) {
        if let Some(hole) = self.holes.term_hole(term) {
            uses.push(HoleUse { hole, scope: scope.to_vec(), span: term.span });
        }
        for child in term.children() {
            let mut inner_scope = scope.to_vec();
            for (name, _) in child.binders.into_iter().flat_map(Pattern::names) {
                if let Some(hole) = self.holes.name_hole(name) {
                    inner_scope.push(hole);
                }
            }
            self.collect_hole_uses(child.term, &inner_scope, uses);
        }
    }

    fn unused(&self, hole: &Name) -> Diagnostic {
        self.source.error(format!("`means` does not use `{hole}`, so that part would never be checked"))
    }
}

impl Syntax {
    fn read(text: &Text, grammar: &Grammar) -> Result<Syntax, Diagnostic> {
        let mut syntax = Syntax::default();
        for token in tokens(&text.value, grammar, Source::Form).map_err(|error| error.within(text))? {
            if token.class == Class::End {
                break;
            }
            let kind = if is_hole(&token.text) {
                syntax.add_hole(token.text).map_err(|message| text.error_at(token.span, message))?
            } else {
                PieceKind::Token(token.text)
            };
            syntax.pieces.push(Piece { kind, span: token.span });
        }
        Ok(syntax)
    }

    /// Numbers the hole that comes next, or says why there can be none here.
    fn add_hole(&mut self, spelling: Name) -> Result<PieceKind, &'static str> {
        if spelling == "$" {
            return Err("a hole needs a name: `$M` for a term, `$x` for a name");
        }
        if self.pieces.is_empty() {
            return Err("a form starts with a word or a sign, not a hole");
        }
        if self.holes.names.contains(&spelling) || self.holes.terms.contains(&spelling) {
            return Err("this hole appears twice");
        }
        if ends_in_term_hole(&self.pieces) {
            return Err("this form is ambiguous: a word or sign must show where the term before this hole ends");
        }
        if spelling.trim_start_matches('$').starts_with(char::is_uppercase) {
            self.holes.terms.push(spelling);
            Ok(PieceKind::Term(self.holes.terms.len() - 1))
        } else {
            self.holes.names.push(spelling);
            Ok(PieceKind::Name(self.holes.names.len() - 1))
        }
    }
}

fn parse_meaning(text: &str, grammar: &Grammar) -> Parse<Term> {
    let mut parser = Parser::new(text, grammar, Source::Form)?;
    let term = teaching::term(&mut parser)?;
    parser.expect_end()?;
    Ok(term)
}

/// Keeps the names in the meaning of the form with this `number` apart from any that an exercise can write.
fn seal(meaning: &mut Term, number: usize) {
    let mut free_names = Vec::new();
    for occurrence in meaning.uses() {
        if occurrence.binder.is_none() {
            free_names.push(FreeName { name: occurrence.name.clone(), span: occurrence.span });
        }
    }
    meaning.rewrite(&mut |node| seal_variable(node, &free_names, number));
    meaning.rewrite_patterns(&mut |pattern| seal_binder(pattern, number));
}

fn seal_variable(node: &mut Term, free_names: &[FreeName], number: usize) {
    let TermKind::Variable(name) = &node.kind else { return };
    if is_hole(name) {
        return;
    }
    let is_free = free_names.contains(&FreeName { name: name.clone(), span: node.span });
    node.kind = if !is_free {
        TermKind::Variable(unspellable(name, number))
    } else if let Some(builtin) = Builtin::from_spelling(name) {
        TermKind::Builtin(builtin)
    } else {
        TermKind::Global(name.clone())
    };
}

fn seal_binder(pattern: &mut Pattern, number: usize) {
    if let PatternKind::Name(name) = &mut pattern.kind
        && !is_hole(name)
    {
        *name = unspellable(name, number);
    }
}

fn unspellable(name: &Name, number: usize) -> Name {
    format!("{name}%{number}").into()
}

fn is_hole(spelling: &str) -> bool {
    spelling.starts_with('$')
}

fn past_limit(means: &Text, limit: Limit) -> Diagnostic {
    means.error(format!("this is past {limit}"))
}
