//! What the commands and environments of LaTeX mean for a grammar.

/// What a command does.
pub(super) enum Command {
    /// It is this text.
    Sign(&'static str),
    Arrow(&'static str),
    /// Its argument is set in another font.
    Font,
    /// What follows is set in another font.
    Switch,
    /// Its argument is a rule's name.
    Nonterminal,
    Space,
    /// A wide space.
    Cell,
    Row,
    /// It prints nothing that matters, and takes so many arguments.
    Silent(usize),
}

/// Each sign, and the commands for it.
const SIGNS: &str = "| mid vert textbar alt bnfor bnfalt,ε epsilon varepsilon textepsilon bnfes,λ lambda,Λ Lambda,\
    ⟨ langle textlangle,⟩ rangle textrangle,< textless lt,> textgreater gt,{ lbrace textbraceleft,} rbrace textbraceright,\
    [ lbrack,] rbrack,( lparen,) rparen,* ast star textasteriskcentered,× times,· cdot,÷ div,± pm,∘ circ,∧ land wedge,\
    ∨ lor vee,¬ neg lnot,≤ le leq,≥ ge geq,≠ ne neq,… dots ldots cdots,∅ emptyset varnothing,∪ cup,∩ cap,⊕ oplus,\
    ↑ uparrow,↔ leftrightarrow,← leftarrow gets,~ sim textasciitilde,^ textasciicircum,_ textunderscore,: colon,\
    \\\\ backslash textbackslash,' prime,⊤ top,⊥ bot,⊢ vdash,⊣ dashv,∀ forall,∃ exists,∈ in,α alpha,β beta,γ gamma,δ delta,\
    σ sigma,τ tau,φ phi varphi,ψ psi,ω omega";

pub(super) fn command(name: &str) -> Option<Command> {
    let is = |names: &str| names.split(' ').any(|known| known == name);
    let has_font = |rest: &str| ["tt", "bf", "it", "rm", "sf", "sc", "sl", "up", "cal", "normal"].contains(&rest);
    Some(match name {
        _ if is("to rightarrow longrightarrow textrightarrow mapsto xrightarrow") => Command::Arrow("→"),
        _ if is("Rightarrow Longrightarrow implies") => Command::Arrow("⇒"),
        _ if is("Coloneqq Coloneq bnfpo") => Command::Arrow("::="),
        _ if is("coloneqq coloneq") => Command::Sign(":="),
        _ if ["text", "math"].iter().any(|kind| name.strip_prefix(kind).is_some_and(has_font)) => Command::Font,
        _ if is("text emph mbox hbox underline boldsymbol bm operatorname ensuremath lit bnfts") => Command::Font,
        _ if is("synt nonterm bnfpn") => Command::Nonterminal,
        _ if has_font(name) || is("em ttfamily bfseries itshape rmfamily sffamily scshape") => Command::Switch,
        _ if is("quad qquad hfill >") => Command::Cell,
        _ if is(", ; : space enspace thinspace bnfsp") || name.starts_with(char::is_whitespace) => Command::Space,
        _ if is("\\ newline cr par item tabularnewline") => Command::Row,
        _ if is("label tag hspace vspace phantom hphantom color textcolor cline caption footnote intertext") => {
            Command::Silent(1)
        }
        _ if is("setlength multicolumn") => Command::Silent(2),
        _ if is(
            "! / left right middle big Big bigl bigr Bigl Bigr bigm mathrel mathbin nonumber notag hline toprule midrule \
            bottomrule displaystyle noindent indent centering small footnotesize large medskip bigskip smallskip maketitle",
        ) =>
        {
            Command::Silent(0)
        }
        _ => SIGNS.split(',').find_map(|entry| {
            let (sign, names) = entry.split_once(' ')?;
            is(names).then_some(Command::Sign(sign))
        })?,
    })
}

/// The arguments of an environment in which only `\\` ends a row.
pub(super) fn display(environment: &str) -> Option<usize> {
    match environment.trim_end_matches('*') {
        "align" | "aligned" | "flalign" | "eqnarray" | "gather" | "gathered" | "equation" | "split" | "displaymath"
        | "math" | "multline" | "cases" | "matrix" | "tabbing" => Some(0),
        "array" | "tabular" | "longtable" | "alignat" | "alignedat" | "IEEEeqnarray" => Some(1),
        "tabularx" => Some(2),
        _ => None,
    }
}
