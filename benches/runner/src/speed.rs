//! Throughput. Each contender is a process of its own, and they take turns, so a ratio compares like moments.

use crate::{cargo, median, root};
use shared::inputs::{BYTES, KINDS};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

const ROUNDS: usize = 41;
const BASE: &str = "hand-written";

/// Each contender, the one whose result it must equal, and whether it has the statement language.
const CONTENDERS: [(&str, &str, bool); 9] = [
    (BASE, BASE, true),
    ("ll1 descent", BASE, true),
    ("ll1 table", BASE, true),
    ("winnow", BASE, false),
    ("lalrpop", BASE, true),
    ("pest", BASE, false),
    ("lelwel tree", "lelwel tree", false),
    ("ll1 tree, descent", "lelwel tree", false),
    ("ll1 tree, table", "lelwel tree", false),
];

struct Worker(Child);

impl Worker {
    fn start(contender: &str, kind: &str) -> Self {
        let program = root().join("target/release").join(if contender.starts_with("ll1") { "ours" } else { "peers" });
        Self(
            Command::new(program)
                .args([contender, kind])
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .expect("the worker starts"),
        )
    }

    fn line(&mut self) -> String {
        BufReader::new(self.0.stdout.as_mut().unwrap()).lines().next().expect("the worker answers").unwrap()
    }

    fn seconds(&mut self) -> f64 {
        writeln!(self.0.stdin.as_mut().unwrap()).unwrap();
        self.line().parse().unwrap()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.0.wait().expect("the worker ends when its input does");
    }
}

/// The seconds of each round, by contender.
fn times(kind: &str) -> HashMap<&'static str, Vec<f64>> {
    let (mut digests, mut workers, mut times) = (HashMap::new(), Vec::new(), HashMap::<_, Vec<f64>>::new());
    for (name, like, _) in CONTENDERS.into_iter().filter(|contender| contender.2 || kind != "program") {
        let mut worker = Worker::start(name, kind);
        digests.insert(name, worker.line());
        assert_eq!(digests[name], digests[like], "{name} and {like} give different results for {kind}");
        workers.push((name, worker));
    }
    for _ in 0..ROUNDS {
        workers.iter_mut().for_each(|(name, worker)| times.entry(*name).or_default().push(worker.seconds()));
    }
    times
}

pub fn run() {
    let features = cargo(&root(), &["tree", "--package", "peers", "--format", "{p} {f}"]);
    assert!(!features.contains("state_machine_codegen"), "the peers must keep the default code of logos");
    cargo(&root(), &["build", "--release", "--package", "peers"]);
    cargo(&root(), &["build", "--release", "--package", "ours", "--bin", "ours"]);
    let all = KINDS.map(times);
    let row = |name: &str| {
        let ratio = |times: &HashMap<_, Vec<f64>>| {
            Some(median(times[BASE].iter().zip(times.get(name)?).map(|(theirs, ours)| theirs / ours).collect()))
        };
        println!(
            "| {name} | {} |",
            all.each_ref().map(|times| ratio(times).map_or(String::new(), |ratio| format!("{ratio:.2}"))).join(" | ")
        );
    };
    println!("| Throughput ÷ {BASE} | {} |\n|---|---|---|---|---|", KINDS.join(" | "));
    CONTENDERS.iter().for_each(|(name, ..)| row(name));
    println!(
        "| {BASE}, MB/s | {} |",
        all.each_ref().map(|times| format!("{:.0}", BYTES as f64 / 1e6 / median(times[BASE].clone()))).join(" | ")
    );
}
