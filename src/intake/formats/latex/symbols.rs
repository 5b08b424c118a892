//! The commands that stand for a character or a word. Each row has the names, and what is written for them.

#[rustfmt::skip]
pub const SYMBOLS: &[(&str, &str)] = &[
    // Arrows
    ("to rightarrow longrightarrow shortrightarrow textrightarrow rarr", " → "),
    ("Rightarrow Longrightarrow implies rArr", " ⇒ "),
    ("leftarrow longleftarrow gets textleftarrow", " ← "),
    ("mapsto longmapsto", " ↦ "),
    ("Leftarrow Longleftarrow impliedby", " ⇐ "),
    ("leftrightarrow longleftrightarrow", " ↔ "),
    ("Leftrightarrow Longleftrightarrow iff", " ⇔ "),
    ("rightsquigarrow leadsto", " ⇝ "),
    ("hookrightarrow", " ↪ "), ("twoheadrightarrow", " ↠ "), ("nrightarrow", " ↛ "), ("multimap", " ⊸ "),
    ("downarrow", "↓"), ("Downarrow", "⇓"), ("uparrow", "↑"),
    // Relations
    ("vdash", " ⊢ "), ("dashv", " ⊣ "), ("nvdash", " ⊬ "), ("vDash models", " ⊨ "), ("Vdash", " ⊩ "),
    ("triangleright rhd vartriangleright", " ▷ "), ("triangleleft lhd", " ◁ "),
    ("colon", " : "), ("vcentcolon", ":"), ("dblcolon Colon", " :: "), ("coloneqq coloneq colonequals", " := "),
    ("doteq", " ≐ "), ("questeq", " ≟ "), ("equiv", " ≡ "), ("triangleq", " ≜ "),
    ("approx", " ≈ "), ("sim", " ~ "), ("simeq", " ≃ "), ("cong", " ≅ "),
    ("ne neq", " ≠ "), ("le leq leqslant", " ≤ "), ("ge geq geqslant", " ≥ "),
    ("lt textless", "<"), ("gt textgreater", ">"),
    ("prec", " ≺ "), ("succ", " ≻ "), ("preceq", " ⪯ "), ("succeq", " ⪰ "),
    ("sqsubseteq", " ⊑ "), ("sqsupseteq", " ⊒ "),
    ("in", " ∈ "), ("notin", " ∉ "), ("ni", " ∋ "),
    ("subset", " ⊂ "), ("subseteq", " ⊆ "), ("supset", " ⊃ "), ("supseteq", " ⊇ "),
    ("mid", " | "), ("vert lvert rvert textbar", "|"), ("| Vert parallel", "‖"),
    // Operators
    ("times texttimes", " × "), ("ast star", " * "), ("textasteriskcentered", "*"), ("circ", " ∘ "),
    ("cdot cdotp textperiodcentered", "·"), ("bullet textbullet", "•"),
    ("cup bigcup", " ∪ "), ("cap bigcap", " ∩ "), ("uplus", " ⊎ "), ("setminus", " ∖ "),
    ("oplus", " ⊕ "), ("otimes", " ⊗ "), ("div", " ÷ "), ("pm", " ± "),
    ("wedge land", " ∧ "), ("vee lor", " ∨ "), ("neg lnot", "¬"),
    ("forall", "∀"), ("exists", "∃"), ("nexists", "∄"),
    // Brackets
    ("{ lbrace textbraceleft", "{"), ("} rbrace textbraceright", "}"), ("lbrack", "["), ("rbrack", "]"),
    ("lparen", "("), ("rparen", ")"), ("langle textlangle", "⟨"), ("rangle textrangle", "⟩"),
    ("llbracket", "⟦"), ("rrbracket", "⟧"),
    // Letters
    ("varepsilon", "ε"), ("varphi", "φ"), ("vartheta", "ϑ"), ("varrho", "ϱ"), ("varsigma", "ς"), ("varpi", "ϖ"),
    ("ell", "ℓ"), ("i imath", "i"), ("j jmath", "j"), ("ss", "ß"), ("o", "ø"), ("O", "Ø"), ("ae", "æ"), ("aa", "å"),
    // The rest
    ("emptyset varnothing", "∅"), ("bot perp", "⊥"), ("top", "⊤"), ("infty", "∞"), ("square Box", "□"),
    ("lightning", "↯"), ("checkmark", "✓"), ("therefore", "∴"), ("because", "∵"), ("S", "§"),
    ("ldots dots cdots dotsc dotsb textellipsis", "…"), ("vdots", "⋮"), ("ldotp", "."),
    ("prime textquotesingle textquoteright textquoteleft textasciigrave", "'"),
    ("textquotedbl", "\""), ("textquotedblleft", "“"), ("textquotedblright", "”"),
    ("backslash textbackslash", "\\"), ("textasciitilde", "~"), ("textasciicircum", "^"), ("slash", "/"),
    ("_ textunderscore", "_"), ("$ textdollar", "$"), ("%", "%"), ("&", "&"), ("#", "#"),
    ("textendash", "–"), ("textemdash", "—"), ("LaTeX", "LaTeX"), ("TeX", "TeX"),
    ("@unreadable", "\u{fffd}"),
];

/// The commands that mark a letter, each with its combining character.
#[rustfmt::skip]
pub const ACCENTS: &[(&str, char)] = &[
    ("grave `", '\u{300}'), ("acute '", '\u{301}'), ("hat widehat ^", '\u{302}'), ("tilde widetilde ~", '\u{303}'),
    ("bar overline =", '\u{304}'), ("breve u", '\u{306}'), ("dot .", '\u{307}'), ("ddot \"", '\u{308}'),
    ("mathring", '\u{30a}'), ("check v", '\u{30c}'), ("c", '\u{327}'), ("underbar", '\u{331}'),
    ("vec overrightarrow", '\u{350}'),
];
