//! Random terms of the real languages, grown from templates.
//!
//! In a template `§` is a term, `¶` a pattern and `¤` a name. The names are always `x`, `y` and `f`, which every
//! start binds, so inner binders shadow them. Growth keeps a step only if the term still has a type; then half of the
//! terms take one more step, come what may.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

struct Templates {
    starts: &'static str,
    terms: &'static str,
    leaves: &'static str,
    patterns: &'static str,
}

/// Templates are separated by ` ¦ `.
const OCAML: Templates = Templates {
    starts: "fun x y f -> § ¦ let main f (x, y) = § ¦ let rec main f x y = if § then § else main § § § ¦ \
        let x = [] in let y = None in let f = fun x -> x in § ¦ let f x y = y in let x = ref [] in let y = f f in § ¦ \
        let rec main x y = § (other § §) and other f x = let y = x in main § § and f x = x",
    terms: "(§ §) ¦ (f §) ¦ (§ § §) ¦ (fun ¶ -> §) ¦ (let ¤ = § in §) ¦ (let ¤ ¶ = § in (§, §)) ¦ (let ¶ = § in §) ¦ (let rec f ¶ = § in §) ¦ \
        (let x = § and y = § in §) ¦ (if § then § else §) ¦ (if § then §) ¦ (§, §) ¦ (§, §, §) ¦ [§; §] ¦ [§] ¦ (§ :: §) ¦ (§ :: § @ §) ¦ \
        (Some §) ¦ (Ok §) ¦ (match § with ¶ -> § | ¶ -> §) ¦ (match § with ¤ -> (§, §)) ¦ (function ¶ when § -> § | _ -> §) ¦ (function ¶ -> § | ¶ -> §) ¦ \
        (§ + § * §) ¦ (§ +. §) ¦ (§ = §) ¦ (§ < § && §) ¦ (§ ^ §) ¦ (- §) ¦ (ref §) ¦ (! §) ¦ (§ := §) ¦ (§; §) ¦ (raise Not_found) ¦ (failwith §) ¦ \
        (try § with Failure ¤ -> §) ¦ (§ : int) ¦ (§ : 'a) ¦ (§ : 'a -> 'b) ¦ (§ : _ list) ¦ (List.map §) ¦ (List.fold_left § §) ¦ (fst §) ¦ (§ |> §) ¦ \
        [|§|] ¦ (§).(0) ¦ (assert §) ¦ (ignore §) ¦ (§, § :: §) ¦ (if § then § else §; §) ¦ (fun ¤ -> §, §) ¦ (for x = § to 3 do § done) ¦ (§ = § :: §)",
    leaves: "x ¦ y ¦ f ¦ x ¦ y ¦ f ¦ x ¦ y ¦ 1 ¦ true ¦ [] ¦ None ¦ () ¦ \"s\" ¦ 2.5 ¦ 'c' ¦ (fun x -> x) ¦ (assert false)",
    patterns: "x ¦ y ¦ f ¦ x ¦ _ ¦ (x, y) ¦ (x :: y) ¦ [] ¦ [x; _] ¦ (Some y) ¦ None ¦ 0 ¦ () ¦ (None as x) ¦ ([] as y) ¦ ((x, _) | (_, x)) ¦ \
        (x : 'a) ¦ (Some (x, _) as y) ¦ (x, x) ¦ ((Some x, _) | (None, x)) ¦ (Ok _ as y) ¦ (_ :: _ as x)",
};

const SML: Templates = Templates {
    starts: "fn x => fn y => fn f => § ¦ fun main f (x, y) = § ¦ fun main f [] y = let val x = y in § end | main f (x :: _) y = main § § § ¦ \
        let val x = [] val y = NONE val f = fn x => x in § end ¦ val main = (fn x => x) (fn (f, x, y) => §)",
    terms: "(§ §) ¦ (f §) ¦ (§ § §) ¦ (fn ¶ => §) ¦ (let val ¤ = § in § end) ¦ (let fun f ¶ = § in (§, §) end) ¦ (let val ¶ = § in § end) ¦ \
        (let val x = § and y = § in § end) ¦ (let fun f ¶ = § | f ¶ = § in § end) ¦ (if § then § else §) ¦ (§, §) ¦ (§, §, §) ¦ [§, §] ¦ [§] ¦ (§ :: §) ¦ \
        (§ :: § @ §) ¦ (SOME §) ¦ (case § of ¶ => § | ¶ => §) ¦ (§ + § * §) ¦ (§ + §) ¦ (§ / §) ¦ (§ div §) ¦ (§ = §) ¦ (§ <> §) ¦ (§ < §) ¦ (§ < § andalso §) ¦ \
        (§ ^ §) ¦ (~ §) ¦ (abs §) ¦ (ref §) ¦ (! §) ¦ (§ := §) ¦ (§; §) ¦ (raise Empty) ¦ (§ handle Fail ¤ => §) ¦ (§ : int) ¦ (§ : real) ¦ (§ : 'a) ¦ (§ : ''b) ¦ \
        (map §) ¦ (foldl § §) ¦ (§ o §) ¦ (op + §) ¦ (op :: §) ¦ (#1 (§, §)) ¦ (hd §) ¦ (while § do §) ¦ (§ orelse § = §)",
    leaves: "x ¦ y ¦ f ¦ x ¦ y ¦ f ¦ x ¦ y ¦ 1 ¦ true ¦ [] ¦ NONE ¦ () ¦ \"s\" ¦ 2.5 ¦ #\"c\" ¦ (fn x => x) ¦ nil",
    patterns: "x ¦ y ¦ f ¦ x ¦ _ ¦ (x, y) ¦ (x :: y) ¦ [] ¦ [x, _] ¦ (SOME y) ¦ NONE ¦ 0 ¦ () ¦ (x as NONE) ¦ (x : 'a) ¦ (y as (x, _)) ¦ (ref x) ¦ (y : real)",
};

