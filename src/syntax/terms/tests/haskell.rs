use super::{check_out_of_scope, check_parse};

#[track_caller]
fn check(text: &str, expected: &str) {
    check_parse("haskell", text, expected);
}

#[test]
fn tokens() {
    check("a --> b -- a comment", "(a --> b)");
    check("f {- a {- nested -} one -} x' 'c'", "(f x' 'c')");
    check("Data.List.sort . f", "(sort . f)");
}

#[test]
fn precedence() {
    check("f . g . h $ a + b * c", "((f . (g . h)) $ (a + (b * c)))");
    check("a `div` b `f` c", "(a div (b f c))");
    check("- a * b + c", "((@negate (a * b)) + c)");
    check(r"f $ \x y -> x : y", "(f $ {x y -> (x : y)})");
    check("a + b :: Int", "((a + b) : Int)");
    check("x = a % b % c\ninfixr 5 %", "rec x = (a % (b % c)); x");
}

#[test]
fn sections_and_tuples() {
    check("((+), (+ 1), (1 +), (`f` 1))", "(+, (%section + 1), (+ 1), (%section f 1))");
    check("((-), (- 1), (1 -))", "(-, (@negate 1), (- 1))");
    check("(,,) ()", "(@,, ())");
}

#[test]
fn lists() {
    check("[[1 ..], [1, 3 .. n], []]", "[(%range [1]), (%range [1, 3, n]), []]");
    check("[y | x <- l, p x, let y = x]", "(%each l (λx. (%guarded (p x) (rec y = x in [y]))))");
}

#[test]
fn do_blocks() {
    check("do { x <- a; b; c }", "(%bind a (λx. (%then b c)))");
    check("do (x, y) <- a\n   Just z <- b\n   c", "(%bind a (λ(x, y). (%bindOrFail b (λJust<z>. c))))");
    check("data B = B Int\nf = do { B x <- a; b }", "data B/0 = B<Int>; rec f = (%bind a (λB<x>. b)); f");
    check("do let x = 1\n   let y = 2 in y", "(rec x = 1 in (rec y = 2 in y))");
}

#[test]
fn layout() {
    check("let x = 1\n    y = f\n      x\nin y", "(rec x = 1 in (rec y = (f x) in y))");
    check("let { x = 1\n; y = 2 } in y", "(rec x = 1 in (rec y = 2 in y))");
    check("case a of\n  1 -> case b of\n    2 -> c\n  _ -> d", "(match a {Int -> (match b {Int -> c}) | _ -> d})");
    check("(case a of x -> b, c)", "((match a {x -> b}), c)");
    check("do\n  if a\n  then b\n  else c", "(if a b c)");
    check("do\n\ta\n        b", "(%then a b)");
    check("f = case a of\n  x -> y\n  where y = 1", "rec f = (rec y = 1 in (match a {x -> y})); f");
    check("f = case a of\n  x -> y\n    where y = 1", "rec f = (match a {x -> (rec y = 1 in y)}); f");
}

#[test]
fn patterns() {
    check(r"\(x : y : _) [a, 'c'] () -> x", "{:<x, :<y, _>> [a, Char] () -> x}");
    check(r"\all@(Just x) Nothing ~(a, b) -> x", "{(Just<x> as all) Nothing<> (a, b) -> x}");
    check("case n of -1 -> a", "(match n {Int -> a})");
}

#[test]
fn definitions() {
    check("f 0 = a\nf n = b", "rec f = {Int -> a | n -> b}; f");
    check("x <+> y = x", "rec <+> = {x y -> x}; <+>");
    check("(f `o` g) x = x", "rec o = {f g x -> x}; o");
    check("(<+>) x = x", "rec <+> = {x -> x}; <+>");
    check("(a, b) = p", "rec (a, b) = p; a");
    check("x : xs = l", "rec :<x, xs> = l; x");
    check("a, b :: Int\na = 1\nb = 2", "rec a :: Int = 1; rec b :: Int = 2; a");
    check("import Data.List (sort)\nx = sort", "rec x = sort; x");
}

#[test]
fn guards() {
    check("x | p = a\n  | q = b", "rec x = (%either (if p a %next) (%either (if q b %next) %next)); x");
    check("x | Just y <- m, p = y", "rec x = (%either (match m {Just<y> -> (if p y %next)}) %next); x");
    check("case a of x | p -> b", "(match a {x -> (%either (if p b %next) %next)})");
}

#[test]
fn definitions_are_sorted_by_what_they_use() {
    check("a = b\nb = c\nc = 1", "rec c = 1; rec b = c; rec a = b; a");
    check("a = b\nb = c\nc = b", "rec b = c and c = b; rec a = b; a");
    check("a = b\nb :: Int\nb = a", "rec a = b; rec b :: Int = a; a");
}

#[test]
fn type_declarations() {
    check("data T a = L | N !a (T a) deriving (Eq, Show)", "data T/1 = L<> | N<a, T a> deriving Eq, Show");
    check("data E = Int :+: Maybe E deriving Eq", "data E/0 = :+:<Int, Maybe E> deriving Eq");
    check("newtype W = W A\ntype A = [B]\ntype B = Int", "data W/0 = W<[Int]>");
}

#[test]
fn errors() {
    check("a == b == c", "«==» `==` does not chain (add brackets)");
    check("do { x <- a }", "«do { x <- a }» a `do` block must end in an expression");
    check("f x =\nx", "«x» expected an expression, but found `x` (check this line's indentation)");
    check("f 0 = 1\ng = 2\nf n = 3", "«f» `f` is defined twice (the clauses of a function stand together)");
    check("f 0 = 1\nf a b = 2", "«f a b = 2» this clause has a different number of parameters from the first");
    check("g = 1\nf :: Int", "«f» this signature has no definition of a plain name to go with it");
    check("case x of", "«» expected an alternative, but it ends here");
    check("f (x", "«» expected `)`, but it ends here");
}

#[test]
fn what_is_out_of_scope() {
    check_out_of_scope("haskell", "data P = P { x :: Int }", "records");
    check_out_of_scope("haskell", "import Data.Map", "modules");
    check_out_of_scope("haskell", "x = Map.empty", "modules other than the library's own");
    check_out_of_scope("haskell", "class C a", "class and instance declarations, other than `deriving`,");
}
