//! Standard output, notes, errors and progress, for every command.

use std::ffi::OsStr;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anstream::ColorChoice;
use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Buffered standard output. Flush it at the end: dropping it would lose an error.
pub(crate) fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// Overrides the terminal and the environment, for standard output and standard error alike.
pub(crate) fn set_color(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => ColorChoice::Never.write_global(),
    }
}

/// Writes `note: ...` to standard error.
pub(crate) fn note(message: impl Display) {
    tell("note", AnsiColor::Cyan.on_default().bold(), &message);
}

/// Writes `error: ...` to standard error.
pub(crate) fn error(message: impl Display) {
    tell("error", AnsiColor::Red.on_default().bold(), &message);
}

fn tell(label: &str, style: Style, message: &dyn Display) {
    let lines: Vec<String> = message.to_string().lines().map(|line| Escaped(line).to_string()).collect();
    let text = format!("{style}{label}:{style:#} {}\n", lines.join("\n"));
    // There is nowhere left to report that standard error failed.
    let _ = without_progress(|| anstream::stderr().write_all(text.as_bytes()));
}

/// Displays text with every character that could steer a terminal spelled out, as in `\u{1b}`.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.0;
        while let Some((at, c)) = rest.char_indices().find(|&(_, c)| steers_terminal(c)) {
            write!(f, "{}{}", &rest[..at], c.escape_default())?;
            rest = &rest[at + c.len_utf8()..];
        }
        f.write_str(rest)
    }
}

/// A file's name or an argument as text. If it is not UTF-8, each stray byte is written like `\xff` and each backslash
/// is doubled, so that two such names never look alike.
pub(crate) fn name_of(name: &OsStr) -> String {
    let spell = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().replace('\\', r"\\") + &chunk.invalid().escape_ascii().to_string()
    };
    name.to_str().map_or_else(|| name.as_encoded_bytes().utf8_chunks().map(spell).collect(), String::from)
}

/// Control characters, and those that reorder the text after them.
pub(crate) fn steers_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The bar on the screen, which other output must step around.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn show(bar: Option<ProgressBar>) {
    if let Ok(mut shown) = SHOWN.lock() {
        *shown = bar;
    }
}

/// Runs `print` with the progress bar, if there is one, off the screen.
pub(crate) fn without_progress<T>(print: impl FnOnce() -> T) -> T {
    match SHOWN.lock().ok().and_then(|shown| shown.clone()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Removes the progress bar, if one is shown, before the process ends without dropping it.
pub(crate) fn clear_progress() {
    if let Some(bar) = SHOWN.lock().ok().and_then(|mut shown| shown.take()) {
        bar.finish_and_clear();
    }
}

/// A progress bar on standard error. It appears only on a terminal, after half a second, and goes when dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// `template` is in the syntax of [`ProgressStyle`], such as `"{msg} {wide_bar} {percent}%"`.
    pub(crate) fn new(template: &str, total: Option<u64>) -> Self {
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(style);
        let painter = io::stderr().is_terminal().then(|| Self::paint(bar.clone())).flatten();
        Self { bar, painter }
    }

    /// One that never appears.
    pub(crate) fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), painter: None }
    }

    fn paint(bar: ProgressBar) -> Option<(Sender<()>, JoinHandle<()>)> {
        let (running, stopped) = mpsc::channel();
        let painter = thread::Builder::new().spawn(move || {
            let runs_for =
                |ms| stopped.recv_timeout(Duration::from_millis(ms)) == Err(RecvTimeoutError::Timeout);
            if runs_for(500) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                show(Some(bar.clone()));
                while runs_for(100) {
                    bar.tick();
                }
                show(None);
                bar.finish_and_clear();
            }
        });
        Some((running, painter.ok()?))
    }

    /// The bar, for `inc`, `set_position`, `set_length` and `set_message`.
    pub(crate) fn bar(&self) -> &ProgressBar {
        &self.bar
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((running, painter)) = self.painter.take() {
            drop(running);
            let _ = painter.join();
        }
    }
}
