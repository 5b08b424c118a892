//! One line of a tree: `Γ ⊢ M : τ`, perhaps with `| C` and with the name of its rule after it.

use super::contexts::{Contexts, Read, check_variables, entries, with_usual_signs};
use super::source::{Named, name_of};
use crate::answer::Part;
use crate::answer::constraints::ConstrainedType;
use crate::answer::judgments::{has_turnstile, split_at_turnstile};
use crate::answer::wrappers::unwrapped;
use crate::base::text::{clip, join};
use crate::base::{Name, Span};
use crate::derivation::drawing::Judgment;
use crate::language::Language;
use crate::syntax::terms::Term;
use crate::syntax::types::{Equation, Scheme};

const ELLIPSES: [&str; 5] = ["…", "...", "⋮", "⋯", ". . ."];

/// Without a turnstile, text that has one of these is a side condition.
const SIGNS_OF_A_CONDITION: [&str; 12] = ["∈", "∉", " in Γ", " in G", " in {", ") =", ")=", "⪰", "≽", "⊑", "≻", "⪯"];

/// A judgment, and the name of a rule if that was written after it.
pub struct ReadLine {
    pub judgment: Judgment,
    pub rule: Option<String>,
    /// How much of the text is the judgment's.
    pub length: usize,
}

pub fn is_elided(text: &str) -> bool {
    text == "?" || ELLIPSES.iter().any(|ellipsis| text.contains(ellipsis))
}

/// The name of the tree that the text stands for.
pub fn tree_named_by(text: &str) -> Option<Name> {
    match name_of(text.trim_matches(['(', ')', '[', ']', ' ']))? {
        (name, Named::Tree) => Some(name),
        _ => None,
    }
}

/// Whether it is meant as a judgment or stands for one, and is no side condition, rule's name or remark.
pub fn may_be_a_line(text: &str) -> bool {
    if has_turnstile(text) {
        // "We want to show ⊢ …"
        let (context, _) = split_at_turnstile(text);
        let is_a_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        return context.contains(':') || context.split_whitespace().take_while(is_a_word).count() < 3;
    }
    if tree_named_by(text).is_some() {
        return true;
    }
    if SIGNS_OF_A_CONDITION.iter().any(|sign| text.contains(sign)) && !text.contains("let ") {
        return false;
    }
    let has_words = text.contains(char::is_alphabetic);
    text.trim_end_matches(':').contains(':') || (is_elided(text) && !has_words)
}

pub fn is_only_a_name(text: &str) -> bool {
    const MOST_CHARACTERS: usize = 24;
    !may_be_a_line(text) && !text.contains(['=', '∈', '\\']) && text.chars().nth(MOST_CHARACTERS).is_none()
}

pub fn read_line<'a>(whole: &'a str, contexts: &mut Contexts<'a>, language: &Language) -> Read<ReadLine> {
    let text = unwrapped(whole.trim_end_matches([',', ';', ' ', '✓', '✔', '∎', '□']));
    let (name_in_front, text) = split_lead_in(text);
    // From the shortest: without a name and a remark, without one of them, and all of it.
    let mut readings = vec![(text, name_in_front)];
    for _ in 0..2 {
        let Some((bare, rule)) = split_rule(readings[0].0) else { break };
        readings.insert(0, (unwrapped(bare), Some(rule)));
    }
    let mut first_cause = None;
    for (bare, rule) in readings {
        match read_judgment(bare, contexts, language) {
            Ok(judgment) => {
                let rule = rule.map(|rule| rule.trim_end_matches(',').to_owned());
                return Ok(ReadLine { judgment, rule, length: Span::locate(bare, whole).end });
            }
            Err(cause) => first_cause = first_cause.or(Some(cause)),
        }
    }
    Err(first_cause.unwrap_or_default())
}

