//! Crates outside this workspace that use ll1, each built by cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn attempt(directory: &Path, program: &str, arguments: &[&str]) -> Result<String, String> {
    // One target directory for them all, so that the dependencies are built once.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    let output =
        Command::new(program).current_dir(directory).env("CARGO_TARGET_DIR", target).args(arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() { Ok(out) } else { Err(err) }
}

fn run(directory: &Path, program: &str, arguments: &[&str]) -> String {
    attempt(directory, program, arguments).unwrap_or_else(|errors| panic!("{program} {arguments:?}: {errors}"))
}

pub struct Crate(tempfile::TempDir);

impl Crate {
    pub fn new(name: &str, edition: &str, dependencies: &str, files: &[(&str, &str)]) -> Self {
        let made = Self(tempfile::tempdir().unwrap());
        made.write(
            "Cargo.toml",
            &format!("[package]\nname = \"{name}\"\nedition = \"{edition}\"\n[dependencies]\n{dependencies}"),
        );
        files.iter().for_each(|(path, text)| made.write(path, text));
        made
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn cargo(&self, arguments: &str) -> Result<String, String> {
        attempt(self.0.path(), env!("CARGO"), &arguments.split(' ').collect::<Vec<_>>())
    }
}

/// The dependencies of a crate with a build script.
pub fn with_codegen() -> String {
    format!("ll1.path = {ROOT:?}\n[build-dependencies]\nll1-codegen.path = \"{ROOT}/ll1-codegen\"")
}

fn page(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

/// What follows each `opener` in `text`, up to a `closer`.
fn between<'a>(text: &'a str, opener: &str, closer: &str) -> Vec<&'a str> {
    text.split(opener).skip(1).map(|rest| rest.split_once(closer).unwrap().0).collect()
}

