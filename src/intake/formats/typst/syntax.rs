//! A Typst document as it is written, and the pieces of text that it comes to.

use std::rc::Rc;

use crate::base::Name;
use crate::intake::formats::visibility::{Colour, Ink};

pub enum Node {
    Piece(Piece),
    /// One after another.
    Sequence(Vec<Node>),
    /// Like a sequence, but what is defined or set in it ends with it.
    Block(Vec<Node>),
    /// A name with its fields, such as `arrow.r`.
    Path(Name),
    Call {
        path: Name,
        arguments: Vec<Argument>,
    },
    /// What is in round brackets in code.
    Array(Vec<Argument>),
    Function(Rc<Function>),
    Let {
        name: Name,
        value: Box<Node>,
    },
    Set {
        target: Name,
        arguments: Vec<Argument>,
    },
    /// What a `#show` rule turns things into.
    Show(Box<Node>),
    If {
        condition: Box<Node>,
        then: Box<Node>,
        otherwise: Box<Node>,
    },
    /// What follows `_` or `^`.
    Script(char, Box<Node>),
    Heading(Vec<Node>),
}

pub struct Argument {
    pub name: Option<Name>,
    /// Whether `..` stands before it.
    pub is_spread: bool,
    pub value: Node,
}

pub struct Function {
    /// A parameter is written as an argument is: a name, a name with a default, or `..rest`.
    pub parameters: Vec<Argument>,
    pub body: Node,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(Name),
    Space,
    /// A space in a formula, which may be there only to end a name.
    Gap,
    /// The end of a line of the source, which is kept since people put one answer on each.
    LineEnd,
    Break,
    /// What comes next is from this line of the file.
    FileLine(u32),
    NextCell,
    Script(char, Name),
    Heading(Name),
    Code {
        text: Name,
        first_line: u32,
    },
    Picture,
    /// What opens an argument of a tree, and what closes one.
    Opening(Name),
    Closing(&'static str),
    Tree(Rc<Tree>),
    StartItem(Marker),
    EndItem,
    /// How lists are numbered until the matching [`Piece::EndNumbering`].
    StartNumbering(Box<Numbering>),
    EndNumbering,
    Colour(Colour),
    /// How text looks until the matching [`Piece::EndInk`].
    StartInk(Box<Ink>),
    EndInk,
    /// Why some of the file could not be read.
    Doubt(&'static str),
}

/// A rule with its premises. It is shared, so that it is not copied once for each rule below it.
#[derive(Debug, PartialEq)]
pub struct Tree {
    pub pieces: Vec<Piece>,
    /// The cost of all its pieces.
    pub cost: usize,
    pub depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Bullet,
    Next,
    Number(usize),
}

/// What is left out stays as it was.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numbering {
    pub pattern: Option<Name>,
    pub start: Option<usize>,
    /// Whether a label shows the numbers of the items around it too.
    pub is_full: Option<bool>,
}

pub const UNREADABLE: Piece = Piece::Text(Name::new_inline("\u{fffd}"));
pub const UNDECIDED: Piece = Piece::Doubt("this has code that only Typst can run, whose text was not read");

impl Node {
    pub fn text(text: &str) -> Node {
        Node::Piece(Piece::Text(text.into()))
    }

    pub fn nothing() -> Node {
        Node::Sequence(Vec::new())
    }

    /// Code whose value is not worked out.
    pub fn undecided() -> Node {
        Node::Sequence(vec![Node::Piece(UNREADABLE), Node::Piece(UNDECIDED)])
    }
}

impl Piece {
    /// The steps of work that it takes to copy and write it.
    pub fn cost(&self) -> usize {
        match self {
            Piece::Text(text) | Piece::Script(_, text) | Piece::Heading(text) | Piece::Code { text, .. } => {
                1 + text.len()
            }
            Piece::Opening(sign) => 1 + sign.len(),
            Piece::Tree(tree) => tree.cost,
            _ => 1,
        }
    }

    /// The steps of work that it takes to hand it on.
    pub fn cost_of_moving(&self) -> usize {
        if matches!(self, Piece::Tree(_)) { 1 } else { self.cost() }
    }
}
