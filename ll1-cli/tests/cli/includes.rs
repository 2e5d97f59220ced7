//! Grammars in several files, and rules with parameters.

use crate::Sandbox;

#[test]
fn a_file_counts_once_and_its_tokens_stand_where_it_is_included() {
    let sandbox = Sandbox::with(&[
        ("g", r#"skip " "; s = word NUM ANY; include "a"; token ANY = regex "[a-z0-9!]"; include "./sub/../sub/b";"#),
        ("a", r#"include "sub/b"; pub word = WORD; spare = "x";"#),
        ("words", r#"token WORD = regex "[a-z]"; token SPARE = "%";"#),
    ]);
    std::fs::create_dir(sandbox.path("sub")).unwrap();
    std::fs::write(sandbox.path("sub/b"), r#"include "c"; include "words";"#).unwrap();
    std::fs::write(sandbox.path("sub/c"), r#"token NUM = regex "[0-9]";"#).unwrap();
    let run = sandbox.pipe("parse g -", "a 1 !");
    assert_eq!((run.status, &*run.err), (0, ""));
    assert!(sandbox.run("sets g -o a").err.contains("would overwrite"));
}

#[test]
fn errors_name_their_file() {
    for (included, said) in [
        ("t = u;", "--> a:1:5"),
        ("include \"g\";", "the includes run in a circle: g -> a -> g"),
        ("\ninclude \"b\";", "--> a:2:9"),
        ("include \".\";", "cannot read"),
        ("grammar a from \"g\";", "cannot use `from` itself"),
    ] {
        let run = Sandbox::with(&[("g", "include \"a\";\ns = t;"), ("a", included)]).run("check g");
        assert!(run.status == 2 && (run.out.clone() + &run.err).contains(said), "{run:?}");
    }
}

#[test]
fn rewriting_gives_each_use_a_plain_name() {
    let grammar = r#"pub s = list<"a", ","> list<"a", "'"> list_a; list_a = "z"; list<X, S> = list<X, S> S X | X;"#;
    let sandbox = Sandbox::with(&[("g", grammar)]);
    std::fs::write(sandbox.path("plain"), sandbox.run("rewrite g").out).unwrap();
    assert_eq!(sandbox.pipe("parse plain -", "a,aa'az").status, 0, "{}", sandbox.read("plain"));
    assert!(sandbox.run("check g").out.contains(r#"conflict in `list<"a", ",">`"#));
}

#[test]
fn every_expansion_ends_soon() {
    let chain =
        |body: &str| String::from_iter((0..40).map(|n| format!("r{n}<X>{};", body.replace('N', &(n + 1).to_string()))));
    for rules in
        ["r0<X> = r0<X?> r0<X*>;".into(), chain(" = rN<(X \"a\")> rN<(X \"b\")>"), chain(": (X, X) = rN<r0<X>>")]
    {
        let run = Sandbox::new(format!("pub s = r0<\"a\">; {rules} r40<X> = X;")).run("sets g");
        assert!(run.status == 2 && (run.err.contains("never end") || run.err.contains("the limit is")), "{run:?}");
    }
}
