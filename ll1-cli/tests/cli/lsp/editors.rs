//! Real programs on the other side.

use super::client::{Client, place, starts};
use crate::{Sandbox, project_file};
use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;

#[test]
#[ignore = "needs Neovim"]
fn neovim_drives_the_server() {
    let manual = project_file("docs/editors.md");
    let setup = manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let sandbox = Sandbox::with(&[
        ("init.lua", setup),
        ("drive.lua", include_str!("drive.lua")),
        ("g.ll1", "pub s = \"😀𝒳\" list;\nlist = \"😀\" | list \",\";\n"),
    ]);
    let binaries = Path::new(env!("CARGO_BIN_EXE_ll1")).parent().unwrap();
    let output = Command::new("nvim")
        .current_dir(&sandbox.0)
        .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
        .env("XDG_CACHE_HOME", sandbox.path("cache"))
        .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "g.ll1", "-c", "luafile drive.lua", "-c", "cquit"])
        .output()
        .expect("Neovim is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let seen: Value = serde_json::from_str(&sandbox.read("seen.json")).unwrap();
    assert_eq!(seen, json!({"marked": "list \",\"", "definition": [2, 0], "first": "FIRST   😀"}));
    assert_eq!(sandbox.read("g.ll1"), "option rewrite;\npub s = \"😀𝒳\" items;\nitems = \"😀\" | items \",\";\n");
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
