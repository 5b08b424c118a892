use super::read;

#[track_caller]
fn check(source: &str, text: &str) {
    let page = read(source).unwrap();
    assert_eq!((page.text.trim_end(), page.doubt), (text, None), "{source}");
}

#[track_caller]
fn check_doubted(source: &str, text: &str) {
    let page = read(source).unwrap();
    assert_eq!((page.text.trim_end(), page.doubt.is_some()), (text, true), "{source}");
}

#[test]
fn symbols_fonts_and_spacing() {
    check(r"$(\alpha\to\beta)\rightarrow\mathsf{Int}\times\textbf{Bool}$", "(α → β) → Int × Bool");
    check(r"$\emptyset\vdash\lambda x\colon\mathbb{N}.\,x$", "∅ ⊢ λx : ℕ. x");
    check(r"$\forall\alpha\beta.\ \alpha\;\mathrm{list}$", "∀α β. α list");
    check(r"$\left\{ X_{1} \stackrel{?}{=} X_2 \right.\}$", "{ X_1 ≟ X_2 }");
    check(r"\texttt{\textquotesingle a -> ''b} ``so''", "'a -> ''b “so”");
    check(r"\verb|a % b| \lstinline[language=ML]{c} \mintinline{haskell}|d| 5\% % not this", "a % b c d 5%");
    check("a\\\\[2pt] b\\\\ [c]\\vskip 2mm d", "a\nb\n[c] d");
    check("1: \\[ a\n\\to b \\] $c$$d$", "1:\na → b\ncd");
}

#[test]
fn a_marked_variable_is_not_the_plain_one() {
    check(r"$\hat\alpha \bar{a} \tilde{t_1} \underline{b}$", "α\u{302} ā t\u{303}_1 ḇ");
    check(r"$\alpha' \alpha ' a^\prime a^{\prime\prime} a'_1 a_1' a^2$", "α' α' a' a'' a_1' a_1' a^2");
    check(r"$\overline{a \to b}$", "a → b�");
}

#[test]
fn what_is_not_known_is_unreadable() {
    check(r"$a \arr b$", "a � b");
    check(r"$\List{a}$ b\footnote{or c}", "�a b�");
    check(r"$a \xrightarrow{f} b$", "a →^{f} b");
    check(r"\texttt{f $ x} $\text{a $b$}$", "f x� a b");
    check_doubted(r"1: \textbf{a", "1: a�");
}

#[test]
fn macros() {
    check(r"\newcommand{\fn}[2][\alpha]{(#1 \to #2)}$\fn{b} \fn[c]{\fn d}$", "(α → b) (c → (α → d))");
    check(r"\def\pair(#1,#2){#1\times#2}\let\ar=\to\renewcommand\to{+}$\pair(a,b)\ar c\to d$", "a × b → c+ d");
    check(r"\DeclareMathOperator{\List}{list}$a\List$", "a list");
    check(r"\NewDocumentCommand{\tv}{O{1} m}{#2_{#1}}$\tv a \tv[2]{b}$", "a_1 b_2");
    check(r"\def\T{a}{\def\T{b}\T}\T\providecommand{\T}{c}\T", "baa");
    check(r"\newcommand{\hs}{\lstinline}\def\ml#1{\mintinline{ocaml}{#1}}\hs|\x| \ml{'a}", r"\x 'a");
    check(r"$\later$\newcommand{\later}{a}", "a");
    check(r"\newenvironment{ans}[1]{\par#1: $}{$\par}\begin{ans}{2}a_{1}\end{ans}b", "2: a_1\nb");
}

#[test]
fn hidden_text() {
    check("\\usepackage{x}\\odd 0: a\\begin{document}1: b\\end{document}\n1: c", "1: b");
    check(r"a\iffalse b\ifx c\else d\fi e\else f\fi\iftrue g\else h\fi\if0 i\fi", "a f g");
    check(r"\newif\ifold\ifold a\fi\oldtrue\ifold b\fi", "b");
    check("\\begin{comment}\n1: a }\n\\end{comment}\\excludecomment{old}\\begin{old}b\\end{old}c", "c");
    check(r"\newcommand{\drop}[1]{}a\drop{b}\sout{c}$\phantom{d}\cancel{e}$", "a");
    check(r"a\textcolor{white}{b}{\color{white}c}\textcolor{red}{d}", "abc�░d");
    check_doubted(r"a\ifx\b\c d\else e\fi", "a�");
    check_doubted("a\\iffalse\nb", "a�");
}

