//! What an editor waits for after a keystroke, and `prefix_` all along a text.

use ll1_views::{Interpreter, Loaded, Settings};
use real::{files, is_valid};
use std::hint::black_box;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

const ROUNDS: usize = 21;
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

ll1::ll1_grammar! {
    grammar sums;
    skip regex r"\s+";
    token NUM = regex "[0-9]+";
    pub sum: usize = terms:term ++ "+" => { terms.iter().sum() };
    term: usize = n:NUM =>? { n.parse::<u8>().map(usize::from) } | "(" inner:sum ")" => { inner };
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Prints the round with the median ratio of `measure`'s two times.
fn row(name: &str, rounds: usize, measure: impl FnMut(usize) -> [f64; 2]) {
    let mut all = Vec::from_iter((0..rounds).map(measure));
    all.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
    let [time, base] = all[rounds / 2];
    println!("| {name} | {:.1} ms | {:.1} ms | {:.1} |", time * 1e3, base * 1e3, time / base);
}

struct Server(Child, BufReader<ChildStdout>);

impl Server {
    fn send(&mut self, fields: &str) {
        let message = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
        let framed = format!("Content-Length: {}\r\n\r\n{message}", message.len());
        self.0.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    fn receive(&mut self) -> String {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.1.read_line(&mut header).unwrap() > 0, "the server has ended");
        }
        let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
        self.1.read_exact(&mut body).unwrap();
        String::from_utf8(body).unwrap()
    }
}

fn editor() {
    let path = format!("{ROOT}/examples/grammars/lua.ll1");
    let loaded =
        Loaded::alone("lua.ll1", &std::fs::read(&path).unwrap(), &Settings::default(), ll1_grammar::Host::Nobody);
    let engine = Interpreter::new(&loaded.ok().unwrap().compiled).unwrap();
    let parses = |text: &str| is_valid(engine.entry().recover(text, ll1::Recovery::Repair));
    let mut clean = String::new();
    for block in files("/usr/share".as_ref(), "lua").iter().map(|file| format!("do\n{file}\nend\n")) {
        if clean.lines().count() < 10_000 && block.lines().count() < 1000 && parses(&block) {
            clean += &block;
        }
    }

    let mut command = Command::new(format!("{ROOT}/target/release/ll1"));
    let mut child =
        command.args(["lsp", "--grammar", &path]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let answers = BufReader::new(child.stdout.take().unwrap());
    let mut server = Server(child, answers);
    server.send(r#""id":0,"method":"initialize","params":{"capabilities":{}}"#);
    server.receive();
    server.send(r#""method":"textDocument/didOpen","params":{"textDocument":{"uri":"a:","version":0,"text":""}}"#);
    server.receive();

    let calls = Vec::from_iter(clean.match_indices(")\n").map(|(at, _)| at));
    for slips in [1, 20] {
        row(&format!("An edit of 10,000 lines of Lua that lack {slips} `)` ÷ one clean parse"), ROUNDS, |round| {
            let mut broken = clean.clone();
            let places = (round * 37 % (calls.len() / slips)..calls.len()).step_by(calls.len() / slips);
            places.for_each(|index| broken.replace_range(calls[index]..=calls[index], " "));
            broken += "x =";
            let changes = serde_json::json!([{"text": broken}]);
            let edit = format!(r#""params":{{"textDocument":{{"uri":"a:","version":1}},"contentChanges":{changes}}}"#);
            let answered = seconds(|| {
                server.send(&format!(r#""method":"textDocument/didChange",{edit}"#));
                server.send(
                    r#""id":1,"method":"textDocument/semanticTokens/full","params":{"textDocument":{"uri":"a:"}}"#,
                );
                let both = [server.receive(), server.receive()].concat();
                assert!(both.contains("severity") && both.len() > clean.len());
            });
            [answered, seconds(|| assert!(parses(&clean)))]
        });
    }
    drop(server.0.stdin.take());
    server.0.wait().unwrap();
}

fn prefixes() {
    for (name, unit) in [
        ("succeeds", "{1 + (2 + 3)} and a few words\n"),
        ("fails", "{1 + (2 + } and a few words\n"),
        ("fails in an action, on one line", "{1 + 999} and a few words "),
        ("finds no token", "§§§§§§§§§§§§§§§§§§§§§§§§§"),
    ] {
        let along = |bytes: usize| {
            let text = unit.repeat(bytes / unit.len());
            let starts = (usize::from(unit.starts_with('{'))..text.len()).step_by(unit.len());
            seconds(|| {
                starts.for_each(|from| _ = black_box(sums::prefix_sum(&text, from).map_err(|error| error.span())))
            })
        };
        row(&format!("`prefix_` {name}, along 10 MB ÷ along 1 MB"), 3, |_| [along(10_000_000), along(1_000_000)]);
    }
}

fn main() {
    println!("| Tools | Time | Base | Ratio |\n|---|---|---|---|");
    editor();
    prefixes();
}
