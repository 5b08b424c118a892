//! A course's own syntax: defining a form, reading one, and expanding it to what it means.
//!
//! A form's syntax is a row of *pieces*: words and signs, term holes (`$M`) and name holes (`$x`).

use std::sync::Arc;

use super::grammar::{Family, Grammar};
use super::lexer::{Class, tokens};
use super::parser::Parser;
use super::{Builtin, Pattern, PatternKind, Term, TermKind, teaching};
use crate::base::diagnostic::{Diagnostic, Text};
use crate::base::limits::{ANSWER_BYTES, DEPTH, Limit, TERM_NODES};
use crate::base::text::join;
use crate::base::{Name, Span};
use crate::syntax::Parse;

#[derive(Debug)]
pub struct Form {
    pub syntax: String,
    pub pieces: Vec<(Piece, Span)>,
    /// For each term hole, the name holes that are bound in it, outermost first.
    pub scopes: Vec<Vec<usize>>,
    /// What it means, with other forms expanded, free names global, and its own binders unspellable.
    pub means: Term,
    /// Where that was written.
    pub source: Text,
    names: Vec<Name>,
    terms: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Token(Name),
    Term(usize),
    Name(usize),
}

/// Nobody can type `⇝` on every keyboard, so these are one sign.
const ARROWS: [&str; 7] = ["⇝", "↝", "↪", "⤳", "~>", "->", "=>"];
/// What the shared grammar starts with. A form may start so too, if its next piece tells it apart.
const BUILT_IN_STARTS: [&str; 8] = ["(", "[", "let", "if", "\\", "lambda", "fn", "fun"];

/// No term or name starts with one of these, so it differs from a hole.
const CLOSERS: [&str; 6] = [")", "]", "}", "⟩", "⟧", "»"];

fn same_token(left: &str, right: &str) -> bool {
    left == right || ARROWS.contains(&left) && ARROWS.contains(&right)
}

impl Form {
    pub fn define(syntax: &Text, means: &Text, grammar: &Grammar) -> Result<Form, Diagnostic> {
        if grammar.style.family != Family::Teaching {
            return Err(syntax.error("forms extend the five teaching dialects only").help("use `declarations` here"));
        }
        ANSWER_BYTES
            .check(syntax.value.len() + means.value.len())
            .map_err(|limit| means.error(format!("this is past {limit}")))?;
        let (mut pieces, mut names, mut terms) = (Vec::new(), Vec::new(), Vec::new());
        for token in tokens(&syntax.value, grammar, true).map_err(|error| error.within(syntax))? {
            let diagnostic = |message: &str| Err(syntax.error_at(token.span, message));
            let piece = match token.text.strip_prefix('$') {
                _ if token.class == Class::End => break,
                None => Piece::Token(token.text.clone()),
                Some("") => return diagnostic("a hole needs a name: `$M` for a term, `$x` for a name"),
                Some(_) if pieces.is_empty() => return diagnostic("a form starts with a word or a sign, not a hole"),
                Some(_) if names.contains(&token.text) || terms.contains(&token.text) => {
                    return diagnostic("this hole appears twice");
                }
                Some(_) if matches!(pieces.last(), Some((Piece::Term(_), _))) => {
                    return diagnostic(
                        "this form is ambiguous: a word or sign must show where the term before this hole ends",
                    );
                }
                Some(hole) if hole.starts_with(char::is_uppercase) => {
                    terms.push(token.text.clone());
                    Piece::Term(terms.len() - 1)
                }
                Some(_) => {
                    names.push(token.text.clone());
                    Piece::Name(names.len() - 1)
                }
            };
            pieces.push((piece, token.span));
        }
        let meaning = read_meaning(means, grammar)?;
        let mut form = Form {
            syntax: syntax.value.clone(),
            pieces,
            scopes: Vec::new(),
            means: meaning,
            source: means.clone(),
            names,
            terms,
        };
        match form.pieces.first() {
            None => return Err(syntax.error("this form is empty")),
            Some((Piece::Token(first), span))
                if BUILT_IN_STARTS.contains(&first.as_str()) && form.telling_token().is_none() =>
            {
                return Err(syntax.error_at(*span, format!("this form is ambiguous with the built-in `{first}`")));
            }
            Some(_) => {}
        }
        form.scopes = form.find_scopes(means)?;
        form.seal(grammar.forms.len());
        Ok(form)
    }

