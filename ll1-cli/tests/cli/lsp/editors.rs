//! Real programs on the other side.

use super::client::{Client, place, starts};
use crate::{Sandbox, project_file};
use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;

/// The first block of a page of the manual that is in this language.
fn block(page: &str, language: &str) -> String {
    project_file(page).split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap().into()
}

/// An editor that finds `ll1`, and keeps all its files in the sandbox.
fn editor(program: &str, sandbox: &Sandbox) -> Command {
    let binaries = Path::new(env!("CARGO_BIN_EXE_ll1")).parent().unwrap();
    let mut command = Command::new(program);
    command.current_dir(&sandbox.0).env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
    for variable in ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"] {
        command.env(variable, sandbox.0.path());
    }
    command
}

/// Opens `file` with `init.lua`, runs `drive.lua`, and gives what that has seen.
fn neovim(sandbox: &Sandbox, file: &str) -> Value {
    let arguments =
        ["--headless", "-n", "-i", "NONE", "-u", "init.lua", file, "-c", "luafile drive.lua", "-c", "cquit"];
    let output = editor("nvim", sandbox).args(arguments).output().expect("Neovim is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_str(&sandbox.read("seen.json")).unwrap()
}

#[test]
#[ignore = "needs Neovim 0.11 or later"]
fn neovim_drives_the_server() {
    let sandbox = Sandbox::with(&[
        ("init.lua", &*block("docs/editors.md", "lua")),
        ("drive.lua", include_str!("drive.lua")),
        ("g.ll1", "pub s = \"😀𝒳\" list;\nlist = \"😀\" | list \",\";\n"),
    ]);
    assert_eq!(neovim(&sandbox, "g.ll1"), json!({"marked": "list \",\"", "definition": [2, 0], "first": "FIRST   😀"}));
    assert_eq!(sandbox.read("g.ll1"), "option rewrite;\npub s = \"😀𝒳\" items;\nitems = \"😀\" | items \",\";\n");
}

#[test]
#[ignore = "needs Neovim 0.11 or later"]
fn neovim_becomes_an_editor_for_pl0() {
    let sandbox = Sandbox::with(&[
        ("init.lua", &*block("docs/tools.md", "lua")),
        ("drive.lua", include_str!("drive_pl0.lua")),
        ("pl0.ll1", &project_file("examples/grammars/pl0.ll1")),
        ("a.pl0", "var count;\nbegin\n  count := 1\n  while count < 9 do count := co\nend.\n"),
    ]);
    let colours = ["keyword", "variable", "number"];
    let seen =
        json!({"error": [2, "help: `;` is missing between `1` and `while`"], "colours": colours, "completed": "count"});
    assert_eq!(neovim(&sandbox, "a.pl0"), seen);
}

#[test]
#[ignore = "needs Helix"]
fn helix_takes_the_settings_in_the_manual() {
    let sandbox = Sandbox::new("");
    std::fs::create_dir(sandbox.path("helix")).unwrap();
    for (page, languages) in [("docs/editors.md", &["ll1", "ebnf"][..]), ("docs/tools.md", &["pl0"])] {
        std::fs::write(sandbox.path("helix/languages.toml"), block(page, "toml")).unwrap();
        for language in languages {
            let output = editor("hx", &sandbox).args(["--health", language]).output().expect("Helix is installed");
            let health = String::from_utf8_lossy(&output.stdout);
            assert!(health.contains(env!("CARGO_BIN_EXE_ll1")) && output.stderr.is_empty(), "{health}");
        }
    }
}

const PROGRAM: &str = r#"ll1::ll1_grammar! {
    grammar calc;
    token NUM = regex "[0-9]+";
    /// A sum of terms.
    pub expr: u32 = xs:list<type> => { xs.into_iter().sum() };
    list<X>: Vec<X> = X ++ "+";
    type: u32 = "😀" NUM => { 1 } | "(" e:expr ")" => { e };
}

fn main() {
    let _ = calc::parse_expr("1");
}
"#;

#[test]
#[ignore = "needs Debian's rust-analyzer and Rust"]
fn rust_analyzer_finds_rules_and_tokens() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[[bin]]\nname = 'user'\npath = 'main.rs'\n[dependencies]\nll1.path = {root:?}\n[workspace]"
    );
    let sandbox =
        Sandbox::with(&[("Cargo.toml", &*manifest), ("Cargo.lock", &project_file("Cargo.lock")), ("main.rs", PROGRAM)]);
    // The macro must be built by the compiler that rust-analyzer was built with.
    let mut command = Command::new("/usr/bin/rust-analyzer");
    command.env("PATH", "/usr/bin:/bin").env("CARGO", "/usr/bin/cargo").env("RUSTC", "/usr/bin/rustc");
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("analyzer")).current_dir(&sandbox.0);
    let initialize = json!({
        "capabilities": {"experimental": {"serverStatusNotification": true}},
        "initializationOptions": {"checkOnSave": false, "cachePriming": {"enable": false}},
    });
    let mut client = Client::start(command, sandbox.0.path(), initialize);
    let status = client.receive(|message| message["params"]["quiescent"] == true);
    assert_ne!(status["params"]["health"], "error", "{status}");
    client.open("main.rs", PROGRAM);

    let at = |part| place(PROGRAM, part);
    // It refuses a question while it takes in a change.
    let mut ask = |method, part| {
        (0..100).map(|_| client.at(method, "main.rs", at(part), "")).find(|answer| !answer.is_string()).unwrap()
    };
    for (used, defined) in [
        ("NUM =>", "NUM = "),
        ("expr \")", "expr: "),
        ("type>", "type:"),
        ("list<type", "list<X"),
        ("parse_expr", "expr: "),
    ] {
        assert_eq!(starts(&ask("definition", used)), [at(defined)], "{used}");
    }
    assert_eq!(starts(&ask("references", "NUM = ")), [at("NUM = "), at("NUM =>")]);
    assert_eq!(starts(&ask("references", "expr: ")), [at("expr: "), at("expr \")")]);
    for part in ["parse_expr", "expr \")"] {
        assert!(ask("hover", part).to_string().contains("A sum of terms."), "{part}");
    }
}
