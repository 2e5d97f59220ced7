//! Puts the page, the report's sections and the compiled engine into one file: `pack ENGINE.wasm PAGE.html`.

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use wasm_bindgen_cli_support::Bindgen;

fn pack(engine: &Path, page: &Path) -> Result<(), Box<dyn Error>> {
    let mut bound = Bindgen::new().input_path(engine).no_modules(true)?.remove_name_section(true).generate_output()?;
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(&bound.wasm_mut().emit_wasm())?;
    let html = format!(
        include_str!("../page/page.html"),
        style = [include_str!("../../ll1-views/src/report/sections.css"), include_str!("../page/page.css")].concat(),
        examples = ll1_playground::examples().to_string().replace('<', "\\u003c"),
        engine = BASE64_STANDARD.encode(packed.finish()?),
        worker = [bound.js(), include_str!("../page/worker.js")].concat(),
        script = [
            include_str!("../../ll1-views/src/report/sections.js"),
            include_str!("../page/editor.js"),
            include_str!("../page/engine.js"),
            include_str!("../page/page.js"),
        ]
        .concat(),
    );
    std::fs::write(page, &html).map_err(|error| format!("cannot write {}: {error}", page.display()))?;
    println!("wrote {}, {} kB", page.display(), html.len() / 1000);
    Ok(())
}

fn main() -> ExitCode {
    let packed = match &Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from))[..] {
        [engine, page] => pack(engine, page),
        _ => Err("usage: pack ENGINE.wasm PAGE.html".into()),
    };
    packed.map_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
