//! What `lint` warns of, and errors that must not mislead.

use crate::support::{Scratch, assert_has, check_types, refusal, run};

fn warnings(language: &str, keys: &str) -> String {
    let scratch = Scratch::with_sheet(&format!("language = {{ {language} }}\n[[exercise]]\nid = 1\n{keys}"));
    let run = scratch.run(&["lint"]);
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(scratch.put("submissions/a.txt", "1: x").run(&[]).err, "");
    run.err
}

#[test]
fn each_trap_has_its_place_and_cause() {
    let cases = [
        ("dialect = 'ocaml'", "term = 'let one = 1 let two = true'", "only `two` is marked, not `one`"),
        ("dialect = 'haskell'", r#"term = "one = two\ntwo = True""#, "only `one` is marked, not `two`"),
        ("", "term = 'λfx. fx'", "write `f x`"),
        ("dialect = 'lambda'", "term = 'λxy. yx'\nask = 'rectify'", "write `x y`"),
        ("dialect = 'lambda'", "term = 'λg. λz. gz'\nask = 'judgment'", "write `g z`"),
        ("dialect = 'haskell', numerals = 'Double'", "term = 'take 2'", "only because of `numerals"),
        ("dialect = 'haskell', unbound = 'untypable'", "term = 'mapAccumR'", "a library's name"),
        ("dialect = 'ocaml', unbound = 'untypable'", "term = 'List.sort_uniq_by'", "a library's name"),
        ("dialect = 'ocaml', unbound = 'untypable'", "term = 'seek_in'", "a library's name"),
        ("dialect = 'haskell', unbound = 'untypable'", "term = 'showParen'", "a library's name"),
        ("dialect = 'sml', unbound = 'untypable'", "term = 'vector'", "a library's name"),
        ("dialect = 'haskell', unbound = 'untypable'", "term = 'revrese []'", "did you mean `reverse`?"),
        ("", "variants = ['λx. x', 'λy. (λz. z) y']", "the same answer"),
    ];
    for (language, keys, cause) in cases {
        let said = warnings(language, keys);
        for wanted in ["warning", "hw1.toml:4", "help", cause] {
            assert_has(&said, wanted);
        }
    }
}

#[test]
fn no_false_alarms() {
    let cases = [
        ("dialect = 'ocaml'", "term = 'let one = 1 let two = true'\nprompt = 'Type two.'"),
        ("dialect = 'ocaml'", "term = 'let one = 1 let two = true;; two'"),
        ("", "variants = ['λxs. xs', 'λxy. fst xy', 'λacc. acc']"),
        ("dialect = 'haskell', numerals = 'Double'", "term = 'not 2'"),
        ("dialect = 'haskell', numerals = 'Double'", "term = 'take 2'\nexpected = 'untypable'"),
        ("dialect = 'haskell', unbound = 'untypable'", "variants = ['foo y', 'mapAccumR (not [])', '()']"),
    ];
    for (language, keys) in cases {
        assert_eq!(warnings(language, keys), "", "{keys}");
    }
    assert_eq!(run(&["lint"]).err, "");
}

#[test]
fn the_kit_says_which_definition_is_marked() {
    let scratch =
        Scratch::with_sheet("language.dialect = 'sml'\nexercise = [{ id = 1, term = 'val p = 1 val q = p' }]");
    scratch.run(&["handout", "hw1", "--out", "kit"]);
    assert_has(&scratch.read("kit/hw1.txt"), "The question is about `q`.");
    assert_has(&scratch.read("kit/hw1-questions.md"), "The question is about `q`.");
}

#[test]
fn generated_pools_have_several_answers() {
    for wish in [["--untypable", "0.3"], ["--untypable", "1"], ["--expose", "skipped-occurs-check"], ["--size", "5"]] {
        let generated = run(&[&["generate", "--dialect", "hm", "--count", "5", "--variants", "2"], &wish[..]].concat());
        let lint = Scratch::with_sheet(&generated.out).run(&["lint", "-v"]);
        assert_eq!((lint.status, lint.err.as_str()), (0, ""), "{}", generated.err);
        assert_has(&lint.out, "answer   untypable");
    }
}

#[test]
fn a_backslash_that_toml_swallows() {
    let terms = [
        ("hm", r"\n. n"),
        ("hm", r"\rest. rest"),
        ("hm", r"\\f. f (\t u. t)"),
        ("tapl", r"\n:Nat. n"),
        ("haskell", r"map (\n -> n)"),
        ("haskell", r"f = 1\ng = \t -> t"),
    ];
    for (dialect, term) in terms {
        let sheet = format!("language.dialect = '{dialect}'\n[[exercise]]\nid = 1\nterm = \"{term}\"");
        assert_has(&refusal(&sheet), "use single quotes");
    }
    let sheet = r#"exercise = [{ id = 1, term = "f x = case x of\n y -> y", language.dialect = "haskell" }]"#;
    assert_eq!(Scratch::with_sheet(sheet).run(&["lint"]).status, 0);
}

#[test]
fn no_suggestion_is_far_fetched() {
    let complaints = [
        (refusal("exercise = [{ id = 1, term = '1', wombat = 1 }]"), "the keys here are id, ask"),
        (refusal("exercise = [{ id = 1, term = '1', ask = 'wombat' }]"), "the kinds are type"),
        (refusal("exercise = [{ id = 1, term = '1', language.dialect = 'wombat' }]"), "the dialects are"),
        (Scratch::course().run(&["handout", "wombat", "--out", "kit"]).err, "the sheets are hw1"),
    ];
    for (complaint, list) in complaints {
        assert_has(&complaint, list);
        assert!(!complaint.contains("did you mean"), "{complaint}");
    }
}

#[test]
fn a_qualified_name_whose_type_is_given() {
    for dialect in ["ocaml", "sml", "haskell", "hm"] {
        let language = format!("dialect = '{dialect}'\nconstants = ['Stack.top : a list -> a']");
        check_types(&language, &[("Stack.top", "b list -> b"), ("Stack.top [1 < 2]", "bool")]);
        let keys = "term = 'Data.List.size'\ncontext = ['Data.List.size : bool']\nexpected = 'bool'";
        assert_eq!(warnings(&format!("dialect = '{dialect}'"), keys), "");
    }
}
