//! What each exercise is about, by which an answer without an id can be known: its term, and the name that it defines.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::answer::prose::{are_one_answer, is_plainly_an_answer, mentions_an_answer};
use crate::answer::wrappers::{unwrapped, without_name};
use crate::base::Name;
use crate::base::text::{is_blank, one_line};
use crate::compare::Comparer;
use crate::course::sheet::{Exercise, Sheet};
use crate::intake::formats::page::CommentStyle;
use crate::language::Language;
use crate::question::{self, AnswerForm};
use crate::syntax::characters::fold;
use crate::syntax::terms::equivalence::{Definition, Shape};
use crate::syntax::terms::grammar::{Family, Role};

/// The subjects of one sheet. Nothing in them is a reference.
#[derive(Default)]
pub struct Subjects {
    /// One for each exercise.
    all: Vec<Subject>,
    /// Each language that an exercise has, once.
    languages: Vec<Arc<Language>>,
    /// The exercises that ask for the type of a term with this shape, or of a definition with this name.
    by_shape: FxHashMap<Shape, Vec<usize>>,
    by_name: FxHashMap<Name, Vec<usize>>,
    /// All the terms and declarations, and their lines, as [`squeezed`] gives them, each between line ends.
    given: String,
    longest_statement: usize,
}

pub struct Subject {
    pub form: AnswerForm,
    pub language: Arc<Language>,
    /// The statement of each variant, as [`squeezed`] gives it.
    pub statements: Vec<String>,
    /// The statement of the first variant, as it is written.
    pub statement: String,
    /// The name that its term defines.
    pub name: Option<Name>,
    /// The names that its term uses or binds. A type that is given to one of these is a step, not the answer.
    pub inner_names: Vec<Name>,
    rigid: Vec<Name>,
}

impl Subjects {
    pub fn of_sheet(sheet: &Sheet) -> Subjects {
        let mut subjects = Subjects { given: "\n".to_owned(), ..Subjects::default() };
        for exercise in &sheet.exercises {
            subjects.add(exercise);
        }
        for declaration in &sheet.language.declarations {
            subjects.add_given(&declaration.value);
        }
        subjects
    }

    fn add(&mut self, exercise: &Exercise) {
        let index = self.all.len();
        let first = &exercise.questions[0];
        let mut subject = Subject {
            form: first.answer_form(),
            language: first.language().clone(),
            statements: Vec::new(),
            statement: first.statement.clone(),
            name: None,
            inner_names: Vec::new(),
            rigid: Vec::new(),
        };
        for question in &exercise.questions {
            subject.statements.push(squeezed(&question.statement));
            self.longest_statement = self.longest_statement.max(question.statement.len());
            let question::Subject::Term(given) = question.subject() else { continue };
            if subject.form != AnswerForm::Type {
                continue;
            }
            self.add_given(&given.text.value);
            subject.inner_names.extend(given.names());
            subject.rigid.extend(given.variables());
            let Definition { name, shape } = Definition::of(&given.term);
            add_once(self.by_shape.entry(shape).or_default(), index);
            if let Some(name) = name {
                add_once(self.by_name.entry(name.clone()).or_default(), index);
                subject.name = Some(name);
            }
        }
        if !self.languages.iter().any(|known| Arc::ptr_eq(known, &subject.language)) {
            self.languages.push(subject.language.clone());
        }
        self.all.push(subject);
    }

    fn add_given(&mut self, text: &str) {
        for piece in text.lines().chain([text]) {
            self.given.push_str(&squeezed(piece));
            self.given.push('\n');
        }
    }

    pub fn get(&self, exercise: usize) -> &Subject {
        &self.all[exercise]
    }

