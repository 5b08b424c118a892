//! An answer that should be a pair `(σ, T)`.

use super::Part;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::Type;
use crate::syntax::types::lexer::Sign;
use crate::syntax::types::substitution::Substitution;

pub struct Solution {
    pub substitution: Substitution,
    pub ty: Type,
}

pub fn read(part: Part<'_>, language: &Language) -> Parse<Solution> {
    part.type_parser(language).all(|parser| {
        let is_in_brackets = parser.eat(Sign::OpenRound);
        let substitution = parser.substitution(language.working.composition)?.meaning;
        parser.expect(Sign::Comma, "`,` and then the type")?;
        let ty = parser.ty()?;
        if is_in_brackets {
            parser.expect(Sign::CloseRound, "`)`")?;
        }
        Ok(Solution { substitution, ty })
    })
}
