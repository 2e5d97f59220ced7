//! The loop of the cold path: go to the next error, get past it, and again.

use super::diagnose::{Moved, diagnose, give_up};
use super::expected::Expected;
use super::explain::{expected_at, explain, explain_rivals};
use super::follower::Follower;
use super::handover::{Built, Functions, build_ahead};
use super::output::{Ending, Product, Step};
use super::panic::panic_mode;
use super::progress::Progress;
use super::repair::{Repairer, apply};
use super::rivals::Rivals;
use super::sprint::{Stretch, sprint, survey};
use super::{BACKUP, Entry, Recovery};
use crate::api::error::{Error, ErrorKind};
use crate::api::stream::Stream;
use crate::api::tree::Builder;
use crate::hot::driver::Halt;
use crate::hot::lexeme::{END, Lexeme};
use crate::hot::lexer::Place;
use crate::hot::lookahead::budget;
use alloc::{boxed::Box, format, vec::Vec};

/// For one error, the most failed guards whose ways are tried.
const MOST_ASSUMED: usize = 16;
/// The tokens that guards may read for the trials of each repair, beyond their budget.
const TOKENS_FOR_A_REPAIR: usize = 1_000_000;
/// How many errors get a search for their repair: so many, and one more for each so many bytes. A search takes as long
/// as parsing kilobytes, so in text that is all errors the rest are only skipped.
const SEARCHES: usize = 1000;
const BYTES_FOR_A_SEARCH: usize = 500;

/// The generated functions, if there are any. They have just failed on the input, and still hold what they have built.
type Helper<'f, 'a> = Option<&'f mut dyn Functions<'a>>;

/// An input to parse with recovery.
#[derive(Clone, Copy)]
pub(super) struct Job<'a, 'l> {
    pub entry: Entry<'a, 'l>,
    pub input: &'a str,
    pub recovery: Recovery,
}

impl<'a: 'l, 'l> Job<'a, 'l> {
    /// Parses all of the input into a `new` product.
    ///
    /// A run never goes back. So where indentation says that a repair belongs further back than it was made, a second
    /// run makes it there. That one's product is used if it met no more mistakes. The errors are those of the first.
    pub fn run(self, new: impl Fn() -> Product<'a>, mut functions: Helper<'_, 'a>) -> Progress<'a, 'l> {
        let mut first = Run::new(self, new(), Vec::new());
        let mut built = functions.as_mut().map(|functions| functions.take());
        // To go on after a node, the lexer must need nothing but the offset.
        functions.take_if(|_| self.entry.tables.indentation.is_some() || !self.entry.lexer.reads_text());
        first.finish(built.as_mut(), &mut functions);
        if first.repairer.moved.is_empty() || first.progress.output.is_silent() {
            return first.progress;
        }
        let mut second = Run::new(self, new(), first.repairer.moved);
        second.finish(built.as_mut(), &mut functions);
        if second.progress.output.mistakes != first.progress.output.mistakes {
            return first.progress;
        }
        second.progress.output.errors = first.progress.output.errors;
        second.progress
    }

    /// The same where the product is a tree.
    pub fn follow(self, new: impl Fn() -> Follower<'a>, functions: Helper<'_, 'a>) -> (Follower<'a>, Vec<Error>) {
        let output = self.run(|| Product::Tree(Box::new(new())), functions).output;
        let Product::Tree(follower) = output.product else { unreachable!("a run keeps its kind of product") };
        (*follower, output.errors)
    }

    /// Parses up to the token that reaches past the byte `cursor`, and gives what could stand in its place.
    pub fn run_to(self, cursor: usize, product: Product<'a>) -> (Progress<'a, 'l>, Vec<Expected<'a>>) {
        let mut run = Run::new(self, product, Vec::new());
        run.progress.cursor = cursor;
        while run.advance().is_ok() {}
        let expected = expected_at(&mut run.progress, 0, run.rivals);
        (run.progress, expected)
    }

    /// The first error in `stream` from `start` on, with no search for its repair.
    pub fn plain_error(self, stream: Stream<'l>, start: Place) -> Error {
        let mut run = Run::new(self, Product::FirstError, Vec::new());
        run.progress.ahead.stream = stream;
        run.progress.ahead.start = start;
        run.may_search = false;
        run.finish(None, &mut None);
        run.progress.output.errors.pop().expect("the driver rejects what the fast path rejects")
    }
}

