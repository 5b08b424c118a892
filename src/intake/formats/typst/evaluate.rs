//! Works out the pieces that a document comes to, with the student's own definitions.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::as_text;
use super::syntax::{Argument, Function, Node, Piece, UNDECIDED, UNREADABLE};
use super::{functions, ink, symbols};
use crate::base::Name;
use crate::base::limits::{Limit, TYPESETTING_DEPTH};
use crate::intake::formats::typesetting::allowance::Allowance;
use crate::intake::formats::visibility::{Ink, MARK};

pub struct Evaluator {
    pub allowance: Allowance,
    /// Every binding that has been made. Those that can be seen are a chain, which starts at `scope`.
    bindings: Vec<Binding>,
    scope: Scope,
    /// The first binding of each name, which serves where no other can be seen.
    first: FxHashMap<Name, usize>,
    /// The names that were used while they had no value.
    missed: FxHashSet<Name>,
    depth: usize,
}

type Scope = Option<usize>;

struct Binding {
    name: Name,
    value: Value,
    outer: Scope,
}

#[derive(Clone)]
pub enum Value {
    Content(Vec<Piece>),
    /// With the arguments that `.with` has given it.
    Callable(Callee, Vec<Given>),
    /// Arguments that take the place of the one that holds them.
    Several(Vec<Given>),
}

#[derive(Clone)]
pub enum Callee {
    /// A function or a symbol of Typst, or a name that is not known.
    BuiltIn(Name),
    Own(Rc<Function>, Scope),
}

/// An argument that has been worked out.
#[derive(Clone)]
pub struct Given {
    pub name: Option<Name>,
    pub content: Vec<Piece>,
}

impl Evaluator {
    pub fn new(file: &str) -> Evaluator {
        let allowance = Allowance::for_text(file);
        let (first, missed) = (FxHashMap::default(), FxHashSet::default());
        Evaluator { allowance, bindings: Vec::new(), scope: None, first, missed, depth: 0 }
    }

    /// Goes back to the start of the text, and says whether a name was defined only after it was used.
    pub fn start_again(&mut self) -> bool {
        self.scope = None;
        self.missed.iter().any(|name| self.first.contains_key(name))
    }

    pub fn pieces(&mut self, nodes: &[Node]) -> Result<Vec<Piece>, Limit> {
        let mut pieces = Vec::new();
        for node in nodes {
            pieces.extend(self.content(node)?);
        }
        Ok(pieces)
    }

    fn content(&mut self, node: &Node) -> Result<Vec<Piece>, Limit> {
        Ok(into_content(self.value(node)?))
    }

    fn text(&mut self, node: &Node) -> Result<Name, Limit> {
        Ok(as_text(&self.content(node)?).into())
    }

    fn value(&mut self, node: &Node) -> Result<Value, Limit> {
        TYPESETTING_DEPTH.check(self.depth / LEVELS_FOR_ONE_BRACKET)?;
        self.depth += 1;
        let value = self.value_within_depth(node);
        self.depth -= 1;
        let value = value?;
        // Text as it stands in the file is paid for by whatever holds it.
        if !matches!(node, Node::Piece(_)) {
            self.allowance.spend(cost(&value, Piece::cost_of_moving))?;
        }
        Ok(value)
    }

    fn value_within_depth(&mut self, node: &Node) -> Result<Value, Limit> {
        let pieces = match node {
            Node::Piece(piece) => vec![piece.clone()],
            Node::Sequence(nodes) => self.pieces(nodes)?,
            Node::Block(nodes) => self.block(nodes)?,
            Node::Path(path) => return self.look_up(path),
            Node::Call { path, arguments } => return self.call(path, arguments),
            Node::Array(items) => return self.array(items),
            Node::Function(function) => {
                return Ok(Value::Callable(Callee::Own(Rc::clone(function), self.scope), Vec::new()));
            }
            Node::Let { name, value } => {
                let value = self.value(value)?;
                self.first.entry(name.clone()).or_insert(self.bindings.len());
                self.bind(name, value)?;
                Vec::new()
            }
            Node::Set { target, arguments } => functions::set_rule(target, &self.arguments(arguments)?),
            Node::If { condition, then, otherwise } => match self.text(condition)?.as_str() {
                "true" => return self.value(then),
                "false" => return self.value(otherwise),
                _ => vec![UNREADABLE, UNDECIDED],
            },
            Node::Show(transform) => self.show_rule(transform)?,
            Node::Script(sign, script) => vec![Piece::Script(*sign, self.text(script)?)],
            Node::Heading(title) => vec![Piece::Heading(as_text(&self.pieces(title)?).into())],
        };
        Ok(Value::Content(pieces))
    }

