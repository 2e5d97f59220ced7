//! Rows of text as aligned columns, CSV, Markdown or LaTeX. A symbol stays text in each.

use crate::output::screen::Format;
use ll1_runtime::__private::Latex;
use std::io::{self, Write};

/// The rows of a LaTeX page. TeX has no box for a much taller one.
const PAGE_ROWS: usize = 200;

/// Rows of cells. The first is the heading.
pub struct Grid(pub Vec<Vec<String>>);

impl Grid {
    pub fn new<S: Into<String>>(
        heading: impl IntoIterator<Item = S>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        Self([heading.into_iter().map(Into::into).collect()].into_iter().chain(rows).collect())
    }

    /// The columns, aligned with spaces.
    pub fn text(&self) -> io::Result<String> {
        let mut aligned = tabwriter::TabWriter::new(Vec::new()).minwidth(0);
        for row in &self.0 {
            writeln!(aligned, "{}", row.iter().map(|cell| visible(cell)).collect::<Vec<_>>().join("\t"))?;
        }
        let bytes = aligned.into_inner().map_err(|error| error.error().kind())?;
        Ok(String::from_utf8_lossy(&bytes).lines().flat_map(|line| [line.trim_end(), "\n"]).collect())
    }

    fn csv(&self) -> io::Result<Vec<u8>> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        // A spreadsheet would take these for the start of a formula.
        let as_text = |cell: &String| {
            if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{cell}") } else { cell.clone() }
        };
        self.0.iter().try_for_each(|row| csv.write_record(row.iter().map(as_text)))?;
        csv.into_inner().map_err(|error| error.into_error())
    }

    fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        let escape = |c: char| "\\`*_[]<&|~$".contains(c).then_some('\\').into_iter().chain([c]);
        for (index, row) in self.0.iter().enumerate() {
            let cells: Vec<String> = row.iter().map(|cell| visible(cell).chars().flat_map(escape).collect()).collect();
            writeln!(out, "| {} |", cells.join(" | "))?;
            if index == 0 {
                writeln!(out, "|{}", "---|".repeat(row.len()))?;
            }
        }
        Ok(())
    }

    fn latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| Latex(&visible(cell)).to_string()).collect::<Vec<_>>().join(" & ") + " \\\\ \\hline"
        };
        for start in (1..self.0.len().max(2)).step_by(PAGE_ROWS) {
            writeln!(
                out,
                "\\begin{{tabular}}{{|{}}} \\hline\n{} \\hline",
                "l|".repeat(self.0[0].len()),
                line(&self.0[0])
            )?;
            self.0[start..].iter().take(PAGE_ROWS).try_for_each(|row| writeln!(out, "{}", line(row)))?;
            writeln!(out, "\\end{{tabular}}")?;
        }
        Ok(())
    }
}

/// Writes `grids` as one document.
pub fn write(grids: &[Grid], format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format == Format::Latex {
        writeln!(out, "\\documentclass[multi=tabular,border=8pt]{{standalone}}\n\\begin{{document}}")?;
    }
    for (index, grid) in grids.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        match format {
            Format::Csv => out.write_all(&grid.csv()?)?,
            Format::Markdown => grid.markdown(out)?,
            Format::Latex => grid.latex(out)?,
            _ => out.write_all(grid.text()?.as_bytes())?,
        }
    }
    if format == Format::Latex { writeln!(out, "\\end{{document}}") } else { Ok(()) }
}

/// `text` on one line, with its control characters spelt out.
pub fn visible(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    text.chars().for_each(|c| if c.is_control() { out.extend(c.escape_debug()) } else { out.push(c) });
    out
}

/// `text`, cut to `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
