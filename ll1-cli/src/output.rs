//! Where results and messages go.

use crate::Failure;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Standard output or a file. A file is written beside its place and moved there once it is whole.
pub struct Output {
    path: Option<PathBuf>,
    /// Opened by the first write, so that a command with no result leaves an old file alone.
    writer: Option<BufWriter<Box<dyn Write>>>,
    /// The file being written, and where it will go.
    pending: Option<(TempPath, PathBuf)>,
}

impl Output {
    pub fn new(path: Option<PathBuf>) -> Self {
        Self { path: path.filter(|path| path != Path::new("-")), writer: None, pending: None }
    }

    pub fn name(&self) -> String {
        self.path.as_ref().map_or("the output".into(), |path| path.display().to_string())
    }

    /// Fails if the output would replace `input`.
    pub fn spare(&self, input: &Path) -> Result<(), Failure> {
        let output = self.path.as_ref().and_then(|path| path.canonicalize().ok()).filter(|path| path.is_file());
        if output.is_some() && output == input.canonicalize().ok() {
            return Err(Failure::Message(format!("-o would overwrite {}, which this command reads", input.display())));
        }
        Ok(())
    }

    fn open(&mut self) -> io::Result<Box<dyn Write>> {
        let Some(path) = &self.path else { return Ok(Box::new(io::stdout().lock())) };
        let old = path.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe cannot be replaced.
            return Ok(Box::new(std::fs::OpenOptions::new().write(true).open(path)?));
        }
        let target = path.canonicalize().unwrap_or(path.clone());
        let directory = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let (file, temporary) =
            tempfile::Builder::new().make_in(directory, |path| std::fs::File::create_new(path))?.into_parts();
        old.map(|old| file.set_permissions(old.permissions())).transpose()?;
        self.pending = Some((temporary, target));
        Ok(Box::new(file))
    }

    /// Writes a diagnostic, in colour if this is a terminal.
    pub fn diagnostic(&mut self, text: &str) -> io::Result<()> {
        let coloured =
            self.path.is_none() && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        writeln!(self, "{}\n", if coloured { colour(text) } else { text.into() })
    }

    pub fn json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self, "{value}")
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.flush()?;
        self.writer = None;
        self.pending.take().map_or(Ok(()), |(temporary, target)| Ok(temporary.persist(target)?))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.writer {
            Some(writer) => writer.write(bytes),
            None => {
                let writer = BufWriter::new(self.open()?);
                self.writer.insert(writer).write(bytes)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.as_mut().map_or(Ok(()), Write::flush)
    }
}

/// A message with its first word, such as `error[LL001]`, in colour.
fn colour(text: &str) -> String {
    let (label, rest) = text.split_once(':').unwrap_or((text, ""));
    let code = if label.starts_with("error") {
        31
    } else if label.starts_with("warning") {
        33
    } else {
        36
    };
    format!("\x1b[1;{code}m{label}\x1b[0m:{rest}")
}

/// Shows a message on standard error. If that is closed there is nobody to tell.
pub fn tell(text: &str) {
    let _ = writeln!(anstream::stderr(), "{}", colour(text));
}