    /// Checks that the holes of the syntax are those of the meaning, and finds which names each term is under.
    fn find_scopes(&self, means: &Text) -> Result<Vec<Vec<usize>>, Diagnostic> {
        fn walk(form: &Form, term: &Term, scope: &[usize], found: &mut Vec<(usize, Vec<usize>, Span)>) {
            if let Some(hole) = form.terms.iter().position(|hole| Some(hole) == term.name()) {
                found.push((hole, scope.to_vec(), term.span));
            }
            for child in term.children() {
                let names = child.binders.into_iter().flat_map(Pattern::names);
                let holes = names.filter_map(|(name, _)| form.names.iter().position(|hole| hole == name));
                walk(form, child.term, &scope.iter().copied().chain(holes).collect::<Vec<_>>(), found);
            }
        }
        let bound = self.means.bound_names();
        if let Some((name, span)) = bound.iter().find(|(name, _)| name.starts_with('$') && !self.names.contains(name)) {
            return Err(means.error_at(*span, format!("`{name}` is not a name hole of this form's syntax")));
        }
        let free = self.means.free_names();
        if let Some(hole) = free.iter().find(|hole| hole.name.starts_with('$') && !self.terms.contains(hole.name)) {
            let diagnostic =
                means.error_at(hole.span, format!("`{}` is not a term hole of this form's syntax", hole.name));
            return Err(diagnostic
                .help("a hole for a term has a capital, as in `$M`; one for a name must be bound, as in `λ$x. $M`"));
        }
        let unused =
            |hole: &Name| means.error(format!("`means` does not use `{hole}`, so that part would never be checked"));
        if let Some(hole) = self.names.iter().find(|hole| !bound.iter().any(|(name, _)| name == hole)) {
            return Err(unused(hole));
        }
        let mut found = Vec::new();
        walk(self, &self.means, &[], &mut found);
        let scope_of = |(index, hole): (usize, &Name)| {
            let mut uses = found.iter().filter(|(used, ..)| *used == index);
            let (_, scope, _) = uses.next().ok_or_else(|| unused(hole))?;
            match uses.find(|(_, other, _)| other != scope) {
                Some((.., span)) => {
                    Err(means.error_at(*span, format!("`{hole}` is under other binders here than before")))
                }
                None => Ok(scope.clone()),
            }
        };
        self.terms.iter().enumerate().map(scope_of).collect()
    }

    /// Keeps the names in the meaning apart from any that an exercise can write.
    fn seal(&mut self, number: usize) {
        let is_own = |name: &Name| !name.starts_with('$');
        let uses = self.means.uses();
        let free: Vec<_> =
            uses.iter().filter(|u| u.binder.is_none() && is_own(u.name)).map(|u| (u.name.clone(), u.span)).collect();
        let hidden = |name: &Name| Name::from(format!("{name}%{number}"));
        self.means.rewrite(&mut |term| match &term.kind {
            TermKind::Variable(name) if free.contains(&(name.clone(), term.span)) => {
                term.kind = match Builtin::from_spelling(name) {
                    Some(builtin) => TermKind::Builtin(builtin),
                    None => TermKind::Global(name.clone()),
                }
            }
            TermKind::Variable(name) if is_own(name) => term.kind = TermKind::Variable(hidden(name)),
            _ => {}
        });
        self.means.rewrite_patterns(&mut |pattern| match &mut pattern.kind {
            PatternKind::Name(name) if is_own(name) => *name = hidden(name),
            _ => {}
        });
    }

