//! A course with an error is refused, with the file, the line and the cause, and nobody is graded.

use crate::support::{RIGHT, SHEET, Scratch, assert_has, check_types, refusal};

#[test]
fn each_fault_names_its_place_and_cause() {
    let exercise = |keys: &str| format!("[[exercise]]\nid = 1\n{keys}");
    let cases = [
        (exercise("term = \"\\x. x\""), "hw1.toml:3", "single quotes"),
        (exercise("term = '1'\nask = 'tpye'"), "hw1.toml:4:7", "did you mean `type`?"),
        (exercise(""), "hw1.toml:1", "`term` is missing"),
        (exercise("term = 3"), "hw1.toml:3:8", "must be a string"),
        (exercise("term = '1'\nequations = []"), "hw1.toml:4:1", "unknown key `equations`"),
        (exercise("term = '1'\nvariants = ['2']"), "hw1.toml:4", "in place of `term`"),
        (exercise("term = '''\n\\x.\n  x +'''"), "hw1.toml:5:6", "expected a term"),
        (exercise("term = 'f'\ncontext = ['f : Integer']"), "hw1.toml:4:17", "`Integer` is not a type"),
        (exercise("term = '1'\nexpected = 'untypable'"), "hw1.toml:4", "inference gives Int"),
        (exercise("term = '1'\nlanguage.dialect = 'ocmal'"), "hw1.toml:4", "did you mean `ocaml`?"),
        (exercise("term = '1'\nlanguage.let = 'both'"), "hw1.toml:4", "`mono`, `poly`, `value`"),
        (exercise("term = '1'\nlanguage.declarations = ['let x = 1 true']"), "hw1.toml:4:35", "must be a function"),
        (exercise("ask = 'judgment'\nterm = 'x'\nlanguage.dialect = 'sml'"), "hw1.toml:3", "teaching dialects"),
        ("exercise = [{ id = 'A', term = '1' }, { id = 'a', term = '1' }]".to_owned(), "hw1.toml:1:46", "repeated"),
        (String::new(), "hw1.toml", "no exercises"),
    ];
    for (sheet, place, cause) in cases {
        let complaint = refusal(&sheet);
        assert_has(&complaint, place);
        assert_has(&complaint, cause);
    }
}

#[test]
fn nobody_is_graded() {
    let run = Scratch::with_sheet(&format!("{SHEET}expected = 'int'"))
        .put("submissions/ada/hw1.txt", RIGHT)
        .run(&["--format", "csv"]);
    assert_eq!((run.status, run.out.as_str()), (2, ""));
}

#[test]
fn inner_settings_win_and_lists_add_up() {
    let scratch = Scratch::with_sheet(
        "language = { let = 'poly', constants = ['b : Shape'] }\n\
         [[exercise]]\nid = 1\nterm = 'let i = fn x => x in (i a, i b)'\nexpected = 'int × Shape'\n\
         [[exercise]]\nid = 2\nterm = 'let i = fn x => x in (i a, i b)'\nexpected = 'Shape × Shape'\nlanguage = { let = 'mono', constants = ['a : Shape'] }\n\
         [[exercise]]\nid = 3\nterm = 'nowhere'\nexpected = 'untypable'\nlanguage.unbound = 'untypable'\n\
         [[exercise]]\nid = 4\nterm = 'fn x : X => x + 1'\nexpected = 'untypable'\nlanguage.annotations = 'rigid'",
    );
    let run = scratch
        .put("grader.toml", "language = { dialect = 'l1', types = ['Shape'], constants = ['a : int'] }")
        .run(&["lint"]);
    assert_eq!(run.status, 0, "{}", run.err);
    check_types(
        "let = 'value'\nconstants = ['(<+>) : a -> a -> [a]']",
        &[("let f = (\\x. x) (\\x. x) in (f 1, f true)", "untypable"), ("1 <+> 2", "[Int]")],
    );
}
