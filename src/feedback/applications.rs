//! Words what a function needed of its arguments, and what they had.

use super::Feedback;
use super::principal_type::TypedTerm;
use crate::base::Name;
use crate::base::text::clip;
use crate::infer::Application;
use crate::infer::error::{quote, shown_scheme};
use crate::syntax::types::substitution::Substitution;
use crate::syntax::types::{Scheme, Sort, Type};

/// Reveals the steps. `principal` is as it was shown, and `taken` are all the variables that have been shown.
pub fn reveal_steps(
    typed: &TypedTerm,
    application: &Application,
    principal: &Scheme,
    taken: &[Name],
    feedback: &mut Feedback<'_>,
) {
    let language = feedback.language;
    let text = &typed.given.text.value;
    let renaming = naming(typed, application, principal, taken);
    let show = |scheme: &Scheme| shown_scheme(&scheme.map(|ty| renaming.apply(ty)), language);

    let function = quote(application.function, text);
    feedback.reveal(format!("{function} has type {}.", show(&application.function_type)));
    for (index, argument) in application.arguments.iter().enumerate() {
        let lead = if index == 0 { format!("So {function} needs an argument") } else { "Next it needs one".to_owned() };
        let given = quote(argument.span, text);
        let mut sentence =
            format!("{lead} of type {}, and {given} has type {}.", show(&argument.needed), show(&argument.found));
        let mut bindings = Vec::new();
        for (variable, ty) in &argument.bindings {
            let variable = Scheme::from(Type::variable(variable.clone()));
            bindings.push(format!("{} := {}", show(&variable), show(&ty.clone().into())));
        }
        if !bindings.is_empty() {
            sentence.push_str(&format!(" Making them equal gives {}.", clip(&bindings.join(", "), 200)));
        }
        feedback.reveal(sentence);
    }
}

/// A variable that lasts into the result has its name in the principal type, and any other has a new one.
fn naming(typed: &TypedTerm, application: &Application, principal: &Scheme, taken: &[Name]) -> Substitution {
    let comparer = typed.comparer();
    let lasting = comparer.renaming_onto(&application.result, &principal.body).unwrap_or_default();
    let mut renaming = Substitution::default();
    for (variable, ty) in lasting.bindings() {
        // A variable becomes weak only once the application is done, so the function's own type must not show it so.
        if ty.as_variable().is_some_and(|name| Sort::of(name) == Sort::of(variable)) {
            renaming.bind(variable.clone(), ty.clone());
        }
    }
    comparer.name_the_rest(&mut renaming, &application.variables(), taken);
    renaming
}
