//! Grammars inside Markdown, LaTeX, yacc and JFLAP files.

use crate::Sandbox;
use crate::notations::reads;

const PLAIN: &str = "S -> a B; S -> c; B -> b; B ->";

#[test]
fn markdown() {
    reads(&[
        ("```\nS -> a B | c\nB -> b | ε\n```", PLAIN, ""),
        ("```bnf\nS -> a B | c\nB -> b | ε\n```\n\nRun it with make.", PLAIN, "read from this block"),
        (
            "# Lists\n\n```\n$ run \"S -> a\"\nx = 1\n```\n\n~~~\nS -> a B | c\n~~~\nand\n```\nB -> b | ε\n```",
            PLAIN,
            "passed over",
        ),
        ("```\nS -> a B | c\nB -> b | ε\n```\nAgain:\n```\nS -> a B\nB -> c\n```", PLAIN, "looks like a rule too"),
        ("S -> a B | c\nB -> b | ε\n\n```\na b\n```", PLAIN, "outside the fences"),
        ("Ours:\n```rust\npub S = \"a\" B | \"c\";\nB = \"b\" | ();\n```", PLAIN, "read from this block"),
    ]);
}

#[test]
fn latex() {
    let document = r"\documentclass{article}
        \newcommand{\nt}[1]{\langle \mathit{#1} \rangle}
        \begin{document} Consider this grammar:
        \begin{tabular}{lcl} % of statements
        $\nt{if stmt}$ & $::=$ & \texttt{if} \texttt{(} $\nt{e}$ \texttt{)} \\[2pt] \hline
                       & $\mid$ & \verb|{| \texttt{\}} \\
        $\nt{e}$ & $::=$ & \textbf{id}\texttt{|}{\tt a\_b}
        \end{tabular}
        \end{document}";
    reads(&[
        ("\\begin{align*}\nS &\\to a B \\mid c \\\\\nB &\\to b\n \\mid \\varepsilon\n\\end{align*}", PLAIN, ""),
        (
            r"\begin{eqnarray} S & \rightarrow & aB \nonumber \\ & | & c \\ B & \rightarrow & b \mid \lambda \label{b} \end{eqnarray}",
            PLAIN,
            "run together",
        ),
        (r"\[ \begin{array}{ll} S \to a\,B \mid c & B \to b \mid \epsilon \end{array} \]", PLAIN, ""),
        ("$S \\to a B \\mid c$\\\\\n$B \\to b \\mid \\epsilon$\n\n\\[ S \\Rightarrow a B \\]", PLAIN, "passed over"),
        (
            r"$$E \to T_1 E^\prime \qquad E' \to \times T_{1} \qquad T_1 \to \mathbf{id}$$",
            "E -> T1 E'; E' -> × T1; T1 -> id",
            "",
        ),
        (r"$S \to \foo$", "S -> foo", "not known"),
        (document, "if stmt -> if ( e ); if stmt -> { }; e -> id | a_b", "passed over"),
    ]);
}

#[test]
fn yacc() {
    let bison = r#"%{
        #include <stdio.h> /* %% { */
        %}
        %union {
          int n;
        }
        %token <n> NUM
        %token LE "<="
        %start input
        %%
        exp[out] : NUM { puts("}"); /* { */ } | exp[a] "<=" { x = '{'; } exp %prec LE | exp LE
        input : %empty | input exp '\n' ;
        %%
        int main() { a: return 0; }"#;
    reads(&[
        (bison, r"exp -> NUM; exp -> exp LE exp; exp -> exp LE; input ->; input -> input exp \n", "yacc"),
        ("%%\ns:\n  A B\n  | C\n  ;", "s -> A B; s -> C", "yacc"),
        ("%start s\n%%\nm : B ;\ns : A m ;\n%%", "m -> B; s -> A m", "yacc"),
        ("%%\nS -> a B { f(); } | c\nB -> b | ε", PLAIN, "yacc"),
    ]);
    assert_eq!(Sandbox::new("%%\ns : 'a' '\\n' ;").pipe("parse g - --show rules", "a \n").out, "1\n");
}

#[test]
fn jflap() {
    let file = |kind: &str, productions: &str| {
        format!("<?xml version=\"1.0\"?><!--JFLAP--><structure>&#13;\n<type>{kind}</type>\n{productions}</structure>")
    };
    let production = |left: &str, right: &str| format!("<production><left>{left}</left>{right}</production>\n");
    let rules = production("S", "<right>id&lt;S|e</right>") + &production("S", "<right/>");
    reads(&[(&file("grammar", &rules), "S -> i d < S | e; S ->", "")]);
    for (text, said) in [
        (file("fa", ""), "holds no grammar"),
        (file("grammar", &production("aS", "<right/>")), "not context-free"),
        (file("grammar", &production("S", "")), "a left and a right side"),
        (file("grammar", &production("S", "<right>a</wrong>")), "XML is broken"),
    ] {
        let run = Sandbox::new(text).run("check g");
        assert!(run.status == 2 && run.err.contains(said), "{run:?}");
    }
}

#[test]
fn places_are_in_the_original_file() {
    for (text, place) in [
        ("Intro\n```\nS -> a | a\n```", "g:3:6"),
        ("\\begin{align}\n  S &\\to \\mathtt{a} \\mid a\n\\end{align}", "g:2:18"),
        ("%token a\n%%\ns : /* one */ a\n  | a ;", "g:3:15"),
        ("T b\nS a T\nS a\nT S", "g:2:3"),
        ("grammar g;\ns : A 'x' | b ;\nb : A b | A ;\nA : 'a' ;\nc : [a] ;", "g:5:5"),
    ] {
        let run = Sandbox::new(text).run("check g");
        assert!(run.status > 0 && (run.out.clone() + &run.err).contains(&format!("--> {place}\n")), "{run:?}");
    }
}
