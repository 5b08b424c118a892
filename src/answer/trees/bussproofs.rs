//! bussproofs: `\AxiomC{…}` starts a tree, and `\BinaryInfC{…}` joins the last two under a conclusion.

use super::brackets::Cursor;
use super::source::Source;
use super::{Notation, Placed};
use crate::base::Span;
use crate::syntax::{Parse, SyntaxError};

pub static NOTATION: Notation = Notation { recognises: |text| text.contains(r"\AxiomC"), read };

/// Each command, at the index that is its number of premises.
const INFERENCES: [&str; 6] = ["AxiomC", "UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];

/// The trees that have not been used as premises yet.
#[derive(Default)]
pub struct Stack {
    pub placed: Vec<Placed>,
    open: Vec<usize>,
}

fn read(source: &Source<'_>) -> Parse<Vec<Placed>> {
    let mut cursor = Cursor::new(&source.text);
    let mut stack = Stack::default();
    let mut rule = None;
    while let Some(command) = cursor.next_command() {
        if command == "RightLabel" || command == "LeftLabel" {
            rule = cursor.argument('{').map(|name| name.of(cursor.text).to_owned());
        } else if let Some(count) = INFERENCES.iter().position(|known| *known == command)
            && let Some(span) = cursor.argument('{')
        {
            stack.conclude(span, count, if count > 0 { rule.take() } else { None })?;
        }
    }
    Ok(stack.placed)
}

impl Stack {
    pub fn conclude(&mut self, span: Span, count: usize, rule: Option<String>) -> Parse<()> {
        let Some(first) = self.open.len().checked_sub(count) else {
            return Err(SyntaxError::new(span, "this conclusion takes more premises than stand before it"));
        };
        let premises = self.open.split_off(first);
        self.open.push(self.placed.len());
        self.placed.push(Placed { span, rule, premises });
        Ok(())
    }
}
