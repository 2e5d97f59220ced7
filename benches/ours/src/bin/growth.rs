//! How time and memory grow with the input, and how often a parser without actions allocates.
//!
//! This is a program of its own because counting allocations slows them.

use allocation_counter::measure;
use ll1::Recovery::{Panic, Repair};
use ours::{json, json_table, program, program_table};
use shared::inputs::{BYTES, generate};
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

/// The inputs for the slowest paths are this many times smaller.
const SLOWER: usize = 8;

macro_rules! recogniser {
    ($name:ident, $backend:ident) => {
        ll1::ll1_grammar! {
            grammar $name;
            option backend = $backend;
            token SCALAR = regex r#""[^"]*"|[-0-9.a-z]+"#;
            pub value = SCALAR | "[" value ** "," "]" | "{" (SCALAR ":" value) ** "," "}";
        }
    };
}
recogniser!(plain, recursive_descent);
recogniser!(plain_table, table);

ll1::ll1_grammar! {
    grammar hard;
    skip " " | line "--" | regex r"--\[\[([^\]]|\][^\]])*\]\]" | "\n";
    token TAG = regex "<[^>]*>";
    token LONG = block regex r"\[(=*)\[" "]$1]";
    token NAME = regex "[a-z]+";
    #[contextual] token CHARS = regex r#"[^"$]+"#;
    #[contextual] token REGEX = regex "/[^;]+;";
    pub all = item*;
    item = TAG | "<" | LONG | "[" | "=" (REGEX | "/") | NAME | "\"" (CHARS | "${" NAME "}")* "\"";
}

ll1::ll1_grammar! { grammar lines from "../../fuzz/grammars/lines.ll1"; }

ll1::ll1_grammar! { grammar java from "../../examples/grammars/java.ll1"; }

ll1::ll1_grammar! {
    grammar own;
    option lexer = external;
    token BYTE;
    pub all = BYTE*;
}

/// An input with a stray `:` after evenly spread commas.
fn broken(bytes: usize, errors: usize) -> String {
    let text = generate("objects", bytes);
    let every = text.matches(',').count() / errors;
    text.split_inclusive(',')
        .enumerate()
        .flat_map(|(index, part)| [part, if index % every == every - 1 { ":" } else { "" }])
        .collect()
}

/// Each size runs in a fresh process, or only the smaller would get memory that the allocator has kept.
fn row(name: &str, input: impl Fn(usize) -> String, run: impl Fn(&str)) {
    if let [_, wanted, bytes] = &std::env::args().collect::<Vec<_>>()[..] {
        if wanted == name {
            let (input, start) = (input(bytes.parse().unwrap()), Instant::now());
            let memory = input.len() as u64 + measure(|| run(&input)).bytes_max;
            eprint!("{} {memory}", start.elapsed().as_secs_f64());
            std::process::exit(0);
        }
        return;
    }
    let cost = |bytes: usize| {
        let output = Command::new(std::env::current_exe().unwrap()).args([name, &bytes.to_string()]).output().unwrap();
        String::from_utf8(output.stderr).unwrap().split(' ').map(|number| number.parse().unwrap()).collect::<Vec<f64>>()
    };
    let mut ratios: Vec<[f64; 2]> = (0..5)
        .map(|_| [cost(BYTES), cost(10 * BYTES)])
        .map(|[small, large]| [0, 1].map(|at| large[at] / small[at]))
        .collect();
    ratios.sort_by(|a, b| a[0].total_cmp(&b[0]));
    println!("| {name} | {:.1} | {:.1} |", ratios[2][0], ratios[2][1]);
}

fn used<T>(value: T) {
    black_box(value);
}

fn main() {
    println!("| Ten times the input | Time | Memory |\n|---|---|---|");
    let (objects, statements) = (|bytes| generate("objects", bytes), |bytes| generate("program", bytes));
    row("JSON, descent", objects, |input| used(json::parse_value(input)));
    row("JSON, table", objects, |input| used(json_table::parse_value(input)));
    row("JSON, tree", objects, |input| used(json::tree_value(input)));
    row("program, descent", statements, |input| used(program::parse_program(input)));
    row("program, table", statements, |input| used(program_table::parse_program(input)));
    row("50 errors, repair", |bytes| broken(bytes, 50), |input| used(json::recover_value(input, Repair)));
    row("50 errors, panic", |bytes| broken(bytes, 50), |input| used(json::recover_value(input, Panic)));
    row("an error on every token", |bytes| "[1 ".repeat(bytes / 3), |input| used(json::tree_value(input)));
    row("one run of skipped tokens", |bytes| ": ".repeat(bytes / 2), |input| used(json::tree_value(input)));
    row("unclosed strings", |bytes| "\"\\".repeat(bytes / 2), |input| used(json::tree_value(input)));
    let (of, tree) = (
        |piece: &'static str| move |bytes| piece.repeat(bytes / SLOWER / piece.len()),
        |input: &str| used(hard::tree_all(input)),
    );
    row("unclosed blocks", of("a [=[ ]==] "), tree);
    row("one opener as long as the input", |bytes| format!("[{0}[ ]{0}", "=".repeat(bytes / SLOWER / 2)), tree);
    row("far fall-backs to a token", of("a < "), tree);
    row("far fall-backs to a line comment", of("--[[\n"), tree);
    row("far fall-backs from a contextual token", of("=/a "), tree);
    row("contextual tokens, 50 errors", |bytes| (of("\"a ${b} c\" ")(bytes / 50) + "\"${ } ").repeat(50), tree);
    row("contextual tokens, all skipped", |bytes| format!("\"${{ {}", of("= < ")(bytes)), tree);

    let lost = |bytes| format!("[\n [\n  1,\n{}]", of(" [\n  1\n ],\n")(bytes) + " 1\n");
    row("a closer lost at the start", lost, |input| used(json::tree_value(input)));

    let blocks = of("if to:\n  if (a +\nb):\n    a = \"${b}\" to c\n");
    let slips = |bytes| (blocks(bytes / 50) + " a + +\n").repeat(50);
    row("indentation and soft keywords", blocks, |input| used(lines::tree_all(input)));
    row("the same, 50 errors", slips, |input| used(lines::tree_all(input)));
    row("the same, partial values", slips, |input| used(lines::partial_all(input)));
    let bytes = |input: &str| (0..input.len()).map(|at| (Ok::<_, ()>(own::Token::Byte), at..at + 1));
    row("a lexer of the user's", of("a"), |input| used(own::tree_all(input, bytes(input))));

    // Each guard here reads on to the end of the call. The sizes are 80 and 800.
    let call = |piece: &'static str, middle: &'static str, closer: &'static str| {
        move |bytes: usize| {
            let count = bytes / (BYTES / 80);
            format!("class A {{ int a = f({}{middle}{}); }}", piece.repeat(count), closer.repeat(count))
        }
    };
    let valid = |input: &str| (0..100).for_each(|_| assert_eq!(java::tree_compilation_unit(input).errors(), []));
    row("Java: `f(a<b, a<b, …)`", call("a<b, ", "c", ""), valid);
    row("Java: nested lambdas", call("(a, b) -> ", "c", ""), valid);

    println!("\n| Allocations without actions | 0.8 MB | 8 MB |\n|---|---|---|");
    for (name, parse) in [("descent", plain::parse_value as fn(&str) -> _), ("table", plain_table::parse_value)] {
        let [small, large] =
            [BYTES / 10, BYTES].map(objects).map(|input| measure(|| parse(&input).unwrap()).count_total);
        println!("| {name} | {small} | {large} |");
    }
}
