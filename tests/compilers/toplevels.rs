//! Asks a real toplevel for the types of many terms in one run, without evaluating any.

use std::process::Command;

pub struct Toplevel {
    pub dialect: &'static str,
    command: &'static str,
    prologue: &'static str,
    /// Source that prints the marker and then the term's type.
    question: fn(&str) -> String,
    /// The type in what was printed after one marker, if there is one.
    answer: fn(&str) -> Option<&str>,
    /// The differences that docs/dialects.md lists.
    pub differs_on_purpose: fn(&str) -> bool,
}

const MARKER: &str = "@@next@@";

pub const OCAML: Toplevel = Toplevel {
    dialect: "ocaml",
    command: "ocaml -noprompt -color never -w -a",
    prologue: "",
    question: |term| {
        let definition = if is_definition(term) { term.to_owned() } else { format!("let main = {term}") };
        format!("print_endline \"{MARKER}\";;\nmodule F () = struct {definition}\nend;;\n")
    },
    answer: |printed| printed.split_once("val main :")?.1.split(" val ").next()?.split(" end").next(),
    differs_on_purpose: |answer| answer.contains("not allowed as right-hand side of"),
};

pub const POLY: Toplevel = Toplevel {
    dialect: "sml",
    command: "poly",
    prologue: "PolyML.print_depth 1000; PolyML.Compiler.lineLength := 100000;\n\
               fun ask text = let val input = TextIO.openString text in \
               PolyML.compiler (fn () => TextIO.input1 input, []) () handle _ => () end;\n",
    question: |term| {
        let definition = if is_definition(term) { term.to_owned() } else { format!("val main = {term}") };
        format!("val () = (print \"{MARKER}\"; ask {:?});\n", format!("functor F () = struct {definition} end;"))
    },
    answer: |printed| {
        printed.rsplit_once("functor F")?.1.split_once("val main:")?.1.split(" val ").next()?.split(" end").next()
    },
    differs_on_purpose: |_| false,
};

pub const GHCI: Toplevel = Toplevel {
    dialect: "haskell",
    command: "ghci -v0 -ignore-dot-ghci -w",
    prologue: "import Data.List\nimport Data.Char\nimport Data.Maybe\n",
    question: |term| {
        let expression =
            if is_definition(term) { format!("let\n {}\nin main", term.replace('\n', "\n ")) } else { term.to_owned() };
        format!(":t \"{MARKER}\"\n:{{\n:t {}\n:}}\n", expression.replace('\n', "\n   "))
    },
    answer: |printed| {
        Some(
            printed
                .split_once(":: String")?
                .1
                .rsplit_once(":: ")
                .filter(|_| !printed.contains("error:"))?
                .1
                .trim_end_matches('"'),
        )
    },
    differs_on_purpose: |answer| match answer.split_once("=>") {
        _ if answer.starts_with("untypable") => {
            answer.contains("FlexibleContexts") || answer.contains("AllowAmbiguousTypes")
        }
        Some((context, body)) => constrains_a_constructor(context) || is_ambiguous(context, body),
        None => false,
    },
};

fn is_definition(term: &str) -> bool {
    ["let main", "let rec main", "fun main", "val main", "main "].iter().any(|start| term.starts_with(start))
}

/// Whether the context has a variable that the type lacks, so that no use could ever decide it.
fn is_ambiguous(context: &str, body: &str) -> bool {
    let variables = |text: &str| {
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.starts_with(char::is_lowercase))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    variables(context).iter().any(|variable| !variables(body).contains(variable))
}

/// Whether the context has a constraint such as `Num [a]` or `Show (a -> b)`, for which there is no instance.
fn constrains_a_constructor(context: &str) -> bool {
    let words: Vec<&str> = context.split_whitespace().collect();
    let is_class = |index: usize| index == 0 || words[index - 1].ends_with(',');
    (0..words.len().saturating_sub(1))
        .filter(|index| is_class(*index) && words[*index].contains(char::is_uppercase))
        .any(|index| {
            let rest = words[index + 1..].join(" ");
            let mut depth = 0;
            let at_top: String = rest
                .chars()
                .map_while(|c| {
                    depth += i32::from(c == '(' || c == '[') - i32::from(c == ')' || c == ']');
                    (depth > 0).then_some(if depth == 1 { c } else { ' ' })
                })
                .collect();
            !rest.trim_start_matches('(').starts_with(char::is_lowercase)
                || at_top.contains("->")
                || at_top.contains(',')
        })
}

impl Toplevel {
    /// Each term's type on one line, or `untypable` and the toplevel's complaint as a comment.
    pub fn types_of(&self, terms: &[String]) -> Vec<String> {
        let script = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&script, terms.iter().fold(self.prologue.to_owned(), |all, term| all + &(self.question)(term)))
            .unwrap();
        let output = Command::new("sh")
            .arg("-c")
            .arg(format!("{} < '{}' 2>&1", self.command, script.path().display()))
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).split_whitespace().collect::<Vec<_>>().join(" ");
        let answer = |part: &str| match (self.answer)(part) {
            Some(ty) => ty.trim().to_owned(),
            None => format!("untypable # {}", part.replace(|c: char| !c.is_alphanumeric() && c != '-', " ")),
        };
        let answers: Vec<String> = printed.split(MARKER).skip(1).map(answer).collect();
        assert_eq!(answers.len(), terms.len(), "`{}` printed: {:.500}", self.command, printed);
        answers
    }
}
