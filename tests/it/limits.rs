//! Past a limit, that answer or file is refused with a message that says so, and everyone else is graded.

use crate::support::{RIGHT, Scratch, assert_has, check, one_exercise, quoted, refusal, zip};

#[test]
fn hand_ins() {
    let scratch = Scratch::course();
    let with_answer = |answer: String| RIGHT.replace("'a -> 'b -> 'b", &answer);
    let nested = (0..4)
        .fold(RIGHT.as_bytes().to_vec(), |inner, depth| zip(&[(if depth == 0 { "hw1.txt" } else { "a.zip" }, &inner)]));
    let names: Vec<String> = (0..2001).map(|index| format!("{index}.txt")).collect();
    let almost_too_large = vec![b' '; 4_000_000];
    scratch
        .put("submissions/0/hw1.txt", with_answer("(".repeat(1001) + "a" + &")".repeat(1001)))
        .put("submissions/1/hw1.txt", with_answer("a -> ".repeat(1500) + "a"))
        .put("submissions/2/hw1.txt", with_answer("a".to_owned() + &" list".repeat(1500)))
        .put("submissions/3/hw1.txt", with_answer("a * ".repeat(20_000) + "a"))
        .put("submissions/4/hw1.txt", vec![b'\n'; 5_000_000])
        .put("submissions/5/a.zip", nested)
        .put("submissions/6/a.zip", zip(&names.iter().map(|name| (name.as_str(), &b""[..])).collect::<Vec<_>>()))
        .put(
            "submissions/7/a.zip",
            zip(&names[..20].iter().map(|name| (name.as_str(), &almost_too_large[..])).collect::<Vec<_>>()),
        )
        .put(&format!("submissions/8/{}hw1.txt", "d/".repeat(20)), RIGHT)
        .put("submissions/9/hw1.docx", zip(&[("word/document.xml", "<a>".repeat(100_000).as_bytes())]))
        .put("submissions/fine/hw1.txt", with_answer("(".repeat(990) + "a -> b -> b" + &")".repeat(990)));
    assert_eq!(
        scratch.marks(&[]),
        "0 2 review, 1 2 review, 2 2 review, 3 2 review, 4 0 review, 5 0 review, 6 0 review, 7 0 review, 8 0 review, 9 0 review, fine 3"
    );
    for student in &scratch.students(&[])[..10] {
        assert_has(&student["problems"].to_string(), "limit");
    }
}

#[test]
fn deep_and_explosive_terms() {
    let doubling: String = (1..12).map(|n| format!("let f{n} = fun x -> f{} (f{} x) in ", n - 1, n - 1)).collect();
    let explosive = format!("let f0 = fun x -> (x, x) in {doubling}f11");
    let deep = [
        "(".repeat(5000) + "1",
        "1 + ".repeat(5000) + "1",
        "f ".repeat(5000),
        "[".repeat(5000),
        "- ".repeat(5000) + "1",
        "1 :: ".repeat(5000) + "[]",
        "if 1 then ".repeat(5000),
    ];
    for dialect in ["hm", "ocaml", "sml", "haskell"] {
        let terms: Vec<&str> =
            deep.iter().map(String::as_str).chain((dialect == "ocaml").then_some(explosive.as_str())).collect();
        for student in one_exercise(dialect, "ask = 'inhabit'\ntype = 'a -> a'", &terms).students(&[]) {
            assert_eq!(student["answers"][0]["verdict"], "unreadable", "{dialect}");
        }
    }
    assert_has(&refusal(&format!("[[exercise]]\nid = 1\nterm = {}", quoted(&explosive))), "limit");
    assert_has(&refusal(&format!("[[exercise]]\nid = 1\nterm = '{}'", deep[1])), "limit");
    check("hm", &format!("term = '{}1'", "\\x. ".repeat(900)), &[("Int", "wrong")]);
}

#[test]
fn running_out_of_work_means_review() {
    let chain: Vec<String> = (0..40).map(|n| format!("{{X{n} := X{} -> X{}}}", n + 1, n + 1)).rev().collect();
    check("lambda", "ask = 'unify'\nequations = ['X0 = X1']", &[(&chain.join(" ∘ "), "unreadable")]);
}

#[cfg(unix)]
#[test]
fn links_and_special_files_are_reported_and_not_followed() {
    let scratch = Scratch::course();
    scratch.put("submissions/ada/hw1.txt", RIGHT).put("submissions/link/.keep", "").put("submissions/socket/.keep", "");
    std::os::unix::fs::symlink("../ada/hw1.txt", scratch.path("submissions/link/hw1.txt")).unwrap();
    std::os::unix::fs::symlink("ada", scratch.path("submissions/twin")).unwrap();
    assert!(
        std::process::Command::new("mkfifo")
            .arg(scratch.path("submissions/socket/hw1.txt"))
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(scratch.marks(&[]), "ada 3, link 0 review, socket 0 review, twin 0 review");
}

#[test]
fn small_files_that_unfold_cost_only_their_student() {
    let docx = |body: String| zip(&[("word/document.xml", body.as_bytes())]);
    let keys: String = (0..20_000).map(|key| format!("k{key}=1\n")).collect();
    let scratch = Scratch::course();
    scratch
        .put("submissions/a.docx", docx("<a x='\"' y=\"/>\">".repeat(150_000) + &"</a>".repeat(150_000)))
        .put(
            "submissions/b.docx",
            docx(format!("<d><dPr><sepChr val='{}'/></dPr>{}</d>", "x".repeat(200_000), "<e/>".repeat(20_000))),
        )
        .put("submissions/c.docx", docx(format!("<r>{}</r><!-- -->", "<t/>".repeat(50_000))))
        .put("submissions/d.toml", format!("[{}]\n{keys}", "x".repeat(200_000)))
        .put("submissions/e.txt", RIGHT);
    assert_eq!(scratch.marks(&[]), "a 0 review, b 0 review, c 0 review, d 0 review, e 3");
}

#[test]
fn the_parts_of_one_answer_share_its_limits() {
    let doubled: String = (0..14).map(|at| format!("type t{} = t{at} * t{at} ", at + 1)).collect();
    let aliases: String = (0..1500).map(|at| format!("type u{at} = t14 ")).collect();
    let answer = format!("type t0 = int * int {doubled}{aliases} let f x = x");
    check("ocaml", "ask = 'inhabit'\ntype = \"'a -> 'a\"", &[(&answer, "unreadable")]);
    let doubling: String = (0..15).map(|at| format!("{{x{at} := x{0} * x{0}}}", at + 1)).collect();
    let answer = format!("eliminate {doubling}{}{{}}", "{z:=y}".repeat(9000));
    check("hm", "ask = 'steps'\nequations = ['a = b']", &[(&answer, "unreadable")]);
}
