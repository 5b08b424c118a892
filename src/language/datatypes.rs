//! What declaring a datatype adds to a language: constructors, instances, and the variance of its parameters.

use super::classes::{Needs, head_named};
use super::{Constant, ConstantKind, Language};
use crate::base::Name;
use crate::syntax::terms::Datatype;
use crate::syntax::types::{Head, Type};
use crate::syntax::{Parse, SyntaxError};

/// The classes of types that Haskell can derive, and those of constructors, which ask nothing of the fields.
const DERIVABLE: [&str; 6] = ["Eq", "Ord", "Show", "Read", "Enum", "Bounded"];
const DERIVABLE_FOR_CONSTRUCTORS: [&str; 3] = ["Functor", "Foldable", "Traversable"];

/// An instance whose conditions are still being worked out.
struct DerivedInstance<'a> {
    datatype: &'a Datatype,
    class: Name,
    /// The conditions so far, or nothing once it has turned out that there is no such instance.
    needs: Option<Needs>,
}

impl Language {
    pub(super) fn add_datatypes(&mut self, datatypes: &[Datatype]) -> Parse<()> {
        for datatype in datatypes {
            self.add_constructors(datatype);
        }
        let new_types: Vec<&Datatype> = datatypes.iter().filter(|datatype| !datatype.is_extension).collect();
        self.find_variance(&new_types);
        self.derive_instances(&new_types)
    }

    fn add_constructors(&mut self, datatype: &Datatype) {
        let arguments = datatype.parameters.iter().cloned().map(Type::variable).collect();
        let result = Type::new(head_named(&datatype.name), arguments);
        for variant in &datatype.variants {
            let mut parameters = variant.fields.clone();
            if self.typing.exact_fields && parameters.len() > 1 {
                parameters = vec![Type::tuple(parameters)];
            }
            let constant = Constant {
                scheme: Type::function(parameters, result.clone()).into(),
                fields: Some(variant.fields.len()),
                kind: ConstantKind::Constructor,
            };
            self.constants.insert(variant.constructor.clone(), constant);
        }
    }

