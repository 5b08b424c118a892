//! Builds a [`Language`] from a dialect and the settings on top of it. Inner settings win, and lists add up.

use std::sync::Arc;

use super::classes::Classes;
use super::dialect::{self, Dialect, Literals};
use super::settings::{Annotations, LetRule, Settings, Unbound};
use super::{Constant, ConstantKind, Language};
use crate::base::Name;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Text};
use crate::base::text::{join, nearest};
use crate::syntax::terms::forms::Form;
use crate::syntax::terms::grammar::{Family, Grammar, Role};
use crate::syntax::terms::{Binding, Builtin, Group};
use crate::syntax::types::names::Meaning;
use crate::syntax::types::parser::TypeParser;
use crate::syntax::types::{Head, Scheme, Type};

impl Language {
    /// The language that `layers` describe, outermost first, or nothing if they have an error.
    pub fn resolve(layers: &[&Settings], diagnostics: &Diagnostics) -> Option<Language> {
        let errors = diagnostics.errors();
        let chosen = layers.iter().rev().find_map(|layer| layer.dialect.as_ref());
        let name = chosen.map_or(dialect::DEFAULT, |text| text.value.as_str());
        let Some(dialect) = Dialect::load(name, diagnostics) else {
            let meant = nearest(name, dialect::names()).unwrap_or_default();
            let help = format!("did you mean `{meant}`? The dialects are {}", join(dialect::names(), ", "));
            diagnostics.add(chosen?.error(format!("there is no dialect `{name}`")).help(help));
            return None;
        };
        let layers: Vec<&Settings> = dialect.layers.iter().chain(layers.iter().copied()).collect();
        let mut language = Language::bare(name, &dialect, &layers);
        let (built_in, own) = layers.split_at(dialect.layers.len());
        language.add_layers(built_in, &dialect.constructors, diagnostics);
        language.literals = language.read_literals(&dialect.literals);
        language.add_builtins(&dialect.builtins, diagnostics);
        language.set_constant_kinds(&dialect);
        language.add_layers(own, &[], diagnostics);
        if let Some(text) = layers.iter().rev().find_map(|layer| layer.numerals.as_ref()) {
            language.literals.int =
                diagnostics.note(language.read_scheme(&text.value).map_err(|error| error.within(text)))?;
        }
        (diagnostics.errors() == errors).then_some(language)
    }

    /// All syntax and all types come before the constants, so that constants and declarations can use each other.
    fn add_layers(&mut self, layers: &[&Settings], constructors: &[Text], diagnostics: &Diagnostics) {
        let note = |result: Result<(), Diagnostic>| result.unwrap_or_else(|diagnostic| diagnostics.add(diagnostic));
        layers.iter().flat_map(|layer| &layer.types).for_each(|text| note(self.add_type(text)));
        self.add_other_spellings();
        constructors.iter().for_each(|text| note(self.add_constructor(text)));
        let constants = || layers.iter().flat_map(|layer| &layer.constants);
        constants().for_each(|text| self.add_operator_of(text));
        for layer in layers {
            let inherited = self.grammar.forms.clone();
            layer.forms.iter().for_each(|(syntax, means)| note(self.add_form(syntax, means, &inherited)));
            layer.declarations.iter().for_each(|text| note(self.add_declarations(text)));
        }
        constants().for_each(|text| note(self.add_constant(text)));
    }

    fn add_builtins(&mut self, builtins: &[(Builtin, Text)], diagnostics: &Diagnostics) {
        for (builtin, text) in builtins {
            match self.read_scheme(&text.value) {
                Ok(scheme) => {
                    self.builtins.insert(*builtin, scheme);
                }
                Err(error) => diagnostics.add(error.within(text)),
            }
        }
    }

    /// This comes before a course's own constants, so that one that replaces the dialect's is ordinary.
    fn set_constant_kinds(&mut self, dialect: &Dialect) {
        for (name, kind) in &dialect.constant_kinds {
            let constant = self.constants.get_mut(name).expect("a dialect gives kinds only to its own constants");
            constant.kind = *kind;
        }
    }

    fn bare(name: &str, dialect: &Dialect, layers: &[&Settings]) -> Language {
        let mut grammar = Grammar { style: dialect.style.clone(), ..Grammar::default() };
        grammar.types.higher_kinded = dialect.style.family == Family::Haskell;
        grammar.types.letter_x_is_product = dialect.working.letter_x_is_product;
        grammar.types.declare_type("list".into(), 1);
        let classes = Classes::from_files(&dialect.classes);
        dialect.classes.iter().for_each(|class| grammar.types.declare(class.name.clone(), 0, Meaning::Class));
        let unset = || Scheme::from(Type::tuple(Vec::new()));
        Language {
            dialect: name.into(),
            grammar,
            notation: dialect.notation.clone(),
            let_rule: layers.iter().rev().find_map(|layer| layer.let_rule).unwrap_or(LetRule::Poly),
            annotations: layers.iter().rev().find_map(|layer| layer.annotations).unwrap_or(Annotations::Flexible),
            unbound: layers.iter().rev().find_map(|layer| layer.unbound).unwrap_or(Unbound::Error),
            typing: dialect.typing.clone(),
            working: dialect.working.clone(),
            constants: Default::default(),
            builtins: Default::default(),
            classes,
            covariant: Default::default(),
            definitions: Vec::new(),
            literals: Literals { int: unset(), bool: unset(), float: None, char: None, string: None },
        }
    }

