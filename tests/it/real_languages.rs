//! OCaml, Standard ML and Haskell. tests/compilers checks far more terms, against the compilers themselves.

use crate::support::{Scratch, assert_has, check, check_types, quoted, refusal};

#[test]
fn ocaml() {
    check_types(
        "dialect = 'ocaml'\ndeclarations = [\"type 'a sink = Sink of ('a -> unit)\", \"type point = int * int\", 'exception Bad of point']",
        &[
            ("let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)", "int -> bool"),
            (
                "function (0, x) | (x, 0) when x > 0 -> x | p -> raise (Bad p) (* a (* nested *) comment *)",
                "int * int -> int",
            ),
            ("fun x -> 1 + 2 * x :: [] @ [-1], 2. ** -1.", "int -> int list * float"),
            ("let r = ref [] in fun x -> r := x :: !r; !r", "'_weak1 -> '_weak1 list"),
            ("List.rev []", "'a list"),
            ("(fun x -> x) (Sink ignore)", "'_weak1 sink"),
            ("function None as n -> n | Some _ -> Some 1", "'a option -> int option"),
            ("type t = A | B of t * t\nlet rec f = function A -> 0 | B (l, _) -> f l", "t -> int"),
            ("type t = B of int * int;; fun p -> B p", "untypable"),
            ("List.map Some []", "untypable"),
            ("let rec len : 'a. 'a list -> int = fun l -> len [l]", "'a list -> int"),
        ],
    );
    check(
        "ocaml",
        "term = 'ref []'",
        &[
            ("'_a list ref", "correct"),
            ("_a list ref", "correct"),
            ("'a list ref", "too-general"),
            ("int list ref", "too-specific"),
        ],
    );
}

#[test]
fn standard_ml() {
    check_types(
        "dialect = 'sml'\ndeclarations = [\"datatype 'a t = L | N of 'a * 'a t\", 'datatype f = F of int -> int', 'infixr 5 +++ fun xs +++ ys = xs @ ys']",
        &[
            ("fun sq x = x * x", "int -> int"),
            ("let fun sq x = x * x in sq 2.0 end", "real"),
            ("fn x => N (x, L) = L", "''a -> bool"),
            ("fn g => F g = F g", "untypable"),
            ("fn x => ref x = ref (fn y => y + 1)", "(int -> int) -> bool"),
            ("fn (x : 'a) => x + 1", "untypable"),
            ("let fun id (x : 'a) = x in (id 1, id #\"c\") end", "int * char"),
            ("fn (p : int * string) => #2 p", "int * string -> string"),
            ("fn l => [~1] +++ l handle Empty => let exception E in raise E end", "int list -> int list"),
            ("rev []", "_a list"),
        ],
    );
}

#[test]
fn haskell() {
    check_types(
        "dialect = 'haskell'\ndeclarations = ['data T a = L | N (T a) a deriving (Eq, Show, Functor)', 'data V = V', 'inc :: Int -> Int', 'inc x = x + 1']",
        &[
            (
                "f x = g x x\n  where\n    g a b\n      | a > b = h\n      | otherwise = []\n    h = [x]",
                "Ord a => a -> [a]",
            ),
            ("f m = case m of\n  Nothing -> z\n  Just n -> n\n  where z = 0", "Num a => Maybe a -> a"),
            ("\\n -> [(a, b) | a <- [1 .. n], let b = a `div` 2, even b]", "Integral a => a -> [(a, a)]"),
            ("f = do\n  s <- getLine\n  if null s\n  then return 0\n  else f", "Num a => IO a"),
            ("\\m -> do { Just x <- m; return x }", "MonadFail m => m (Maybe a) -> m a"),
            ("\\x -> fmap (subtract 1) (N L x) == L", "(Eq a, Num a) => a -> Bool"),
            ("V == V", "untypable"),
            ("show (length [1, 2] ^ 2)", "String"),
            ("f :: a -> a\nf x = x + 1", "untypable"),
            ("inc", "Int -> Int"),
            ("[1] + [2]", "untypable"),
            ("x <+> y = x ++ y ++ x", "[a] -> [a] -> [a]"),
        ],
    );
    check(
        "haskell",
        "term = '\\m -> m >>= return . negate'",
        &[
            ("(Num b, Monad f, Functor f) => f b -> f b", "correct"),
            ("(Functor f, Num b) => f b -> f b", "too-general"),
            ("Num b => [b] -> [b]", "too-specific"),
            ("Monad m => m Bool -> m Bool", "wrong"),
        ],
    );
    check_types(
        "dialect = 'haskell98'\nnumerals = 'Int'",
        &[("sum . map length", "[[a]] -> Int"), ("(+ 1)", "Int -> Int")],
    );
}

