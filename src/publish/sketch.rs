//! The terms that are grown: small trees with numbered names, which can be written in any dialect.

use crate::language::Language;
use crate::syntax::terms::grammar::Family;

#[derive(Clone, PartialEq)]
pub struct Sketch {
    construct: Construct,
    parts: Vec<Sketch>,
}

/// Names are numbered by how many binders are around their own. So where `scope` names are bound, the next is `scope`.
#[derive(Clone, Copy, PartialEq)]
pub enum Construct {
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

/// A use of a name, and how many names are bound where it stands.
pub struct Occurrence<'a> {
    pub name: &'a mut Sketch,
    pub scope: usize,
}

/// A λ of this size or more looks odd if it ignores its parameter.
const SIZE_THAT_MUST_USE_ITS_NAME: usize = 8;

impl Sketch {
    pub fn leaf(construct: Construct) -> Sketch {
        Sketch::node(construct, [])
    }

    pub fn node<const N: usize>(construct: Construct, parts: [Sketch; N]) -> Sketch {
        Sketch { construct, parts: parts.into() }
    }

    pub fn lambda(body: Sketch) -> Sketch {
        Sketch::node(Construct::Lambda, [body])
    }

    pub fn apply(function: Sketch, argument: Sketch) -> Sketch {
        Sketch::node(Construct::Apply, [function, argument])
    }

    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(Sketch::size).sum::<usize>()
    }

    pub fn has(&self, construct: Construct) -> bool {
        self.construct == construct || self.parts.iter().any(|part| part.has(construct))
    }

    /// Every use of a name, from left to right, where `scope` names are bound around the sketch.
    pub fn occurrences(&mut self, scope: usize) -> Vec<Occurrence<'_>> {
        if let Construct::Name(_) = self.construct {
            return vec![Occurrence { name: self, scope }];
        }
        let mut occurrences = Vec::new();
        for (index, part) in self.parts.iter_mut().enumerate() {
            occurrences.extend(part.occurrences(self.construct.scope_of_part(index, scope)));
        }
        occurrences
    }

    /// Whether a person might have written it: names are used, and nothing is pointless. On each path from the
    /// root, `ignorable` small λs may ignore their parameters.
    pub fn is_natural(&self, scope: usize, mut ignorable: usize) -> bool {
        if self.is_pointless() {
            return false;
        }
        if self.ignores_its_name(scope) {
            let is_small_lambda = self.construct == Construct::Lambda && self.size() < SIZE_THAT_MUST_USE_ITS_NAME;
            if !is_small_lambda || ignorable == 0 {
                return false;
            }
            ignorable -= 1;
        }
        for (index, part) in self.parts.iter().enumerate() {
            if !part.is_natural(self.construct.scope_of_part(index, scope), ignorable) {
                return false;
            }
        }
        true
    }

    fn is_pointless(&self) -> bool {
        match (self.construct, &self.parts[..]) {
            (Construct::If, [_, yes, no]) => yes == no,
            (Construct::Pair | Construct::Operator(_), [left, right]) => left == right,
            (Construct::Apply | Construct::Function(_), [first, ..]) => {
                matches!(first.construct, Construct::Let | Construct::If)
            }
            _ => false,
        }
    }

    fn ignores_its_name(&self, scope: usize) -> bool {
        match (self.construct, &self.parts[..]) {
            (Construct::Lambda, [body]) | (Construct::Let, [_, body]) => !body.has(Construct::Name(scope)),
            _ => false,
        }
    }

    fn applies(&self, name: usize) -> bool {
        if self.construct == Construct::Apply && self.parts[0].construct == Construct::Name(name) {
            return true;
        }
        self.parts.iter().any(|part| part.applies(name))
    }

    pub fn text(&self, language: &Language) -> String {
        let mut writer = Writer {
            language,
            scope: Vec::new(),
            value_names: NameSupply { letters: ["x", "y", "z", "w", "v", "u"], used: 0 },
            function_names: NameSupply { letters: ["f", "g", "h", "k", "p", "q"], used: 0 },
        };
        writer.write(self, Tightness::Open)
    }
}

impl Construct {
    /// How many names are bound in the part with this index, where `scope` are bound around the construct.
    fn scope_of_part(self, index: usize, scope: usize) -> usize {
        let is_body = self == Construct::Lambda || (self == Construct::Let && index == 1);
        if is_body { scope + 1 } else { scope }
    }
}

/// How tightly a written term holds together. It needs brackets where a tighter one is required.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    /// It may stand only where nothing follows that it could swallow.
    Open,
    /// It may stand beside an operator, or before an argument.
    Application,
    /// It may be an argument.
    Atom,
}

struct Writer<'a> {
    language: &'a Language,
    scope: Vec<String>,
    value_names: NameSupply,
    function_names: NameSupply,
}

