//! An outline of a Java 17 file, from its generated types: `cargo run --example java -- FILE`.

mod common;

use java::ast::{self, MemberKind, MemberRest, Visit};

ll1::ll1_grammar! {
    pub grammar java from "examples/grammars/java.ll1";
}

const SAMPLE: &str = "
class Greeter {
    void greet(List<List<String>> groups) {
        groups.forEach(names -> System.out.println((String) names.get(0)));
    }
}
";

/// Prints each class and method, with its line.
struct Outline<'a> {
    source: &'a str,
    depth: usize,
}

impl Outline<'_> {
    fn print(&self, offset: usize, text: &str) {
        println!("{:4} {}{text}", ll1::Position::of(self.source, offset).line, "  ".repeat(self.depth));
    }
}

impl<'ast> Visit<'ast> for Outline<'_> {
    fn visit_class_declaration(&mut self, class: &'ast ast::ClassDeclaration<'ast>) {
        self.print(class.span.start, &format!("class {}", class.type_identifier.id));
        self.depth += 1;
        ast::visit_class_declaration(self, class);
        self.depth -= 1;
    }

    fn visit_member_kind(&mut self, member: &'ast MemberKind<'ast>) {
        if let MemberKind::Void { name, .. } | MemberKind::Typed { name, rest: MemberRest::Method(_), .. } = member {
            self.print(member.span().start, &format!("{name}()"));
        }
        ast::visit_member_kind(self, member);
    }
}

fn main() -> std::process::ExitCode {
    let source = common::Source::read(std::env::args().nth(1), SAMPLE);
    match java::parse_compilation_unit(&source.text) {
        Ok(unit) => {
            Outline { source: &source.text, depth: 0 }.visit_compilation_unit(&unit);
            std::process::ExitCode::SUCCESS
        }
        // The tree has all errors of syntax, and not just the first.
        Err(first) => match java::tree_compilation_unit(&source.text).errors() {
            [] => source.report(&[first]),
            all => source.report(all),
        },
    }
}