#[test]
fn what_is_out_of_scope_is_named() {
    let cases = [
        ("ocaml", "fun r -> r.x", "records"),
        ("ocaml", "{ x = 1 }", "records"),
        ("ocaml", "Hashtbl.create 1", "modules"),
        ("ocaml", "let open List in 1", "modules"),
        ("sml", "#name", "records"),
        ("sml", "structure S = struct end", "modules"),
        ("haskell", "data P = P { x :: Int }", "records"),
        ("haskell", "import Data.Map\nf = 1", "modules"),
    ];
    for (dialect, term, what) in cases {
        let complaint =
            refusal(&format!("language.dialect = '{dialect}'\n[[exercise]]\nid = 1\nterm = {}", quoted(term)));
        assert_has(&complaint, what);
        assert_has(&complaint, "out of scope");
    }
}

#[test]
fn standard_ml_decides_overloading_at_the_semicolon() {
    check_types(
        "dialect = 'sml'",
        &[
            ("fun sq y = y * y\nval z = sq 2.0", "real"),
            ("fun sq y = y * y;\nval z = sq 2.0", "untypable"),
            ("fun sq y = y * y\nfun g x = sq x", "int -> int"),
            ("fun f p = #1 p\nval z = f (1, 2)", "int"),
        ],
    );
}

#[test]
fn rarer_syntax() {
    check_types(
        "dialect = 'ocaml'",
        &[
            ("let f x = (::) (x, [])", "'a -> 'a list"),
            ("let f x = x\nlet () = print_int (f 3)", "'a -> 'a"),
            (
                "type 'a rose = R of 'a * 'a forest and 'a forest = 'a rose list\nlet f (R (_, l)) = l",
                "'a rose -> 'a rose list",
            ),
            ("Stdlib.compare 0b101 0o17", "int"),
        ],
    );
    check_types(
        "dialect = 'sml'",
        &[
            ("infix 3 oo\nfun (f oo g) x = f (g x)", "('a -> 'b) * ('c -> 'a) -> 'c -> 'b"),
            ("datatype 'a t = N of 'a f withtype 'a f = 'a t list\nfun f (N l) = l", "'a t -> 'a t list"),
        ],
    );
    check_types(
        "dialect = 'haskell'",
        &[
            ("(f .: g) x y = f (g x y)", "(c -> d) -> (a -> b -> c) -> a -> b -> d"),
            ("data E = V P\ntype P = (N, N)\ntype N = Int\nf (V p) = p", "E -> (Int, Int)"),
            ("Data.List.sort", "Ord a => [a] -> [a]"),
        ],
    );
}

#[test]
fn a_term_is_read_as_it_was_before_it_was_pasted() {
    let scratch = Scratch::with_sheet(
        "language.dialect = 'haskell'\nexercise = [{ id = '1a', ask = 'inhabit', type = '[a] -> [a]' }]",
    );
    let answers = [
        "f xs = g where\n  g = tail xs",
        "f xs =\n    tail xs",
        "f m = case m of\n  [] -> []\n  x : _ -> [x]",
        "f [] = []\n\tf (x : xs) = xs",
        "f [] = []\n  f (x : xs) = xs",
        "ghci> f xs = tail xs",
    ];
    for (index, answer) in answers.iter().enumerate() {
        scratch.put(&format!("submissions/{index}.txt"), format!("1a: {answer}\n"));
    }
    assert_eq!(scratch.marks(&[]), "0 1, 1 1, 2 1, 3 1, 4 1, 5 1");
    check(
        "ocaml",
        "ask = 'inhabit'\ntype = \"'a list -> 'a list\"",
        &[
            ("\n# let f l = List.tl l;;\nval f : 'a list -> 'a list = <fun>", "correct"),
            ("exception E\nlet f = function [] -> raise E | _ :: l -> l", "correct"),
            ("let f l = List.tl l;;\nf [1; 2];;", "wrong review"),
            ("let f l = tl l", "wrong review"),
        ],
    );
}