struct NameSupply {
    letters: [&'static str; 6],
    used: usize,
}

/// A binder's name and its body, as text.
struct Bound {
    name: String,
    body: String,
}

impl Writer<'_> {
    fn write(&mut self, sketch: &Sketch, required: Tightness) -> String {
        let text = self.write_without_brackets(sketch);
        if self.tightness(sketch.construct) < required { format!("({text})") } else { text }
    }

    fn tightness(&self, construct: Construct) -> Tightness {
        match construct {
            Construct::Name(_) | Construct::Number(_) | Construct::Truth(_) | Construct::Pair => Tightness::Atom,
            Construct::Function(name) if self.has_form(name) => Tightness::Atom,
            Construct::Function(_) | Construct::Apply => Tightness::Application,
            Construct::Lambda | Construct::If | Construct::Let | Construct::Operator(_) => Tightness::Open,
        }
    }

    fn write_without_brackets(&mut self, sketch: &Sketch) -> String {
        let parts = &sketch.parts;
        match sketch.construct {
            Construct::Name(name) => self.scope[name].clone(),
            Construct::Number(number) => number.to_string(),
            Construct::Truth(truth) => self.write_truth(truth),
            Construct::Lambda => self.write_lambda(&parts[0]),
            Construct::Apply => {
                let function = self.write(&parts[0], Tightness::Application);
                let argument = self.write(&parts[1], Tightness::Atom);
                format!("{function} {argument}")
            }
            Construct::If => {
                let condition = self.write(&parts[0], Tightness::Open);
                let yes = self.write(&parts[1], Tightness::Open);
                let no = self.write(&parts[2], Tightness::Open);
                format!("if {condition} then {yes} else {no}")
            }
            Construct::Let => self.write_let(&parts[0], &parts[1]),
            Construct::Pair => self.write_pair(&parts[0], &parts[1]),
            Construct::Operator(operator) => {
                let left = self.write(&parts[0], Tightness::Application);
                let right = self.write(&parts[1], Tightness::Application);
                format!("{left} {operator} {right}")
            }
            Construct::Function(name) if self.has_form(name) => {
                format!("{name}({})", self.write(&parts[0], Tightness::Open))
            }
            Construct::Function(name) => format!("{name} {}", self.write(&parts[0], Tightness::Atom)),
        }
    }

    fn write_truth(&self, truth: bool) -> String {
        if self.family() == Family::Haskell {
            let constructor = if truth { "True" } else { "False" };
            return constructor.to_owned();
        }
        self.language.grammar.spelling(truth.to_string().into()).to_string()
    }

    fn write_lambda(&mut self, body: &Sketch) -> String {
        let Bound { name, body } = self.write_bound(body);
        let [before, after] = &self.language.grammar.style.lambda;
        // These languages write `fun x -> fun y -> e` as `fun x y -> e`.
        if matches!(self.family(), Family::Ocaml | Family::Haskell)
            && let Some(from_next_parameter) = body.strip_prefix(before.as_str())
        {
            return format!("{before}{name} {from_next_parameter}");
        }
        format!("{before}{name}{after}{body}")
    }

    fn write_let(&mut self, value: &Sketch, body: &Sketch) -> String {
        let value = self.write(value, Tightness::Open);
        let Bound { name, body } = self.write_bound(body);
        if self.family() == Family::Sml {
            return format!("let val {name} = {value} in {body} end");
        }
        format!("let {name} = {value} in {body}")
    }

    fn write_pair(&mut self, first: &Sketch, second: &Sketch) -> String {
        // In OCaml a `fun` or a `let` would reach over the comma.
        let before_comma = if self.family() == Family::Ocaml { Tightness::Application } else { Tightness::Open };
        let first = self.write(first, before_comma);
        let second = self.write(second, Tightness::Open);
        if self.has_form("⟨") { format!("⟨{first}, {second}⟩") } else { format!("({first}, {second})") }
    }

    /// Writes a binder's body, and chooses its name: `f`, `g`, `h` for what is applied, and `x`, `y`, `z` for the rest.
    fn write_bound(&mut self, body: &Sketch) -> Bound {
        let is_function = body.applies(self.scope.len());
        let name = if is_function { self.function_names.next() } else { self.value_names.next() };
        self.scope.push(name.clone());
        let body = self.write(body, Tightness::Open);
        self.scope.pop();
        Bound { name, body }
    }

    fn family(&self) -> Family {
        self.language.grammar.style.family
    }

    /// Whether the language has syntax of its own that starts with this token.
    fn has_form(&self, first: &str) -> bool {
        self.language.grammar.forms.iter().any(|form| form.tokens().next() == Some(first))
    }
}

impl NameSupply {
    fn next(&mut self) -> String {
        let letter = self.letters[self.used % self.letters.len()];
        let round = self.used / self.letters.len();
        self.used += 1;
        if round == 0 { letter.to_owned() } else { format!("{letter}{round}") }
    }
}
