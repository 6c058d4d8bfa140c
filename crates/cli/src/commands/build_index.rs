use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    time::Instant,
};

use clap::Args;
use topstab_builder::{BuildOptions, Layout, Plan};
use topstab_ingest::Input;

use super::info::{describe_ends, describe_weight};
use crate::{
    args::{LAYOUTS, choice, parse_threads},
    failure::{Failure, Result},
    messages::{count, name, note, quote, say, size},
    output::{Align, Output, Style},
    progress,
    reading::Reading,
};

const EXAMPLES: &str = "\
Examples:
  topstab build-index flights.csv -o flights.stab --left departure --right arrival --weight seats
  topstab build-index flights.csv -o longest.stab --left 1 --right 2 --weight-by-length \\
      --group origin --keep carrier,flight
  topstab build-index flights.stab --layout tiered,st-psa,forest --dry-run

COL is a header name or a position, counted from 1.";

/// Build an index from CSV, TSV, JSON Lines, BED or Parquet files, or merge index files
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct BuildIndex {
    /// Files to read as one table, plain or compressed, or `-` for standard input
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// The index file to write or replace, or `-` for standard output
    #[arg(short, long, value_name = "FILE", required_unless_present = "dry_run")]
    output: Option<PathBuf>,
    /// The layouts to write, separated by commas
    #[arg(long, value_name = "NAME,...", default_value = "tiered", value_delimiter = ',')]
    #[arg(value_parser = choice::<Layout>(LAYOUTS))]
    layout: Vec<Layout>,
    /// Print the exact size of each layout, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// The threads to use; the bytes are the same for any number [default: one for each core]
    #[arg(long, value_name = "N", value_parser = parse_threads)]
    threads: Option<usize>,
    /// The folder for temporary files [default: the system's]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl BuildIndex {
    pub fn run(self) -> Result {
        let started = Instant::now();
        let output = self.output.as_deref().filter(|_| !self.dry_run);
        let inputs = self.inputs(output)?;
        let mut options = self.reading.options();
        (options.threads, options.temp_dir) = (self.threads, self.temp_dir.clone());

        let (plan, report) = progress::show(|progress| -> Result<_> {
            let (builder, report) = topstab_ingest::read(inputs, &options, progress)?;
            let mut options = BuildOptions::default();
            (options.threads, options.temp_dir) = (self.threads, self.temp_dir.clone());
            (options.layouts, options.progress) = (self.layout.clone(), progress.clone());
            let plan = builder.plan(&options)?;
            match output {
                Some(path) if is_dash(path) => drop(plan.write_to(io::stdout())?),
                Some(path) => drop(plan.write_file(path)?),
                None => {}
            }
            Ok((plan, report))
        })?;

        report.assumed.iter().for_each(|guess| say(format_args!("assumed: {guess}")));
        report.notes.iter().for_each(note);
        say(format_args!("ends: {}", describe_ends(plan.schema())));
        say(format_args!("weight: {}", describe_weight(plan.schema())));
        if let Some(column) = &plan.schema().group_name {
            say(format_args!(
                "groups: {} by {}",
                count(plan.summary().groups, "group"),
                quote(column)
            ));
        }
        let intervals = count(plan.summary().intervals, "interval");
        let Some(path) = output else {
            say(format_args!("dry run: {intervals}; nothing was written"));
            return print_sizes(&plan, self.layout);
        };
        let (size, seconds) = (size(plan.file_len()), started.elapsed().as_secs_f64());
        say(format_args!("wrote {}: {intervals}, {size}, in {seconds:.1} s", name(path)));
        Ok(())
    }

    /// The inputs, after the checks that should not wait until all of them are read.
    fn inputs(&self, output: Option<&Path>) -> Result<Vec<Input<'static>>> {
        if self.inputs.iter().filter(|path| is_dash(path)).count() > 1 {
            return Err(Failure::Usage(
                "standard input can be read only once; give one `-`".into(),
            ));
        }
        let input = |path: &PathBuf| if is_dash(path) { Input::stdin() } else { Input::path(path) };
        let inputs: Vec<_> = self.inputs.iter().map(input).collect();
        match output {
            Some(path) if !is_dash(path) => {
                inputs.iter().try_for_each(|input| input.check_output(path))?;
                check_place(path)?;
            }
            Some(_) if io::stdout().is_terminal() => {
                return Err(Failure::Usage(
                    "an index is not text; give -o a file, or redirect it".into(),
                ));
            }
            _ => {}
        }
        Ok(inputs)
    }
}

fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

fn check_place(path: &Path) -> Result {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let problem = match folder {
        Some(folder) if !folder.is_dir() => format!("there is no folder {}", name(folder)),
        _ if path.exists() && !path.is_file() => {
            "it is a folder or a device; give -o a file".into()
        }
        _ => return Ok(()),
    };
    Err(Failure::Data(format!("cannot write {}: {problem}", name(path))))
}

fn print_sizes(plan: &Plan, mut layouts: Vec<Layout>) -> Result {
    layouts.sort();
    layouts.dedup();
    let own =
        layouts.iter().map(|&layout| (layout.to_string(), plan.layout_len(layout).unwrap_or(0)));
    let mut parts: Vec<_> = own.collect();
    let shared = plan.file_len() - parts.iter().map(|(_, bytes)| bytes).sum::<u64>();
    parts.extend([("shared".into(), shared), ("file".into(), plan.file_len())]);
    let columns = [("part", Align::Left), ("bytes", Align::Right), ("size", Align::Right)];
    Output::new(Style::new(None), &columns.map(|(name, align)| (name.into(), align)))?.print(
        |page| {
            parts.iter().try_for_each(|(part, bytes)| {
                page.text("part", part);
                page.number("bytes", *bytes);
                page.text("size", &size(*bytes));
                page.end_line()
            })
        },
    )
}
