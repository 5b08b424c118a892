use super::check_parse;
use crate::testing::language;

#[track_caller]
fn check(text: &str, expected: &str) {
    check_parse("hm", text, expected);
}

/// Checks how the dialect's own printer writes the term.
#[track_caller]
fn check_printed(dialect: &str, text: &str, expected: &str) {
    let (language, term) = language(dialect).read_term(text).unwrap();
    assert_eq!(language.term_printer().term(&term), expected);
}

#[test]
fn tokens() {
    check("λx→x≤1", "(λx. (x <= 1))");
    check("x+-1", "(x + (%negate 1))");
    check("¬True", "(not true)");
    check("f (* a (* nested *) comment *) x -- to the end", "(f x)");
    check("(*) 2", "(* 2)");
    check("x' y_1", "(x' y_1)");
}

#[test]
fn precedence() {
    check("f x y + g z", "((f x y) + (g z))");
    check("a + b * c - d", "((a + (b * c)) - d)");
    check("a :: b :: c", "(a :: (b :: c))");
    check("a || b && c < d mod e", "(a || (b && (c < (d mod e))))");
    check("-f x * y", "((%negate (f x)) * y)");
    check(r"f \x. x + 1", "(f (λx. (x + 1)))");
    check("1 + if a then b else c + d", "(1 + (if a b (c + d)))");
}

#[test]
fn prefixes_apply_from_the_right() {
    check_parse("tapl", "succ pred succ 0", "(succ (pred (succ 0)))");
    check_parse("tapl", "f succ 0", "(f succ 0)");
    check_parse("l1", "hd tl f x", "(hd (tl f) x)");
    check("succ succ 0", "(succ succ 0)");
}

#[test]
fn binders_and_patterns() {
    check(r"\x y. x", "(λx. (λy. x))");
    check("λx λy, z. x", "(λx. (λy. (λz. x)))");
    check("fn _ => lambda y. y", "(λ_. (λy. y))");
    check(r"\(x, (y : Int, _)). x", "(λ(x, ((y : Int), _)). x)");
    check("λf : a -> b. f", "(λ(f : a -> b). f)");
    check("fun x : Int -> x", "(λ(x : Int). x)");
    check("fun f : Int -> Int => f", "(λ(f : Int -> Int). f)");
    check_parse("lml", "rec f. λx. f x", "(rec f. (λx. (f x)))");
}

#[test]
fn brackets() {
    check("(a, (b), (+))", "(a, b, +)");
    check("[a; b, c;]", "[a, b, c]");
    check_parse("tapl", "(f x : Nat)", "((f x) : Nat)");
}

#[test]
fn definitions() {
    check("let f x y = x in f", "(let f = (λx. (λy. x)) in f)");
    check("let rec f x = g x and g y = f y", "rec f = (λx. (g x)) and g = (λy. (f y))");
    check("let x = 1;; let y = x; y + 1;;", "let x = 1; let y = x; (y + 1)");
    check("let x : Int = 1 let f y : Bool = y", "let (x : Int) = 1; let f = (λy. (y : Bool))");
    check("let (a, b) = p in a", "(let (a, b) = p in a)");
}

#[test]
fn errors() {
    check("", "«» expected a term, but it ends here");
    check("(f x", "«» expected `)`, but it ends here");
    check("f x)", "«)» expected the end of the term, but found `)`");
    check(r"\x + 1", "«+» expected `.`, `->` or `=>` before the body, but found `+`");
    check(r"\true. 1", "«true» expected a name, but found `true`");
    check("if a then b", "«» expected `else`, but it ends here");
    check("[a then", "«then» expected `;` or `]`, but found `then`");
    check("x (* open", "«(*» this comment is never closed");
    check_parse("tapl", "[0]", "«[» expected a term, but found `[`");
}

#[test]
fn printing_keeps_only_the_brackets_that_matter() {
    check_printed("hm", "((a + b) + (c * d))", "a + b + c * d");
    check_printed("hm", "(a :: b) :: (c :: (d - (e - f)))", "(a :: b) :: c :: d - (e - f)");
    check_printed("hm", "(fun x -> x) (f (-1)) (+)", r"(\x. x) (f (-1)) (+)");
    check_printed("l1", r"let rec f x = [x, x] in f", "let rec f = fn x => [x; x] in f");
    check_printed("tapl", "succ (pred) 0", "succ (pred) 0");
    check_printed("lambda", "(succ) (f x)", "(succ) (f x)");
    check_printed("lambda", "case s of left(a)->a | right(b)->b", "case s of left(a) ⇝ a | right(b) ⇝ b");
}