    pub fn with_form(&self, form: AnswerForm) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(move |exercise| self.all[*exercise].form == form)
    }

    pub fn languages(&self) -> impl Iterator<Item = &Language> {
        self.languages.iter().map(Arc::as_ref)
    }

    pub fn is_haskell(&self) -> bool {
        self.languages().any(|language| language.grammar.style.family == Family::Haskell)
    }

    /// How comments would be written in code that is pasted into a document.
    pub fn comment_style(&self) -> CommentStyle {
        if self.is_haskell() { CommentStyle::Haskell } else { CommentStyle::Ml }
    }

    /// The exercises that ask for the type of a definition with this name.
    pub fn named(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The exercises whose term this is, or whose definition it is under any name.
    pub fn restated_by(&self, code: &str) -> Vec<usize> {
        const ROOM_FOR_OTHER_NAMES: usize = 200;
        if self.by_shape.is_empty() || code.len() > 2 * self.longest_statement + ROOM_FOR_OTHER_NAMES {
            return Vec::new();
        }
        let code = with_plain_quotes(code);
        let mut exercises = self.with_shape_of(&code);
        if exercises.is_empty() && code.contains('O') {
            exercises = self.with_shape_of(&with_zeros(&code));
        } else if exercises.is_empty() && code.contains("'0'") {
            exercises = self.with_shape_of(&code.replace("'0'", "'O'"));
        }
        if exercises.len() > 1 {
            // Shapes leave out annotations and contexts.
            let squeezed = squeezed(&code);
            let is_exact = |exercise: &usize| self.all[*exercise].statements.iter().any(|own| squeezed.ends_with(own));
            if exercises.iter().any(is_exact) {
                exercises.retain(is_exact);
            }
        }
        exercises
    }

    fn with_shape_of(&self, code: &str) -> Vec<usize> {
        for language in &self.languages {
            let parsed = language.grammar.parse(code, Role::Term).and_then(|program| program.into_term(code));
            let Ok(term) = parsed else { continue };
            let Definition { name, shape } = Definition::of(&term);
            let Some(exercises) = self.by_shape.get(&shape) else { continue };
            let namesakes = name.map_or(&[][..], |name| self.named(&name));
            let mut exercises = exercises.clone();
            if exercises.iter().any(|exercise| namesakes.contains(exercise)) {
                exercises.retain(|exercise| namesakes.contains(exercise));
            }
            return exercises;
        }
        Vec::new()
    }

    /// Whether the text is one of the sheet's terms or declarations, or a line of one, so that any type in it is not the student's.
    pub fn is_given(&self, text: &str) -> bool {
        self.given.contains(&format!("\n{}\n", squeezed(text)))
    }

    /// Whether the text has all the term of one of these exercises, and more.
    pub fn is_added_to_a_term(&self, text: &str, is_answered: &[bool]) -> bool {
        const SHORTEST_TELLING_TERM: usize = 4;
        let text = squeezed(text);
        let holds = |term: &String| term.len() >= SHORTEST_TELLING_TERM && text.contains(term);
        let mut unanswered = self.with_form(AnswerForm::Type).filter(|exercise| !is_answered[*exercise]);
        !self.is_stated(&text) && unanswered.any(|exercise| self.all[exercise].statements.iter().any(holds))
    }

    /// Whether the text is some of what a question says.
    pub fn is_stated(&self, text: &str) -> bool {
        let text = squeezed(text);
        self.all.iter().flat_map(|subject| &subject.statements).any(|statement| statement.contains(&text))
    }

    pub fn is_plainly_an_answer(&self, text: &str) -> bool {
        self.languages().any(|language| is_plainly_an_answer(text, language))
    }

    pub fn mentions_an_answer(&self, text: &str) -> bool {
        self.languages().any(|language| mentions_an_answer(text, language))
    }
}

impl Subject {
    pub fn comparer(&self) -> Comparer<'_> {
        Comparer { language: &self.language, rigid: &self.rigid }
    }

    /// Whether the two texts would surely get the same mark.
    pub fn are_one_answer(&self, one: &str, other: &str) -> bool {
        let [one_type, other_type] =
            [one, other].map(|text| without_name(unwrapped(text), &self.statement, &self.language));
        one_line(one) == one_line(other)
            || (self.form == AnswerForm::Type && are_one_answer(one_type, other_type, &self.comparer()))
    }

    /// Whether the text is words, where a type is asked for.
    pub fn is_only_a_word(&self, text: &str) -> bool {
        let is_words = text.len() > 2 && text.chars().all(|c| c.is_alphabetic() || c == ' ');
        self.form == AnswerForm::Type && is_words && !is_plainly_an_answer(text, &self.language)
    }

    /// Whether the text is the type that the exercise asks a term for.
    pub fn is_its_type(&self, text: &str) -> bool {
        are_one_answer(&self.statement, text, &self.comparer())
    }

    /// Whether the text starts with the exercise's statement, letter for letter.
    pub fn is_restated_at_start_of(&self, text: &str) -> bool {
        for statement in &self.statements {
            let mut written = text.chars().filter(|c| *c != ' ').map(fold);
            if statement.chars().all(|expected| written.next() == Some(expected)) {
                return true;
            }
        }
        false
    }
}

fn add_once(exercises: &mut Vec<usize>, exercise: usize) {
    if !exercises.contains(&exercise) {
        exercises.push(exercise);
    }
}

/// The text without what depends on how it was copied.
pub fn squeezed(text: &str) -> String {
    text.trim_end().trim_end_matches(';').chars().filter(|c| !is_blank(*c)).map(fold).collect()
}

/// Books print code with curly quotes and long dashes.
fn with_plain_quotes(code: &str) -> String {
    let is_typography = |c: char| !c.is_ascii() && matches!(fold(c), '\'' | '"' | '-' | ' ');
    code.chars().map(|c| if is_typography(c) { fold(c) } else { c }).collect()
}

/// The code with `0` for each `O` that stands by itself.
fn with_zeros(code: &str) -> String {
    let mut changed = String::new();
    for word in code.split_inclusive(|c: char| !c.is_alphanumeric()) {
        match word.strip_prefix('O') {
            Some(rest) if !rest.starts_with(char::is_alphanumeric) => changed.push_str(&format!("0{rest}")),
            _ => changed.push_str(word),
        }
    }
    changed
}