const HASKELL: Templates = Templates {
    starts: "\\x y f -> § ¦ main f (x, y) = § ¦ main f x y\n  | § = §\n  | otherwise = main § § § ¦ let { x = []; y = 1; f x = x } in § ¦ \
        main x = §\n  where\n    f x = §\n    y = §",
    terms: "(§ §) ¦ (f §) ¦ (§ § §) ¦ (\\ ¶ -> §) ¦ (let ¤ = § in §) ¦ (let f ¶ = § in (§, §)) ¦ (let (x, y) = § in §) ¦ (let { x = §; y = § } in §) ¦ \
        (if § then § else §) ¦ (§, §) ¦ [§, §] ¦ [§] ¦ (§ : §) ¦ (§ : § ++ §) ¦ (Just §) ¦ (Left §) ¦ (case § of { ¶ -> §; ¶ -> § }) ¦ \
        (case § of { ¶ | § -> §; _ -> § }) ¦ (§ + § * §) ¦ (§ / §) ¦ (§ `div` §) ¦ (§ == §) ¦ (§ < § && §) ¦ (- §) ¦ (§ +) ¦ (== §) ¦ (§ . §) ¦ (§ $ §) ¦ \
        [§ .. §] ¦ [§ | ¶ <- §, §] ¦ (do { ¶ <- §; § }) ¦ (do { §; return § }) ¦ (§ >>= §) ¦ (fmap § §) ¦ (pure §) ¦ (§ <*> §) ¦ (§ <> §) ¦ (foldr § §) ¦ \
        (length §) ¦ (sum §) ¦ (show §) ¦ (read §) ¦ (map §) ¦ (fst §) ¦ (fromIntegral §) ¦ (§ ^ §) ¦ (§ :: Int) ¦ (§ :: Num a => a) ¦ (§ :: a -> a) ¦ (mapM § §) ¦ \
        (let { f :: Eq a => a -> Bool; f x = § } in §) ¦ (elem § §) ¦ (sqrt §) ¦ (succ §)",
    leaves: "x ¦ y ¦ f ¦ x ¦ y ¦ f ¦ x ¦ y ¦ 1 ¦ True ¦ [] ¦ Nothing ¦ () ¦ \"s\" ¦ 2.5 ¦ 'c' ¦ id ¦ mempty ¦ undefined",
    patterns: "x ¦ y ¦ f ¦ x ¦ _ ¦ (x, y) ¦ (x : y) ¦ [] ¦ [x, _] ¦ (Just y) ¦ Nothing ¦ 0 ¦ () ¦ y@(x, _) ¦ 'c'",
};

/// A term's text, with each leaf that may still grow between `‹` and `›`.
struct Grower {
    templates: &'static Templates,
    dice: ChaCha8Rng,
}

impl Grower {
    fn below(&mut self, bound: usize) -> usize {
        self.dice.next_u32() as usize % bound
    }

    fn pick(&mut self, choices: &'static str) -> &'static str {
        let choices: Vec<&str> = choices.split(" ¦ ").collect();
        choices[self.below(choices.len())]
    }

    fn fill(&mut self, choices: &'static str) -> String {
        let fill = |c: char, grower: &mut Grower| match c {
            '§' => format!("‹{}›", grower.pick(grower.templates.leaves)),
            '¶' => grower.pick(grower.templates.patterns).to_owned(),
            '¤' => grower.pick("x ¦ y ¦ f").to_owned(),
            c => c.to_string(),
        };
        self.pick(choices).chars().map(|c| fill(c, self)).collect()
    }

    fn step(&mut self, text: &str) -> String {
        let leaves: Vec<usize> = text.match_indices('‹').map(|(at, _)| at).collect();
        if leaves.is_empty() {
            return text.to_owned();
        }
        let (before, rest) = text.split_at(leaves[self.below(leaves.len())]);
        format!("{before}{}{}", self.fill(self.templates.terms), rest.split_once('›').unwrap().1)
    }
}

pub fn random(dialect: &str, count: usize, seed: u64) -> Vec<String> {
    let templates = match dialect {
        "ocaml" => &OCAML,
        "sml" => &SML,
        _ => &HASKELL,
    };
    let mut grower = Grower { templates, dice: ChaCha8Rng::seed_from_u64(seed) };
    let plain = |text: &str| text.replace(['‹', '›'], "");
    let has_a_type =
        |text: &str| typegrade::infer(&plain(text), dialect).unwrap_or_else(|error| panic!("{error}")).is_some();
    let mut terms = std::collections::BTreeSet::new();
    while terms.len() < count {
        let mut text = grower.fill(templates.starts);
        if !has_a_type(&text) {
            continue;
        }
        for _ in 0..2 + grower.below(14) {
            text = Some(grower.step(&text)).filter(|grown| has_a_type(grown)).unwrap_or(text);
        }
        terms.insert(plain(&if grower.below(2) == 0 { grower.step(&text) } else { text }));
    }
    terms.into_iter().collect()
}
