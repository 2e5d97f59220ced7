//! Past each limit comes a refusal that names it, and what lies below the limits ends.

use crate::Sandbox;

#[test]
fn grammars_past_a_limit_are_refused() {
    let many = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let cases = [
        ("S -> a\n".repeat(700_000), "4 MiB"),
        ("S -> a\n".repeat(20_001), "too many productions"),
        (format!("S -> a{}", " # S".repeat(50_000)), "symbols in one production"),
        (format!("{} -> {}", "a".repeat(100_000), "ab".repeat(100_000)), "name is too long"),
        (format!("S -> {}", "a ".repeat(1_001)), "symbols in one production"),
        (many(5_001, |token| format!("rule -> t{token}\n")), "too many tokens"),
        (format!("pub s = {}\"a\"{};", "(".repeat(100), ")".repeat(100)), "deeper than 64"),
        (format!("pub s = \"a\" => {};", "{".repeat(100_000)), "nest too deeply"),
        (format!("s = {}\"+\"{};", "[".repeat(50_000), "]".repeat(50_000)), "deeper than 64"),
        (format!("pub s: {}u8 = \"a\";", "&".repeat(100_000)), "type is too large"),
        (format!("token T = regex \"{}\"; pub s = T;", "a".repeat(70_000)), "too long"),
        (format!("token T = regex \"{}a{}\"; pub s = T;", "(".repeat(1_000), ")".repeat(1_000)), "nested"),
        ("token T = regex \"((a{999}){999}){999}\"; pub s = T;".into(), "lexer is too large"),
        (format!("grammar g; s : {}'a'{};", "(".repeat(50_000), ")".repeat(50_000)), "nest"),
        (
            format!(
                "grammar g; s : F40; F0 : 'a';{}",
                many(40, |level| format!("F{} : F{level} F{level};", level + 1))
            ),
            "too large",
        ),
        (format!("grammar g; s : A; A : [ab]*? 'a' {}'c';", "[ab] ".repeat(20)), "too large to write"),
        ("\\newcommand{\\x}{\\x\\x} $S \\to \\x$".into(), "nests too deeply"),
    ];
    for (grammar, said) in cases {
        let run = Sandbox::new(grammar).run("check g");
        assert!(run.status == 2 && run.err.contains(said), "{said}: {run:?}");
    }
    let doubling = many(40, |level| format!("f{} = f{level} f{level}\n", level + 1));
    assert!(
        Sandbox::with(&[("g", "S -> t".into()), ("l", format!("f0 = a\n{doubling}t: f40"))])
            .run("check g --tokens l")
            .err
            .contains("too large")
    );
}

#[test]
fn rewriting_and_examples_end_on_grammars_that_explode() {
    let chain: String = (0..70).map(|level| format!("N{level} -> N{0} N{0}\n", level + 1)).collect();
    let doubling = Sandbox::new(format!("S -> N0 T\nT -> a | a\n{chain}N70 -> x"));
    assert_eq!(
        ["check g --rewrite", "check g --format json", "sample g --start N0"]
            .map(|command| doubling.run(command).status),
        [1, 1, 1]
    );
    let tangle: String =
        (0..25).map(|rule| format!("N{rule} -> N{} a | N{} b | c\n", (rule + 1) % 25, (rule + 7) % 25)).collect();
    assert!(Sandbox::new(tangle).run("check g --rewrite").out.contains("left recursion"));
}

#[test]
fn views_that_would_be_huge_are_refused() {
    let sandbox = Sandbox::with(&[("g", "S -> a S | ε".into()), ("long", "a".repeat(120_000))]);
    for (view, status, said) in [
        ("trace", 2, "200000 steps"),
        ("derivation", 2, "10000 tokens"),
        ("rules", 0, ""),
        ("tree --format json", 0, ""),
        ("tree --format svg", 0, ""),
    ] {
        let run = sandbox.run(&format!("parse g long --show {view}"));
        assert!(run.status == status && run.err.contains(said), "{view}: {}", run.err);
    }
    assert!(sandbox.run("report g long").out.contains("only the first 3000 steps"));
}

#[test]
fn messages_about_one_file_are_capped() {
    let notes = Sandbox::new(String::from_iter((0..500).map(|rule| format!("S{rule} -> a\n  b\n")))).run("check g").err;
    let titles = Sandbox::new("a title\n".repeat(5_000) + "S -> a").run("check g").err;
    assert!(titles.matches("note[").count() == 1 && titles.contains("and so in line 9 to 5000"), "{titles}");
    let errors = Sandbox::new(format!("pub s = \"a\"{}", ";".repeat(5_000))).run("check g").err;
    assert_eq!((notes.matches("note[").count(), errors.matches("error[").count()), (102, 100));
}

#[test]
fn unclosed_openers_do_not_each_read_to_the_end() {
    let sandbox = Sandbox::new(r#"skip " "; skip regex r"/\*([^*]|\*+[^*/])*\*+/"; pub s = ("/" | "*")*;"#);
    assert_eq!([2, 200_000].map(|openers| sandbox.pipe("parse g -", "/* ".repeat(openers)).status), [0, 0]);
    let lines = Sandbox::new(r#"skip line "--"; skip "\n"; skip regex r"--\[\[([^\]]|\][^\]])*\]\]"; pub s = "a";"#);
    assert_eq!(lines.pipe("parse g -", "--[[\n".repeat(100_000) + "a").status, 0);
}