/// Where a trial parse of the tokens ahead stops.
enum Obstacle {
    /// Nowhere: the input is accepted.
    None,
    /// At a token that it cannot take.
    Error,
    PastLimit,
    /// At the token where a planned repair is due.
    Planned(Moved),
}

/// One run from the start of the input to its end.
struct Run<'a, 'l> {
    progress: Progress<'a, 'l>,
    recovery: Recovery,
    repairer: Repairer,
    /// The repairs that an earlier run has planned for this one, the next one last.
    plan: Vec<Moved>,
    /// The failed guards that have reached the next error.
    rivals: Option<Rivals<'a>>,
    /// How many errors have had a search for their repair.
    searches: usize,
    may_search: bool,
}

impl<'a: 'l, 'l> Run<'a, 'l> {
    fn new(job: Job<'a, 'l>, product: Product<'a>, mut plan: Vec<Moved>) -> Self {
        plan.sort_by_key(|moved| moved.token.start);
        plan.reverse();
        let progress = Progress::new(job.entry, job.input, product);
        let repairer = Repairer::default();
        Self { progress, recovery: job.recovery, repairer, plan, rivals: None, searches: 0, may_search: true }
    }

    /// Runs to the end. `built` is what the functions have made of the start.
    fn finish(&mut self, built: Option<&mut Built<'a>>, functions: &mut Helper<'_, 'a>) {
        if self.progress.output.follower().is_some() && !Builder::holds(self.progress.input()) {
            return self.end(Ending::TooLarge);
        }
        if let Some(built) = built {
            self.catch_up(built, functions.is_some());
        }
        loop {
            if let Err(ending) = self.advance() {
                return self.end(ending);
            }
            // They cannot be stopped at a planned repair, so they would read the text after it again for each one.
            if let Some(functions) = functions.as_mut().filter(|_| self.plan.is_empty()) {
                let Progress { tables, scout, ahead, .. } = &mut self.progress;
                let mut built = build_ahead(tables, *functions, scout, &mut ahead.stream, ahead.start);
                self.catch_up(&mut built, true);
            }
        }
    }

    /// Commits what the functions have found to be valid, by copying their nodes if it `may_copy`.
    fn catch_up(&mut self, built: &mut Built<'a>, may_copy: bool) {
        let limit = built.certain_to().min(self.due());
        let tokens = built.forest.tokens_before(limit);
        let stretch = Stretch { tokens, is_accepted: built.is_accepted && limit == usize::MAX, ..Stretch::default() };
        sprint(&mut self.progress, &stretch, may_copy.then_some(&mut built.forest));
    }

    /// Goes to the next obstacle, and past it.
    fn advance(&mut self) -> Step {
        let stretch = self.furthest_way()?;
        sprint(&mut self.progress, &stretch, None);
        self.pass_obstacle()
    }

    /// The byte at which the next planned repair is due.
    fn due(&self) -> usize {
        self.plan.last().map_or(usize::MAX, |moved| moved.token.start)
    }

    /// The stretch to the next error. If a failed guard has got further than the parser, it is taken to hold.
    fn furthest_way(&mut self) -> Step<Stretch> {
        self.rivals = None;
        let mut stretch = self.survey();
        let reach = stretch.misses.reach;
        let Some(stuck_at) = stretch.stuck_at.filter(|&at| at <= reach && reach > 0) else { return Ok(stretch) };
        let rivals =
            Rivals::new(self.progress.tables, &mut self.progress.ahead.stream, &stretch.misses, stuck_at < reach);

        for _ in 0..MOST_ASSUMED {
            let is_behind = stretch.stuck_at.is_some_and(|at| at < reach) && stretch.misses.reach == reach;
            let Some(&(guard, spot)) = stretch.misses.guards.last().filter(|_| is_behind) else { break };
            self.progress.ahead.stream.assume(guard, spot);
            stretch = self.survey();
        }
        if stretch.stuck_at == Some(reach) {
            self.rivals = Some(rivals);
        } else if !self.progress.output.is_silent() {
            // The way behind the guard does not read as the guard does, so it has no error there to repair.
            let error = explain_rivals(&mut self.progress, rivals);
            self.progress.output.report(error)?;
        }
        Ok(stretch)
    }

    fn survey(&mut self) -> Stretch {
        let due = self.due();
        let Progress { scout, ahead, .. } = &mut self.progress;
        survey(scout, &mut ahead.stream, ahead.start, due)
    }

    /// Gets past the next error or planned repair, or to the end.
    fn pass_obstacle(&mut self) -> Step {
        let (obstacle, at) = self.find_obstacle();
        match obstacle {
            Obstacle::None => self.progress.commit(at + 1),
            Obstacle::Error if self.progress.ahead.at(at).end > self.progress.cursor => {
                self.progress.commit(at)?;
                Err(Ending::Cursor)
            }
            Obstacle::Error => self.pass_error(at),
            Obstacle::PastLimit => {
                self.progress.commit(at)?;
                Err(Ending::PastLimit)
            }
            Obstacle::Planned(moved) => {
                self.progress.commit(at)?;
                self.follow_plan(moved)
            }
        }
    }

    /// The next obstacle, and the index of its token among those ahead.
    fn find_obstacle(&mut self) -> (Obstacle, usize) {
        let Progress { tables, scout, ahead, .. } = &mut self.progress;
        let mut trial = scout.trial();
        let mut at = 0;
        loop {
            let lexeme = ahead.settle(at, trial.mode(tables));
            let due = self.plan.last().filter(|moved| moved.token.start <= lexeme.start);
            let spot = ahead.spot(at);
            match (ahead.stream.feed(&mut trial, spot), due) {
                (Halt::Paused, _) if lexeme.kind == END => return (Obstacle::None, at),
                (Halt::Paused, Some(&moved)) => return (Obstacle::Planned(moved), at),
                (Halt::Paused, None) => at += 1,
                (Halt::PastLimit, _) => return (Obstacle::PastLimit, at),
                _ => return (Obstacle::Error, at),
            }
        }
    }

    /// Reports the error at the token ahead with index `at`, and gets past it.
    fn pass_error(&mut self, at: usize) -> Step {
        let progress = &mut self.progress;
        progress.commit(at.saturating_sub(BACKUP))?;
        let at = at.min(BACKUP);

        let is_reported = !progress.output.is_silent();
        if is_reported {
            let spent = &mut progress.ahead.stream.lookahead.spent;
            *spent = spent.saturating_sub(TOKENS_FOR_A_REPAIR);
        }
        let allowed = SEARCHES + progress.ahead.start.offset / BYTES_FOR_A_SEARCH;
        let is_searched = is_reported || (self.recovery == Recovery::Repair && self.searches < allowed);
        self.searches += usize::from(is_searched);
        let diagnosis = if is_searched && self.may_search { diagnose(progress, at) } else { give_up(progress, at) };
        let error = is_reported.then(|| explain(progress, &diagnosis, self.rivals.take()));
        match self.recovery {
            Recovery::Repair => self.repairer.repair(progress, &diagnosis, error),
            Recovery::Panic => {
                progress.commit(at)?;
                panic_mode(progress, error)
            }
        }
    }

    /// Makes a planned repair at the next token, or matches that token if the repair does not fit there yet.
    fn follow_plan(&mut self, Moved { change, .. }: Moved) -> Step {
        let progress = &mut self.progress;
        progress.peek();
        if change.inserted().is_some_and(|closer| !progress.could_invent(0, closer)) {
            return progress.try_match().map(drop);
        }
        self.plan.pop();
        progress.output.count_mistake();
        apply(progress, change)
    }

    /// If the run cannot go on, reports why, and gives up on the rest of the input.
    fn end(&mut self, ending: Ending) {
        let progress = &mut self.progress;
        let (kind, message) = match ending {
            Ending::Complete | Ending::FirstError | Ending::Cursor => return,
            Ending::PastLimit if progress.ahead.stream.lookahead.is_exhausted => {
                let limit = budget(progress.input());
                (ErrorKind::TooFar, format!("the input needs too much lookahead: guards have read over {limit} tokens"))
            }
            Ending::PastLimit => {
                let limit = progress.tables.program.max_depth;
                (ErrorKind::TooDeep, format!("the input is nested too deeply: the limit is a depth of {limit} rules"))
            }
            Ending::TooLarge => (ErrorKind::TooLarge, "the input is too large for a tree: the limit is 4 GiB".into()),
        };
        let next = if let Ending::TooLarge = ending { Lexeme::empty(END, 0) } else { progress.peek() };
        let start = next.start.max(progress.output.reported_to());
        let position = progress.ahead.stream.locator.locate(start);
        if !progress.output.is_silent() {
            progress.output.record(Error::new(kind, start..next.end.max(start), position, message));
        }
        progress.abandon(next);
    }
}
