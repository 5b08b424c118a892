//! Derivation trees. They stay as they are written, and only their arguments become plain text.

use std::rc::Rc;

use super::evaluate::Given;
use super::layout::as_text;
use super::syntax::{Piece, Tree, UNREADABLE};
use crate::base::limits::TYPESETTING_DEPTH;

/// As LaTeX writes it, so that trees made of fractions have one spelling.
pub fn fraction(given: Vec<Given>) -> Piece {
    let mut pieces = vec![Piece::Opening(r"\frac".into())];
    for one in given.into_iter().filter(|one| one.name.is_none()) {
        pieces.push(Piece::Opening("{".into()));
        pieces.extend(one.content);
        pieces.push(Piece::Closing("}"));
    }
    tree(pieces)
}

/// A call of curryst, with each judgment between dollars and each name in square brackets.
pub fn rule(name: &str, given: Vec<Given>) -> Piece {
    let mut pieces = vec![Piece::Opening(format!("{}(", name.replace('-', "")).into())];
    for Given { name, content } in given {
        let argument = match name.as_deref() {
            Some(key @ ("name" | "label")) => vec![Piece::Text(format!("{key}: [{}]", as_text(&content)).into())],
            Some(_) => continue,
            None if content.iter().any(is_a_rule) => content,
            None => [vec![Piece::Opening("$".into())], content, vec![Piece::Closing("$")]].concat(),
        };
        if pieces.len() > 1 {
            pieces.extend([Piece::Closing(","), Piece::Space]);
        }
        pieces.extend(argument);
    }
    pieces.push(Piece::Closing(")"));
    tree(pieces)
}

pub fn has_tree(content: &[Piece]) -> bool {
    content.iter().any(|piece| matches!(piece, Piece::Tree(_)))
}

fn is_a_rule(piece: &Piece) -> bool {
    matches!(piece, Piece::Tree(tree) if tree.pieces.last() == Some(&Piece::Closing(")")))
}

fn tree(pieces: Vec<Piece>) -> Piece {
    let mut depth = 1;
    for piece in &pieces {
        if let Piece::Tree(premise) = piece {
            depth = depth.max(1 + premise.depth);
        }
    }
    if TYPESETTING_DEPTH.check(depth).is_err() {
        return UNREADABLE;
    }
    Piece::Tree(Rc::new(Tree { cost: pieces.iter().map(Piece::cost).sum(), depth, pieces }))
}
