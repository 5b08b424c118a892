//! The built-in commands other than symbols. Names that start with `@` are this reader's own.

use super::meanings::Action;
use super::{conditions, counters, environments, ink, inline, lists, macros, trees};

/// Commands that are defined as macros: the signature, the body, and the names. See `Macro::with_signature`.
#[rustfmt::skip]
pub const MACROS: &[(&str, &str, &str)] = &[
    // Fonts and boxes, of which only the text is kept
    ("m", r"{\@text#1}", "text textrm textsf texttt textbf textit textsl textsc textup textmd textnormal emph mbox \
        hbox fbox uline ul hl"),
    ("m", r"{\@maths#1}", "ensuremath"),
    ("m", "{#1}", "mathrm mathsf mathtt mathbf mathit mathcal mathscr mathfrak mathnormal boldsymbol bm pmb boxed \
        Aboxed mathord mathopen mathclose mathclap mathllap mathrlap smash substack centerline shortstack \
        pandocbounded"),
    ("m", " {#1} ", "mathbin mathrel mathpunct"),
    ("m", "{#1} ", "mathop"),
    ("sm", " {#2} ", "operatorname"),
    ("oom", r"{\@text#3}", "makebox framebox"),
    ("om", "{#2}", "added makecell"),
    ("omm", "{#2}", "replaced"),
    ("mm", "{#1}", "texorpdfstring cancelto"),
    ("mm", "{#2}", "href hypertarget hyperlink adjustbox"),
    ("omm", r"{\@text#3}", "rotatebox"),
    ("omm", r"{\@background[#1]{#2}\@text#3}", "colorbox"),
    ("ommm", r"\colorbox[#1]{#3}{#4}", "fcolorbox"),
    ("mmm", "{#3}", "multicolumn multirow"),
    ("mom", r"{\@scale{#1}\@scale{#2}\@text#3}", "scalebox"),
    ("moom", r"{\@shift{#1}\@text#4}", "raisebox"),
    ("smmm", r"{\@extent{#2}\@extent{#3}\@text#4}", "resizebox"),
    ("ooomm", r"{\@text#5}", "parbox"),
    ("omm", r"{\color[#1]{#2}#3}", "textcolor"),
    ("m", "“#1”", "enquote"),
    // What a reader does not see, or sees struck out
    ("m", "", "phantom hphantom vphantom sout xout st cancel bcancel xcancel"),
    ("om", "", "deleted"),
    // What has no bearing on the text
    ("", "", "rm sf tt bf it sl sc em cal rmfamily sffamily ttfamily bfseries mdseries itshape slshape scshape upshape \
        normalfont boldmath selectfont tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge \
        displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits \
        big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm middle \
        centering raggedright raggedleft noindent indent sloppy relax protect long strut mathstrut xspace unskip \
        ignorespaces leavevmode allowbreak nobreak nonumber notag qed qedhere qedsymbol blacksquare \
        hline hrule hrulefill dotfill tightlist arraybackslash endhead endfirsthead endfoot endlastfoot \
        makeatletter makeatother maketitle tableofcontents appendix allowdisplaybreaks printanswers today \
        phantomsection FloatBarrier EnableBpAbbreviations ! / - @"),
    ("o", "", "toprule midrule bottomrule addlinespace nopagebreak nolinebreak"),
    ("m", "", "label index pagestyle thispagestyle pagenumbering cline noalign linespread fontfamily hypersetup \
        geometry lstset graphicspath theoremstyle usetikzlibrary tikzset ebproofset mprset date"),
    ("om", "", "documentclass title author lhead chead rhead lfoot cfoot rfoot fancyhead fancyfoot fancyhf \
        setminted"),
    ("omo", "", "usepackage RequirePackage"),
    ("mm", "", "setlength addtolength lstdefinestyle"),
    ("omm", "", "rule"),
    ("mmm", "", "addcontentsline"),
    ("mm", r"\@fontsize{#1}", "fontsize"),
    ("mm", r"\definecolor{#1}{named}{#2}", "colorlet"),
    ("smommmmo", "", "titleformat"),
    ("smmmmo", "", "titlespacing"),
    ("sm", "", "vspace"),
    // Breaks
    ("", r"\par", "newline newpage clearpage cleardoublepage smallskip medskip bigskip vfill"),
    ("o", r"\par", "pagebreak linebreak"),
    ("", r"\\", "cr tabularnewline"),
    ("m", r"\par#1\par", "intertext shortintertext"),
    ("som", r"\@heading{#3}", "caption"),
    ("som", r"\par{#3} ", "paragraph subparagraph"),
    ("sm", r"\@shift{#2}\quad", "hspace"),
    ("", r"\quad", "hfill hfil"),
    ("sm", " (#2)", "tag"),
    ("", "{", "begingroup bgroup"),
    ("", "}", "endgroup egroup"),
    // What cannot be written as part of a line
    ("om", r"\@unreadable", "footnote marginpar todo cite"),
    ("sm", r"\@unreadable", "ref eqref pageref autoref cref Cref"),
    ("m", r"#1\@unreadable", "underbrace overbrace"),
    ("mm", "#2_{#1}", "underset"),
    ("om", r"\overset{#2}{\to}_{#1}", "xrightarrow"),
    ("om", r"\overset{#2}{\Rightarrow}_{#1}", "xRightarrow"),
    ("om", r"\overset{#2}{\mapsto}_{#1}", "xmapsto"),
    ("som", r"\@picture", "includegraphics includepdf includesvg"),
    ("om", r"\input{#2}", "lstinputlisting verbatiminput VerbatimInput"),
    ("omm", r"\input{#3}", "inputminted import subimport"),
    ("mmm", r"\@undecided", "ifthenelse"),
    // Definitions
    ("smm", r"\newcommand{#2}{\operatorname{#3}}", "DeclareMathOperator"),
    ("mmm", r"\NewDocumentCommand{#1}{som}{#2##3#3}", "DeclarePairedDelimiter"),
    ("", r"\global\def", "gdef xdef"),
    ("moomm", r"\@codeenvironment{#1}{}", "lstnewenvironment"),
    ("mmm", r"\@codeenvironment{#1}{#3}", "DefineVerbatimEnvironment"),
    ("m", r"\newenvironment{#1}{\comment}{}", "excludecomment"),
    ("m", r"\newenvironment{#1}{}{}", "includecomment"),
    // Numbers and labels
    ("m", r"\@numeral{1}{#1}", "arabic"),
    ("m", r"\@numeral{a}{#1}", "alph"),
    ("m", r"\@numeral{A}{#1}", "Alph"),
    ("m", r"\@numeral{i}{#1}", "roman"),
    ("m", r"\@numeral{I}{#1}", "Roman"),
    ("", r"\arabic{enumi}", "theenumi"),
    ("", r"\alph{enumii}", "theenumii"),
    ("", r"\roman{enumiii}", "theenumiii"),
    ("", r"\Alph{enumiv}", "theenumiv"),
    ("", r"\theenumi.", "labelenumi"),
    ("", r"(\theenumii)", "labelenumii"),
    ("", r"\theenumiii.", "labelenumiii"),
    ("", r"\theenumiv.", "labelenumiv"),
    ("", r"\arabic{section}", "thesection"),
    ("", r"\thesection.\arabic{subsection}", "thesubsection"),
    ("", r"\thesubsection.\arabic{subsubsection}", "thesubsubsection"),
    ("som", r"\@section{#1}{section}{#3}", "section"),
    ("som", r"\@section{#1}{subsection}{#3}", "subsection"),
    ("som", r"\@section{#1}{subsubsection}{#3}", "subsubsection"),
    ("som", r"\@heading{#3}", "chapter"),
    ("om", r"\setlist[enumerate,#1]{#2}", "setenumerate"),
    // The items of the exam class, with their points
    ("o", r"\item{}", "question subpart"),
    // The short names of bussproofs
    ("", r"\AxiomC", "AXC"), ("", r"\UnaryInfC", "UIC"), ("", r"\BinaryInfC", "BIC"), ("", r"\TrinaryInfC", "TIC"),
    ("", r"\RightLabel", "RL"), ("", r"\LeftLabel", "LL"), ("", r"\DisplayProof", "DP"),
];

