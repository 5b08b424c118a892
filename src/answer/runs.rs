//! Reads a unification run as a student writes it: one step to a line, and then the result.

use super::Part;
use super::no_solution::NoSolution;
use super::substitutions::{self, without_label};
use super::words::{rule_named, words};
use super::wrappers::unwrapped;
use crate::base::Span;
use crate::base::limits::Budget;
use crate::language::Language;
use crate::syntax::characters::fold;
use crate::syntax::types::Equation;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::unification::Rule;

pub struct Line {
    pub span: Span,
    pub rule: Option<Rule>,
    pub claim: Claim,
    /// What the line says if it is read as the result, where it has no label to tell.
    pub as_unifier: Option<Substitution>,
}

pub enum Claim {
    /// The set that results, and the bindings that the student says were made.
    Set(Vec<Equation>, Option<Substitution>),
    Failure,
    Unifier(Substitution),
}

pub fn read(answer: &str, language: &Language) -> Parse<Vec<Line>> {
    let (mut lines, mut budget) = (Vec::new(), Budget::default());
    for text in logical_lines(answer).into_iter().map(unwrapped).filter(|line| !line.is_empty()) {
        let line = read_line(text, answer, language, &mut budget)?;
        // Each substitution on the line was composed with a budget of its own, so the answer's is charged here.
        let stated = match &line.claim {
            Claim::Unifier(stated) | Claim::Set(_, Some(stated)) => Some(stated),
            Claim::Set(_, None) | Claim::Failure => line.as_unifier.as_ref(),
        };
        let size: usize = stated.iter().flat_map(|stated| stated.bindings()).map(|(_, ty)| ty.size()).sum();
        budget.spend(size * text.matches(['{', '[']).count())?;
        lines.push(line);
    }
    Ok(lines)
}

/// The lines of the answer. One that leaves a bracket open, or is followed by `=` or `∘`, runs on into the next.
fn logical_lines(answer: &str) -> Vec<&str> {
    let (mut lines, mut depth) = (Vec::<&str>::new(), 0);
    for line in answer.lines() {
        let joins = |last: &&mut &str| {
            depth > 0
                || last.trim_end().ends_with(['∘', '°', '='])
                || line.trim_start().starts_with(['∘', '°'])
                || line.trim_start().starts_with("= ")
        };
        match lines.last_mut().filter(joins) {
            Some(last) => *last = Span::locate(last, answer).to(Span::locate(line, answer)).of(answer),
            None => lines.push(line),
        }
        depth += line.matches(['{', '[']).count() as isize - line.matches(['}', ']']).count() as isize;
    }
    lines
}

fn read_line(line: &str, answer: &str, language: &Language, budget: &mut Budget) -> Parse<Line> {
    let whole = Part::whole(answer);
    let span = Span::locate(line, answer);
    let rest = line.trim_start_matches(|c: char| {
        matches!(fold(c), '-' | '>' | '|' | '=' | '→' | '↦' | '⟼' | '⇒' | '⇝' | '~' | '^' | '_' | ' ')
    });
    let (number, rest) = rule_number(rest);
    if let Some(no_solution) = NoSolution::read(whole.narrowed(rest), language)? {
        return Ok(Line { span, rule: number.or(no_solution.reason), claim: Claim::Failure, as_unifier: None });
    }
    let label = &rest[..rest.find(['{', '[', '∅', 'Ø']).unwrap_or(rest.len())];
    let named = rule_named(&words(label));
    if number.zip(named).is_some_and(|(number, named)| number != named) {
        return Err(SyntaxError::new(span, "the number and the name on this line are of different rules")
            .help("keep the one that you mean"));
    }
    let (rule, sets) = (number.or(named), &rest[label.len()..]);
    let says_it_fails =
        words(label).iter().any(|word| matches!(NoSolution::read(Part::whole(&word.text), language), Ok(Some(_))));
    if rule.is_some_and(Rule::fails) || says_it_fails {
        return Ok(Line { span, rule, claim: Claim::Failure, as_unifier: None });
    } else if rule.is_none() && !words(label).is_empty() {
        if without_label(rest).len() < rest.len() || sets.is_empty() && rest.contains(":=") {
            return Ok(Line {
                span,
                rule,
                claim: Claim::Unifier(substitutions::read(whole.narrowed(rest), language)?.meaning),
                as_unifier: None,
            });
        }
        let error = SyntaxError::new(Span::locate(label.trim_end(), answer), "this is not the name of a rule");
        return Err(error.help("use decompose, delete, swap, eliminate, clash or occurs check, then the set in braces; the last line starts with `mgu`"));
    }
    let as_set = whole.narrowed(sets).type_parser(language).all(TypeParser::equations);
    let mut as_binding_and_set = || {
        whole.narrowed(sets).type_parser(language).all(|parser| {
            let mut bindings = parser.substitution(Default::default())?.meaning;
            loop {
                match parser.clone().all(TypeParser::equations) {
                    Ok(_) => return Ok(Claim::Set(parser.equations()?, Some(bindings))),
                    Err(error) => {
                        bindings = bindings
                            .then(&parser.substitution(Default::default()).map_err(|_| error)?.meaning, budget)?
                    }
                }
            }
        })
    };
    let as_unifier = rule
        .is_none()
        .then(|| substitutions::read(whole.narrowed(sets), language).ok())
        .flatten()
        .map(|written| written.meaning);
    let claim = as_set.map(|set| Claim::Set(set, None)).or_else(|first| {
        as_binding_and_set().or_else(|second| {
            as_unifier.clone().map(Claim::Unifier).ok_or(if second.span.start > first.span.start {
                second
            } else {
                first
            })
        })
    })?;
    Ok(Line { span, rule, claim, as_unifier })
}

/// The rule's number, if the text starts with one, and what follows it.
fn rule_number(text: &str) -> (Option<Rule>, &str) {
    let opened = text.strip_prefix('(').unwrap_or(text);
    let mut letters = opened.chars();
    let index = letters.next().and_then(|c| {
        "123456".chars().position(|digit| digit == fold(c)).or_else(|| "¹²³⁴⁵⁶".chars().position(|digit| digit == c))
    });
    match index.filter(|_| !letters.as_str().starts_with(|c: char| c.is_ascii_digit())) {
        Some(index) => (Some(Rule::ALL[index]), letters.as_str().trim_start_matches([')', '.', ':', '_', ' '])),
        None => (None, text),
    }
}
