//! The answer that there is none: "untypable", "no unifier", and the same in the courses' languages.

use crate::answer::spelling::unwrapped;
use crate::answer::words::{rule_named, words};
use crate::base::Span;
use crate::base::limits::Budget;
use crate::feedback::assessment::Assessment;
use crate::language::Language;
use crate::syntax::characters::fold;
use crate::syntax::types::Equation;
use crate::syntax::{Parse, SyntaxError};
use crate::textbook::unification::{Rule, can_fail_by};

/// Someone says that there is no type or no unifier, and perhaps why.
#[derive(Clone, Copy, Debug)]
pub struct NoSolution {
    pub reason: Option<Rule>,
}

#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "untypable", "untypeable", "not typable", "not typeable", "non typable", "ill typed", "illtyped", "type error",
    "typeerror", "not well typed", "no type", "has no type", "does not type", "doesnt type", "does not typecheck",
    "doesnt typecheck", "cannot be typed",
    "infinite type", "occurs check fails", "error", "fail", "fails", "failure", "no unifier", "no mgu",
    "not unifiable", "does not unify", "no solution", "unsolvable", "no tipa", "no es tipable", "no tipable",
    "no tiene tipo", "falla", "no unifica", "error de tipos", "mal tipada", "mal tipado", "falha", "nao tipavel",
    "nao e tipavel", "erro de tipo", "nicht wohlgetypt", "typfehler", "nicht typisierbar", "nicht unifizierbar",
    "keine losung", "non tipabile", "non e tipabile", "fallisce", "errore di tipo",
];
const LEAD_INS: [&str; 10] = ["the", "this", "it", "its", "term", "expression", "is", "a", "there", "mgu"];
/// Words that, straight after a phrase, turn it into its opposite or into a doubt.
const REVERSALS: [&str; 6] = ["error", "errors", "free", "maybe", "annotation", "annotations"];
const RETRACTIONS: [&str; 7] = ["actually", "edit", "sorry", "correction", "wait", "oops", "update"];
const ALTERNATIVES: [&str; 7] = ["or", "otherwise", "else", "o", "ou", "oder", "oppure"];

impl NoSolution {
    /// Reads `part`, a slice of `answer`, if it is a refusal. One that also offers a type is two answers in one.
    pub fn read(part: &str, answer: &str, language: &Language) -> Parse<Option<NoSolution>> {
        let opening = part.trim_start_matches(['*', '_', '(']);
        let first_word = opening.split([' ', ')']).next().unwrap_or(opening);
        if !opening.starts_with(char::is_alphabetic)
            || first_word.len() < 3 && first_word.contains(|c: char| c.is_ascii_digit())
            || language.grammar.types.find_exact(first_word).is_some()
            || !part.as_bytes().windows(3).any(|run| run.iter().all(|byte| byte.is_ascii_alphabetic()))
        {
            return Ok(None);
        }
        let all = words(part);
        if let ["occurs" | "occur", "check"] | ["clash"] =
            all.iter().map(|(word, _)| word.as_str()).collect::<Vec<_>>()[..]
        {
            return Ok((!part.contains(['?', '>', '→'])).then(|| NoSolution { reason: rule_named(&all) }));
        }
        let only_spaces_before = |index: usize| {
            index == 0
                || part[all[index - 1].1.end..all[index].1.start]
                    .chars()
                    .all(|c| matches!(fold(c), ' ' | '-' | '_' | '\n' | ':'))
        };
        let lead_in = (0..all.len())
            .take_while(|index| LEAD_INS.contains(&all[*index].0.as_str()) && only_spaces_before(*index))
            .count();
        let Some((first, _)) = all.get(lead_in) else { return Ok(None) };
        let fits = |phrase: &&&str| {
            (lead_in..)
                .zip(phrase.split(' '))
                .all(|(index, word)| all.get(index).is_some_and(|found| found.0 == word) && only_spaces_before(index))
        };
        let names_a_type =
            all.get(lead_in).is_some_and(|(_, span)| language.grammar.types.find_exact(span.of(part)).is_some());
        let Some(length) = PHRASES
            .iter()
            .filter(|phrase| phrase.starts_with(first))
            .filter(fits)
            .map(|phrase| phrase.split(' ').count())
            .max()
            .filter(|_| !names_a_type)
        else {
            return Ok(None);
        };
        let (after, rest) = (all[lead_in + length - 1].1.end, &all[lead_in + length..]);
        let is_an_answer = |text: &str| {
            let text = unwrapped(text.trim_start_matches(|c: char| c.is_whitespace() || ",;:./".contains(c)));
            let is_a_type = |scheme: crate::syntax::types::Scheme| {
                scheme
                    .variables()
                    .iter()
                    .all(|name| name.chars().filter(|c| c.is_alphabetic()).count() < 3 || name.starts_with('\''))
            };
            text.starts_with("->")
                || text.starts_with('→')
                || language.read_scheme(text).is_ok_and(is_a_type)
                || text.starts_with(['{', '['])
                    && text.contains([':', '↦', '←', '/'])
                    && language
                        .type_parser(text)
                        .all(|parser| parser.substitution(language.working.composition))
                        .is_ok()
        };
        let offers_another = |(index, (word, span)): (usize, &(String, Span))| {
            let before = part[..span.start].trim_end_matches(' ');
            let follows_a_pause = index == 0 || before.ends_with([',', ';', '(', '.', '\n']);
            let is_a_function =
                || part[span.end..].contains(['→', '>']) && is_an_answer(part[span.end..].trim_end_matches(')'));
            let is_a_branch = word == "else" && rest[..index].iter().any(|(earlier, _)| earlier == "then");
            RETRACTIONS.contains(&word.as_str()) && follows_a_pause && part[span.end..].contains(['→', '>'])
                || ALTERNATIVES.contains(&word.as_str())
                    && !is_a_branch
                    && (follows_a_pause && (word.len() > 1 || is_an_answer(&part[span.end..])) || is_a_function())
        };
        let is_reversed = rest.first().is_some_and(|(word, _)| {
            REVERSALS.contains(&word.as_str())
                && only_spaces_before(lead_in + length)
                && !part[after..].starts_with(':')
        });
        if is_reversed
            || part[after..].trim_start().starts_with('?')
            || is_an_answer(&part[after..])
            || rest.iter().take(200).enumerate().any(offers_another)
        {
            let error = SyntaxError::new(
                Span::locate(&part[after..], answer),
                "this gives two answers, or takes the first one back",
            );
            return Err(error.help("keep the one that you mean"));
        }
        // "A clash occurs" names one rule and only seems to name the other, so it counts as no reason.
        let mut named = (lead_in..all.len()).filter_map(|at| rule_named(&all[at..=at])).filter(|rule| rule.fails());
        Ok(Some(NoSolution { reason: named.next().filter(|first| named.all(|other| other == *first)) }))
    }

    /// The assessment when there is indeed no answer. If the reason counts, `equations` are those that fail.
    pub fn uphold(self, equations: Option<&[Equation]>) -> Assessment {
        match self
            .reason
            .zip(equations)
            .map(|(reason, equations)| can_fail_by(equations, reason, &mut Budget::default()))
        {
            None | Some(Ok(true)) => Assessment::correct().written_as("untypable"),
            Some(Ok(false)) => Assessment::wrong("No legal run of unification fails for the reason that you give.")
                .written_as(format!("untypable ({})", self.reason.map_or("", Rule::name))),
            Some(Err(limit)) => Assessment {
                doubt: Some(format!("checking the reason is past {limit}").into()),
                ..Assessment::correct()
            },
        }
    }
}