    /// Starts from "every parameter is covariant" and strikes out until nothing changes, as types may be recursive.
    fn find_variance(&mut self, datatypes: &[&Datatype]) {
        for datatype in datatypes {
            // Nothing is known of what an abstract type does with its parameters.
            let is_concrete = !datatype.variants.is_empty();
            self.covariant.insert(datatype.name.clone(), vec![is_concrete; datatype.parameters.len()]);
        }
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for datatype in datatypes {
                if self.strike_out_parameters(datatype) {
                    has_changed = true;
                }
            }
        }
    }

    /// Strikes out the parameters in which a field is not covariant, and tells whether there were any.
    fn strike_out_parameters(&mut self, datatype: &Datatype) -> bool {
        let before = &self.covariant[&datatype.name];
        let mut after = Vec::new();
        for (parameter, was_covariant) in datatype.parameters.iter().zip(before) {
            after.push(*was_covariant && datatype.fields().all(|field| self.is_covariant_in(field, parameter)));
        }
        // A later type with this name and more parameters has replaced this one, and the entry is its own.
        let is_replaced = after.len() < before.len();
        if is_replaced || after == *before {
            return false;
        }
        self.covariant.insert(datatype.name.clone(), after);
        true
    }

    /// Whether a value of the type only ever hands out values of the variable.
    pub fn is_covariant_in(&self, ty: &Type, parameter: &Name) -> bool {
        for (index, argument) in ty.arguments.iter().enumerate() {
            let holds = if self.is_covariant(&ty.head, index) {
                self.is_covariant_in(argument, parameter)
            } else {
                !argument.mentions(parameter)
            };
            if !holds {
                return false;
            }
        }
        true
    }

    /// Whether a value of a type with this head only ever hands out values of its argument number `index`.
    pub fn is_covariant(&self, head: &Head, index: usize) -> bool {
        match head {
            Head::Arrow => index == 1,
            Head::Tuple(_) | Head::Sum | Head::List => true,
            Head::Named(name) => self.covariant.get(name).and_then(|flags| flags.get(index)) == Some(&true),
            Head::Variable(_) => false,
        }
    }

    /// Assumes each instance with no conditions, and adds conditions until the fields ask for no more.
    fn derive_instances(&mut self, datatypes: &[&Datatype]) -> Parse<()> {
        let mut instances = Vec::new();
        for datatype in datatypes {
            instances.extend(self.assume_instances(datatype)?);
        }
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for instance in &mut instances {
                if self.refine_instance(instance)? {
                    has_changed = true;
                }
            }
        }
        Ok(())
    }

    /// Enters the datatype in its classes, and gives the instances that depend on its fields.
    fn assume_instances<'a>(&mut self, datatype: &'a Datatype) -> Parse<Vec<DerivedInstance<'a>>> {
        let head = head_named(&datatype.name);
        self.classes.forget(&head);
        let mut classes = datatype.deriving.clone();
        if let Some(equality) = &self.typing.equality {
            classes.push(equality.clone());
        }
        let mut instances = Vec::new();
        for class in classes {
            self.check_derivable(datatype, &class)?;
            // A datatype admits equality only if all its arguments do, whether or not its fields use them.
            let need = if self.is_equality(&class) { Some(class.clone()) } else { None };
            let needs = vec![need; datatype.parameters.len()];
            self.classes.set_instance(&class, head.clone(), needs.clone());
            if !is_derived_for_constructor(datatype, &class) {
                instances.push(DerivedInstance { datatype, class, needs: Some(needs) });
            }
        }
        Ok(instances)
    }

    fn check_derivable(&self, datatype: &Datatype, class: &Name) -> Parse<()> {
        let is_derivable = self.is_equality(class)
            || DERIVABLE.contains(&class.as_str())
            || is_derived_for_constructor(datatype, class);
        if !is_derivable {
            let cause = format!("`{class}` cannot be derived for `{}`", datatype.name);
            return Err(SyntaxError::new(datatype.span, cause));
        }
        for superclass in self.classes.superclasses(class) {
            if !datatype.deriving.contains(superclass) {
                return Err(SyntaxError::new(datatype.span, format!("deriving `{class}` needs `{superclass}` too")));
            }
        }
        Ok(())
    }

    /// Adds the conditions that the fields now ask for, and tells whether the instance changed.
    fn refine_instance(&mut self, instance: &mut DerivedInstance<'_>) -> Parse<bool> {
        let Some(assumed) = &instance.needs else { return Ok(false) };
        let datatype = instance.datatype;
        let class = &instance.class;
        let head = head_named(&datatype.name);
        let refined = self.needs_of_fields(datatype, class, assumed);
        if let Some(needs) = &refined {
            self.classes.set_instance(class, head, needs.clone());
        } else if self.is_equality(class) {
            // Nobody asked for this instance, so it is no error that there is none.
            self.classes.remove_instance(class, &head);
        } else {
            let cause = format!("`{class}` cannot be derived for `{}`: a field's type has no instance", datatype.name);
            return Err(SyntaxError::new(datatype.span, cause));
        }
        let has_changed = refined != instance.needs;
        instance.needs = refined;
        Ok(has_changed)
    }

    /// The `assumed` conditions with those under which every field is in `class`, or nothing if a field never is.
    fn needs_of_fields(&self, datatype: &Datatype, class: &Name, assumed: &Needs) -> Option<Needs> {
        let mut asked = Vec::new();
        for field in datatype.fields() {
            asked.extend(self.classes.reduce(class, field)?);
        }
        let mut needs = assumed.clone();
        for (need, parameter) in needs.iter_mut().zip(&datatype.parameters) {
            if asked.iter().any(|predicate| predicate.subject.as_variable() == Some(parameter)) {
                *need = Some(class.clone());
            }
        }
        Some(needs)
    }

    fn is_equality(&self, class: &Name) -> bool {
        self.typing.equality.as_ref() == Some(class)
    }
}

fn is_derived_for_constructor(datatype: &Datatype, class: &str) -> bool {
    DERIVABLE_FOR_CONSTRUCTORS.contains(&class) && !datatype.parameters.is_empty()
}