    /// The words and signs of the syntax.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.pieces
            .iter()
            .filter_map(|(piece, _)| if let Piece::Token(token) = piece { Some(token.as_str()) } else { None })
    }

    /// Whether it starts with this one letter and then a name, as `μ$x. $M` does. No space is needed between them.
    pub fn binds_like_lambda(&self, letter: char) -> bool {
        matches!(&self.pieces[..], [(Piece::Token(first), _), (Piece::Name(_), _), ..] if first.chars().eq([letter]))
    }

    pub fn is_atom(&self) -> bool {
        !matches!(self.pieces.last(), Some((Piece::Term(_), _)))
    }

    /// For a form that starts like built-in syntax, the token that shows that it is the form.
    fn telling_token(&self) -> Option<&str> {
        let mut tokens = self.tokens();
        match (tokens.next()?, self.piece(1)?) {
            ("(" | "[", _) => tokens.find(|token| ![",", ";", ")", "]"].contains(token)),
            (_, Piece::Token(second)) => Some(second),
            _ => None,
        }
    }

    fn piece(&self, index: usize) -> Option<&Piece> {
        self.pieces.get(index).map(|(piece, _)| piece)
    }

    /// The first pieces at which the two forms part, or nothing if they are the same syntax.
    fn parting<'a>(&'a self, other: &'a Form) -> Option<[Option<&'a Piece>; 2]> {
        (0..self.pieces.len().max(other.pieces.len())).map(|index| [self.piece(index), other.piece(index)]).find(
            |pair| match pair {
                [Some(Piece::Token(left)), Some(Piece::Token(right))] => !same_token(left, right),
                [left, right] => left != right,
            },
        )
    }

    pub fn has_syntax_of(&self, other: &Form) -> bool {
        self.parting(other).is_none()
    }

    /// Whether a word or sign tells the two forms apart before anything else differs.
    pub fn is_distinct_from(&self, other: &Form) -> bool {
        match self.parting(other) {
            Some([Some(Piece::Token(_)), Some(Piece::Token(_))]) => true,
            Some([Some(Piece::Token(sign)), Some(_)] | [Some(_), Some(Piece::Token(sign))]) => {
                CLOSERS.contains(&sign.as_str())
            }
            _ => false,
        }
    }

    fn instantiate(&self, names: &[Pattern], terms: &[Term], span: Span) -> Term {
        let mut term = self.means.clone();
        let given = |hole: &Name| self.names.iter().position(|name| name == hole).map(|index| &names[index]);
        term.rewrite_patterns(&mut |pattern| match pattern
            .as_name()
            .filter(|_| pattern.annotation().is_none())
            .and_then(given)
        {
            Some(written) => *pattern = written.clone(),
            None => pattern.span = span,
        });
        term.rewrite(&mut |term| {
            term.span = span;
            let TermKind::Variable(hole) = &term.kind else { return };
            if let Some(index) = self.terms.iter().position(|name| name == hole) {
                *term = terms[index].clone();
            } else if let Some(name) = given(hole).and_then(Pattern::as_name) {
                term.kind = TermKind::Variable(name.clone());
            }
        });
        term
    }
}

fn read_meaning(means: &Text, grammar: &Grammar) -> Result<Term, Diagnostic> {
    let read = || {
        let mut parser = Parser::new(&means.value, grammar, true)?;
        let term = teaching::term(&mut parser)?;
        parser.finish().map(|_| term)
    };
    let term = read().map_err(|error| error.within(means))?;
    term.expanded().map_err(|limit| means.error(format!("this is past {limit}")))
}

impl Term {
    /// The term with each form replaced by what it means.
    pub fn expanded(&self) -> Result<Term, Limit> {
        let (mut term, mut outcome) = (self.clone(), Ok(()));
        let mut added = 0;
        term.rewrite(&mut |term| {
            let (TermKind::Form(form, names, terms), Ok(())) = (&term.kind, outcome) else { return };
            let size_of = |hole: &Term| form.terms.iter().position(|name| Some(name) == hole.name());
            let sizes: Vec<usize> = terms.iter().map(|term| term.subterms().count()).collect();
            let size: usize = form.means.subterms().map(|node| size_of(node).map_or(1, |hole| sizes[hole])).sum();
            added += size.saturating_sub(sizes.iter().sum());
            outcome = TERM_NODES.check(added);
            if outcome.is_ok() {
                *term = form.instantiate(names, terms, term.span);
                // A form may be a few levels deep inside; the written term was held to the limit itself.
                outcome = DEPTH.check(term.depth / 4);
            }
        });
        outcome.map(|()| term)
    }
}

