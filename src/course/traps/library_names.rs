//! Whether a name that is not defined is one that a teacher would expect a library to have.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::base::Name;
use crate::base::diagnostic::Diagnostics;
use crate::base::text::likely_meant;
use crate::language::settings::Settings;
use crate::language::{Language, dialect};

/// Well-known names of the real libraries, whether or not a dialect has them.
const WELL_KNOWN: &str = "\
    abs_float accumArray alter ap app appi assoc assq asTypeOf asum bimap bool break ceiling chr coerce \
    compare_lengths comparing concat_map concatMap const curry cycle deleteBy digitToInt divMod dropWhileEnd either \
    elemIndex elemIndices enumFrom enumFromTo exists exit explode failwith filter_map filterM find_opt findIndex \
    first fix flatten floor fmap fold fold_left fold_right foldl' foldM foldMap for_all forever forM forM_ fromEnum \
    fromIntegral fromJust fromList fromMaybe fst3 gcd genericLength getChar getContents getLine groupBy guard ignore \
    implode inits insertBy interact intercalate intersect intersperse invalid_arg isInfixOf isPrefixOf \
    isSubsequenceOf isSuffixOf iterate iteri join lcm liftA2 liftM liftM2 lookup mapAccumL mapAccumR mapi mapM mapM_ \
    mapMaybe maximumBy mconcat minimumBy mplus msum mzero nubBy partition permutations printf putChar putStr \
    putStrLn quotRem readFile readLn readMaybe realToFrac reduce replicateM rev_append scanl scanl1 scanr scanr1 \
    second sequence sequence_ sequenceA shows sortBy sortOn sprintf stripPrefix subsequences swap tabulate tails \
    toEnum toList trace transpose traverse traverse_ uncons unfoldr unionBy unless unsnoc until unzip3 void when \
    writeFile zip3 zipWith3 zipWithM";

/// What the names of OCaml's conversions and its input and output hold.
const WELL_KNOWN_PIECES: [&str; 7] = ["_of_", "print_", "prerr_", "read_", "input_", "output_", "_opt"];

/// The names in all the dialects' libraries, which are gathered only if one is asked about.
#[derive(Default)]
pub struct LibraryNames(OnceCell<FxHashSet<Name>>);

impl LibraryNames {
    /// A sentence on what to do about `name`, if it looks like a library's name or a slip for one.
    pub fn advice(&self, name: &str, language: &Language) -> Option<String> {
        if self.has(name) {
            return Some("it looks like a library's name; give its type in `constants`.".to_owned());
        }
        let meant = likely_meant(name, language.global_names())?;
        // Nearly every short word is one letter away from some name.
        let is_a_slip = name.chars().count() > 3 || meant.chars().all(|c| name.contains(c)) && meant.len() > 2;
        if is_a_slip { Some(format!("did you mean `{meant}`?")) } else { None }
    }

    fn has(&self, name: &str) -> bool {
        let is_operator_or_qualified = name.contains(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'');
        is_operator_or_qualified
            || WELL_KNOWN.split(' ').any(|known| known == name)
            || WELL_KNOWN_PIECES.iter().any(|piece| name.contains(piece))
            || (name.chars().count() > 1 && self.0.get_or_init(names_of_all_dialects).contains(name))
    }
}

/// Each without its module.
fn names_of_all_dialects() -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    for dialect in dialect::names() {
        let Some(language) = Language::resolve(&[&Settings::for_dialect(dialect)], &Diagnostics::default()) else {
            continue;
        };
        for name in language.global_names() {
            names.insert(name.rsplit('.').next().unwrap_or(name).into());
        }
    }
    names
}
