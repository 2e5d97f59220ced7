//! How well recovery finds the slips that people make, in real programs. `docs/performance.md` has the figures.

use crate::languages::{ALCOL, LUA, Language, PL0};
use crate::real::lua_files;
use ll1::{Child, Event, Parse, Recovery};
use std::ops::Range;

/// How many slips of each kind are made.
const SLIPS: usize = 150;

struct Subject {
    language: Language,
    files: Vec<String>,
    /// The keywords that end a block, in lower case.
    closers: &'static [&'static str],
    keywords: &'static str,
}

/// The rules and tokens of a tree, without what was skipped.
fn shape<'a>(parse: &'a Parse<'_>) -> Vec<&'a str> {
    let name = |event| match event {
        Event::Enter(node) => Some(node.name()),
        Event::Leaf(leaf) => (!leaf.is_skipped()).then(|| leaf.name()),
        Event::Leave(_) => Some(""),
    };
    parse.tree().walk().filter_map(name).collect()
}

/// `text` without the tokens at `spans`, which are in order. Words that would run together get a space.
fn without(text: &str, spans: &[Range<usize>]) -> String {
    spans.iter().rfold(text.into(), |text, span| {
        let (before, after) = (&text[..span.start], &text[span.end..]);
        let would_join = before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        [before, after].join(if would_join { " " } else { "" })
    })
}

/// The block that the closer at `span` ends: the smallest node around it that begins with another keyword.
fn block(parse: &Parse<'_>, span: &Range<usize>) -> Range<usize> {
    let opens = |node: &ll1::Node<'_>| match node.children().next() {
        Some(Child::Leaf(leaf)) => {
            leaf.span() != *span && leaf.text().starts_with(char::is_alphabetic) && leaf.text() != "else"
        }
        _ => false,
    };
    let around = parse.tree().root().descendants().filter(|node| node.span().contains(&span.start));
    around.filter(opens).map(|node| node.span()).min_by_key(Range::len).unwrap()
}

impl Subject {
    fn parse<'a>(&self, text: &'a str) -> Parse<'a> {
        (self.language.recover[0])(text, Recovery::Repair)
    }

    /// The share of trials that go well. Each gets a file and its `wanted` tokens, and may find that it made no error.
    fn share(
        &self,
        wanted: impl Fn(&str) -> bool,
        trial: impl Fn(&str, &[Range<usize>], &mut fastrand::Rng) -> Option<bool>,
    ) -> usize {
        let spans = |text| {
            Vec::from_iter(
                (self.language.tokens)(text)
                    .flatten()
                    .filter(|token| wanted(&token.text().to_lowercase()))
                    .map(|token| token.span()),
            )
        };
        let files: Vec<_> =
            self.files.iter().map(|text| (text, spans(text))).filter(|(_, spans)| !spans.is_empty()).collect();
        let mut rng = fastrand::Rng::with_seed(1);
        let results = files.iter().cycle().filter_map(|(text, spans)| trial(text, spans, &mut rng));
        results.take(SLIPS).filter(|&is_good| is_good).count() * 100 / SLIPS
    }

    fn measure(mut self) -> [usize; 4] {
        self.files.retain(|text| (self.language.parse[0])(text).is_ok());
        let broken = |text: &str, judge: &dyn Fn(&Parse<'_>) -> bool| {
            Some(self.parse(text)).filter(|parse| !parse.errors().is_empty()).map(|parse| judge(&parse))
        };
        let is_closer = |word: &str| self.closers.contains(&word);
        let is_structure = |word: &str| is_closer(word) || ["then", "do", ")", "]", "}"].contains(&word);

        let opener = self.share(is_closer, |text, spans, rng| {
            let span = rng.choice(spans)?.clone();
            // An opener of a block within it would not do.
            let (start, line_end) =
                (block(&self.parse(text), &span).start, |from: usize| from + text[from..].find('\n').unwrap_or(0));
            let head = start..line_end(start).min(span.start);
            broken(&without(text, &[span]), &|parse| {
                parse.errors()[0].opener().is_some_and(|opener| head.contains(&opener.start))
            })
        });
        let spelling = self.share(
            |word| self.keywords.split(' ').any(|keyword| keyword == word),
            |text, spans, rng| {
                let (span, mut bytes) = (rng.choice(spans)?.clone(), Vec::from(text));
                let at = rng.usize(span.start..span.end - 1);
                bytes.swap(at, at + 1);
                let meant = format!("did you mean `{}`", text[span].to_lowercase());
                let names_it =
                    |error: &ll1::Error| error.help().is_some_and(|help| help.to_lowercase().contains(&meant));
                broken(str::from_utf8(&bytes).unwrap(), &|parse| matches!(parse.errors(), [error] if names_it(error)))
            },
        );
        let tree = self.share(is_structure, |text, spans, rng| {
            broken(&without(text, &[rng.choice(spans)?.clone()]), &|parse| shape(parse) == shape(&self.parse(text)))
        });
        let three = self.share(is_structure, |text, spans, rng| {
            // One from each of the first, third and fifth fifth.
            let fifth = Some(spans.len() / 5).filter(|&fifth| fifth > 1)?;
            let slips = [0, 2, 4].map(|part| spans[part * fifth + rng.usize(..fifth)].clone());
            broken(&without(text, &slips), &|parse| parse.errors().len() == 3)
        });
        println!("{}: opener {opener} %, spelling {spelling} %, tree {tree} %, three {three} %", self.language.name);
        [opener, spelling, tree, three]
    }
}

fn corpus(directory: &str, extension: &str) -> Vec<String> {
    let directory = format!("{}/{directory}", std::env::var("LL1_CORPUS").expect("LL1_CORPUS names the corpus"));
    let mut paths = Vec::from_iter(std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths
        .iter()
        .filter(|path| path.extension() == Some(extension.as_ref()))
        .map(|path| ll1::read_source(path).unwrap())
        .collect()
}

fn assert_reaches(subject: Subject, least: [usize; 4]) {
    let shares = subject.measure();
    assert!(shares.iter().zip(least).all(|(&share, least)| share >= least), "{shares:?}");
}

#[test]
#[ignore = "needs lua-penlight and luarocks"]
fn in_lua() {
    let keywords = "and break do else elseif end false for function goto if in local nil not or repeat return then true until while";
    assert_reaches(Subject { language: LUA, files: lua_files(), closers: &["end"], keywords }, [90, 95, 90, 91]);
}

#[test]
#[ignore = "needs the corpus"]
fn in_course_languages() {
    let keywords = "const var procedure call read write begin end if then while do odd";
    assert_reaches(
        Subject { language: PL0, files: corpus("pl0", "pl0"), closers: &["end"], keywords },
        [90, 90, 80, 80],
    );
    let keywords = "begin end if then else endif while do endwhile for from by to endfor print read not";
    let closers = &["end", "endif", "endwhile", "endfor"];
    assert_reaches(Subject { language: ALCOL, files: corpus("alcol", "co"), closers, keywords }, [90, 90, 80, 80]);
}