pub(super) fn starts_here(parser: &Parser<'_>) -> bool {
    parser.grammar.forms.iter().any(|form| fits_here(form, parser))
}

fn fits_here(form: &Form, parser: &Parser<'_>) -> bool {
    let fits = |index: usize| match form.piece(index) {
        Some(Piece::Token(token)) => same_token(token, &parser.ahead(index).text),
        _ => true,
    };
    if !fits(0) {
        return false;
    } else if !parser.at_any(&["(", "["]) {
        // Without its bracket, the `succ` of `succ(M)` is an ordinary name.
        return fits(1);
    }
    let mut depth = 0;
    let inside = parser.tokens[parser.at..].iter().map_while(|token| {
        depth += i32::from(token.text == "(" || token.text == "[") - i32::from(token.text == ")" || token.text == "]");
        (depth > 0).then_some((depth, token))
    });
    fits(1) && inside.skip(1).any(|(depth, token)| depth == 1 && Some(token.text.as_str()) == form.telling_token())
}

/// Whether a form around the present term goes on here.
pub(super) fn at_stop(parser: &Parser<'_>) -> bool {
    let is_here =
        |run: &Vec<Name>| run.iter().enumerate().all(|(index, token)| same_token(token, &parser.ahead(index).text));
    parser.stops.iter().any(is_here)
}

pub(super) fn with_stops(
    parser: &mut Parser<'_>,
    stops: Vec<Vec<Name>>,
    read: fn(&mut Parser<'_>) -> Parse<Term>,
) -> Parse<Term> {
    let outer = std::mem::replace(&mut parser.stops, stops);
    let term = read(parser);
    parser.stops = outer;
    term
}

/// Reads the form that starts here, following all that begin alike until a word or sign tells them apart.
pub(super) fn read(parser: &mut Parser<'_>) -> Parse<Term> {
    let start = parser.start();
    let mut candidates: Vec<Arc<Form>> =
        parser.grammar.forms.iter().filter(|form| fits_here(form, parser)).cloned().collect();
    let (mut names, mut terms) = (Vec::new(), Vec::new());
    for index in 0.. {
        let is_token = |form: &Arc<Form>| matches!(form.piece(index), Some(Piece::Token(_)));
        if candidates.iter().any(is_token) && !candidates.iter().all(is_token) {
            candidates.retain(|form| is_token(form) == parser.at_any(&CLOSERS));
        }
        match candidates[0].piece(index) {
            None => break,
            Some(Piece::Name(_)) => names.push(teaching::name(parser)?),
            Some(Piece::Term(_)) if candidates[0].piece(index + 1).is_none() => terms.push(teaching::term(parser)?),
            Some(Piece::Term(_)) => {
                let stops = candidates.iter().map(|form| stop_at(form, index + 1)).collect();
                terms.push(with_stops(parser, stops, teaching::term)?);
            }
            Some(Piece::Token(_)) => {
                let wanted = |form: &Arc<Form>| {
                    if let Some(Piece::Token(token)) = form.piece(index) { token.clone() } else { Name::default() }
                };
                if !candidates.iter().any(|form| same_token(&wanted(form), &parser.peek().text)) {
                    let mut choices: Vec<String> =
                        candidates.iter().map(|form| format!("`{}`", wanted(form))).collect();
                    choices.dedup();
                    return Err(parser
                        .unexpected(&join(choices, " or "))
                        .help(format!("the form is `{}`", candidates[0].syntax)));
                }
                let found = parser.take().text;
                candidates.retain(|form| same_token(&wanted(form), &found));
            }
        }
    }
    parser.node(TermKind::Form(candidates.swap_remove(0), names, terms), start)
}

/// The tokens that end the term before piece `index`. A bracket could also start an argument, as in
/// `f [] [] right(y)`, so then all the tokens up to the next hole must be there.
fn stop_at(form: &Form, index: usize) -> Vec<Name> {
    let run = form.pieces[index..]
        .iter()
        .map_while(|(piece, _)| if let Piece::Token(token) = piece { Some(token.clone()) } else { None });
    let mut run: Vec<Name> = run.collect();
    if !run.first().is_some_and(|first| first == "[" || first == "(") {
        run.truncate(1);
    }
    run
}
