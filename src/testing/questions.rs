//! One question that exists only in memory, and what an answer to it earns.

use std::cell::Cell;

use super::courses::course;
use crate::feedback::assessment::{Assessment, Share};
use crate::question::Question;
use crate::syntax::types::Type;

/// The question of an exercise with these keys.
pub fn question(dialect: &str, keys: &str) -> Question {
    let sheet = format!("language.dialect = '{dialect}'\n[[exercise]]\nid = 1\n{keys}\n");
    let mut course = course(&[("grader.toml", ""), ("exercises/hw1.toml", &sheet)]);
    course.sheets.remove(0).exercises.remove(0).questions.remove(0)
}

/// How many of the `total` parts the assessment earns.
pub fn parts_earned(assessment: &Assessment, total: usize) -> usize {
    match assessment.share {
        Share::Fraction(earned, _) => earned as usize,
        _ if assessment.is_correct() => total,
        _ => 0,
    }
}

/// The type with its leaf number `index` replaced. The count goes on from one type to the next.
pub fn with_leaf_replaced(ty: &Type, index: &mut isize, replacement: &Type) -> Type {
    if ty.arguments.is_empty() {
        *index -= 1;
        return if *index == -1 { replacement.clone() } else { ty.clone() };
    }
    let arguments = ty.arguments.iter().map(|argument| with_leaf_replaced(argument, index, replacement));
    Type::new(ty.head.clone(), arguments.collect())
}

pub fn leaves(ty: &Type) -> usize {
    ty.subtrees().filter(|subtree| subtree.arguments.is_empty()).count()
}

/// How often something happens over the cases of a property.
#[derive(Default)]
pub struct Rate {
    cases: Cell<usize>,
    hits: Cell<usize>,
}

impl Rate {
    pub fn count(&self, has_happened: bool) {
        self.cases.set(self.cases.get() + 1);
        if has_happened {
            self.hits.set(self.hits.get() + 1);
        }
    }

    #[track_caller]
    pub fn assert_at_most(&self, percent: usize, what: &str) {
        let (hits, cases) = (self.hits.get(), self.cases.get());
        println!("{what}: {hits} of {cases}");
        assert!(100 * hits <= percent * cases, "{what}: {hits} of {cases}");
    }
}
