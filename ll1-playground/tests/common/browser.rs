//! Drives headless Chromium through its DevTools protocol, over a pipe. The tests of the report use it too.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Browser {
    child: Child,
    answers: BufReader<ChildStdout>,
    session: Value,
    calls: u64,
    /// What the page has told without being asked.
    pub events: Vec<Value>,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub fn new() -> Self {
        // Chromium has no sandbox for root, and takes its pipe as descriptors 3 and 4.
        let start = r#"[ "$(id -u)" = 0 ] && set -- --no-sandbox "$@"; exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 >/dev/null 2>&1"#;
        let profile = tempfile::tempdir().unwrap();
        let mut child = Command::new("sh")
            .args(["-c", start, "sh", "--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-quic"])
            .args(["--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"])
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        let mut browser =
            Self { child, answers, session: Value::Null, calls: 0, events: Vec::new(), _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        browser.session =
            browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"].take();
        for method in ["Page.enable", "Runtime.enable", "Network.enable"] {
            browser.call(method, json!({}));
        }
        browser
    }

    fn receive(&mut self) -> Value {
        let mut bytes = Vec::new();
        self.answers.read_until(0, &mut bytes).unwrap();
        bytes.pop().expect("Chromium is installed and running");
        serde_json::from_slice(&bytes).unwrap()
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": params});
        if !self.session.is_null() {
            call["sessionId"] = self.session.clone();
        }
        write!(self.child.stdin.as_mut().unwrap(), "{}", format_args!("{call}\0")).expect("Chromium is installed");
        loop {
            let mut message = self.receive();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    /// Loads `url` afresh.
    pub fn open(&mut self, url: &str) {
        for url in ["about:blank", url] {
            let loader = self.call("Page.navigate", json!({"url": url}))["loaderId"].take();
            self.call("Page.setLifecycleEventsEnabled", json!({"enabled": true}));
            while !self
                .events
                .iter()
                .any(|event| event["params"]["name"] == "load" && event["params"]["loaderId"] == loader)
            {
                let event = self.receive();
                self.events.push(event);
            }
        }
    }

    /// What the body of an async function returns. `state()` is what the stepper shows.
    pub fn run(&mut self, script: &str) -> Value {
        let helpers = "
            const all = (selector) => [...document.querySelectorAll(selector)];
            const texts = (selector) => all(selector).map((found) => found.textContent);
            const visible = () => all('#tree g').filter((node) => getComputedStyle(node).visibility == 'visible');
            const cell = (td) => [td.parentElement.cells[0], all('#cells tr')[0].cells[td.cellIndex], td];
            const state = () => ({
                stack: texts('#stack li').join(' '),
                at: texts('#source .now')[0],
                cell: all('#cells .now').flatMap(cell).map((found) => found.textContent),
                tree: visible().map((node) => node.textContent).join(' '),
            });
            const press = (key) => document.body.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));";
        let expression = format!("(async () => {{ {helpers} {script} }})()");
        let mut result = self
            .call("Runtime.evaluate", json!({"expression": expression, "awaitPromise": true, "returnByValue": true}));
        assert!(result["exceptionDetails"].is_null(), "{script}: {result}");
        result["result"]["value"].take()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // It ends, with all its processes, when its pipe is closed.
        self.child.stdin = None;
        let _ = self.child.wait();
    }
}
