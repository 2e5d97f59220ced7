//! The value of `option ast` has the shape of the tree, and that of the derivation that brute force finds.

use ll1::{Node, Parse};
use ll1_properties::enumerate::{Derivation, language};
use ll1_properties::generated_types::{Names, is_enum};
use ll1_properties::random::{Grammar, Item};
use ll1_properties::spaced;
use std::rc::Rc;

macro_rules! check {
    ($name:ident $seed:literal $names:ident $($grammar:tt)*) => {
        mod $name {
            ll1::ll1_grammar! { #[allow(unused)] grammar descent; $($grammar)* }
            ll1::ll1_grammar! { #[allow(unused)] grammar table; option backend = table; $($grammar)* }

            #[test]
            fn has_the_shape_of_the_tree() {
                let values = |input: &str| [format!("{:?}", descent::parse_r0(input)), format!("{:?}", table::parse_r0(input))];
                super::check($seed, super::Names::$names, values, descent::tree_r0);
            }
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/ast.rs"));

/// Prints the value that a derivation must give, without the names of fields.
struct Expected<'a> {
    grammar: &'a Grammar,
    names: Names,
    /// The nodes of the tree that are still to come, the next last.
    nodes: Vec<Node<'a>>,
}

impl Expected<'_> {
    fn all(&mut self, parts: &[Rc<Derivation>]) -> Vec<String> {
        parts.iter().map(|part| self.value(part)).collect()
    }

    /// Whether a rule is a choice between nothing but empty alternatives.
    fn has_no_span(&self, rule: usize) -> bool {
        let mut own = self.grammar.productions.iter().filter(|production| production.head == rule);
        is_enum(self.grammar, rule) && own.all(|production| production.items.is_empty())
    }

    fn value(&mut self, derivation: &Derivation) -> String {
        let (index, parts) = match derivation {
            Derivation::Token(token) => return format!("\"{token}\""),
            Derivation::Optional(parts) => {
                return self.all(parts).pop().map_or("None".into(), |it| format!("Some({it})"));
            }
            Derivation::List(parts, _) => return format!("[{}]", self.all(parts).join(", ")),
            Derivation::Pair(parts) => return format!("({})", self.all(parts).join(", ")),
            Derivation::Node(index, parts) => (*index, parts),
        };
        let (node, production) = (self.nodes.pop().unwrap(), &self.grammar.productions[index]);
        assert_eq!(node.production(), Some(index + 1));
        let is_variant = is_enum(self.grammar, production.head);
        let name = if is_variant { format!("P{}", index + 1) } else { format!("R{}", production.head) };
        let mut fields = self.all(parts);
        match production.items[..] {
            _ if self.has_no_span(production.head) => name,
            [Item::Rule(rule)] if is_variant && self.names == Names::MadeUp && !self.has_no_span(rule) => {
                format!("{name}({})", fields[0])
            }
            _ => {
                fields.push(format!("{:?}", node.span()));
                format!("{name} {{ {} }}", fields.join(", "))
            }
        }
    }
}

fn check(seed: u64, names: Names, values: fn(&str) -> [String; 2], tree: fn(&str) -> Parse<'_>) {
    let grammar = Grammar::new(seed);
    let language = language(&grammar, 6);
    assert!(!language.is_empty());
    for (sentence, derivations) in language {
        let input = spaced(&sentence);
        let parse = tree(&input);
        let mut nodes = Vec::from_iter(parse.tree().root().descendants());
        nodes.reverse();
        let expected = Expected { grammar: &grammar, names, nodes }.value(&derivations[0]);
        for value in values(&input) {
            let words = Vec::from_iter(value.split(' ').filter(|word| !word.ends_with(':')));
            assert_eq!(words.join(" "), format!("Ok({expected})"), "{input}");
        }
    }
    // Deep enough for recursive descent to hand over to the table.
    let mut rng = fastrand::Rng::with_seed(seed);
    for sentence in [30, 300, 600].into_iter().filter_map(|length| grammar.long_sentence(length, &mut rng)) {
        let [descent, table] = values(&spaced(&sentence));
        assert!(descent == table, "the back ends differ on {sentence}");
    }
}