/// The name of a rule in front of a judgment, as in `(App) Γ ⊢ …` or `T-App: Γ ⊢ …`, and the rest without any "because".
fn split_lead_in(text: &str) -> (Option<&str>, &str) {
    let Some((word, rest)) = text.split_once(' ').filter(|(_, rest)| has_turnstile(rest)) else { return (None, text) };
    let name = word.trim_matches(['(', ')', '[', ']', ':']);
    let is_in_brackets = word.starts_with(['(', '[']) && word.ends_with([')', ']']);
    let is_a_name = name.len() > 1 && name.chars().all(|c| c.is_alphabetic() || c == '-');
    if is_a_name && (is_in_brackets || name.contains("T-")) {
        (Some(name), rest.trim_start())
    } else if ["because", "since", "and"].contains(&word) && !rest.starts_with(':') {
        (None, rest.trim_start())
    } else {
        (None, text)
    }
}

/// The judgment, and what may be the name of a rule after it: behind `by`, a wide gap or a dash, or in brackets.
fn split_rule(text: &str) -> Option<(&str, &str)> {
    // A side condition beside the name has a colon of its own.
    let before_condition =
        text.split_once('∈').and_then(|(before, _)| before.rsplit_once(':')).map_or(text, |(before, _)| before);
    let start = text.len() - text[colon_before_type(before_condition)?..].trim_start_matches([':', ' ']).len();
    let ty = &text[start..];
    let mut cuts: Vec<usize> =
        [" by ", " por ", "   ", "\t", " — ", " -- "].iter().filter_map(|sign| ty.find(sign)).collect();
    if ty.ends_with([')', ']']) {
        cuts.extend(ty.rfind(if ty.ends_with(')') { " (" } else { " [" }));
    } else if !ty.ends_with('}') {
        cuts.extend(ty.rfind(" T-").or(ty.rfind(" CT-")));
    }
    let (judgment, after) = text.split_at(start + cuts.into_iter().min()?);
    let name = after.split_whitespace().find(|word| !["by", "por", "—", "--", "rule"].contains(word))?;
    // A gap may also align the rest of a type, or the constraints.
    if name.starts_with(['|', '⊣', '-', '*', '×', '+']) && name != "*" || name == "→" {
        None
    } else {
        Some((judgment, name))
    }
}

/// The last colon that stands by itself, or else the last `::`.
fn colon_before_type(text: &str) -> Option<usize> {
    let is_alone = |at: &usize| !text[..*at].ends_with(':') && !text[at + 1..].starts_with([':', '=']);
    text.rmatch_indices(':').map(|(at, _)| at).find(is_alone).or(text.rfind("::"))
}

fn read_judgment<'a>(text: &'a str, contexts: &mut Contexts<'a>, language: &Language) -> Read<Judgment> {
    contexts.budget.spend(1).map_err(|limit| format!("the tree is past {limit}"))?;
    let parts = split_judgment(text).ok_or("it has no `:` with a type after it")?;
    let context = contexts.read(parts.context)?;
    let mut term = read_term(parts.term.trim(), language)?;
    let mut with_forms = None;
    if !language.grammar.forms.is_empty() {
        let expanded = term.expanded().map_err(|limit| format!("its term is past {limit}"))?;
        contexts.budget.spend(expanded.subterms().count()).map_err(|limit| format!("the tree is past {limit}"))?;
        with_forms = Some(std::mem::replace(&mut term, expanded));
    }
    let typed = with_usual_signs(&parts.ty.replace("-|", "|").replace('⊣', "|"));
    let (scheme, constraints) = match typed.split_once('|') {
        Some((ty, constraints)) => {
            let (scheme, equations) = read_constrained(ty, constraints, contexts, language)?;
            (scheme, Some(equations))
        }
        None => (language.read_scheme(&typed).map_err(|error| error.cause)?, None),
    };
    check_variables(&scheme)?;
    Ok(Judgment { context, term, with_forms, scheme, constraints })
}