const GRAMMAR: &str = r#"
    option rewrite;
    option state = u32;
    skip regex r"\s+"; skip line "//"; skip block "/*" "*/" nested;
    token NAME = regex "[a-z]+"; token NUM = regex "[0-9]+";
    /// A whole file.
    pub file: Vec<(&'input str, u32)> = (name:NAME "=" value:sum)*;
    #[precedence(none "<"; left "+"; prefix "!")]
    pub sum: u32 = a:sum "+" b:sum => { a + b } | a:sum "<" b:sum => { u32::from(a < b) } | "!" a:sum => { !a } | atom;
    atom: u32 = n:NUM =>? { n.parse::<u32>() } | "(" all:sum ++ "," ","? ")" => { all.iter().sum() } | "(" mark ")" => { *state };
    mark = "let" at@"?"? => { *state += u32::from(at.is_empty() || span.is_empty()) };
"#;

#[test]
#[ignore = "needs cargo and clippy"]
fn generated_code_is_clean_and_needs_no_std() {
    // A panic handler clashes with that of `std`, if anything links it.
    let library = r#"//! Docs.
        #![no_std]
        #![forbid(unsafe_code)]
        #![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, clippy::all, clippy::pedantic)]
        extern crate alloc;
        use alloc::vec::Vec;
        #[panic_handler]
        fn panic(_: &core::panic::PanicInfo<'_>) -> ! { unreachable!() }
        include!(concat!(env!("OUT_DIR"), "/descent.rs"));
        include!(concat!(env!("OUT_DIR"), "/table.rs"));
        ll1::ll1_grammar! { pub grammar by_macro; GRAMMAR }
        ll1::ll1_grammar! { grammar by_file from "table.ll1"; }
    "#;
    let script =
        r#"fn main() { ["descent.ll1", "table.ll1"].iter().for_each(|path| ll1_codegen::compile(path).unwrap()) }"#;
    let dependencies = format!(
        "ll1 = {{ path = {ROOT:?}, default-features = false }}\n[build-dependencies]\nll1-codegen.path = \
         \"{ROOT}/ll1-codegen\""
    );
    let (library, table) = (library.replace("GRAMMAR", GRAMMAR), format!("option backend = table; {GRAMMAR}"));
    for edition in ["2021", "2024"] {
        let user = Crate::new(
            "strict",
            edition,
            &dependencies,
            &[("src/lib.rs", &library), ("build.rs", script), ("descent.ll1", GRAMMAR), ("table.ll1", &table)],
        );
        user.cargo("clippy").unwrap_or_else(|errors| panic!("{edition}: {errors}"));
    }
}

#[test]
#[ignore = "needs cargo"]
fn editing_a_grammar_file_rebuilds_and_errors_show_its_line() {
    let main = r#"ll1::ll1_grammar! { grammar by_macro from "one.txt"; }
        include!(concat!(env!("OUT_DIR"), "/two.rs"));
        fn main() { print!("{} {}", by_macro::parse_s("a").is_ok(), two::parse_s("a").is_ok()) }"#;
    let script = r#"fn main() -> Result<(), ll1_codegen::Error> { ll1_codegen::compile("two.txt") }"#;
    let user = Crate::new(
        "edited",
        "2024",
        &with_codegen(),
        &[("src/main.rs", main), ("build.rs", script), ("one.txt", "S -> a"), ("two.txt", "S -> a")],
    );
    assert_eq!(user.cargo("run").unwrap(), "true true");
    for (file, then) in [("one.txt", "false true"), ("two.txt", "false false")] {
        user.write(file, "\nS -> b | b c");
        let errors = user.cargo("run").unwrap_err();
        assert!(
            errors.contains(&format!("--> {file}:2:6"))
                && errors.contains("2 | S -> b | b c")
                && !errors.contains("cannot find"),
            "{errors}"
        );
        user.write(file, "S -> b");
        assert_eq!(user.cargo("run").unwrap(), then);
    }
}

#[test]
#[ignore = "needs cargo"]
fn the_tutorial_works_at_each_step() {
    let tutorial = page("docs/tutorial.md");
    let [handout, factorial] =
        ["tiny.txt", "factorial.tiny"].map(|name| between(&tutorial, &format!("$ cat {name}\n"), "$ ")[0]);
    let [types, names, checker, interpreter] = between(&tutorial, "```rust\n", "```")[..] else {
        panic!("a step is new")
    };
    let user = Crate::new(
        "tiny",
        "2024",
        &format!("ll1.path = {ROOT:?}"),
        &[("tiny.txt", handout), ("factorial.tiny", factorial)],
    );
    let step = |main: &str| {
        user.write("src/main.rs", &format!("#![deny(warnings)]\n{main}"));
        user.cargo("run --quiet")
    };
    let with_process = |main: &str, new: &str| format!("{}{new}", main.split_once("fn process").unwrap().0);
    assert!(step(types).unwrap().contains("Plus {"));
    assert_eq!(step(names).unwrap(), "n starts at 5\nproduct starts at 1\n");
    let checked = with_process(names, checker);
    assert_eq!(step(&checked).unwrap_err(), between(&tutorial, "```text\n", "```")[0]);
    user.write("factorial.tiny", &factorial.replace("while n", "while 0 < n"));
    assert_eq!(step(&with_process(&checked, interpreter)).unwrap(), "120\n");

    user.write("program", "a = b;\nc = 1 < 2;\nprint a + c;");
    let errors = user.cargo("run --quiet -- program").unwrap_err();
    assert_eq!(between(&errors, "--> program:", "\n"), ["1:5", "3:11"]);
    user.write("program", "n = 99999999999999999999;\nprint (1 + 2;\nprint ;\nprint n;");
    let errors = user.cargo("run -- program").unwrap_err();
    assert!(["1:5", "2:13", "3:7"].iter().all(|place| errors.contains(&format!("--> program:{place}"))), "{errors}");
}

#[test]
#[ignore = "needs cargo"]
fn editing_an_included_file_rebuilds() {
    let main = r#"ll1::ll1_grammar! { grammar by_macro; include "g/outer.ll1"; }
        include!(concat!(env!("OUT_DIR"), "/outer.rs"));
        fn main() { print!("{:?}", [by_macro::parse_s("a"), outer::parse_s("a")].map(Result::unwrap)) }"#;
    let script = r#"fn main() -> Result<(), ll1_codegen::Error> { ll1_codegen::compile("g/outer.ll1") }"#;
    let files =
        [("src/main.rs", main), ("build.rs", script), ("g/outer.ll1", r#"include "inner.ll1"; pub s: u8 = t;"#)];
    let user = Crate::new("including", "2024", &with_codegen(), &files);
    assert!(user.cargo("run").unwrap_err().contains("cannot read g/inner.ll1"));
    for value in [1, 2] {
        user.write("g/inner.ll1", &format!(r#"t: u8 = "a" => {{ {value} }};"#));
        assert_eq!(user.cargo("run").unwrap(), format!("{:?}", [value; 2]));
    }
    user.write("g/inner.ll1", "\nt = u;");
    assert!(user.cargo("run").unwrap_err().contains("--> g/inner.ll1:2:5"));
}

#[test]
#[ignore = "needs cargo"]
fn a_grammar_file_has_the_edition_of_its_crate() {
    let grammar =
        r#"pub s: u8 = gen:"a" unused:"b" => { self::gen(gen.len() as u8) + gen_items() } | "c" => { gen(1) };"#;
    let main = r#"#![deny(warnings)]
        fn gen(number: u8) -> u8 { number + 1 }
        fn gen_items() -> u8 { 10 }
        ll1::ll1_grammar! { grammar by_file from "g.ll1"; }
        #[allow(unused)] mod built { use super::*; include!(concat!(env!("OUT_DIR"), "/g.rs")); }
        fn main() { print!("{:?}", [by_file::parse_s("ab"), by_file::parse_s("c"), built::g::parse_s("c")]) }"#;
    let script = r#"fn main() { ll1_codegen::compile("g.ll1").unwrap() }"#;
    let files = [("src/main.rs", main), ("build.rs", script), ("g.ll1", grammar)];
    assert_eq!(Crate::new("older", "2021", &with_codegen(), &files).cargo("run").unwrap(), "[Ok(12), Ok(2), Ok(2)]");
}

#[test]
#[ignore = "needs cargo"]
fn the_crate_can_have_another_name() {
    let main = r#"pub mod deps { pub use parser as inner; }
        macro_rules! wrapped { ($($rules:tt)*) => { parser::ll1_grammar! { grammar wrapped; option crate = $crate::deps::inner; $($rules)* } } }
        wrapped! { pub s: Vec<&str> = "a"*; }
        parser::ll1_grammar! { grammar renamed; option crate = parser; skip line "-"; pub s: u8 = n:"1" =>? { n.parse::<u8>() }; }
        fn main() { print!("{:?} {:?}", wrapped::parse_s("aa"), renamed::parse_s("1-")) }"#;
    let dependency = format!("parser = {{ package = \"ll1\", path = {ROOT:?} }}");
    let user = Crate::new("renamed", "2024", &dependency, &[("src/main.rs", main)]);
    assert_eq!(user.cargo("run").unwrap(), r#"Ok(["a", "a"]) Ok(1)"#);
}

#[test]
#[ignore = "needs cargo"]
fn no_output_of_a_build_script_replaces_another() {
    let script = |second: &str| {
        let first = r#"ll1_codegen::compile("a/grammar.ll1")?; ll1_codegen::compile("./a/grammar.ll1")?"#;
        format!("fn main() -> Result<(), ll1_codegen::Error> {{ {first}; ll1_codegen::{second} }}")
    };
    let main = r#"include!(concat!(env!("OUT_DIR"), "/grammar.rs")); include!(concat!(env!("OUT_DIR"), "/other.rs"));
        fn main() { print!("{:?} {:?}", grammar::parse_s("a"), other::parse_s("b")) }"#;
    let files = [("src/main.rs", main), ("a/grammar.ll1", r#"pub s = "a";"#), ("b/grammar.ll1", r#"pub s = "b";"#)];
    let user = Crate::new("twice", "2024", &with_codegen(), &files);
    user.write("build.rs", &script(r#"compile("b/grammar.ll1")"#));
    let errors = user.cargo("run").unwrap_err();
    assert!(errors.contains("b/grammar.ll1 would both be written to grammar.rs"), "{errors}");
    user.write("build.rs", &script(r#"compile_as("b/grammar.ll1", "other")"#));
    assert_eq!(user.cargo("run").unwrap(), "Ok(()) Ok(())");
}

/// Runs the README's example with `dependencies`, and installs the command from `source`.
fn use_and_install(dependencies: &str, source: &[&str]) {
    let user = Crate::new(
        "reader",
        "2024",
        dependencies,
        &[("src/main.rs", between(&page("README.md"), "```rust\n", "```")[0]), ("g", "S -> a S | b")],
    );
    assert_eq!(user.cargo("run").unwrap(), "1:9: expected `(` or NUM, found `)`\n");
    run(user.0.path(), env!("CARGO"), &[&["install", "--debug", "--root", "."], source].concat());
    assert_eq!(run(user.0.path(), user.0.path().join("bin/ll1").to_str().unwrap(), &["check", "g"]), "g is LL(1)\n");
}

#[test]
#[ignore = "needs cargo and git"]
fn works_from_a_git_url() {
    let url = format!("file://{ROOT}");
    use_and_install(&format!("ll1.git = {url:?}"), &["--git", &url, "ll1-cli"]);
}

#[test]
#[ignore = "needs cargo and tar"]
fn works_from_its_packages() {
    let unpacked = tempfile::tempdir().unwrap();
    // Using the packages builds them all, so cargo need not verify each by itself.
    run(
        Path::new(ROOT),
        env!("CARGO"),
        &[
            "package",
            "--workspace",
            "--exclude=ll1-frozen*",
            "--exclude=ll1-playground",
            "--allow-dirty",
            "--no-verify",
        ],
    );
    let unpack = |name: &str| -> PathBuf {
        let package = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        run(
            unpacked.path(),
            "tar",
            &["xf", &format!("{}/outside/package/{package}.crate", env!("CARGO_TARGET_TMPDIR"))],
        );
        unpacked.path().join(package)
    };
    let patches: String = ["ll1", "ll1-codegen", "ll1-grammar", "ll1-macros", "ll1-runtime", "ll1-syntax", "ll1-views"]
        .map(|name| format!("{name}.path = {:?}\n", unpack(name)))
        .concat();
    let (patches, config) = (format!("[patch.crates-io]\n{patches}"), unpacked.path().join("config.toml"));
    fs::write(&config, &patches).unwrap();
    use_and_install(
        &format!("ll1 = \"0.1\"\n{patches}"),
        &["--path", unpack("ll1-cli").to_str().unwrap(), "--config", config.to_str().unwrap()],
    );
}
