use super::{check_out_of_scope, check_parse};

#[track_caller]
fn check(text: &str, expected: &str) {
    check_parse("sml", text, expected);
}

#[test]
fn tokens() {
    check(r#"f ~1 ~ x 1.5e~3 #"a" "b""#, r#"(f ~1 ~ x 1.5e~3 #"a" "b")"#);
    check("#2 p", "(#2 p)");
    check("foldl op+ 0", "(foldl + 0)");
}

#[test]
fn precedence() {
    check("a + f b * c", "(+ (a, (* ((f b), c))))");
    check("a :: b @ c", "(:: (a, (@ (b, c))))");
    check("a orelse b andalso c", "(%connective a (%connective b c))");
    check("a andalso b = c : bool", "(%connective a ((= (b, c)) : bool))");
    check("a orelse raise E", "(%connective a (%raise E))");
    check("a orelse b handle Div => c", "(%handle (%connective a b) {Div<> -> c})");
    check("if a then b else c handle _ => d", "(if a b (%handle c {_ -> d}))");
}

#[test]
fn declared_fixities() {
    check("infixr 5 ++; a ++ b ++ c + d", "(++ (a, (++ (b, (+ (c, d))))))");
    check("infix f; a f b + c", "(f (a, (+ (b, c))))");
    check("nonfix +; + a", "(+ a)");
}

#[test]
fn brackets_and_sequences() {
    check("((), (a), [a, b])", "((), a, [a, b])");
    check("(a; b; c)", "(%sequence (%sequence a b) c)");
    check("let val x = 1 val y = x in a; b end", "(let x = 1 in (let y = x in (%sequence a b)))");
    check("while a do b", "(%while a b)");
}

#[test]
fn patterns() {
    check("fn nil => a | x :: _ => b", "{nil<> -> a | ::<(x, _)> -> b}");
    check("fn (SOME x, NONE, None) => x", "{(SOME<x>, NONE<>, None) -> x}");
    check("case l of all as [1, x : int] => x", "(match l {([Int, (x : int)] as all) -> x})");
    check("fn op + => 1", "{+ -> 1}");
}

#[test]
fn definitions() {
    check("fun f 0 y = y | f x y : int = x", "rec f = {Int y -> y | x y -> (x : int)}");
    check("fun f x = g x and g y = y", "rec f = {x -> (g x)} and g = {y -> y}");
    check("infix ++ fun a ++ b = a", "rec ++ = {(a, b) -> a}");
    check("fun (f o g) x = x", "rec o = {(f, g) x -> x}");
    check("fun (x :: xs) @ ys = ys", "rec @ = {(::<(x, xs)>, ys) -> ys}");
    check("val 'a rec f = fn x => x", "rec f = {x -> x}");
    check("local val x = 1 in val y = x end", "let x = 1; let y = x");
    check("1; val x = it; x;", "let it = 1; let x = it; x");
}

#[test]
fn type_declarations() {
    check("datatype 'a t = a | b of 'a * int; fn a => 1", "data t/1 = a<> | b<'a * int>; {a<> -> 1}");
    check("datatype t = N of kids withtype kids = t list", "data t/0 = N<t list>");
    check("type p = int * int; x : p", "(x : int * int)");
    check("exception A and B of int", "data exn/0 = A<> | B<int>");
}

#[test]
fn errors() {
    check("fun f x = 1 | g x = 2", "«g» this clause defines another name than the one before it");
    check("fun f x = 1 | f x y = 2", "«f» this clause has a different number of parameters from the first");
    check("fun 1 x = 2", "«1» expected the function's name here");
    check("fun f = 1", "«=» expected a pattern, but found `=`");
    check("let val x = 1 in x", "«» expected `end`, but it ends here");
    check("if a then b", "«» expected `else`, but it ends here");
    check("1 + + 2", "«+» expected an expression, but found `+`");
}

#[test]
fn what_is_out_of_scope() {
    check_out_of_scope("sml", "{a = 1}", "records");
    check_out_of_scope("sml", "#name r", "records");
    check_out_of_scope("sml", "fn {a} => a", "records");
    check_out_of_scope("sml", "structure S = struct end", "modules");
}
