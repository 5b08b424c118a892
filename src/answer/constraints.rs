//! An answer that should be a type with its constraints, `τ | {σ = τ, …}`.

use super::Part;
use crate::language::Language;
use crate::syntax::Parse;
use crate::syntax::types::lexer::{Sign, Token};
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Equation, Type};

#[derive(Clone, Debug)]
pub struct ConstrainedType {
    pub ty: Type,
    pub equations: Vec<Equation>,
}

impl ConstrainedType {
    pub fn read(part: Part<'_>, language: &Language) -> Parse<ConstrainedType> {
        let bare = part.type_parser(language).all(read_bare);
        if bare.is_err()
            && let Ok(pair) = part.type_parser(language).all(read_pair)
        {
            return Ok(pair);
        }
        bare
    }

    pub fn show(&self, language: &Language) -> String {
        format!("{} | {}", language.notation.ty(&self.ty), language.notation.equations(&self.equations))
    }
}

fn read_bare(parser: &mut TypeParser<'_>) -> Parse<ConstrainedType> {
    let ty = parser.ty()?;
    parser.expect(Sign::Bar, "`|` and then the constraints")?;
    let equations = if parser.token == Token::End { Vec::new() } else { parser.equations()? };
    Ok(ConstrainedType { ty, equations })
}

/// The notes also write the pair in brackets: `(τ | E)` or `(T, C)`.
fn read_pair(parser: &mut TypeParser<'_>) -> Parse<ConstrainedType> {
    parser.expect(Sign::OpenRound, "`(`")?;
    let ty = parser.ty()?;
    if !parser.eat(Sign::Comma) {
        parser.expect(Sign::Bar, "`|` and then the constraints")?;
    }
    let equations = parser.equations()?;
    parser.expect(Sign::CloseRound, "`)`")?;
    Ok(ConstrainedType { ty, equations })
}
