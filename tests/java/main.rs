//! The grammar of Java, against the sources of the JDK and against javac's parser.

#[path = "../macro/deepest.rs"]
mod deepest;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

ll1::ll1_grammar! { grammar java from "examples/grammars/java.ll1"; }

fn in_method(statements: &str) -> String {
    format!("class A {{ void f() {{ {statements} }} }}")
}

/// Whether the tree of `statements` has a node of this rule.
fn has_node(statements: &str, name: &str) -> bool {
    let text = in_method(statements);
    let parse = java::tree_compilation_unit(&text);
    assert_eq!(parse.errors(), [], "{statements}");
    parse.tree().walk().any(|event| matches!(event, ll1::Event::Enter(node) if node.name() == name))
}

#[test]
fn each_guard_tells_its_two_forms_apart() {
    for (name, with, without) in [
        ("LocalVariables", "a < b > c;", "x = a < b;"),
        ("LocalVariables", "List<List<T>>[] a;", "a[b >> 1] = 2;"),
        ("CastExpression", "f((int) -x);", "f((a) - x);"),
        ("CastExpression", "f((A & B) () -> {});", "f((a & b) + 1);"),
        ("LambdaExpression", "f((a, b) -> a);", "f((a), b);"),
        ("GenericRest", "f(List<T>::new);", "f(a < b, c > d);"),
        ("Dims", "f(T[].class);", "f(t[0].length);"),
        ("RecordDeclaration", "record R() {}", "record.run(non-sealed);"),
        ("EnhancedFor", "for (T t : all) {}", "for (T t = a ? b : c;;) {}"),
    ] {
        assert_eq!([with, without].map(|statements| has_node(statements, name)), [true, false], "{with}");
    }
}

#[test]
fn an_error_lies_where_the_furthest_way_stops() {
    let error = |statements| java::parse_compilation_unit(&in_method(statements)).unwrap_err().to_string();
    assert_eq!(error("Map<K, List<V> m = x;"), "1:37: expected `.`, `[`, `,`, `>` or `@`, found `m`");
    assert_eq!(error("f((a, b) a);"), "1:31: expected `->`, found `a`");
}

#[test]
fn nested_parentheses_and_lambdas_parse_at_once() {
    assert!(has_node(&format!("x = {}1{};", "(".repeat(200), ")".repeat(200)), "Literal"));
    assert!(has_node(&format!("{}1{};", "f((a) -> ".repeat(100), ")".repeat(100)), "Literal"));
}

#[test]
fn the_generated_functions_recover_as_the_driver_does() {
    let method =
        "void f() { Map<K, List<V>> m = (A) g(x -> x + 1, a < b); for (T t : all) { t.run(); } int[] i = {1, 2}; }\n";
    let text = format!("class A {{\n{}}}", method.repeat(5));
    for token in java::tokens(&text).flatten() {
        let broken = [&text[..token.span().start], &text[token.span().end..]].join(" ");
        let traced = java::trace_compilation_unit(&broken, ll1::Recovery::Repair);
        assert!(java::tree_compilation_unit(&broken) == *traced.parse(), "{broken}");
    }
}

#[test]
fn no_generated_value_is_too_deep() {
    struct Idle;
    impl java::ast::Visit<'_> for Idle {}
    let shapes = [("x = 1", "|1", "", "", 900), ("x = ", "(", "1", ")", 30), ("", "if (a) b(); else ", "c()", "", 400)];
    for (start, open, middle, close, least) in shapes {
        let text = |size| in_method(&format!("{start}{}{middle}{};", open.repeat(size), close.repeat(size)));
        let visit = |unit| java::ast::visit_compilation_unit(&mut Idle, unit);
        let deepest = deepest::assert_deepest_is_safe(text, java::parse_compilation_unit, visit);
        assert!(deepest > least, "{open}: {deepest}");
    }
}

fn sources(directory: &Path) -> Vec<PathBuf> {
    let mut entries = Vec::from_iter(fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()));
    entries.sort();
    entries.into_iter().flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// A directory with the files of Debian's `openjdk-17-source`, and their paths.
fn jdk() -> (TempDir, Vec<PathBuf>) {
    let directory = tempfile::tempdir().unwrap();
    let status =
        Command::new("jar").current_dir(&directory).args(["xf", "/usr/lib/jvm/openjdk-17/lib/src.zip"]).status();
    assert!(status.expect("a JDK is installed").success());
    let mut paths = sources(directory.path());
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "java"));
    (directory, paths)
}

#[test]
#[ignore = "needs a JDK and openjdk-17-source"]
fn every_file_of_the_jdk_parses() {
    let (_directory, paths) = jdk();
    let error = |path: &PathBuf| {
        let error = java::parse_compilation_unit(&fs::read_to_string(path).unwrap()).err()?;
        Some(format!("{}:{error}", path.display()))
    };
    let errors = Vec::from_iter(paths.iter().filter_map(error));
    assert!(
        paths.len() > 10_000 && errors.is_empty(),
        "{} files, such as {:#?}",
        errors.len(),
        &errors[..errors.len().min(20)]
    );
}

/// The line of javac's first error in each file, or 0, and the name of that error.
fn javac(paths: &[PathBuf], directory: &Path) -> Vec<(usize, String)> {
    let list = directory.join("list");
    fs::write(&list, String::from_iter(paths.iter().map(|path| format!("{}\n", path.display())))).unwrap();
    let program = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/java/Verdicts.java");
    let output = Command::new("java").arg(program).stdin(File::open(list).unwrap()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let verdict = |line: &str| line.split_once(' ').map(|(line, name)| (line.parse().unwrap(), name.into())).unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(verdict).collect()
}

#[test]
#[ignore = "needs a JDK and openjdk-17-source"]
fn with_a_token_dropped_verdict_and_line_are_those_of_javac() {
    let (directory, paths) = jdk();
    let mut rng = fastrand::Rng::with_seed(17);
    let mut slips = Vec::new();
    let mut dropped = Vec::new();
    while slips.len() < 3000 {
        let path = rng.choice(&paths).unwrap();
        let mut text = fs::read_to_string(path).unwrap();
        if text.len() > 30_000 {
            continue;
        }
        let Some(token) = rng.choice(Vec::from_iter(java::tokens(&text).flatten().map(|token| token.span()))) else {
            continue;
        };
        dropped.push(format!("`{}` at byte {} of {}", &text[token.clone()], token.start, path.display()));
        text.replace_range(token, " ");
        slips.push(directory.path().join(format!("Slip{}.java", slips.len())));
        fs::write(slips.last().unwrap(), text).unwrap();
    }

    let (mut both, mut same_line) = (0, 0);
    let mut refused = Vec::new();
    let mut beyond: BTreeMap<String, usize> = BTreeMap::new();
    for ((path, dropped), (line, name)) in slips.iter().zip(dropped).zip(javac(&slips, directory.path())) {
        match (java::parse_compilation_unit(&fs::read_to_string(path).unwrap()), line) {
            (Ok(_), 0) => {}
            (Ok(_), _) => *beyond.entry(name).or_default() += 1,
            (Err(error), 0) => refused.push(format!("without {dropped}: {error}")),
            (Err(error), _) => {
                both += 1;
                same_line += usize::from(error.line() == line);
            }
        }
    }
    println!("{same_line} of {both} on javac's line; accepted beyond javac: {beyond:?}");
    assert!(refused.is_empty(), "{refused:#?}");
    assert!(both > 2000 && same_line * 100 >= both * 95, "{same_line} of {both}");
}
