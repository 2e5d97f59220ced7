//! Uses all that `ll1` and a generated module offer.

#![cfg(test)]
#![deny(warnings)]

use ll1::{Action, Child, Error, ErrorKind, Event, Logos, Position, Recovery};

include!(concat!(env!("OUT_DIR"), "/everything.rs"));
include!(concat!(env!("OUT_DIR"), "/ebnf.rs"));

ll1::ll1_grammar! { grammar descent from "grammars/everything.ll1"; option backend = recursive_descent; }
ll1::ll1_grammar! { grammar by_table from "grammars/everything.ll1"; option backend = table; }
ll1::ll1_grammar! { grammar words from "grammars/words.ll1"; option notation = ll1; }
ll1::ll1_grammar! { grammar letters from "grammars/letters.txt"; option notation = letters; option epsilon = "z"; }
ll1::ll1_grammar! { #[allow(unused)] grammar dangling from "grammars/dangling.txt"; option greedy; }
ll1::ll1_grammar! { grammar expr from "grammars/expr.txt"; option rewrite; token id = regex "[a-z]+"; }

struct Item(usize);

fn span(text: &str) -> usize {
    text.len()
}

fn state(number: usize) -> usize {
    number + 1
}

ll1::ll1_grammar! {
    /// A grammar in the macro.
    pub grammar list;
    skip regex r"\s+";
    token NUM = regex "[0-9]+";
    pub list: Vec<super::Item> = "[" all:item ** "," "]" => { all };
    item: Item = n:NUM => { Item(span(n)) } | "<=" inner:list => { Item(inner.len()) };
}

ll1::ll1_grammar! {
    grammar counter;
    option state = usize;
    pub count = one* last;
    one = digit:"1" => { *state += digit.len() };
    last: usize = "." => { state(1) };
}

type Parser = for<'a> fn(&'a str, &mut Vec<&'a str>) -> Result<Vec<i64>, Error>;

#[test]
fn the_grammar_language() {
    let input = "span ab ..; LET x = 2^3! - -1; /* /* */ */ if 1 < 0 then if 1 then sum 1; else sum 2; {- -} \
                 sum 1, (2), 3,; pairs a:12, bc:3; pairs; chain a.b.c; type abcd; // end";
    for parse in [everything::parse_file as Parser, descent::parse_file, by_table::parse_file] {
        let mut names = Vec::new();
        assert_eq!((parse(input, &mut names), &names), (Ok(vec![2531, 65, -1, 6, 6, 0, 3, 4]), &vec!["x"]));
        let deep = format!("sum {}", "(".repeat(99));
        let kind = |input| parse(input, &mut Vec::new()).unwrap_err().kind();
        assert_eq!(
            ["sum 1 < 2 < 3;", "sum", "sum %", "/* sum", "sum 300;", &deep].map(kind),
            [
                ErrorKind::UnexpectedToken,
                ErrorKind::UnexpectedEnd,
                ErrorKind::InvalidToken,
                ErrorKind::Unclosed,
                ErrorKind::Action,
                ErrorKind::TooDeep
            ]
        );
    }
    assert_eq!(descent::parse_expr("8 - 2 - 1", &mut Vec::new()), Ok(5));
    assert_eq!(list::parse_list("[123, <= [1]]").unwrap().iter().map(|item| item.0).collect::<Vec<_>>(), [3, 1]);
    let mut count = 0;
    assert_eq!((counter::parse_count("111.", &mut count), count), (Ok(()), 3));
}

#[test]
fn grammar_files() {
    assert_eq!(words::parse_include("end bb \\ ! r l x s c e o k t p n g"), Ok(()));
    assert_eq!(letters::parse_s("acddb"), Ok(()));
    assert_eq!(dangling::parse_s("if if x else x"), Ok(()));
    assert_eq!(expr::parse_e("a + b * (c)"), Ok(()));
    assert_eq!(ebnf::parse_list("[x, [y!], []]"), Ok(()));
}

#[test]
fn errors() {
    let error: Error = list::parse_list("[1,\n 2").map(drop).unwrap_err();
    assert_eq!((error.span(), error.line(), error.column(), error.opener()), (6..6, 2, 3, Some(0..1)));
    assert_eq!(error.expected(), ["`,`", "`]`"]);
    assert_eq!(error.to_string(), format!("2:3: {}", error.message()));
    assert!(error.render("name", "[1,\n 2").contains(error.help().unwrap()));
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error.clone());
    assert_eq!(format!("{boxed:?}"), format!("{error:?}"));
    let many = "[1 1]".repeat(500);
    let parse = ebnf::tree_list(&many);
    assert_eq!(parse.errors().last().map(Error::kind), Some(ErrorKind::TooManyErrors));
    assert_ne!(error.kind(), ErrorKind::TooLarge);
}

