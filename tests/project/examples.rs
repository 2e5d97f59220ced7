//! The example programs, and the course files that they must reproduce.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::Once;

/// The exit status, output and errors of an example.
fn run(example: &str, arguments: &[&str], input: &str) -> (i32, String, String) {
    static BUILD: Once = Once::new();
    let directory = std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples");
    BUILD.call_once(|| {
        // After `cargo test --workspace` this has nothing to do. Any other command would build the engine anew.
        let mut build = Command::new(env!("CARGO"));
        build.args(["test", "--quiet", "--workspace", "--no-run"]);
        build.args((!cfg!(debug_assertions)).then_some("--release"));
        assert!(build.status().unwrap().success());
    });
    let mut command = Command::new(directory.join(example));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn corpus(path: &str) -> String {
    format!("{}/{path}", std::env::var("LL1_CORPUS").expect("LL1_CORPUS names the corpus"))
}

#[test]
fn each_has_a_sample_and_rejects_bad_input() {
    for example in [
        "json",
        "calc",
        "pl0",
        "alcol",
        "minic",
        "statements",
        "javalike",
        "lua",
        "java",
        "graphql",
        "toml",
        "indented",
    ] {
        let [bare, bad, missing] = [(&[][..], ""), (&[], ") 1"), (&["no such file"], "")]
            .map(|(arguments, input)| run(example, arguments, input));
        assert!(bare.0 == 0 && !bare.1.is_empty() && bare.2.is_empty(), "{example}: {bare:?}");
        assert!(bad.0 == 1 && bad.2.contains("1 | ) 1\n  | ^") && missing.0 == 2, "{example}: {bad:?}");
    }
    assert_eq!(run("calc", &[], "2 ^ 3 ^ 2").1, "512\n");
    assert_eq!(run("java", &[], "").1, "   2 class Greeter\n   3   greet()\n");
}

#[test]
fn statements_speaks_its_language() {
    for (input, said) in [
        ("int 4;", &["an identifier must follow `int`"][..]),
        ("int variable", &["`;` is missing"]),
        ("print(\"a\";", &["`)` is missing", "the `(` at 1:6"]),
        ("int main(a){ return 1;", &["`}` is missing", "the `{` at 1:12"]),
        ("a = b++1;", &["an operand is missing between `+` and `+`"]),
    ] {
        let (status, steps, errors) = run("statements", &[], input);
        assert!(
            status == 1
                && steps.ends_with("reject\n")
                && errors.matches("error").count() == 1
                && said.iter().all(|words| errors.contains(words)),
            "{errors}"
        );
    }
}

#[test]
fn lua_gives_all_errors_and_the_rest_of_the_tree() {
    let (status, tree, errors) = run("lua", &[], "goto a\nlocal = 1\nf(1\ngoto b\nx = = 2\nreturn");
    let starts = Vec::from_iter(tree.lines().map(|line| line.split(' ').next().unwrap()));
    assert_eq!((status, errors.matches("error").count()), (1, 3), "{errors}");
    assert!(
        starts.starts_with(&["Goto"]) && starts.ends_with(&["Retstat"]) && tree.contains("Goto { name: \"b\""),
        "{tree}"
    );
}

#[test]
fn indented_runs_its_program() {
    assert_eq!(run("indented", &[], "").1, "21 3628800\n");
    for (input, said) in [
        ("def f(n):\n\treturn f(n)\nprint(f(1))", "2:9: this is nested too deeply"),
        ("print(1 // 0)", "1:7: 1 // 0 is no 64-bit number"),
        ("x = 1\n  y = 2", "unexpected indent"),
    ] {
        let (status, _, errors) = run("indented", &[], input);
        assert!(status == 1 && errors.contains(said), "{errors}");
    }
}

#[test]
fn minic_keeps_a_symbol_table() {
    let (status, out, warnings) = run("minic", &[], "int main() begin\nchar c; float f = c;\nint c; f = g;\nend");
    assert_eq!(
        (status, rows(out.split_once("Symbol Table").unwrap().1)[1..].join("; ")),
        (0, "c,char,1; f,float,4".into())
    );
    assert_eq!(
        warnings,
        "Warning near line no. 3: `c` is already declared\nWarning near line no. 3: `g` is used but not declared\n"
    );
}

#[test]
fn alcol_writes_its_tree_with_the_flag_on_either_side() {
    let directory = tempfile::tempdir().unwrap();
    let [before, after] = ["before.tex", "after.tex"].map(|name| directory.path().join(name).display().to_string());
    for arguments in [["-wt", &before, "tests/programs/powers.co"], ["tests/programs/powers.co", "-wt", &after]] {
        assert_eq!(run("alcol", &arguments, "").0, 0);
    }
    assert!(
        [before, after]
            .iter()
            .all(|path| std::fs::read_to_string(path).unwrap().contains("\\begin{forest}\n[{\\texttt{Program}}"))
    );
}

/// The rows of the tables in `text`, with commas between their cells.
fn rows(text: &str) -> Vec<String> {
    text.lines()
        .filter_map(|line| line.strip_prefix('|')?.strip_suffix('|'))
        .map(|row| row.split('|').map(str::trim).collect::<Vec<_>>().join(","))
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn alcol_reproduces_the_course_files() {
    let read = |path: &str| ll1::read_source(corpus(path)).unwrap();
    for name in ["euclid", "multiplebracket", "primeNumbers"] {
        assert_eq!(
            run("alcol", &[&corpus(&format!("alcol/{name}.co"))], "").1.trim(),
            read(&format!("alcol/{name}.rules")).trim()
        );
    }
    // The listing is of `while b = not 0`, but the program that comes with it has `while not b = 0`.
    let listed = read("alcol/scan.co").replace("while not b = 0", "while b = not 0");
    assert_eq!(run("alcol", &["--scan"], &listed).1, read("alcol/scan.out"));
    for (name, status) in [("empty", 0), ("bad_character", 1), ("bad_order", 1), ("bad_semicolons", 1)] {
        assert_eq!(run("alcol", &[&corpus(&format!("alcol/{name}.co"))], "").0, status, "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn minic_and_statements_reproduce_the_course_files() {
    for (name, status, verdict) in
        [("valid", 0, "\nValid input!\n"), ("invalid", 1, "\nInvalid input!\nErrors:\nError near line no. 3\n\n")]
    {
        let ours = run("minic", &[&corpus(&format!("minic/{name}.txt"))], "");
        let theirs = ll1::read_source(corpus(&format!("minic/{name}.out"))).unwrap();
        let [our_rows, their_rows] = [&ours.1, &theirs].map(|text| rows(text.split_once("Result:").unwrap().0));
        assert_eq!((ours.0, &our_rows[1..], ours.1.contains(verdict)), (status, &their_rows[1..], true));
    }
    assert_eq!(run("statements", &[&corpus("statements/valid.txt")], "").0, 0);
}