struct JudgmentParts<'a> {
    context: &'a str,
    term: &'a str,
    /// With any constraints.
    ty: &'a str,
}

/// Buenos Aires writes a judgment with constraints as `I(Γ | M) = (τ | E)`.
fn split_judgment(text: &str) -> Option<JudgmentParts<'_>> {
    if let Some((given, result)) = text.strip_prefix("I(").and_then(|call| call.rsplit_once(") = (")) {
        let (context, term) = given.split_once('|')?;
        return Some(JudgmentParts { context, term, ty: result.strip_suffix(')')? });
    }
    let (context, typing) = split_at_turnstile(text);
    let (term, ty) = typing.split_at(colon_before_type(typing)?);
    Some(JudgmentParts { context, term, ty: ty.trim_start_matches(':') })
}

fn read_term(text: &str, language: &Language) -> Read<Term> {
    let is_a_symbol = |c: char| "+-*/<>=:&|^@.!".contains(c);
    let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text).trim();
    if !bare.is_empty() && bare.chars().all(is_a_symbol) {
        return Ok(Term::variable(bare.into(), Span::whole(text)));
    }
    let mut term = Part::whole(text).read_term(language);
    if term.is_err() && text.contains('⇒') {
        term = Part::whole(&text.replace('⇒', "→")).read_term(language);
    }
    // An operator with its first operand: `+ x`, `(::) x` or `(x +)`.
    let halves = text.split_once(' ').filter(|(first, _)| first.trim_matches(['(', ')']).chars().all(is_a_symbol));
    let section = bare.rsplit_once(' ').filter(|(_, last)| last.chars().all(is_a_symbol) && bare.len() < text.len());
    if term.is_err()
        && let Some((operator, operand)) = halves.or(section.map(|(operand, operator)| (operator, operand)))
        && let Ok(operand) = Part::whole(operand).read_term(language)
    {
        return Ok(Term::variable(operator.trim_matches(['(', ')']).into(), Span::whole(text)).applied_to([operand]));
    }
    term.map_err(|error| error.cause)
}

/// A set may be named. Beside one that is spelt out, as in `C1 ∪ C2 ∪ {…}`, an undefined name stands for a premise's.
fn read_constrained(
    ty: &str,
    constraints: &str,
    contexts: &mut Contexts<'_>,
    language: &Language,
) -> Read<(Scheme, Vec<Equation>)> {
    let mut sets = Vec::new();
    let mut waiting = entries(without_fresh_variables(constraints));
    while let Some(entry) = waiting.pop() {
        contexts.budget.spend(1 + entry.len()).map_err(|limit| format!("its constraints are past {limit}"))?;
        match name_of(entry) {
            Some((name, Named::Constraints)) => {
                waiting.extend(contexts.definition_of(&name).map(entries).unwrap_or_default())
            }
            _ => sets.push(entry),
        }
    }
    if sets.is_empty() {
        return Err(format!("`{}` is not defined", clip(constraints.trim(), 40)));
    }
    sets.reverse();
    let text = format!("{ty} | {}", join(sets, ", "));
    let ConstrainedType { ty, equations } =
        ConstrainedType::read(Part::whole(&text), language).map_err(|error| error.cause)?;
    Ok((ty.into(), equations))
}

/// Without the `χ` of `|_χ C`, in any spelling.
fn without_fresh_variables(constraints: &str) -> &str {
    if let Some((variables, rest)) = constraints.strip_prefix('{').and_then(|inside| inside.split_once('}'))
        && !variables.contains(['=', '≟'])
        && rest.trim_start().starts_with(['{', '∅', 'C'])
    {
        return rest;
    }
    let Some(subscript) = constraints.strip_prefix('_').or(constraints.strip_prefix('χ')) else { return constraints };
    let end = if subscript.starts_with('{') {
        subscript.find('}').map(|close| close + 1)
    } else {
        subscript.find([' ', '{'])
    };
    &subscript[end.unwrap_or(0)..]
}
