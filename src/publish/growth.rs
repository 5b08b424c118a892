//! Grows a random term one construct at a time, keeping it typable at each step, so that any size can be reached.
//! A term that is to have no type loses it at the last step, and so fails for one reason only.

use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::compare::misconceptions::Diagnosis;
use crate::infer::TypingProblem;
use crate::language::Language;
use crate::syntax::terms::grammar::Family;

/// Ranges are taken from the raw words here, so that a seed gives the same sheet in every version.
pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound.max(1) as u64) as usize
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

#[derive(Clone, PartialEq)]
struct Sketch {
    shape: Shape,
    parts: Vec<Sketch>,
}

/// Names are numbered by how many binders are around their own.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Name(usize),
    Number(usize),
    Truth(bool),
    Lambda,
    Apply,
    If,
    Let,
    Pair,
    Operator(&'static str),
    Function(&'static str),
}

/// Of each row, the first that the language has is used.
const OPERATORS: [&[&str]; 4] = [&["+"], &["<"], &["::", ":"], &["==", "="]];
const FUNCTIONS: [&[&str]; 6] =
    [&["succ"], &["isZero", "iszero"], &["not"], &["fst", "π1"], &["hd", "head", "List.hd"], &["snd", "π2"]];

pub fn grow(
    language: &Arc<Language>,
    size: usize,
    is_typable: bool,
    expose: Option<Diagnosis>,
    dice: &mut Dice,
) -> Option<String> {
    let types = |sketch: &Sketch| {
        language
            .read_term(&sketch.text(language))
            .is_ok_and(|(_, term)| TypingProblem::new(language, &term).infer().is_ok())
    };
    let parameters = 1 + dice.below(3.min(size / 3 + 1).min(size.saturating_sub(1)));
    let mut sketch =
        (0..parameters).fold(leaf(Shape::Name(dice.below(parameters))), |body, _| node(Shape::Lambda, [body]));
    let wants_let =
        matches!(expose, Some(Diagnosis::MonomorphicLet | Diagnosis::PolymorphicLet | Diagnosis::OverGeneralised));
    for _ in 0..size * 12 {
        let Some(room @ 1..) = size.checked_sub(sketch.size()) else { break };
        let mut grown = sketch.clone();
        let mut target = dice.below(grown.names().len());
        grown.replace_name(&mut target, 0, &mut |name, scope| {
            sprout(name, scope, language, wants_let && !sketch.has(Shape::Let), dice)
        });
        if grown.size() - sketch.size() <= room && types(&grown) == (is_typable || grown.size() < size) {
            sketch = grown;
        }
    }
    (sketch.size() == size && sketch.is_natural(0, parameters > 1)).then(|| sketch.text(language))
}

fn leaf(shape: Shape) -> Sketch {
    node(shape, [])
}

fn node<const N: usize>(shape: Shape, parts: [Sketch; N]) -> Sketch {
    Sketch { shape, parts: parts.to_vec() }
}

/// Something to put in place of `name`, where `scope` names are bound.
fn sprout(name: Sketch, scope: usize, language: &Language, wants_let: bool, dice: &mut Dice) -> Sketch {
    let known = |rows: &[&[&'static str]]| -> Vec<&'static str> {
        rows.iter().filter_map(|row| row.iter().copied().find(|name| language.defines(name))).collect()
    };
    let (operators, functions) = (known(&OPERATORS), known(&FUNCTIONS));
    let [one, other, inner] = [scope, scope, scope + 1].map(|bound| leaf(Shape::Name(dice.below(bound))));
    let (new, number, truth) =
        (leaf(Shape::Name(scope)), leaf(Shape::Number(1 + dice.below(3))), leaf(Shape::Truth(dice.below(2) == 0)));
    let apply = |function: &Sketch, argument: Sketch| node(Shape::Apply, [function.clone(), argument]);
    match if wants_let { 17 + dice.below(3) } else { dice.below(20) } {
        0..5 => apply(&one, name),
        5..8 => apply(&name, one),
        8 => apply(&name, dice.pick(&[number, truth])),
        9 | 10 => node(Shape::Lambda, [if dice.below(2) == 0 { apply(&new, name) } else { apply(&name, new) }]),
        11 => node(Shape::If, [one, name, dice.pick(&[other, number])]),
        12 | 13 if language.grammar.style.list_literals || !language.is_teaching() => node(Shape::Pair, [name, one]),
        14 | 15 if !operators.is_empty() => {
            node(Shape::Operator(dice.pick(&operators)), [name, dice.pick(&[one, number])])
        }
        12..17 => node(Shape::Function(dice.pick(&functions)), [name]),
        17 => node(Shape::Let, [if wants_let { name } else { apply(&one, name) }, new]),
        18 if wants_let => {
            node(Shape::Let, [node(Shape::Lambda, [new.clone()]), apply(&apply(&new, name), apply(&new, number))])
        }
        _ => node(Shape::Let, [node(Shape::Lambda, [inner]), apply(&new, name)]),
    }
}

impl Sketch {
    fn size(&self) -> usize {
        1 + self.parts.iter().map(Sketch::size).sum::<usize>()
    }

    fn has(&self, shape: Shape) -> bool {
        self.shape == shape || self.parts.iter().any(|part| part.has(shape))
    }

    fn names(&self) -> Vec<usize> {
        if let Shape::Name(name) = self.shape {
            vec![name]
        } else {
            self.parts.iter().flat_map(Sketch::names).collect()
        }
    }

    /// Whether the part with this index is inside the node's binder.
    fn binds_in(&self, index: usize) -> bool {
        self.shape == Shape::Lambda || self.shape == Shape::Let && index == 1
    }

    fn replace_name(&mut self, target: &mut usize, scope: usize, by: &mut impl FnMut(Sketch, usize) -> Sketch) {
        if let Shape::Name(_) = self.shape {
            if *target == 0 {
                *self = by(self.clone(), scope);
            }
            *target = target.wrapping_sub(1);
            return;
        }
        for index in 0..self.parts.len() {
            let inner = scope + usize::from(self.binds_in(index));
            self.parts[index].replace_name(target, inner, by);
        }
    }

    /// Whether a person might have written it: names are used, and nothing is pointless.
    fn is_natural(&self, scope: usize, may_ignore_one: bool) -> bool {
        let ignores_its_name = matches!(self.shape, Shape::Lambda | Shape::Let)
            && self.parts.last().is_some_and(|body| !body.has(Shape::Name(scope)));
        let is_pointless = match (self.shape, &self.parts[..]) {
            (Shape::If, [_, yes, no]) | (Shape::Pair | Shape::Operator(_), [yes, no]) => yes == no,
            (Shape::Apply | Shape::Function(_), [first, ..]) => first.shape == Shape::Let || first.shape == Shape::If,
            (Shape::Let, _) => ignores_its_name,
            _ => ignores_its_name && !(may_ignore_one && self.size() < 8),
        };
        !is_pointless
            && self.parts.iter().enumerate().all(|(index, part)| {
                part.is_natural(scope + usize::from(self.binds_in(index)), may_ignore_one && !ignores_its_name)
            })
    }

    fn is_applied(&self, name: usize) -> bool {
        self.shape == Shape::Apply && self.parts[0].shape == Shape::Name(name)
            || self.parts.iter().any(|part| part.is_applied(name))
    }

    fn text(&self, language: &Language) -> String {
        Writer { language, scope: Vec::new(), used: [0, 0] }.write(self, 0)
    }
}

struct Writer<'a> {
    language: &'a Language,
    scope: Vec<String>,
    /// How many names of values and of functions have been given out.
    used: [usize; 2],
}

impl Writer<'_> {
    /// Writes a binder's body, and gives the name too: `f`, `g`, `h` for what is applied, and `x`, `y`, `z` for the rest.
    fn bound(&mut self, body: &Sketch) -> (String, String) {
        let kind = usize::from(body.is_applied(self.scope.len()));
        let letters = [["x", "y", "z", "w", "v", "u"], ["f", "g", "h", "k", "p", "q"]][kind];
        let (letter, round) = (letters[self.used[kind] % 6], self.used[kind] / 6);
        self.used[kind] += 1;
        self.scope.push(if round == 0 { letter.to_owned() } else { format!("{letter}{round}") });
        let body = self.write(body, 0);
        (self.scope.pop().unwrap_or_default(), body)
    }

    /// `wanted` is 0 anywhere, 1 beside an operator or before an argument, and 2 as an argument.
    fn write(&mut self, sketch: &Sketch, wanted: u8) -> String {
        let grammar = &self.language.grammar;
        let has_form = |first: &str| grammar.forms.iter().any(|form| form.tokens().next() == Some(first));
        let (family, parts) = (grammar.style.family, &sketch.parts);
        let (text, level) = match sketch.shape {
            Shape::Name(name) => (self.scope[name].clone(), 2),
            Shape::Number(number) => (number.to_string(), 2),
            Shape::Truth(truth) if family == Family::Haskell => (if truth { "True" } else { "False" }.to_owned(), 2),
            Shape::Truth(truth) => (grammar.spelling(truth.to_string().into()).to_string(), 2),
            Shape::Lambda => {
                let ((name, body), [before, after]) = (self.bound(&parts[0]), &grammar.style.lambda);
                let more =
                    body.strip_prefix(before.as_str()).filter(|_| matches!(family, Family::Ocaml | Family::Haskell));
                (
                    more.map_or_else(
                        || format!("{before}{name}{after}{body}"),
                        |more| format!("{before}{name} {more}"),
                    ),
                    0,
                )
            }
            Shape::Apply => (format!("{} {}", self.write(&parts[0], 1), self.write(&parts[1], 2)), 1),
            Shape::If => (
                format!(
                    "if {} then {} else {}",
                    self.write(&parts[0], 0),
                    self.write(&parts[1], 0),
                    self.write(&parts[2], 0)
                ),
                0,
            ),
            Shape::Let => {
                let (value, (name, body)) = (self.write(&parts[0], 0), self.bound(&parts[1]));
                (
                    if family == Family::Sml {
                        format!("let val {name} = {value} in {body} end")
                    } else {
                        format!("let {name} = {value} in {body}")
                    },
                    0,
                )
            }
            Shape::Pair => {
                let (first, second) =
                    (self.write(&parts[0], u8::from(family == Family::Ocaml)), self.write(&parts[1], 0));
                (if has_form("⟨") { format!("⟨{first}, {second}⟩") } else { format!("({first}, {second})") }, 2)
            }
            Shape::Operator(operator) => {
                (format!("{} {operator} {}", self.write(&parts[0], 1), self.write(&parts[1], 1)), 0)
            }
            Shape::Function(name) if has_form(name) => (format!("{name}({})", self.write(&parts[0], 0)), 2),
            Shape::Function(name) => (format!("{name} {}", self.write(&parts[0], 2)), 1),
        };
        if level < wanted { format!("({text})") } else { text }
    }
}
