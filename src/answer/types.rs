//! An answer that should be a type.

use super::Part;
use super::no_solution::NoSolution;
use super::substitutions::after_last_sign;
use super::wrappers::without_name;
use crate::base::Name;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Head, Scheme, Type};

pub enum TypeAnswer {
    Type(Scheme),
    Untypable(NoSolution),
}

/// Reads the type of `term`, whose text may be echoed in front. `rigid` are the question's own variables.
pub fn read(answer: &str, term: &str, rigid: &[Name], language: &Language) -> Parse<TypeAnswer> {
    let whole = Part::whole(answer).unwrapped();
    if let Some(no_solution) = NoSolution::read(whole, language)? {
        return Ok(TypeAnswer::Untypable(no_solution));
    }
    let part = whole.narrowed(without_name(whole.text, term, language)).unwrapped();
    if let Some(no_solution) = NoSolution::read(part, language)? {
        return Ok(TypeAnswer::Untypable(no_solution));
    }
    let scheme = part.type_parser(language).all(TypeParser::scheme)?;
    Ok(TypeAnswer::Type(without_quantifier(&scheme, rigid)))
}

/// A variable that the answer quantifies is its own, even if the question has one of that name.
fn without_quantifier(scheme: &Scheme, rigid: &[Name]) -> Scheme {
    let mut renaming = Substitution::default();
    for name in &scheme.bound {
        if rigid.contains(name) {
            renaming.bind(name.clone(), Type::variable(format!("{name}′")));
        }
    }
    Scheme { bound: Vec::new(), ..scheme.map(|ty| renaming.apply(ty)) }
}

/// Words that are short enough to pass for variables.
const SHORT_WORDS: &[&str] = &["is", "it", "so", "ok", "be", "or", "of", "to", "no", "we", "my", "es", "by", "in"];

/// In Haskell `a -> a thanks` is a type, in which `a` is applied to a variable, and so is `none`.
pub fn may_hold_prose(scheme: &Scheme) -> bool {
    let is_applied_variable = |ty: &Type| matches!(ty.head, Head::Variable(_)) && !ty.arguments.is_empty();
    let is_a_word = |name: &Name| {
        name.bytes().take_while(u8::is_ascii_alphabetic).count() > 2
            || SHORT_WORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
    };
    let is_one_variable = scheme.body.as_variable().is_some() && scheme.predicates.is_empty();
    (is_one_variable || scheme.body.subtrees().any(is_applied_variable)) && scheme.variables().iter().any(is_a_word)
}

/// What follows the last sign that may lead from working to its result, as in `… ⟶ τ`. `=>` ends a class context.
pub fn after_working(answer: &str) -> Option<&str> {
    let ending = after_last_sign(answer)?;
    let through_sign = answer[..answer.len() - ending.len()].trim_end();
    if through_sign.ends_with("=>") || through_sign.ends_with('⇒') { None } else { Some(ending) }
}
