//! The built page, in a browser.

#[path = "common/browser.rs"]
mod browser;

use browser::Browser;
use serde_json::{Value, json};
use std::path::Path;
use std::sync::OnceLock;

struct Page(Browser);

fn address() -> &'static str {
    static BUILT: OnceLock<String> = OnceLock::new();
    BUILT.get_or_init(|| {
        let page = Path::new(env!("CARGO_TARGET_TMPDIR")).join("playground.html");
        let build = std::process::Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/build")).arg(&page).status();
        assert!(build.unwrap().success());
        assert!(page.metadata().unwrap().len() < 3_000_000);
        format!("file://{}", page.display())
    })
}

impl Page {
    fn new() -> Self {
        let (address, mut browser) = (address(), Browser::new());
        browser.open(address);
        Self(browser)
    }

    /// Runs `script` once the answer is shown.
    fn see(&mut self, script: &str) -> Value {
        self.0.run(&format!(
            "for (let tries = 0; all('#answer')[0].ariaBusy == 'true'; tries++) {{
                if (tries == 3000) throw 'no answer';
                await new Promise((wake) => setTimeout(wake, 20));
            }}
            {script}"
        ))
    }

    fn write(&mut self, field: &str, text: &str) {
        self.0.run(&format!("const [area] = all('[name={field}]'); area.focus(); area.select();"));
        self.0.call("Input.insertText", json!({"text": text}));
    }

    fn click(&mut self, selector: &str) {
        self.see(&format!("document.activeElement.blur(); all('{selector}')[0].click();"));
    }

    fn reopen(&mut self) {
        let link = self.see("return location.href;");
        self.0.open(link.as_str().unwrap());
    }

    /// Checks that nothing was thrown, and that nothing was fetched.
    fn finish(self) {
        for event in &self.0.events {
            assert_ne!(event["method"], "Runtime.exceptionThrown", "{event}");
            let url = event["params"]["request"]["url"].as_str().unwrap_or("blob:");
            assert!([address(), "blob:", "data:"].iter().any(|own| url.starts_with(own)), "{event}");
        }
    }
}

#[test]
#[ignore = "needs Chromium and a Rust for WebAssembly"]
fn a_conflict_is_seen_mended_stepped_through_and_shared() {
    let mut page = Page::new();
    page.click("[name=rewrite]");
    page.write("grammar", "L -> L , x | x");
    page.write("input", "x , x");
    let verdict = "return [texts('#verdict')[0], texts('mark'), texts('#accepted')[0]];";
    assert_eq!(page.see(verdict), json!(["The grammar is not LL(1): 1 conflicting cell", ["L , x"], ""]));
    assert!(page.see("return texts('#messages')[0];").as_str().unwrap().contains("left recursion"));

    page.click("[name=rewrite]");
    assert_eq!(page.see(verdict), json!(["The grammar is LL(1) after rewriting", [], "The input is accepted."]));
    page.click("#next");
    let second = json!({"stack": "L' $", "at": ",", "cell": ["L'", ",", "2"], "tree": "L x L'"});
    assert_eq!(page.see("press('ArrowRight'); return state();"), second);
    page.reopen();
    assert_eq!(page.see("return state();"), second);

    for (view, shown) in [("sets", "td button"), ("rewriting", "pre"), ("tree", "svg.tree"), ("diagrams", ".railroad")]
    {
        page.click(&format!("[value={view}]"));
        assert_eq!(page.see(&format!("return all('#view {shown}').length > 0;")), true, "{view}");
    }
    page.finish();
}

#[test]
#[ignore = "needs Chromium and a Rust for WebAssembly"]
fn what_a_link_carries_stays_text() {
    let grammar = "S -> \"</script>\" \"<img src=x onerror=alert(1)>\" T\nT -> \"😀&#%+\" | \"</textarea><i>\" | T\n";
    let mut page = Page::new();
    for field in ["grammar", "input"] {
        page.write(field, grammar);
    }
    for view in ["steps", "sets", "table", "rewriting", "tree", "diagrams", "automaton", "compare"] {
        page.click(&format!("[value={view}]"));
        page.reopen();
        let seen = page.see("return [all('[name=grammar]')[0].value, all('img, i').length, all('script').length];");
        assert_eq!(seen, json!([grammar, 0, 4]), "{view}");
    }
    page.write("grammar", &grammar.replace(" | T", ""));
    page.write("input", "</script>");
    page.click("[value=steps]");
    let seen = page.see("press('ArrowRight'); return [state().stack, all('img, i').length];");
    assert_eq!(seen, json!(["</script> <img src=x onerror=alert(1)> T $", 0]));
    page.finish();
}

#[test]
#[ignore = "needs Chromium and a Rust for WebAssembly"]
fn an_example_opens_and_its_long_table_comes_whole() {
    let mut page = Page::new();
    page.see("const [list] = all('#example'); list.value = 'Lua'; list.dispatchEvent(new Event('change'));");
    page.click("[value=table]");
    let script = "await new Promise((wake) => setTimeout(wake, 600));
        return [all('#cells tr').length > 50, all('#view [hidden]').length, texts('#accepted')[0]];";
    assert_eq!(page.see(script), json!([true, 0, "The input is accepted."]));
    page.finish();
}

#[test]
#[ignore = "needs Chromium and a Rust for WebAssembly"]
fn a_slow_grammar_gives_way_and_files_are_saved() {
    let mut page = Page::new();
    let slow: String = (0..3_000).map(|n| format!("R{n} -> R{} a | R{} b | c\n", n + 1, (n * 7) % 3_000)).collect();
    // Chromium would type it a line at a time.
    page.see(&format!(
        "const [area] = all('[name=grammar]'); area.value = {slow:?}; area.dispatchEvent(new Event('input'));"
    ));
    page.write("grammar", "S -> a S | b");
    assert_eq!(page.see("return texts('#verdict')[0];"), "The grammar is LL(1) after rewriting");

    let folder = tempfile::tempdir().unwrap();
    page.0.call("Page.setDownloadBehavior", json!({"behavior": "allow", "downloadPath": folder.path()}));
    page.see("const [list] = all('#download'); list.value = 'parser.rs'; list.dispatchEvent(new Event('change'));");
    let saved = (0..600).find_map(|_| {
        page.see("await new Promise((wake) => setTimeout(wake, 50));");
        std::fs::read_to_string(folder.path().join("parser.rs")).ok().filter(|code| !code.is_empty())
    });
    assert!(saved.unwrap().contains("pub fn parse_s"));
    page.finish();
}