    fn block(&mut self, nodes: &[Node]) -> Result<Vec<Piece>, Limit> {
        let outer = self.scope;
        let pieces = self.pieces(nodes);
        self.scope = outer;
        let mut pieces = pieces?;
        for node in nodes {
            if matches!(node, Node::Set { target, .. } if target == "enum") {
                pieces.push(Piece::EndNumbering);
            }
        }
        let started = pieces.iter().filter(|piece| matches!(piece, Piece::StartInk(_))).count();
        let ended = pieces.iter().filter(|piece| **piece == Piece::EndInk).count();
        pieces.extend(vec![Piece::EndInk; started.saturating_sub(ended)]);
        Ok(pieces)
    }

    /// Tries the rule on a sample. If that is no longer to be seen, any of the text that follows may not be.
    fn show_rule(&mut self, transform: &Node) -> Result<Vec<Piece>, Limit> {
        const SAMPLE: &str = "⟦sample⟧";
        let sample = Piece::Text(SAMPLE.into());
        let shown = match self.value(transform)? {
            Value::Callable(callee, mut given) => {
                given.push(Given { name: None, content: vec![sample] });
                into_content(self.call_with(callee, given)?)
            }
            _ if !matches!(transform, Node::Set { .. }) => Vec::new(),
            settings => [into_content(settings), vec![sample]].concat(),
        };
        let is_seen = as_text(&shown).split_once(SAMPLE).is_some_and(|(_, after)| !after.starts_with(MARK));
        Ok(if is_seen { Vec::new() } else { vec![Piece::StartInk(Box::new(Ink::doubted()))] })
    }

    /// Brackets around one value only group it.
    fn array(&mut self, items: &[Argument]) -> Result<Value, Limit> {
        match items {
            [Argument { name: None, is_spread: false, value }] => self.value(value),
            _ => Ok(Value::Several(self.arguments(items)?)),
        }
    }

    fn bind(&mut self, name: &Name, value: Value) -> Result<(), Limit> {
        self.allowance.spend(name.len() + cost(&value, Piece::cost))?;
        self.bindings.push(Binding { name: name.clone(), value, outer: self.scope });
        self.scope = Some(self.bindings.len() - 1);
        Ok(())
    }

    fn look_up(&mut self, path: &str) -> Result<Value, Limit> {
        self.allowance.spend(path.len())?;
        let (name, fields) = path.split_once('.').unwrap_or((path, ""));
        let mut found = self.scope;
        let mut passed = 0;
        while let Some(index) = found
            && self.bindings[index].name != name
        {
            found = self.bindings[index].outer;
            passed += 1;
        }
        self.allowance.spend(passed * (1 + name.len() / 16) / 4)?;
        if found.is_none() && symbols::symbol(name).is_none() {
            found = self.first.get(name).copied();
        }
        let Some(index) = found else {
            self.missed.insert(name.into());
            return Ok(Value::Callable(Callee::BuiltIn(symbols::without_module(path).into()), Vec::new()));
        };
        self.allowance.spend(cost(&self.bindings[index].value, Piece::cost))?;
        Ok(match self.bindings[index].value.clone() {
            value if fields.is_empty() => value,
            value @ Value::Several(_) if fields == "pos" => value,
            Value::Callable(Callee::BuiltIn(base), given) => {
                Value::Callable(Callee::BuiltIn(format!("{base}.{fields}").into()), given)
            }
            Value::Content(content) if ink::as_colour(&content).is_some() => {
                Value::Callable(Callee::BuiltIn(format!("color.{fields}").into()), vec![Given { name: None, content }])
            }
            _ => Value::Content(vec![UNREADABLE]),
        })
    }

