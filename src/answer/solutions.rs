//! An answer that should be a pair `(σ, T)`, or `σ = …, T = …`.

use super::Part;
use super::labels::{is_at_label, skip_label, without_pair_of_names};
use super::substitutions::is_a_substitution_name;
use super::words::words;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::Type;
use crate::syntax::types::lexer::Sign;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::substitution::Substitution;

pub struct Solution {
    pub substitution: Substitution,
    pub ty: Type,
}

pub fn read(part: Part<'_>, language: &Language) -> Parse<Solution> {
    part.narrowed(without_pair_of_names(part.text)).type_parser(language).all(|parser| {
        let is_in_brackets = parser.eat(Sign::OpenRound);
        if is_at_name_of_substitution(parser) {
            skip_label(parser);
        }
        let substitution = parser.substitution(language.working.composition)?.meaning;
        if !parser.eat_separator() && !is_at_label(parser) {
            return Err(parser.unexpected("`,` and then the type"));
        }
        if is_at_label(parser) {
            skip_label(parser);
        }
        let ty = parser.ty()?;
        if is_in_brackets {
            parser.expect(Sign::CloseRound, "`)`")?;
        }
        Ok(Solution { substitution, ty })
    })
}

/// `σ =` is a label, but `X =` starts a binding.
fn is_at_name_of_substitution(parser: &TypeParser<'_>) -> bool {
    is_at_label(parser) && words(parser.span.of(parser.text)).first().is_some_and(is_a_substitution_name)
}
