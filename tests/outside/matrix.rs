//! Every combination of the options compiles without a warning. A new option or feature joins [`AXES`].

use crate::{Crate, with_codegen};

/// A grammar takes one line from each axis. Together they define what `pub s` uses.
const AXES: [&[&str]; 5] = [
    &["", "option backend = table;"],
    &[
        r#"effect = "e";"#,
        r#"option state = Vec<u8>; effect = "e" => { state.push(1) };"#,
        r#"option state = Vec<&str>; effect = text:"e" => { state.push(text) };"#,
        r#"option state = dyn Sink + Send; effect = "e" => { state.put() };"#,
        r#"option state = dyn FnMut(&str); effect = "e" => { state("e") };"#,
    ],
    &[
        r#"value: u8 = "v" => { 1 };"#,
        r#"value: (fn(&str) -> usize, &str) = text:"v" =>? { text.parse::<char>().map(|_| (str::len as _, text)) };"#,
    ],
    &[r#"list = value ** ",";"#, r#"option rewrite; list = list "," value | value;"#],
    &[
        r#"words = "w";"#,
        r#"indentation NL IN DE except "(" ")"; #[soft] token W = regex "[a-z]+" not_before "!";
           #[contextual] token RAW = block regex "<(=*)" "$1>"; token EOF = end; words = "(" W ")" NL IN RAW DE EOF;"#,
        r#"option lexer = external; token W; words = W;"#,
    ],
];

/// How a crate comes by a module.
const WAYS: [&str; 3] = [
    "ll1::ll1_grammar! { pub grammar NAME; GRAMMAR }",
    r#"ll1::ll1_grammar! { pub grammar NAME from "grammars/NAME.ll1"; }"#,
    r#"include!(concat!(env!("OUT_DIR"), "/NAME.rs"));"#,
];

const SCRIPT: &str = r#"fn main() {
    for file in std::fs::read_dir("grammars").unwrap() {
        ll1_codegen::compile(file.unwrap().path()).unwrap();
    }
}"#;

fn grammars() -> Vec<String> {
    AXES.iter().fold(vec!["pub s = effect list words;".into()], |grammars, axis| {
        grammars.iter().flat_map(|grammar| axis.iter().map(move |line| format!("{grammar}\n{line}"))).collect()
    })
}

#[test]
#[ignore = "needs cargo"]
fn all_options_compile_together() {
    for edition in ["2018", "2021", "2024"] {
        let user = Crate::new("matrix", edition, &with_codegen(), &[("build.rs", SCRIPT)]);
        let mut library = String::from("#![deny(warnings)]\npub trait Sink { fn put(&mut self); }\n");
        for (index, grammar) in grammars().iter().enumerate() {
            user.write(&format!("grammars/g{index}.ll1"), grammar);
            for (way, module) in WAYS.iter().enumerate() {
                let module = module.replace("NAME", &format!("g{index}")).replace("GRAMMAR", grammar);
                library += &format!("pub mod way{way}_{index} {{ #[allow(unused_imports)] use super::*; {module} }}\n");
            }
        }
        user.write("src/lib.rs", &library);
        user.cargo("check").unwrap_or_else(|errors| panic!("{edition}: {errors}"));
    }
}
