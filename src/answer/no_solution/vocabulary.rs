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
    "le", "terme", "est", "e",
];

/// Words that, straight after a phrase, turn it into its opposite or into a doubt.
pub const REVERSALS: &[&str] = &["error", "errors", "free", "maybe", "annotation", "annotations"];
pub const RETRACTIONS: &[&str] = &["actually", "edit", "sorry", "correction", "wait", "oops", "update"];
pub const ALTERNATIVES: &[&str] = &["or", "otherwise", "else", "o", "ou", "oder", "oppure"];

#[rustfmt::skip]
pub const NEGATIONS: &[&str] = &[
    "no", "not", "isnt", "doesnt", "didnt", "never", "without", "sin", "sem", "nao", "non", "senza", "nicht", "kein",
    "ohne", "sans", "pas",
];

/// Words with which a sentence does not assert what follows them.
#[rustfmt::skip]
pub const DISBELIEFS: &[&str] = &[
    "whether", "unsure", "uncertain", "unclear", "unknown", "unlikely", "untrue", "doubt", "doubtful", "wonder", "dunno",
    "idk", "deny", "nobody", "hardly",
];

pub const WRITER: &[&str] = &["i", "im", "ive"];

/// What follows the "I" of an excuse.
#[rustfmt::skip]
pub const INABILITIES: &[&str] = &[
    "do", "dont", "did", "didnt", "cannot", "cant", "could", "couldnt", "never", "not", "have", "havent", "had", "am",
    "wouldnt", "wont", "was", "ran", "missed", "gave", "give",
];

/// What may announce an answer, besides the [`LINKING_WORDS`].
#[rustfmt::skip]
pub const ANNOUNCEMENTS: &[&str] = &[
    "final", "real", "actual", "result", "solution", "judgment", "judgement", "principal", "so", "ans",
    "respuesta", "resposta", "antwort", "risposta", "reponse",
];

/// Words that offer what follows as a second guess.
#[rustfmt::skip]
pub const HEDGES: &[&str] = &[
    "possibly", "perhaps", "maybe", "probably", "unless", "except", "alternatively", "alternative", "might", "could",
    "though", "although", "however", "guess", "fallback", "backup", "case", "failing",
    "quizas", "quiza", "vez", "salvo", "sino", "talvez", "senao", "vielleicht", "sonst", "ansonsten", "forse",
    "altrimenti", "peut", "sinon", "sauf",
];

/// What follows the "if" of a hedge.
#[rustfmt::skip]
pub const CONDITIONS: &[&str] = &[
    "not", "it", "its", "that", "thats", "this", "there", "i", "im", "wrong", "typable", "typeable", "unifiable", "no",
    "nao", "nicht", "doch", "non",
];

/// What may stand between a hedge and its answer.
#[rustfmt::skip]
pub const LINKING_WORDS: &[&str] = &[
    "it", "its", "is", "be", "has", "have", "had", "does", "were", "would", "also", "the", "that", "thats", "this",
    "there", "one", "type", "answer", "mgu", "unifier", "then", "not", "typable", "typeable", "unifiable", "i", "im",
    "am", "my", "wrong", "in", "which", "just", "something", "like", "second", "say", "if",
    "tal", "no", "es", "sea", "seria", "que", "tipa", "entonces", "nao", "entao", "nicht", "doch", "dann", "ist", "non",
    "allora", "etre", "alors",
];

/// How the words of an excuse begin.
#[rustfmt::skip]
pub const EXCUSES: &[&str] = &[
    "sorry", "instal", "forgot", "deadline", "computer", "laptop", "crash", "idea", "understand", "skipped", "todo",
    "homework", "keyboard", "kidding",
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

/// How other words begin that an explanation may have. They are too common to vouch for one of the [`VAGUE_PHRASES`].
#[rustfmt::skip]
pub const EVERYDAY_TYPING_STEMS: &[&str] = &[
    "type", "tipo", "typs", "term", "use", "both", "twice", "self", "number", "numer", "integer", "bool", "true", "false",
    "list", "pair", "tuple", "string", "param", "lambda", "let", "general", "restrict", "bound", "free", "scope",
    "defin", "undefin", "match", "differ", "distint", "incompat", "equal", "contain", "rule", "regla", "system",
    "calcul", "hindley", "haskell", "ocaml", "sml", "omega", "operand", "operator", "construct", "element", "context",
];
