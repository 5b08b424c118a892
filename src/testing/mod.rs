//! What the tests inside the crate share: languages by name, and seeded properties over random types and terms.

pub mod courses;
pub mod questions;
pub mod terms;
pub mod trees;
pub mod types;

use std::sync::{Arc, LazyLock};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::base::diagnostic::Diagnostics;
use crate::language::settings::Settings;
use crate::language::{Language, dialect};

pub const TEACHING_DIALECTS: [&str; 5] = ["hm", "lambda", "lml", "tapl", "l1"];

static LANGUAGES: LazyLock<Vec<Arc<Language>>> = LazyLock::new(|| {
    let mut languages = Vec::new();
    for name in dialect::names() {
        let language = Language::resolve(&[&Settings::for_dialect(name)], &Diagnostics::default());
        languages.push(Arc::new(language.unwrap()));
    }
    languages
});

/// A built-in dialect with no settings on top.
pub fn language(dialect: &str) -> Arc<Language> {
    LANGUAGES.iter().find(|language| language.dialect == dialect).unwrap().clone()
}

pub fn any_dialect() -> impl Strategy<Value = &'static str> {
    proptest::sample::select(dialect::names().collect::<Vec<_>>())
}

/// Checks a property on the same `cases` values in every run. A failure is shrunk before it is shown.
#[track_caller]
pub fn check_property<S: Strategy>(cases: u32, values: S, property: impl Fn(S::Value) -> Result<(), TestCaseError>) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: 100 * cases,
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(&values, property) {
        panic!("{failure}");
    }
}
