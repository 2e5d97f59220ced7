//! Where results and messages go.

use ll1_views::{Screen, while_read};
use same_file::Handle;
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

    /// Whether the output would replace the file at `input`, or with no path the one that standard input reads.
    pub fn replaces(&self, input: Option<&Path>) -> bool {
        let Some(output) = self.path.as_ref().filter(|path| path.is_file()) else { return false };
        match input {
            Some(input) => {
                input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|same| same == input))
            }
            None => Handle::stdin().is_ok_and(|input| Handle::from_path(output).is_ok_and(|same| same == input)),
        }
    }

    fn open(&mut self) -> io::Result<Box<dyn Write>> {
        let Some(path) = &self.path else { return Ok(Box::new(io::stdout().lock())) };
        let target = follow_links(path)?;
        let (old, descriptor) = (target.metadata().ok(), descriptor(&target));
        match descriptor {
            Some(1) => return Ok(Box::new(io::stdout().lock())),
            Some(2) => return Ok(Box::new(io::stderr())),
            _ => {}
        }
        if descriptor.is_some() || old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe cannot be replaced, and nor can a file that the shell holds open.
            return Ok(Box::new(std::fs::OpenOptions::new().append(true).open(target)?));
        }
        let (file, temporary) =
            tempfile::Builder::new().make_in(directory(&target), |path| std::fs::File::create_new(path))?.into_parts();
        old.map(|old| file.set_permissions(old.permissions())).transpose()?;
        self.pending = Some((temporary, target));
        Ok(Box::new(file))
    }

    pub fn finish(&mut self) -> io::Result<()> {
        while_read(|| self.flush())?;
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

impl Screen for Output {
    /// If standard error is closed there is nobody to tell.
    fn tell(&mut self, message: &str) {
        let _ = writeln!(anstream::stderr(), "{}", colour(message));
    }

    fn diagnostic(&mut self, message: &str) -> io::Result<()> {
        let coloured =
            self.path.is_none() && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        writeln!(self, "{}\n", if coloured { colour(message) } else { message.into() })
    }
}

fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The number of the open file that `path` stands for, as `/dev/fd/1` does.
fn descriptor(path: &Path) -> Option<u32> {
    let open_files = Path::new("/dev/fd").canonicalize().ok()?;
    path.file_name()?.to_str()?.parse().ok().filter(|_| directory(path).canonicalize().is_ok_and(|at| at == open_files))
}

/// Where the symbolic links from `path` end, whether or not a file is there.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let next =
        |link: &PathBuf| Some(directory(link).join(link.read_link().ok().filter(|_| descriptor(link).is_none())?));
    match std::iter::successors(Some(path.to_path_buf()), next).take(MOST_LINKS + 1).enumerate().last() {
        Some((..MOST_LINKS, end)) => Ok(end),
        _ => Err(io::Error::other("its links lead round in a circle")),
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
