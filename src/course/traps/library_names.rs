//! Whether a name that is not defined is one that a teacher would expect a library to have.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::base::Name;
use crate::base::diagnostic::Diagnostics;
use crate::base::text::likely_meant;
use crate::language::settings::Settings;
use crate::language::{Language, dialect};

/// The top level of OCaml's `Stdlib`.
const OCAML_STDLIB: &str = "\
    __FILE__ __FUNCTION__ __LINE__ __LINE_OF__ __LOC__ __LOC_OF__ __MODULE__ __POS__ __POS_OF__ abs abs_float acos \
    acosh asin asinh Assert_failure at_exit atan atan2 atanh bool_of_string bool_of_string_opt ceil char_of_int \
    classify_float close_in close_in_noerr close_out close_out_noerr compare copysign cos cosh decr Division_by_zero \
    do_at_exit End_of_file epsilon_float Exit exit exp expm1 Failure failwith float float_of_int float_of_string \
    float_of_string_opt floor flush flush_all format_of_string frexp fst hypot ignore in_channel_length incr \
    infinity input input_binary_int input_byte input_char input_line input_value int_of_char int_of_float \
    int_of_string int_of_string_opt invalid_arg Invalid_argument ldexp lnot log log10 log1p log2 Match_failure max \
    max_float max_int min min_float min_int mod_float modf nan neg_infinity not Not_found open_in open_in_bin \
    open_in_gen open_out open_out_bin open_out_gen out_channel_length Out_of_memory output output_binary_int \
    output_byte output_bytes output_char output_string output_substring output_value pos_in pos_out pred prerr_bytes \
    prerr_char prerr_endline prerr_float prerr_int prerr_newline prerr_string print_bytes print_char print_endline \
    print_float print_int print_newline print_string raise raise_notrace read_float read_float_opt read_int \
    read_int_opt read_line really_input really_input_string ref seek_in seek_out set_binary_mode_in \
    set_binary_mode_out sin sinh snd sqrt Stack_overflow stderr stdin stdout string_of_bool string_of_float \
    string_of_format string_of_int succ Sys_blocked_io Sys_error tan tanh truncate Undefined_recursive_module \
    unsafe_really_input valid_float_lexem";

/// Haskell's Prelude.
const HASKELL_PRELUDE: &str = "\
    abs acos acosh all and any appendFile asin asinh asTypeOf atan atan2 atanh break ceiling compare concat \
    concatMap const cos cosh curry cycle decodeFloat div divMod drop dropWhile either elem encodeFloat enumFrom \
    enumFromThen enumFromThenTo enumFromTo EQ error errorWithoutStackTrace even exp exponent fail False filter flip \
    floatDigits floatRadix floatRange floor fmap foldl foldl' foldl1 foldMap foldr foldr1 fromEnum fromInteger \
    fromIntegral fromRational fst gcd getChar getContents getLine GT head id init interact ioError isDenormalized \
    isIEEE isInfinite isNaN isNegativeZero iterate Just last lcm Left length lex liftA2 lines log logBase lookup LT \
    map mapM mapM_ mappend max maxBound maximum maybe mconcat mempty min minBound minimum mod negate not notElem \
    Nothing null odd or otherwise pi pred print product properFraction pure putChar putStr putStrLn quot quotRem \
    read readFile readIO readList readLn readParen reads readsPrec realToFrac recip rem repeat replicate return \
    reverse Right round scaleFloat scanl scanl1 scanr scanr1 seq sequence sequence_ sequenceA show showChar showList \
    showParen shows showsPrec showString significand signum sin sinh snd span splitAt sqrt subtract succ sum tail \
    take takeWhile tan tanh toEnum toInteger toRational traverse True truncate uncurry undefined unlines until \
    unwords unzip unzip3 userError words writeFile zip zip3 zipWith zipWith3";

/// The top level of Standard ML's Basis.
const SML_TOP_LEVEL: &str = "\
    abs app before Bind ceil Chr chr concat Div div Domain Empty EQUAL exnMessage exnName explode Fail false floor \
    foldl foldr getOpt GREATER hd ignore implode isSome length LESS map Match mod nil NONE not null Option ord \
    Overflow print real ref rev round Size size SOME Span str Subscript substring tl true trunc use valOf vector";

/// Well-known names from the libraries' other modules.
const WELL_KNOWN: &str = "\
    accumArray alter ap appi assoc assq asum bimap bool catMaybes coerce compare_lengths comparing concat_map delete \
    deleteBy digitToInt dropWhileEnd elemIndex elemIndices exists filter_map filterM find_opt findIndex findIndices \
    first fix flatten fold fold_left fold_right foldM foldM_ for_ for_all forever forM forM_ fromJust fromLeft \
    fromList fromMaybe fromRight fst3 genericDrop genericLength genericTake group groupBy guard inits insert \
    insertBy intercalate intersect intersperse intToDigit isInfixOf isJust isNothing isPrefixOf isSubsequenceOf \
    isSuffixOf iteri join lefts liftA liftA3 liftM liftM2 listToMaybe mapAccumL mapAccumR mapi mapMaybe maximumBy \
    maybeToList mfilter minimumBy mplus msum mzero nub nubBy on optional partition partitionEithers permutations \
    printf readMaybe reduce replicateM replicateM_ rev_append rights second singleton sort sortBy sortOn sprintf \
    stripPrefix subsequences swap tabulate tails toList trace transpose traverse_ uncons unfoldr union unionBy \
    unless unsnoc unzip4 void when zip4 zipWith4 zipWithM";

/// What the names of OCaml's conversions, printers and safe variants hold, in any module.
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
        let lists = [OCAML_STDLIB, HASKELL_PRELUDE, SML_TOP_LEVEL, WELL_KNOWN];
        is_operator_or_qualified
            || lists.iter().any(|list| list.split(' ').any(|known| known == name))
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
