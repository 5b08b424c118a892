use super::{check_out_of_scope, check_parse};

#[track_caller]
fn check(text: &str, expected: &str) {
    check_parse("ocaml", text, expected);
}

#[test]
fn tokens() {
    check("f 1_000 0xff 0b1 1. 2e-3", "(f 1_000 0xff 0b1 1. 2e-3)");
    check(r#"f 'a' '\n' '\065' "\"" "\\""#, r#"(f 'a' '\n' '\065' "\"" "\\")"#);
    check("List.map Stdlib.succ", "(List.map succ)");
    check("( * ) (* no (* operator *) *) 2", "(* 2)");
}

#[test]
fn precedence() {
    check("a + b * c ** d ** e", "(a + (b * (c ** (d ** e))))");
    check("a ^ b :: c @ d", "(a ^ ((b :: c) @ d))");
    check("a |> f = b || c && d", "(((a |> f) = b) || (c && d))");
    check("r := a, b; c", "(%sequence (r := (a, b)) c)");
    check("f !r a.(i)", "(f (! r) (%index a i))");
    check("Some x :: f None", "(Some<x> :: (f None<>))");
    check("a + fun x -> x; y", "(a + (λx. (%sequence x y)))");
    check("if a then b; c", "(%sequence (if a b ()) c)");
}

#[test]
fn negation() {
    check("-1, -1.5, -.1.5", "(-1, -1.5, -1.5)");
    check("-f x, -.y, -.1", "((@~- (f x)), (@~-. y), (@~-. 1))");
    check("f -1", "(f - 1)");
}

#[test]
fn built_in_syntax() {
    check("a.(0) <- s.[1]", "(%store (%index a 0) (@String.get s 1))");
    check("[|1; 2|], [||], [1; 2;]", "((%array [1, 2]), (%emptyArray []), [1, 2])");
    check("while a do b; done", "(%while a b)");
    check("for i = a downto b do f i done", "(%for a b (λi. (f i)))");
    check("assert false, assert p", "((%absurd false), (%assert p))");
    check("try a with Exit -> b", "(%handle a {Exit<> -> b})");
    check("begin (x : int) end, begin end", "((x : int), ())");
    check("(::) (a, b)", "(a :: b)");
}

#[test]
fn patterns() {
    check("function | [] -> a | x :: y :: _ -> b", "{[] -> a | ::<x, ::<y, _>> -> b}");
    check("function a, b | b, a as p -> p", "{(((a, b) | (b, a)) as p) -> p}");
    check("function x as y :: z -> z", "{::<(x as y), z> -> z}");
    check("function Some Some x, None -> x", "{(Some<Some<x>>, None<>) -> x}");
    check("fun -1 'a'..'z' true () -> 0", "(λInt. (λChar. (λBool. (λ(). 0))))");
    check("match x with y when p y -> y", "(match x {y -> (if (p y) y %next)})");
    check("match a with x -> match b with y -> 1 | z -> 2", "(match a {x -> (match b {y -> 1 | z -> 2})})");
}

#[test]
fn definitions() {
    check("let rec f x = g x and g (y : int) : int = y", "rec f = (λx. (g x)) and g = (λ(y : int). (y : int))");
    check("let ( +! ) a b = a", "let +! = (λa. (λb. a))");
    check("let f : 'a. 'a -> 'a = g", "let f :: 'a -> 'a = g");
    check("# f 1;; let x = 2 let y = x;; y;;", "let _ = (f 1); let x = 2; let y = x; y");
    check("let x = 1 in x", "(let x = 1 in x)");
}

#[test]
fn type_declarations() {
    check("type 'a t = | A | B of 'a * int | C of ('a * int)", "data t/1 = A<> | B<'a, int> | C<'a * int>");
    check("type t = A of u and u = t list", "data t/0 = A<t list>");
    check("exception E of string", "data exn/0 = E<string>");
}

#[test]
fn errors() {
    check("let x = in x", "«in» expected an expression, but found `in`");
    check("fun -> 1", "«->» expected a pattern, but found `->`");
    check("[1; 2", "«» expected `;` or `]`, but it ends here");
    check("for i = 1 do () done", "«do» expected `to`, but found `do`");
    check("(::) x", "«x» expected a pair after `(::)`, but found `x`");
    check(r#"f "abc\""#, "«\"» this string is never closed");
    check("type t = A of 'a", "«t» `'a` is neither a type nor a parameter of `t`");
}

#[test]
fn what_is_out_of_scope() {
    check_out_of_scope("ocaml", "{ x = 1 }", "records");
    check_out_of_scope("ocaml", "p.x", "records");
    check_out_of_scope("ocaml", "let f ~x = x", "labelled arguments");
    check_out_of_scope("ocaml", "`A", "polymorphic variants");
    check_out_of_scope("ocaml", "let open List in x", "modules");
    check_out_of_scope("ocaml", "List.(rev x)", "locally opened modules");
    check_out_of_scope("ocaml", "Hashtbl.create 1", "modules other than the library's own");
    check_out_of_scope("ocaml", "function [|x|] -> x", "exception and array patterns");
}