#[test]
fn tokens() {
    let tokens: ll1::Tokens<'_> = list::tokens("[\n 12 % <=");
    let all: Vec<Result<ll1::Token<'_>, Error>> = tokens.clone().collect();
    let token = *all[1].as_ref().unwrap();
    assert_eq!((token.name(), token.text(), token.span(), token.line(), token.column()), ("NUM", "12", 3..5, 2, 2));
    assert_eq!((token.kind(), all[2].is_err(), all.len()), (Some(list::Token::Num), true, 4));
    assert!(format!("{tokens:?}").contains(&format!("{token:?}")));
    let by_logos: Vec<Result<list::Token, ()>> = list::Token::lexer("[ <= %").collect();
    assert_eq!(by_logos, [Ok(list::Token::LBracket), Ok(list::Token::LtEq), Err(())]);
    let is_mark = |token| match token {
        list::Token::LBracket | list::Token::Comma | list::Token::RBracket | list::Token::LtEq => true,
        list::Token::Num => false,
    };
    assert_eq!(by_logos.into_iter().flatten().filter(|&token| is_mark(token)).count(), 2);
}

#[test]
fn trees() {
    let parse: ll1::Parse<'_> = list::tree_list("[1, 2] ");
    let tree: &ll1::Tree<'_> = parse.tree();
    let root: ll1::Node<'_> = tree.root();
    assert_eq!((tree.to_string(), tree.trailing_trivia(), &parse.clone()), ("[1, 2] ".into(), " ", &parse));
    assert_eq!((root.kind(), root.name(), root.production()), (Some(list::Rule::List), "list", Some(1)));
    assert_eq!((root.span(), root.text(), root.is_missing()), (0..6, "[1, 2]", false));
    assert_eq!(tree.derivation().collect::<Vec<_>>(), [1, 2, 2]);
    assert_eq!(tree.sentential_forms().last().unwrap(), ["[", "NUM", ",", "NUM", "]"]);
    let children: ll1::Children<'_> = root.children();
    let describe = |child: Child<'_>| match child {
        Child::Node(_) => format!("{}@{:?}", child.name(), child.span()),
        Child::Leaf(leaf) => leaf.text().into(),
    };
    assert_eq!(children.map(describe).collect::<String>(), "[item@1..2,item@4..5]");
    let walk: ll1::Walk<'_> = tree.walk();
    let mark = |event| match event {
        Event::Enter(_) => '(',
        Event::Leaf(_) => '.',
        Event::Leave(_) => ')',
    };
    assert_eq!((walk.map(mark).collect::<String>(), root.walk().count()), ("(.(.).(.).)".into(), 11));
    assert_eq!(root.descendants().filter(|node| node.kind() == Some(list::Rule::Item)).count(), 2);
    let leaf: ll1::Leaf<'_> = root.leaves().nth_back(1).unwrap();
    assert_eq!((leaf.kind(), leaf.name(), leaf.span()), (Some(list::Token::Num), "NUM", 4..5));
    assert_eq!((leaf.leading_trivia(), leaf.is_missing(), leaf.is_skipped()), (" ", false, false));
    assert!(tree.indented().to_string().starts_with("list\n") && tree.dot().to_string().starts_with("digraph"));
    assert!(tree.latex().to_string().contains("\\begin{forest}"));
    let broken = list::recover_list("[1 % ", Recovery::default());
    let leaves = || broken.tree().root().leaves();
    assert!(leaves().any(|leaf| leaf.is_skipped()) && leaves().any(|leaf| leaf.is_missing()));
}

#[test]
fn traces_and_the_table() {
    let word = |step: ll1::Step<'_>| match step.action() {
        Action::Expand(production) => production.number().to_string(),
        Action::Match => step.lookahead().text().into(),
        Action::Skip => "skip".into(),
        Action::Pop => "pop".into(),
        Action::Insert => "insert".into(),
        Action::Accept => "accept".into(),
        Action::Reject => "reject".into(),
        _ => "other".into(),
    };
    let words = |trace: &ll1::Trace<'_>| trace.steps().map(word).collect::<Vec<_>>().join(" ");
    let trace = letters::trace_s("acb", Recovery::Repair);
    assert_eq!((words(&trace), trace.parse().errors().len()), ("1 a 2 c 4 b accept".into(), 0));
    assert_eq!(words(&letters::trace_s("dac", Recovery::Panic)), "skip 1 a 2 c 4 pop reject");
    assert_eq!(words(&letters::trace_s("ac", Recovery::Repair)), "1 a 2 c 4 insert reject");
    let step = trace.steps().nth(1).unwrap();
    assert_eq!((step.stack().collect::<String>(), step.top(), step.errors().len()), ("aSb$".into(), "a", 0));
    assert!(trace.to_string().contains(&step.to_string()));

    let table: ll1::Table<'static> = letters::table();
    let row: ll1::Row<'_> = table.row("T").unwrap();
    let production: ll1::Production<'_> = row.cell("d").unwrap();
    assert_eq!(table.tokens().collect::<String>(), "abcd$");
    assert_eq!((table.rows().count(), table.productions().count()), (2, 4));
    assert_eq!((row.name(), row.is_nullable()), ("T", true));
    assert_eq!((row.first().collect::<String>(), row.follow().collect::<String>()), ("d".into(), "b$".into()));
    assert_eq!((production.head(), production.body().collect::<String>()), ("T", "dT".into()));
    assert_eq!(production.to_string(), "T -> d T");
}

#[test]
fn text() {
    assert_eq!(Position::of("a\r\nbc", 4), Position { line: 2, column: 2 });
    assert_eq!(ll1::decode(b"\xFF\xFEa\0"), "a");
    let read: std::io::Result<String> = ll1::read_source("grammars/expr.txt");
    assert!(read.unwrap().starts_with("E -> E + T"));
}
