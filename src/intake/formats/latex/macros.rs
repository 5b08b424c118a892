//! Macros: how a student defines them, and how they are expanded.

use std::sync::Arc;

use super::input::Input;
use super::meanings::Meaning;
use super::reader::{Reader, Step};
use super::tokens::{Gap, Token, characters, tokens_of};
use crate::base::Name;
use crate::base::limits::Limit;

const MOST_PARAMETERS: usize = 9;

pub struct Macro {
    parameters: Vec<Parameter>,
    pub body: Vec<Token>,
}

#[derive(Clone)]
enum Parameter {
    Required,
    /// In square brackets, with what stands for it if it is left out.
    Optional(Vec<Token>),
    Star,
    /// All that comes before this token, as in `\def\pair(#1,#2)`.
    Until(Token),
    /// Not an argument, but a token that has to come next.
    Fixed(Token),
}

impl Macro {
    /// `signature` has a letter for each argument: `m` if it is required, `o` if optional, and `s` for a star.
    pub fn with_signature(signature: &str, body: &str) -> Macro {
        let mut parameters = Vec::new();
        for letter in signature.chars() {
            parameters.push(match letter {
                's' => Parameter::Star,
                'o' => Parameter::Optional(Vec::new()),
                _ => Parameter::Required,
            });
        }
        Macro { parameters, body: tokens_of(body) }
    }

    /// Takes its arguments from the input, and puts back its body with them filled in.
    pub fn expand(&self, input: &mut Input<'_>) -> Step {
        let arguments = self.take_arguments(input)?;
        input.allowance.spend(self.body.len())?;
        let mut expansion = Vec::new();
        let mut body = self.body.iter();
        while let Some(token) = body.next() {
            if *token != Token::Character('#') {
                expansion.push(token.clone());
                continue;
            }
            match body.next() {
                Some(Token::Character(digit @ '1'..='9')) => {
                    let argument = arguments.get(*digit as usize - '1' as usize).map_or(&[][..], Vec::as_slice);
                    input.allowance.spend(argument.len())?;
                    expansion.extend_from_slice(argument);
                }
                other => expansion.extend(other.cloned()),
            }
        }
        input.put_back(&expansion)
    }

    fn take_arguments(&self, input: &mut Input<'_>) -> Result<Vec<Vec<Token>>, Limit> {
        let mut arguments = Vec::new();
        for parameter in &self.parameters {
            input.allowance.spend(1)?;
            match parameter {
                Parameter::Required => arguments.push(input.argument()),
                Parameter::Optional(default) => {
                    input.allowance.spend(default.len())?;
                    arguments.push(input.optional_argument().unwrap_or_else(|| default.clone()));
                }
                Parameter::Star => arguments.push(if input.eat('*') { tokens_of("*") } else { Vec::new() }),
                Parameter::Until(end) => arguments.push(input.until(end)),
                Parameter::Fixed(token) => {
                    input.skip_blanks();
                    input.is_cut_short |= input.next_token().as_ref() != Some(token);
                }
            }
        }
        Ok(arguments)
    }
}

/// `\newcommand{\name}[count][default]{body}`
pub fn new_command(reader: &mut Reader<'_>) -> Step {
    let name = defined_name(&mut reader.input);
    let meaning = parameters_and_body(&mut reader.input);
    reader.define(name, meaning);
    Ok(())
}

pub fn provide_command(reader: &mut Reader<'_>) -> Step {
    let name = defined_name(&mut reader.input);
    let meaning = parameters_and_body(&mut reader.input);
    if reader.definitions.meaning(&name).is_none() {
        reader.define(name, meaning);
    }
    Ok(())
}

/// `\newenvironment{name}[count][default]{before}{after}` defines `\name` and `\endname`.
pub fn new_environment(reader: &mut Reader<'_>) -> Step {
    reader.input.eat('*');
    let name = reader.input.word_argument();
    let before = parameters_and_body(&mut reader.input);
    let after = macro_of(Vec::new(), reader.input.argument());
    reader.define(format!("end{name}").into(), after);
    reader.define(name.into(), before);
    Ok(())
}

/// `\NewDocumentCommand{\name}{m O{default}}{body}`
pub fn new_document_command(reader: &mut Reader<'_>) -> Step {
    let name = defined_name(&mut reader.input);
    let signature = reader.input.argument();
    let mut body = reader.input.argument();
    let outer_floor = reader.input.narrow(&signature)?;
    let mut parameters = Vec::new();
    while let Some(token) = reader.input.next_token() {
        match token {
            Token::Character('m') => parameters.push(Parameter::Required),
            Token::Character('s') => parameters.push(Parameter::Star),
            Token::Character('o') => parameters.push(Parameter::Optional(Vec::new())),
            Token::Character('O') => parameters.push(Parameter::Optional(reader.input.argument())),
            Token::Character('+' | '!') | Token::Blank(..) => {}
            _ => body = tokens_of(r"\@unreadable"),
        }
    }
    reader.input.widen(outer_floor);
    parameters.truncate(MOST_PARAMETERS);
    reader.define(name, macro_of(parameters, body));
    Ok(())
}

/// `\def\name#1#2{body}`
pub fn def(reader: &mut Reader<'_>) -> Step {
    let name = defined_name(&mut reader.input);
    reader.input.skip_blanks();
    let mut parameters = Vec::new();
    let mut written = reader.input.until(&Token::Open).into_iter();
    while let Some(token) = written.next() {
        if token == Token::Character('#') {
            written.next();
            parameters.push(Parameter::Required);
        } else if let Some(last @ Parameter::Required) = parameters.last_mut() {
            *last = Parameter::Until(token);
        } else if !matches!(token, Token::Blank(..)) {
            parameters.push(Parameter::Fixed(token));
        }
    }
    let body = reader.input.until(&Token::Close);
    reader.define(name, macro_of(parameters, body));
    Ok(())
}

/// `\let\name=\other` gives the name the meaning that the other has now.
pub fn let_equal(reader: &mut Reader<'_>) -> Step {
    let name = defined_name(&mut reader.input);
    reader.input.skip_blanks();
    reader.input.eat('=');
    let other = reader.input.argument();
    let meaning = match other.as_slice() {
        [Token::Command(other)] => reader.definitions.meaning(other).unwrap_or(Meaning::Symbol("\u{fffd}")),
        _ => macro_of(Vec::new(), other),
    };
    reader.define(name, meaning);
    Ok(())
}

pub fn global(reader: &mut Reader<'_>) -> Step {
    reader.is_next_definition_global = true;
    Ok(())
}

fn defined_name(input: &mut Input<'_>) -> Name {
    input.eat('*');
    for token in input.argument() {
        if let Token::Command(name) = token {
            return name;
        }
    }
    Name::default()
}

fn parameters_and_body(input: &mut Input<'_>) -> Meaning {
    let count = characters(&input.optional_argument().unwrap_or_default()).parse().unwrap_or(0);
    let mut parameters = vec![Parameter::Required; usize::min(count, MOST_PARAMETERS)];
    if let Some(default) = input.optional_argument()
        && let Some(first) = parameters.first_mut()
    {
        *first = Parameter::Optional(default);
    }
    macro_of(parameters, input.argument())
}

/// The lines of a definition are not those of the place where it is used.
fn macro_of(parameters: Vec<Parameter>, mut body: Vec<Token>) -> Meaning {
    for token in &mut body {
        if let Token::Blank(gap, _) = *token {
            *token = Token::Blank(if gap == Gap::Line { Gap::Space } else { gap }, 0);
        }
    }
    Meaning::Macro(Arc::new(Macro { parameters, body }))
}