    fn arguments(&mut self, arguments: &[Argument]) -> Result<Vec<Given>, Limit> {
        let mut given = Vec::new();
        for argument in arguments {
            let value = self.value(&argument.value)?;
            self.allowance.spend(cost(&value, Piece::cost_of_moving))?;
            match value {
                Value::Several(several) if argument.name.is_none() => given.extend(several),
                _ if argument.is_spread => given.push(Given { name: None, content: vec![UNREADABLE, UNDECIDED] }),
                value => given.push(Given { name: argument.name.clone(), content: into_content(value) }),
            }
        }
        Ok(given)
    }

    fn call(&mut self, path: &str, arguments: &[Argument]) -> Result<Value, Limit> {
        let partly_applied = path.strip_suffix(".with");
        let called = self.look_up(partly_applied.unwrap_or(path))?;
        let arguments = self.arguments(arguments)?;
        let (callee, mut given) = match called {
            Value::Callable(callee, given) => (callee, given),
            Value::Several(_) => return Ok(called),
            Value::Content(content) => return Ok(Value::Content(functions::followed_by(content, arguments))),
        };
        given.extend(arguments);
        if partly_applied.is_some() { Ok(Value::Callable(callee, given)) } else { self.call_with(callee, given) }
    }

    fn call_with(&mut self, callee: Callee, given: Vec<Given>) -> Result<Value, Limit> {
        match callee {
            Callee::BuiltIn(name) => Ok(functions::call(&name, given)),
            Callee::Own(function, scope) => {
                let caller = std::mem::replace(&mut self.scope, scope);
                let result = self.apply(&function, given);
                self.scope = caller;
                result
            }
        }
    }

    fn apply(&mut self, function: &Function, given: Vec<Given>) -> Result<Value, Limit> {
        let (mut named, mut positional): (Vec<Given>, Vec<Given>) =
            given.into_iter().partition(|one| one.name.is_some());
        positional.reverse();
        for parameter in &function.parameters {
            self.allowance.spend(1 + named.len())?;
            match (&parameter.name, &parameter.value) {
                (Some(name), default) => {
                    let value = match named.iter().rposition(|one| one.name == parameter.name) {
                        Some(index) => Value::Content(named.remove(index).content),
                        None => self.value(default)?,
                    };
                    self.bind(name, value)?;
                }
                (None, Node::Path(name)) if parameter.is_spread => {
                    let rest = positional.drain(..).rev().chain(named.drain(..)).collect();
                    self.bind(name, Value::Several(rest))?;
                }
                (None, Node::Path(name)) => {
                    let content = positional.pop().map_or(vec![UNREADABLE], |one| one.content);
                    self.bind(name, Value::Content(content))?;
                }
                (None, _) => return Ok(Value::Content(vec![UNREADABLE, UNDECIDED])),
            }
        }
        // An argument that is left over would be dropped.
        if positional.is_empty() { self.value(&function.body) } else { Ok(Value::Content(vec![UNREADABLE])) }
    }
}

/// One bracket in the source may be this many nodes inside one another.
const LEVELS_FOR_ONE_BRACKET: usize = 2;

fn into_content(value: Value) -> Vec<Piece> {
    match value {
        Value::Content(pieces) => pieces,
        Value::Callable(Callee::BuiltIn(name), _) => vec![symbols::piece_for(&name)],
        Value::Callable(Callee::Own(..), _) => vec![UNREADABLE],
        Value::Several(several) => {
            let mut pieces = Vec::new();
            for one in several {
                pieces.extend(one.content);
                pieces.push(Piece::NextCell);
            }
            pieces
        }
    }
}

fn cost(value: &Value, of_piece: fn(&Piece) -> usize) -> usize {
    let of_pieces = |pieces: &[Piece]| 1 + pieces.iter().map(of_piece).sum::<usize>();
    match value {
        Value::Content(pieces) => of_pieces(pieces),
        Value::Callable(_, given) | Value::Several(given) => {
            let name_length = if let Value::Callable(Callee::BuiltIn(name), _) = value { name.len() } else { 0 };
            1 + name_length + given.iter().map(|one| of_pieces(&one.content)).sum::<usize>()
        }
    }
}
