//! Random closed terms of the teaching dialects, which shrink towards a variable.

use proptest::prelude::*;

use super::TEACHING_DIALECTS;

/// A term whose variables are numbers, so that it stays closed however it is shrunk.
#[derive(Clone, Debug)]
enum Tree {
    /// The name bound this many binders up, counted round and round.
    Variable(usize),
    Zero,
    Truth,
    Successor(Box<Tree>),
    Lambda(Box<Tree>),
    Apply(Box<[Tree; 2]>),
    Pair(Box<[Tree; 2]>),
    Let(Box<[Tree; 2]>),
    If(Box<[Tree; 3]>),
}

/// A teaching dialect, and the text of a term in it. The term may have no type.
pub fn dialect_and_term(has_lets: bool) -> impl Strategy<Value = (&'static str, String)> {
    let dialects = proptest::sample::select(&TEACHING_DIALECTS[..]);
    dialects.prop_flat_map(move |dialect| (Just(dialect), any_term(dialect, has_lets)))
}

pub fn any_term(dialect: &'static str, has_lets: bool) -> impl Strategy<Value = String> {
    (1..=3_usize, any_tree(has_lets)).prop_map(move |(parameters, body)| {
        let mut tree = body;
        for _ in 0..parameters {
            tree = Tree::Lambda(Box::new(tree));
        }
        write(&tree, 0, dialect)
    })
}

fn any_tree(has_lets: bool) -> impl Strategy<Value = Tree> {
    let leaf = prop_oneof![10 => (0..4_usize).prop_map(Tree::Variable), 1 => Just(Tree::Zero), 1 => Just(Tree::Truth)];
    leaf.prop_recursive(4, 16, 2, move |part| {
        let two = [part.clone(), part.clone()].prop_map(Box::new);
        let definition = if has_lets { Tree::Let } else { Tree::Apply };
        prop_oneof![
            5 => two.clone().prop_map(Tree::Apply),
            2 => part.clone().prop_map(|body| Tree::Lambda(Box::new(body))),
            1 => part.clone().prop_map(|number| Tree::Successor(Box::new(number))),
            1 => two.clone().prop_map(Tree::Pair),
            2 => two.prop_map(definition),
            1 => [part.clone(), part.clone(), part].prop_map(|parts| Tree::If(Box::new(parts))),
        ]
    })
}

fn write(tree: &Tree, bound: usize, dialect: &str) -> String {
    let here = |part: &Tree| write(part, bound, dialect);
    let under_binder = |part: &Tree| write(part, bound + 1, dialect);
    match tree {
        Tree::Variable(distance) => format!("v{}", bound - 1 - distance % bound),
        Tree::Zero => "0".to_owned(),
        Tree::Truth => "true".to_owned(),
        Tree::Successor(number) if matches!(dialect, "lml" | "l1") => format!("({} + 1)", here(number)),
        Tree::Successor(number) => format!("(succ({}))", here(number)),
        Tree::Lambda(body) => format!("(λv{bound}. {})", under_binder(body)),
        Tree::Apply(parts) => format!("({} {})", here(&parts[0]), here(&parts[1])),
        Tree::Pair(parts) => format!("({}, {})", here(&parts[0]), here(&parts[1])),
        Tree::Let(parts) => format!("(let v{bound} = {} in {})", here(&parts[0]), under_binder(&parts[1])),
        Tree::If(parts) => format!("(if {} then {} else {})", here(&parts[0]), here(&parts[1]), here(&parts[2])),
    }
}
