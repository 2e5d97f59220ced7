//! The grammars and the commands in the manual do what it says.

use crate::{Sandbox, project_file};

/// The contents of the fenced blocks of `text` whose language is `language`.
fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn each_diagnostic_has_a_failing_and_a_mended_grammar() {
    let page = project_file("docs/diagnostics.md");
    let sections: Vec<&str> = page.split("\n### ").skip(1).collect();
    let codes = project_file("ll1-syntax/src/diagnostic.rs")
        .lines()
        .filter(|line| {
            line.rsplit_once(" = ").is_some_and(|(_, number)| number.trim_end_matches(',').parse::<u8>().is_ok())
        })
        .count();
    assert_eq!(sections.len(), codes);
    for section in sections {
        let code = &section[.."LL001".len()];
        let [failing, mended] = blocks(section, "text").collect::<Vec<_>>()[..] else {
            panic!("{code} needs two grammars")
        };
        let say = |grammar: &str| {
            let sandbox = Sandbox::with(&[("g", grammar), ("rules.txt", "S -> a"), ("tokens.txt", "op: \\+ | -")]);
            let run = sandbox.run(if section.contains("--tokens tokens.txt") {
                "check g --tokens tokens.txt"
            } else {
                "check g"
            });
            run.out + &run.err
        };
        // The binary makes the first rule an entry point by itself.
        assert!(
            say(failing).contains(&format!("[{code}]")) || project_file("tests/ui/no_entry.stderr").contains(code),
            "{code}: {}",
            say(failing)
        );
        assert!(!say(mended).contains("[LL") && say(mended).contains("is LL(1)"), "{code}: {}", say(mended));
    }
}

#[test]
fn commands_print_what_they_show() {
    for page in ["README.md", "docs/tutorial.md", "docs/cli.md", "docs/notations.md"].map(project_file) {
        let (sandbox, mut commands) = (Sandbox::new(""), 0);
        for example in blocks(&page, "console").flat_map(|block| block.strip_prefix("$ ").unwrap().split("\n$ ")) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            if let Some(name) = command.strip_prefix("cat ") {
                std::fs::write(sandbox.path(name), shown).unwrap();
                continue;
            }
            let (input, command) =
                command.strip_prefix("echo '").and_then(|rest| rest.split_once("' | ")).unwrap_or(("", command));
            let run = sandbox.pipe(&command.strip_prefix("ll1 ").unwrap().replace('\'', ""), format!("{input}\n"));
            let printed = run.out + &run.err;
            // A line of three dots stands for any lines.
            let rest = format!("{shown}\n")
                .split("...\n")
                .try_fold(&*printed, |rest, part| Some(rest.split_once(part.trim_end())?.1));
            assert!(rest.is_some() && run.status < 2, "{command} printed:\n{printed}");
            commands += 1;
        }
        assert!(commands > 0);
    }
}
