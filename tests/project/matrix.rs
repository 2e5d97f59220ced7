//! Every combination of the options compiles without a warning. A new option or feature joins [`AXES`].

use crate::outside::{Crate, with_codegen};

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
    &[r#"list = value ** ",";"#, r#"option rewrite; list = list "," value | &(value+ "?") value+ "?" | value;"#],
    &[
        r#"words = "w";"#,
        r#"indentation NL IN DE except "(" ")"; #[soft] token W = regex "[a-z]+" not_before "!";
           #[contextual] token RAW = block regex "<(=*)" "$1>"; token EOF = end; words = "(" W ")" NL IN RAW DE EOF;"#,
        r#"option lexer = external; token W; words = W;"#,
    ],
];

/// The parameters of the grammar, and more lines for it. The rows of [`AXES`] take these in turn, so that each meets
/// every line there without a further product.
const SCALES: [(&str, &str); 13] = [
    ("", ""),
    ("<'a>", r#"pub t: &'a str = "t" => { "" };"#),
    (
        "<'a, T: Sink + Default + 'a, const N: usize> where T: Send",
        r#"pub t: (T, Option<&'a T>) = "t" => { (T::default(), None) };"#,
    ),
    ("", r#"pub t: Vec<Option<&str>> = many<"t"?> ; many<X>: Vec<X> = "[" all:X ++ "," "]" => { all };"#),
    ("", r#"include "shared.ll1"; pub t: u8 = shared;"#),
    ("", "option error = Box<dyn std::error::Error>;"),
    ("", r#"option ordered; pub t: u8 = "t" => { 1 } | "t" => { 2 };"#),
    (
        "",
        r#"/// Its own words.
        pub t = "t";"#,
    ),
    ("", r#"#[precedence(left "+")] pub t: u8 = a:t "+" b:t => { a + b } | "t" => { 1 };"#),
    ("<'a, T: Default>", r#"option ast; #[fallback] pub t = "t" s t? | "u" ("v" | "w" t);"#),
    ("", r#"option ast = owned; option error = Box<dyn std::error::Error>; pub t = words:"t"+ s;"#),
    ("", r#"option ignore_case; option collapse; pub t = s ("t" s)*;"#),
    ("<T: Default>", r#"option error = Box<dyn std::error::Error>; #[fallback] pub t: T = s => { T::default() };"#),
];

/// How a crate comes by a module.
const WAYS: [&str; 3] = [
    "ll1::ll1_grammar! { pub grammar NAME GRAMMAR }",
    r#"ll1::ll1_grammar! { pub grammar NAME from "grammars/NAME.ll1"; }"#,
    r#"include!(concat!(env!("OUT_DIR"), "/NAME.rs"));"#,
];

const SCRIPT: &str = r#"fn main() {
    for file in std::fs::read_dir("grammars").unwrap() {
        ll1_codegen::compile(file.unwrap().path()).unwrap();
    }
}"#;

/// Each from just after its name.
fn grammars() -> Vec<String> {
    let rows = AXES.iter().fold(vec![String::from("pub s = effect list words;")], |grammars, axis| {
        grammars.iter().flat_map(|grammar| axis.iter().map(move |line| format!("{grammar}\n{line}"))).collect()
    });
    let whole = |(row, (parameters, lines)): (String, &(&str, &str))| format!("{parameters};\n{row}\n{lines}");
    rows.into_iter().zip(SCALES.iter().cycle()).map(whole).collect()
}

#[test]
#[ignore = "needs cargo"]
fn all_options_compile_together() {
    // Every other row still has each combination of all axes but the last.
    for (edition, step) in [("2018", 2), ("2021", 2), ("2024", 1)] {
        let user = Crate::new(
            "matrix",
            edition,
            &with_codegen(),
            &[("build.rs", SCRIPT), ("shared.ll1", r#"shared: u8 = "s" => { 1 };"#)],
        );
        let mut library = String::from("#![deny(warnings)]\npub trait Sink { fn put(&mut self); }\n");
        for (index, grammar) in grammars().iter().step_by(step).enumerate() {
            user.write(&format!("grammars/g{index}.ll1"), &format!("pub grammar g{index}{grammar}"));
            for (way, module) in WAYS.iter().enumerate() {
                let module = module.replace("NAME", &format!("g{index}")).replace("GRAMMAR", grammar);
                library += &format!("pub mod way{way}_{index} {{ #[allow(unused_imports)] use super::*; {module} }}\n");
            }
        }
        user.write("src/lib.rs", &library);
        user.cargo("check").unwrap_or_else(|errors| panic!("{edition}: {errors}"));
    }
}