#[test]
fn labels_of_items() {
    let list = |options: &str, items: &str| format!(r"\begin{{enumerate}}{options}{items}\end{{enumerate}}");
    check(&list("", &format!(r"\item{}\item c", list("", r"\item a\item b"))), "1. (a) a\n(b) b\n2. c");
    check(&list("", "\\item\n\n\\[a\\]\\item\\item[7b] b\\item c"), "1. a\n2.\n7b: b\n3. c");
    check(&list(r"[label=\textbf{1\alph*)}, start=3]", r"\item a"), "1c) a");
    check(&list(r"[{Ai} (i)]", r"\item a\item b"), "Ai (i) a\nAi (ii) b");
    check(&list("", r"\setcounter{enumi}{4}\item a\addtocounter{enumi}{1}\item b"), "5. a\n7. b");
    check(&list("", r"\setcounter{enumi}{\odd}\item a"), "�. a");
    check(&(list("", r"\item a") + &list("[resume]", r"\item b") + &list("", r"\item c")), "1. a\n2. b\n1. c");
    check(&(list("", r"\def\labelenumi{\Alph{enumi})}\item a") + &list("", r"\item b")), "A) a\n1. b");
    check(&format!(r"\setlist[enumerate,1]{{label=(\roman*)}}{}", list("", r"\item a")), "(i) a");
    check(r"\begin{questions}\question[5] a\begin{parts}\part b\end{parts}\end{questions}", "1. a\n(a) b");
}

#[test]
fn headings_tables_and_code() {
    check(r"\section*{Exercise $1$}a\section{}\subsection{}", "## Exercise 1\na\n## 1\n## 1.1");
    check(r"\newtheorem{ex}{Exercise}\begin{ex}a\end{ex}\begin{ex}\end{ex}", "## Exercise 1\na\n## Exercise 2");
    check("\\begin{tabular}{l|l}\\hline 1 &\n$a$ \\\\ 2 & b\\end{tabular}", "1\ta\n2\tb");
    check(r"\begin{align*} 1: & a \\ 2: & b \end{align*}", "1: a\n2: b");
    check("\\begin{verbatim}\n[a] % \\x $\n  b\n\\end{verbatim}", "```\n[a] % \\x $\n  b\n```");
    check(
        r"\DefineVerbatimEnvironment{H}{Verbatim}{commandchars=\\\{\}}\begin{H}[]f \textbf{$} x\end{H}",
        "```\nf $ x\n```",
    );
    check("\\begin{minted}[linenos]{haskell}\nf :: a\n\\end{minted}", "```\nf :: a\n```");
}

#[test]
fn pictures_other_files_and_lines() {
    let page = read("% a\n\\def\\T{b\nc}\n1: \\T\n\n\\textbf{2: d\n3: \\includegraphics{e}}\n4: f").unwrap();
    assert_eq!(page.text, "1: b c\n2: d\n3:\n4: f");
    assert_eq!((page.file_lines(), page.picture_lines()), (vec![4, 6, 7, 8], vec![3]));
    check(r"\input{macros}\begin{document}a\end{document}", "a");
    check_doubted("1: a\n\\input{rest}\n2: \\input two", "1: a\n2: �");
}

#[test]
fn trees_are_passed_through() {
    check(
        "\\begin{prooftree}\\AXC{}\\RightLabel{\\textsc{Var}}\n\\UnaryInfC{$\\Gamma\\vdash x$}\\end{prooftree}",
        "\\begin{prooftree} \\AxiomC{}\\RightLabel{Var}\n\\UnaryInfC{Γ ⊢ x} \\end{prooftree}",
    );
    check(r"\hypo{a}\infer1[app]{\Gamma &\vdash b}", r"\hypo{a}\infer1[app]{Γ ⊢ b}");
    check(r"$\infer[R]{c}{a & \infer{b}{}}$", r"\infer[R]{c}{a & \infer{b}{}}");
    check(r"\inferrule*[right=R]{a \\ b \and c}{d \quad e}", r"\inferrule*[right=R]{a \\ b \and c}{d e}");
    check(r"$\dfrac{a \qquad b~~~c}{d}\;\text{(R)}$", r"\dfrac{a \quad b \quad c}{d} (R)");
}

#[test]
fn a_tree_keeps_the_lines_of_its_judgments() {
    let page = read("\\[\\frac{\n\\frac{}{a} \\quad\nb\nc}\n{d}\\]").unwrap();
    assert_eq!(page.text, "\\frac\n    {\\frac{}{a}\n    \\quad b c}\n    {d}\n");
    assert_eq!(page.file_lines()[..4], [1, 2, 3, 5]);
}

#[test]
#[cfg(feature = "cli")]
fn a_large_tree_is_within_the_limits() {
    let judgment = r"\Gamma \vdash f\ (f\ x) : \alpha \to \beta".repeat(4);
    let level = format!("\\frac{{\\frac{{\\frac{{}}{{{judgment}}}}}\n{{{judgment}}} \\quad\n");
    let source = format!("${}{}$", level.repeat(340), format!("}}\n{{{judgment}}}").repeat(340));
    let page = crate::host::threads::on_a_large_stack(|| read(&source).unwrap()).unwrap();
    assert_eq!(page.text.lines().count(), 1021);
}

#[test]
#[cfg(feature = "cli")]
fn work_and_depth_are_limited() {
    let doubling = format!(r"\def\twice#1{{#1#1}}{}a{}", r"\twice{".repeat(40), "}".repeat(40));
    for source in [r"\def\a{\a}\a", r"\def\a{b\a\a}\a", r"\def\a{\hat\a}\a", &doubling, &"{".repeat(100_000)] {
        assert!(crate::host::threads::on_a_large_stack(|| read(source).is_err()).unwrap(), "{source}");
    }
}
