//! The words with which people say that there is no answer. All are in lower case, without accents and apostrophes.

/// These can only be about typing.
#[rustfmt::skip]
pub const PHRASES: &[&str] = &[
    // English
    "untypable", "untypeable", "not typable", "not typeable", "non typable", "ill typed", "illtyped", "type error",
    "typeerror", "not well typed", "has no type", "does not type", "doesnt type", "does not typecheck",
    "doesnt typecheck", "cannot be typed", "cant be typed", "infinite type", "occurs check fails", "no unifier",
    "no most general unifier", "no mgu", "not unifiable", "ununifiable", "does not unify", "do not unify",
    "doesnt unify", "cannot unify", "cannot be unified", "unification fails",
    // Spanish
    "no tipa", "no es tipable", "no tipable", "no tiene tipo", "error de tipos", "error de tipo", "no unifica",
    "no unifican", "no es unificable", "no son unificables", "no existe el unificador", "no existe unificador",
    "no existe un unificador", "no existe el mgu", "no existe mgu", "no hay unificador", "no hay mgu",
    "no tiene unificador",
    // Portuguese
    "mal tipada", "mal tipado", "nao tipavel", "nao e tipavel", "nao tipa", "nao tem tipo", "erro de tipo",
    "nao unifica", "nao unificam", "nao unificavel", "nao e unificavel", "nao existe unificador", "nao ha unificador",
    // German
    "nicht wohlgetypt", "typfehler", "nicht typisierbar", "nicht typbar", "untypisierbar", "kein typ",
    "hat keinen typ", "nicht unifizierbar", "kein unifikator", "keinen unifikator", "kein mgu",
    // Italian
    "non tipabile", "non e tipabile", "mal tipato", "errore di tipo", "non unifica", "non unificabile",
    "nessun unificatore", "non esiste un unificatore",
    // French
    "mal type", "mal typee", "pas typable", "nest pas typable", "erreur de type", "erreur de typage",
    "non unifiable", "pas unifiable", "pas dunificateur",
];

/// These could as well be about the student's evening, so a remark after one must be about typing.
#[rustfmt::skip]
pub const VAGUE_PHRASES: &[&str] = &[
    "error", "fail", "fails", "failure", "no type", "no solution", "has no solution", "unsolvable",
    "falla", "no hay solucion", "no tiene solucion", "sin solucion",
    "falha", "sem solucao", "nao tem solucao",
    "nein", "keine losung",
    "fallisce", "fallimento", "nessuna soluzione",
    "echec", "pas de solution",
];

/// What may stand before a phrase.
#[rustfmt::skip]
pub const LEAD_INS: &[&str] = &[
    "the", "this", "it", "its", "term", "expression", "is", "a", "there", "mgu", "they", "equations",
    "el", "la", "termino", "expresion", "termo", "expressao", "der", "ausdruck", "ist", "es", "gibt", "il", "termine",
    "le", "terme", "est",
];

/// Words that, straight after a phrase, turn it into its opposite or into a doubt.
pub const REVERSALS: &[&str] = &["error", "errors", "free", "maybe", "annotation", "annotations"];
pub const RETRACTIONS: &[&str] = &["actually", "edit", "sorry", "correction", "wait", "oops", "update"];
pub const ALTERNATIVES: &[&str] = &["or", "otherwise", "else", "o", "ou", "oder", "oppure"];

/// How the words of an excuse begin.
#[rustfmt::skip]
pub const EXCUSES: &[&str] = &[
    "sorry", "instal", "forgot", "deadline", "computer", "laptop", "crash", "idea", "understand", "skipped", "todo",
    "perdon", "disculp", "desculp", "entschuldig", "scusa", "desole",
];

/// How the words of a remark about typing begin.
#[rustfmt::skip]
pub const TYPING_STEMS: &[&str] = &[
    "unif", "occur", "ocurr", "ocorr", "clash", "colis", "collis", "kollis", "conflic", "conflit", "mismatch",
    "infinit", "circular", "cycl", "recursiv", "typecheck", "typing", "check", "function", "funcion", "funcao",
    "funktion", "funzione", "fonction", "appl", "aplic", "argument", "expect", "expression", "branch", "condition",
    "itself", "polymorph", "monomorph", "instance", "constraint", "restric", "unbound", "variable", "equation",
    "ecuacion", "types", "tipos",
];