    /// Declares `Tree a`, `Tree(a)` or `'a tree`.
    fn add_type(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let words: Vec<&str> = text.value.split([' ', '(', ')', ',']).filter(|word| !word.is_empty()).collect();
        let is_parameter =
            |word: &str| word.starts_with('\'') || word.chars().filter(|c| c.is_alphabetic()).count() == 1;
        let (name, parameters) = match words[..] {
            [first, .., last] if is_parameter(first) && (!is_parameter(last) || first.starts_with('\'')) => {
                (last, &words[..words.len() - 1])
            }
            [first, ..] => (first, &words[1..]),
            [] => ("", &words[..]),
        };
        let is_word =
            |word: &str| word.starts_with(char::is_alphabetic) && word.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_known = |word: &str| self.grammar.types.find_exact(word).is_some();
        if !is_word(name) || !parameters.iter().all(|word| is_word(word.trim_start_matches('\'')) && !is_known(word)) {
            return Err(text
                .error("this is not a type's name with its parameters")
                .help("write it like `Prop`, `Tree a` or `'a tree`"));
        }
        match self.grammar.types.lookup(name) {
            Some(known) if known.arity == parameters.len() && matches!(known.meaning, Meaning::Constructor(_)) => {}
            _ => self.grammar.types.declare_type(name.into(), parameters.len()),
        }
        Ok(())
    }

    fn add_other_spellings(&mut self) {
        let types = &mut self.grammar.types;
        if let (Some(bool), None) = (types.lookup("bool"), types.lookup("boolean")) {
            types.declare("boolean".into(), 0, bool.meaning.clone());
        }
        if matches!(self.grammar.style.family, Family::Ocaml | Family::Sml) && types.lookup("unit").is_none() {
            types.declare("unit".into(), 0, Meaning::Constructor(Head::Tuple(0)));
        }
    }

    /// Reads `name : τ`, as in `constants` and an exercise's `context`.
    pub fn read_assumption(&self, text: &Text) -> Result<(Name, Scheme), Diagnostic> {
        let (name, scheme) =
            self.type_parser(&text.value).all(TypeParser::assumption).map_err(|error| error.within(text))?;
        Ok((self.grammar.spelling(name), scheme))
    }

    /// Makes the name in `(name) : τ` an infix operator.
    pub fn add_operator_of(&mut self, text: &Text) {
        if let Some((name, _)) = text.value.trim_start().strip_prefix('(').and_then(|rest| rest.split_once(')')) {
            self.grammar.add_operator(&self.grammar.spelling(name.trim().into()));
        }
    }

    fn add_constant(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let (name, scheme) = self.read_assumption(text)?;
        // A course that changes the type of `-` needs a way to change that of `%negate` with it.
        if let Some(builtin) = Builtin::from_spelling(&name) {
            self.builtins.insert(builtin, scheme);
        } else {
            self.constants.insert(name, Constant { scheme, fields: None, kind: ConstantKind::Ordinary });
        }
        Ok(())
    }

    fn add_constructor(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let (name, scheme) = self.read_assumption(text)?;
        self.add_operator_of(text);
        self.grammar.constructors.insert(name.clone(), false);
        let fields = Some(scheme.body.uncurried().0.len());
        self.constants.insert(name, Constant { scheme, fields, kind: ConstantKind::Constructor });
        Ok(())
    }

    /// Adds a form. It replaces one of the same syntax from an outer layer, which is among the `inherited`.
    fn add_form(&mut self, syntax: &Text, means: &Text, inherited: &[Arc<Form>]) -> Result<(), Diagnostic> {
        let form = Form::define(syntax, means, &self.grammar)?;
        self.grammar
            .forms
            .retain(|old| !(old.has_syntax_of(&form) && inherited.iter().any(|outer| Arc::ptr_eq(outer, old))));
        if let Some(other) = self.grammar.forms.iter().find(|other| !other.is_distinct_from(&form)) {
            let diagnostic = syntax.error(format!("this form is ambiguous with `{}`", other.syntax));
            return Err(diagnostic.help("two forms may begin alike only if they first differ in a word or sign"));
        }
        self.grammar.forms.push(Arc::new(form));
        Ok(())
    }

    fn add_declarations(&mut self, text: &Text) -> Result<(), Diagnostic> {
        let mut program = self.grammar.parse(&text.value, Role::Declarations).map_err(|error| error.within(text))?;
        if let (Some(term), false) = (&program.result, self.grammar.style.family == Family::Haskell) {
            return Err(text.error_at(term.span, "this is a term, not a declaration").help("give it a name"));
        }
        if let Some(grammar) = program.grammar.take() {
            self.grammar = grammar;
        }
        self.add_datatypes(&program.datatypes).map_err(|error| error.within(text))?;
        program.groups.iter_mut().for_each(|group| self.attach_earlier_signatures(group));
        if !program.groups.is_empty() {
            self.definitions.push((text.clone(), program.groups));
        }
        Ok(())
    }

    /// A signature in one entry of `declarations` holds for the definition in the next.
    fn attach_earlier_signatures(&self, group: &mut Group) {
        let earlier = self.definitions.iter().flat_map(|(_, groups)| groups).flat_map(|group| &group.bindings);
        for declared in earlier.filter(|binding| binding.value.as_builtin() == Some(Builtin::Next)) {
            let is_its_definition =
                |b: &&mut Binding| b.signature.is_none() && b.pattern.as_name() == declared.pattern.as_name();
            if let Some(binding) = group.bindings.iter_mut().find(is_its_definition) {
                binding.signature = declared.signature.clone();
            }
        }
    }

    fn read_literals(&self, written: &Literals<String>) -> Literals<Scheme> {
        let read = |text: &String| self.read_scheme(text).unwrap_or_else(|_| Type::named(text.as_str()).into());
        let Literals { int, bool, float, char, string } = written;
        Literals {
            int: read(int),
            bool: read(bool),
            float: float.as_ref().map(read),
            char: char.as_ref().map(read),
            string: string.as_ref().map(read),
        }
    }
}
