//! The fields of the page.

use crate::Read;
use ll1_grammar::Host;
use ll1_runtime::Recovery;
use ll1_syntax::model::Notation;
use ll1_views::{Input, Loaded, Settings};
use serde_json::Value;

/// Each field by its name. All are text, and a switch that is off is empty.
pub struct Request(pub Value);

impl Request {
    pub fn text(&self, name: &str) -> &str {
        self.0[name].as_str().unwrap_or_default()
    }

    fn given(&self, name: &str) -> Option<&str> {
        Some(self.text(name)).filter(|text| !text.trim().is_empty())
    }

    /// All that the grammar depends on.
    pub fn key(&self) -> Vec<String> {
        ["grammar", "tokens", "rewrite", "greedy", "start", "epsilon", "notation"]
            .map(|name| self.text(name).into())
            .into()
    }

    /// Compiles the grammar in the field `name`.
    pub fn read(&self, name: &str) -> Read {
        let settings = Settings {
            lexical: Vec::new(),
            pick: None,
            rewrite: self.given("rewrite").is_some(),
            greedy: self.given("greedy").is_some(),
            start: self.given("start").map(|start| start.trim().into()),
            epsilon: self.given("epsilon").map(|word| word.trim().into()),
            notation: Notation::ALL.iter().find(|notation| notation.0 == self.text("notation")).map(|found| found.1),
        };
        Loaded::with_tokens(
            name,
            self.text(name).as_bytes(),
            self.given("tokens").map(str::as_bytes),
            &settings,
            Host::Page,
        )
    }

    pub fn input(&self) -> Input {
        Input { name: "input".into(), text: self.text("input").into() }
    }

    pub fn recovery(&self) -> Recovery {
        if self.given("panic").is_some() { Recovery::Panic } else { Recovery::Repair }
    }
}