#[rustfmt::skip]
pub const ACTIONS: &[(&str, Action)] = &[
    ("newcommand renewcommand DeclareRobustCommand", macros::new_command),
    ("providecommand", macros::provide_command),
    ("NewDocumentCommand RenewDocumentCommand DeclareDocumentCommand", macros::new_document_command),
    ("newenvironment renewenvironment", macros::new_environment),
    ("def edef", macros::def),
    ("let", macros::let_equal),
    ("global", macros::global),

    ("newif", conditions::new_switch),
    ("if", conditions::if_same_character),
    ("ifnum", conditions::if_number),
    ("ifmmode", conditions::if_maths),
    ("ifdefined", conditions::if_defined),
    ("else", conditions::otherwise),
    ("fi", |_| Ok(())),
    ("@undecided", conditions::undecided),

    ("begin", environments::begin),
    ("end", environments::end),
    ("@close", environments::close),
    ("@codeenvironment", environments::new_code_environment),

    ("item", lists::item),
    ("part", lists::part),
    ("setlist", lists::set_list),

    ("newcounter", counters::new_counter),
    ("setcounter", counters::set_counter),
    ("addtocounter", counters::add_to_counter),
    ("stepcounter refstepcounter", counters::step_counter),
    ("newtheorem", counters::new_theorem),
    ("@numeral", counters::numeral),
    ("@section", counters::section),
    ("@heading", counters::heading),

    ("@text", inline::text_mode),
    ("@maths (", inline::start_formula),
    (")", inline::end_formula),
    ("[", inline::start_display),
    ("]", inline::end_display),
    ("@verbatim", inline::verbatim),
    ("@fence", inline::fence),
    ("par", inline::paragraph),
    ("\\", inline::line_break),
    ("left right", inline::delimiter),
    ("mathbb mathds mathbbm Bbb", inline::double_struck),
    ("overset stackrel", inline::stacked),
    ("underline", inline::underline),
    ("color", ink::pen),
    ("definecolor providecolor", ink::define_colour),
    ("@background pagecolor", ink::background),
    ("cellcolor rowcolor", ink::cell_colour),
    ("@fontsize", ink::font_size),
    ("@scale", ink::scale),
    ("@extent", ink::extent),
    ("@shift", ink::shift),
    ("vskip hskip kern mkern mskip itemsep parskip parindent topsep leftskip tabcolsep", inline::length),
    ("@picture", inline::picture),
    ("input include subfile", inline::other_file),

    ("infer Infer", trees::infer),
    ("quad qquad", trees::wide_space),
    ("and", trees::and),
    (", ; : > space enspace enskip thinspace medspace thickspace nobreakspace", trees::narrow_space),
];
