//! Output that other programs read: a browser, pdflatex, Graphviz, a spreadsheet.

use crate::browser::Browser;
use crate::{EXPR, Sandbox};
use serde_json::{Value, json};
use std::process::Command;

const MARKUP: &str = r#"skip " "; token ANY = regex r"[^ ]+"; pub s = "</script>" "<b>" "&" "|" "=1" "+" ANY*;"#;
const MARKUP_INPUT: &str = r#"</script> <b> & | =1 + </script><b>&amp; "\{%$_]#^~ é 世"#;

#[test]
fn symbols_stay_text_in_tables() {
    let sandbox = Sandbox::new(MARKUP);
    assert!(sandbox.run("table g --format csv").out.starts_with(",</script>,<b>,&,|,'=1,'+,ANY,$\n"));
    assert!(
        sandbox
            .run("table g --format markdown")
            .out
            .contains(r"|  | \</script> | \<b> | \& | \| | =1 | + | ANY | \$ |")
    );
    let svg = sandbox.pipe("parse g - --format svg", MARKUP_INPUT).out;
    assert!(svg.contains(">&lt;/script&gt;&lt;b&gt;&amp;amp;</text>") && !svg.contains("<b>"));
}

#[test]
fn shapes_in_a_picture_do_not_overlap() {
    let svg = Sandbox::new(EXPR).pipe("parse g - --rewrite --format svg", "id * (id + id * (id)) + ((id) + id)").out;
    let number = |rect: &str, name: &str| {
        rect.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap().parse::<f64>().unwrap()
    };
    let boxes: Vec<[f64; 3]> =
        svg.split("<rect").skip(1).map(|rect| ["y", "x", "width"].map(|name| number(rect, name))).collect();
    assert!(boxes.len() > 40);
    for (index, [y, x, width]) in boxes.iter().enumerate() {
        assert!(
            *x > 0.0
                && x + width < number(&svg, "width")
                && boxes[index + 1..].iter().all(|later| later[0] != *y || later[1] > x + width)
        );
    }
}

fn outside(sandbox: &Sandbox, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .current_dir(&sandbox.0)
        .args(arguments)
        .output()
        .unwrap_or_else(|error| panic!("{program}: {error}"));
    assert!(
        output.status.success(),
        "{program}: {}",
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
    );
    String::from_utf8_lossy(&output.stdout).into()
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_compiles() {
    let sandbox = Sandbox::new(MARKUP);
    for (command, shown) in [
        ("parse g -", r#""\{%$_]#^~"#),
        ("parse g - --show trace", "</script>"),
        ("table g", "=1"),
        ("sets g", "s_rep"),
    ] {
        sandbox.pipe(&format!("{command} --format latex -o out.tex"), MARKUP_INPUT);
        outside(&sandbox, "pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "out.tex"]);
        assert!(outside(&sandbox, "pdftotext", &["out.pdf", "-"]).contains(shown), "{command}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_draws() {
    let sandbox = Sandbox::new(MARKUP);
    sandbox.pipe("parse g - --format dot -o out.dot", MARKUP_INPUT);
    let svg = outside(&sandbox, "dot", &["-Tsvg", "out.dot"]);
    assert!(svg.contains(r">&quot;\{%$_]#^~<") && svg.contains(">&lt;/script&gt;&lt;b&gt;&amp;amp;<"));
}

/// Opens the page in a browser, and returns what `script` gives.
fn in_browser(sandbox: &Sandbox, script: &str) -> Value {
    let mut browser = Browser::new();
    browser.open(&format!("file://{}", sandbox.path("page.html").display()));
    browser.run(script)
}

#[test]
#[ignore = "needs Chromium"]
fn column_heads_slide_under_the_corner() {
    let sandbox = Sandbox::new(format!("S -> {}", Vec::from_iter((0..80).map(|n| format!("word{n}"))).join(" | ")));
    assert_eq!(sandbox.run("report g -o page.html").status, 0);
    let script = "const corner = all('#cells td')[0];
        corner.closest('.scroll').scrollLeft = 300;
        const {x, y} = corner.getBoundingClientRect();
        return [corner.closest('.scroll').scrollLeft, document.elementFromPoint(x + 5, y + 5) == corner];";
    assert_eq!(in_browser(&sandbox, script), json!([300, true]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_through_a_parse() {
    let sandbox = Sandbox::new(EXPR);
    assert_eq!(sandbox.pipe("report g - --rewrite --recovery panic -o page.html", "id + )").status, 1);
    let script = "const seen = [state()];
        all('#next')[0].click(); press('ArrowRight'); seen.push(state());
        press('ArrowLeft'); seen.push(state());
        all('#slider')[0].value = 7; all('#slider')[0].dispatchEvent(new Event('input')); seen.push(state(), \
                  texts('#action')[0]);
        press('End'); seen.push(texts('#action')[0]);
        all('#sets tr')[3].cells[3].children[1].click();
        return [...seen, all('#why li').map((item) => item.firstChild.textContent), all('svg.railroad').length, \
                  performance.getEntriesByType('resource').length];";
    let expected = json!([
        {"stack": "E $", "at": "id", "cell": ["E", "id", "1"], "tree": "E"},
        {"stack": "F T' E' $", "at": "id", "cell": ["F", "id", "8"], "tree": "E T E' F T'"},
        {"stack": "T E' $", "at": "id", "cell": ["T", "id", "4"], "tree": "E T E'"},
        {"stack": "T E' $", "at": ")", "cell": ["T", ")", "sync"], "tree": "E T E' F T' id ε + T E'"},
        "error: pop T\n1:6: expected `(` or `id`, found `)`",
        "reject",
        [") is in FOLLOW(T)", ") is in FOLLOW(E)", "E' is nullable"],
        3,
        0,
    ]);
    assert_eq!(in_browser(&sandbox, script), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn markup_shows_as_text_in_the_page() {
    let sandbox = Sandbox::new(MARKUP);
    assert_eq!(sandbox.pipe("report g - -o page.html", MARKUP_INPUT).status, 0);
    let shown = in_browser(
        &sandbox,
        "press('ArrowRight'); return [texts('#source')[0], state().stack, texts('.railroad text').slice(0, \
         3).map((text) => text.trim()), all('b').length];",
    );
    assert_eq!(shown, json!([MARKUP_INPUT, "</script> <b> & | =1 + s_rep $", ["</script>", "<b>", "&"], 0]));
}
