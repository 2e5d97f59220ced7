//! Lua, GraphQL and TOML.

use crate::languages::{GRAPHQL, LUA, Language, TOML};
use ll1::Recovery;
use std::io::Write;
use std::process::{Command, Stdio};

fn leaves(language: &Language, input: &str) -> String {
    let parse = (language.recover[0])(input, Recovery::Repair);
    assert!(language.agreed(input).is_ok(), "{input}");
    parse.tree().root().leaves().map(|leaf| leaf.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn keys_are_not_values_and_keywords_are_names() {
    assert_eq!(leaves(&TOML, "1.2 = 1.2"), "BARE_KEY . BARE_KEY = FLOAT");
    assert_eq!(
        leaves(&TOML, "[[a]]\nb=[[]]"),
        "ARRAY_TABLE_OPEN BARE_KEY ARRAY_TABLE_CLOSE NEWLINE BARE_KEY = [ [ ] ]"
    );
    assert_eq!(leaves(&GRAPHQL, "type type { on: query }"), "type NAME { NAME : NAME }");
    assert_eq!(TOML.agreed("a = b").unwrap_err().to_string(), "1:5: expected a value, found `b`");
    assert_eq!(GRAPHQL.agreed("{ a(").unwrap_err().expected(), ["a name"]);
}

#[test]
fn lua_has_long_brackets_of_any_level_and_a_typed_tree() {
    for level in [0, 1, 2, 7, 5000] {
        let (own, other) = ("=".repeat(level), "=".repeat(level + 1));
        let long = format!("[{own}[ ]{other}] ]{own} ]{own}]");
        assert_eq!(leaves(&LUA, &format!("--{long} f {long}")), "NAME STRING");
        assert_eq!(LUA.agreed(&format!("f [{own}[ ]{other}]")).unwrap_err().span(), 2..4 + level);
    }
    let value = LUA.agreed("# first\nreturn -a ^ 2 .. f:g()").unwrap();
    let kinds = value.split(|c: char| !c.is_alphabetic()).filter(|word| word.starts_with(char::is_uppercase));
    let expected = "Chunk Block Some Retstat Some Binary Unary Binary Prefix Var Name Number Prefix Call Method Var Name List None";
    assert_eq!(Vec::from_iter(kinds).join(" "), expected);
    assert!((LUA.parse[0])("\n# second").is_err() && LUA.agreed("x = 3..2").is_err());
}

#[test]
fn broken_input_gives_the_same_on_both_back_ends() {
    let mut rng = fastrand::Rng::with_seed(1);
    for language in [LUA, GRAPHQL, TOML] {
        assert!(language.agreed(language.program).is_ok());
        for _ in 0..60 {
            let mut input = String::from(language.program);
            // The first line of Lua has an action that can fail, which a tree knows nothing of.
            let from = input.find('\n').unwrap();
            for _ in 0..rng.usize(1..4) {
                let (at, other) = (rng.usize(from..input.len() - 3), rng.usize(..language.program.len() - 3));
                input.replace_range(at..at + rng.usize(..3), &language.program[other..other + rng.usize(..3)]);
            }
            let _ = language.agreed(&input);
        }
    }
}

/// The Lua files of two Debian packages.
pub fn lua_files() -> Vec<String> {
    let listed = Command::new("dpkg").args(["--listfiles", "lua-penlight", "luarocks"]).output().expect("dpkg runs");
    assert!(listed.status.success(), "lua-penlight and luarocks are installed");
    let paths = String::from_utf8(listed.stdout).unwrap();
    let files = paths.lines().filter(|path| path.ends_with(".lua") && !std::path::Path::new(path).is_symlink());
    files.map(|path| ll1::read_source(path).unwrap()).collect()
}

/// Whether luac takes `text`, unless it stops at one of its checks beyond syntax.
fn luac(text: &str) -> Option<bool> {
    let mut luac = Command::new("luac5.4");
    let mut child = luac.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("luac5.4 runs");
    // It stops reading at an error.
    let _ = child.stdin.take().unwrap().write_all(text.as_bytes());
    let output = child.wait_with_output().unwrap();
    let beyond =
        ["outside a vararg", "break outside", "no visible label", "const variable", "unknown attribute", "jumps into"];
    let message = String::from_utf8_lossy(&output.stderr);
    (!beyond.iter().any(|check| message.contains(check))).then_some(output.status.success())
}

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn lua_agrees_with_luac() {
    let (mut files, mut rng) = (lua_files(), fastrand::Rng::with_seed(1));
    files.retain(|text| luac(text) == Some(true));
    assert!(files.len() > 100, "only {} files", files.len());
    files.iter().for_each(|text| assert!(LUA.agreed(text).is_ok(), "{text}"));
    let spans: Vec<Vec<_>> =
        files.iter().map(|text| (LUA.tokens)(text).map(|token| token.unwrap().span()).collect()).collect();
    let mut verdicts = [0, 0];
    while verdicts[0] + verdicts[1] < 1000 {
        let file = rng.usize(..files.len());
        let (Some(token), Some(other)) = (rng.choice(&spans[file]), rng.choice(&spans[file])) else { continue };
        let (mut text, edit) = (files[file].clone(), rng.u8(..3));
        let new = if edit == 0 { " ".into() } else { format!(" {} ", &text[other.clone()]) };
        text.replace_range(token.start..if edit == 1 { token.start } else { token.end }, &new);
        let Some(verdict) = luac(&text) else { continue };
        assert_eq!((LUA.parse[verdicts[0] % 2])(&text).is_ok(), verdict, "{new} at {token:?} in {text}");
        verdicts[usize::from(verdict)] += 1;
    }
    assert!(verdicts[1] > 20, "{verdicts:?}");
}
