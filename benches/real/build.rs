//! Generates both back ends, for both kinds of tree, from the grammar of the installed Python 3.11.

use std::path::PathBuf;
use std::process::Command;

const TOKENS: &str = include_str!("../../examples/grammars/python_tokens.ll1");

fn main() {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";
    let output = Command::new("python3.11").args(["-c", script]).output().expect("python3.11 is installed");
    let library = String::from_utf8(output.stdout).unwrap();
    println!("cargo::rustc-env=PYTHON_LIBRARY={library}");
    for (name, options) in [
        ("descent", ""),
        ("table", "option backend = table;"),
        ("collapsed_descent", "option collapse;"),
        ("collapsed_table", "option collapse; option backend = table;"),
    ] {
        let path = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join(format!("{name}.ll1"));
        let header = format!(r#"grammar {name} from "{library}/lib2to3/Grammar.txt";"#);
        let allowed = "#[allow(unreachable_rule)]";
        let text = format!("{allowed} {header} option rewrite; option greedy; {options}\n{TOKENS}");
        if std::fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            std::fs::write(&path, text).unwrap();
        }
        ll1_codegen::compile(path).unwrap();
    }
}
