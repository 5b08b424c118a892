//! What is printed reads back as itself.

use proptest::prelude::*;

use crate::syntax::terms::equivalence::correspondence;
use crate::syntax::types::Context;
use crate::testing::terms::dialect_and_term;
use crate::testing::types::dialect_and_types;
use crate::testing::{check_property, language};
use crate::textbook::buenos_aires;

#[test]
fn a_printed_type_parses_back_to_itself() {
    check_property(1000, dialect_and_types(), |(dialect, ty, _)| {
        let language = language(dialect);
        let read = language.read_scheme(&language.notation.ty(&ty));
        prop_assert_eq!(read.map(|scheme| scheme.body), Ok(ty));
        Ok(())
    });
}

#[test]
fn a_printed_term_parses_back_to_itself() {
    check_property(400, dialect_and_term(true), |(dialect, text)| {
        let (language, bare) = language(dialect).read_term(&text).unwrap();
        let (_, annotated) = buenos_aires::annotate(&bare, &Context::default(), &language);
        for term in [bare, annotated] {
            let printed = language.term_printer().term(&term);
            let (_, again) = language.read_term(&printed).unwrap();
            let is_the_same = correspondence(&term.expanded().unwrap(), &again.expanded().unwrap()).is_some();
            prop_assert!(is_the_same, "it became {}", printed);
            prop_assert_eq!(language.term_printer().term(&again), printed);
        }
        Ok(())
    });
}
