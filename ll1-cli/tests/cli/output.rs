//! Where the output goes: files, links, descriptors and pipes.

use crate::{EXPR, Sandbox};
use std::fs::File;

#[test]
fn a_failed_command_leaves_the_output_file_alone() {
    let sandbox = Sandbox::with(&[("g", EXPR), ("out", "old")]);
    assert_eq!((sandbox.run("generate g -o out").status, sandbox.read("out")), (1, "old".into()));
    assert_eq!((sandbox.run("sets g -o out").status, sandbox.read("out")), (0, sandbox.run("sets g").out));
    assert_eq!(sandbox.0.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let sandbox = Sandbox::new(EXPR);
    let mut child = sandbox.command("sample g --rewrite --count 1000000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_keeps_the_verdict_and_the_errors() {
    let conflicts: String =
        (0..200).map(|rule| format!("S{rule} -> a S{0} | a b S{0} | c\n", (rule + 1) % 200)).collect();
    let sandbox = Sandbox::with(&[
        ("g", EXPR.into()),
        ("long", "id + ".repeat(2000) + "?"),
        ("short", "?".into()),
        ("bad", conflicts),
    ]);
    for (arguments, told) in [
        ("parse g long --rewrite", "unexpected character"),
        ("parse g short --rewrite", "unexpected character"),
        ("lex g long", "unexpected character"),
        ("report g long --rewrite", "unexpected character"),
        ("check bad", ""),
        ("check g", ""),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(arguments).stdout(writer).output().unwrap();
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(told),
            "{arguments}"
        );
    }
}

#[test]
fn the_file_behind_standard_input_is_spared() {
    let sandbox = Sandbox::with(&[("g", EXPR), ("input", "id")]);
    for (arguments, file, text) in [("sets - -o g", "g", EXPR), ("parse g - --rewrite -o ./input", "input", "id")] {
        let output = sandbox.command(arguments).stdin(File::open(sandbox.path(file)).unwrap()).output().unwrap();
        assert_eq!((output.status.code(), sandbox.read(file)), (Some(2), text.into()));
    }
}

#[test]
#[cfg(unix)]
fn an_open_descriptor_is_written_where_it_stands() {
    let sandbox = Sandbox::new("S -> a");
    for (target, redirection) in [("stdout", ">>"), ("stdout", ">"), ("stderr", "2>>"), ("fd/3", "3>>")] {
        std::fs::write(sandbox.path("log"), "").unwrap();
        let script = format!("{{ echo a >>log; \"$0\" check g -o /dev/{target}; echo b >>log; }} {redirection} log");
        let script = if redirection == ">" { script.replace(" >>log", "") } else { script };
        let mut shell = std::process::Command::new("sh");
        assert!(
            shell.current_dir(&sandbox.0).args(["-c", &script, env!("CARGO_BIN_EXE_ll1")]).status().unwrap().success()
        );
        assert_eq!(sandbox.read("log"), "a\ng is LL(1)\nb\n", "{script}");
    }
}

#[test]
#[cfg(unix)]
fn links_are_followed() {
    let sandbox = Sandbox::new("S -> a");
    std::fs::create_dir(sandbox.path("inner")).unwrap();
    for (link, target) in [("first", "inner/second"), ("inner/second", "new"), ("circle", "circle")] {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    assert_eq!((sandbox.run("check g -o first").status, sandbox.read("inner/new")), (0, "g is LL(1)\n".into()));
    assert_eq!(sandbox.run("check g -o circle").status, 2);
    assert!(sandbox.path("first").is_symlink() && sandbox.path("circle").is_symlink());
}

#[test]
fn an_error_in_json_has_its_opener() {
    let sandbox = Sandbox::new("S -> begin S end | x");
    let opener = |input| sandbox.pipe("parse g - --format json", input).json()["errors"][0]["opener"].to_string();
    assert_eq!(["begin\n  begin\n    x\nend", "x x"].map(opener), [r#"{"line":2,"column":3}"#, "null"]);
}
