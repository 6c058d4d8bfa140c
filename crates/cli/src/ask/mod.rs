//! What `query` and `count` share: where to ask, of which files, and in what order to answer.

mod answer;
mod filter;
pub mod groups;
mod lines;
pub mod points;
mod turns;
mod watch;

use std::{
    path::{Path, PathBuf},
    thread,
};

use clap::{ArgGroup, Args};
use topstab_reader::{IndexSet, Scratch};

pub use self::filter::Filters;
use self::{
    answer::{Answerer, Place, Request},
    lines::Lines,
    turns::Crew,
    watch::Watch,
};
use crate::{
    args::{Spelling, parse_threads},
    failure::Result,
    files::{self, Opening},
    output::{FormatArg, Output, kept_columns},
};

/// What to tell of each point or range.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    Hits { k: usize, filters: &'a Filters },
    Count,
}

#[derive(Args)]
#[command(group(ArgGroup::new("place").required(true).args(["at", "points", "from"])))]
pub struct Asking {
    /// Index files to query as one, or complete folders of shards
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Ask at these points
    #[arg(long, value_name = "POINT")]
    at: Vec<String>,
    /// Ask at the points in this file, or `-`: one a line, or GROUP<tab>POINT
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
    /// Ask about the intervals that overlap the range from A...
    #[arg(long, value_name = "A", requires = "to", allow_hyphen_values = true)]
    from: Option<String>,
    /// ...to B, which is included if the index's bounds are closed
    #[arg(long, value_name = "B", allow_hyphen_values = true, conflicts_with_all = ["at", "points"])]
    to: Option<String>,
    /// The group to ask in; with --points, that of the lines that name none
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    group: Option<String>,
    /// With --points, switch to a file's replacement as soon as it is there
    #[arg(long, conflicts_with_all = ["at", "from"])]
    watch: bool,
    /// The threads that answer --points [default: one for each core]
    #[arg(long, value_name = "N", value_parser = parse_threads)]
    threads: Option<usize>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    spelling: Spelling,
    #[command(flatten)]
    opening: Opening,
}

impl Asking {
    pub fn run(&self, task: Task<'_>) -> Result {
        let paths = files::expand(&self.files)?;
        let (watch, set) = Watch::open(paths, self.opening.options(), self.watch)?;
        let request = Request {
            task,
            style: self.format.style(),
            spelling: self.spelling.options(),
            group: self.group.as_deref(),
            kept: kept_columns(&set),
            shows_group: self.points.is_some() && set.schema().group_name.is_some(),
            is_range: self.from.is_some(),
        };
        match &self.points {
            Some(path) => self.stream(path, &request, watch, set),
            None => self.answer_arguments(&request, &set),
        }
    }

    fn answer_arguments(&self, request: &Request<'_>, set: &IndexSet<'_>) -> Result {
        let answerer = Answerer::new(request, set)?;
        let axis = groups::axis(set, request.group)?;
        let point = |text| answerer.points.parse(text);
        let places = match self.from.as_deref().zip(self.to.as_deref()) {
            Some((from, to)) => {
                let [from, to] = answerer.points.range(from, to)?;
                vec![Place::Range(from, to)]
            }
            None => self.at.iter().map(|at| point(at).map(Place::At)).collect::<Result<_>>()?,
        };
        Output::new(request.style, &answerer.columns())?
            .print(|page| answerer.answer(Some(&axis), "", &places, &mut Scratch::new(), page))
    }

    fn stream(
        &self,
        path: &Path,
        request: &Request<'_>,
        mut watch: Watch,
        mut set: IndexSet<'static>,
    ) -> Result {
        if request.group.is_some() {
            groups::axis(&set, request.group)?;
        }
        let mut output = Output::new(request.style, &Answerer::new(request, &set)?.columns())?;
        let mut lines = Lines::open(path)?;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or(cores, |threads| threads.min(4 * cores));
        let mut crew = Crew::new(threads);
        let mut answer_all = || {
            while let Some(chunk) = lines.next_chunk()? {
                watch.check_unchanged(&set)?;
                if let Some(new) = watch.replacement() {
                    match new.and_then(|new| Answerer::new(request, &new).map(drop).map(|()| new)) {
                        Ok(new) => (set, crew) = (watch.serve(new), Crew::new(threads)),
                        Err(why) => watch::note_refusal(why),
                    }
                }
                let answerer = Answerer::new(request, &set)?;
                let pieces = chunk.pieces(request.piece_bytes());
                crew.print(&pieces, request.style, &mut output, |piece, scratch, page| {
                    answerer.answer_lines(piece, scratch, page)
                })?;
                output.flush()?;
            }
            Ok(())
        };
        let outcome = answer_all();
        output.finish(outcome)
    }
}
