//! The `topstab` command.

mod args;
mod ask;
mod commands;
mod failure;
mod files;
mod messages;
mod output;
mod progress;
mod reading;
#[cfg(unix)]
mod signals;

use std::{env, process::ExitCode};

use clap::Parser;

use crate::{commands::Cli, failure::Failure};

fn main() -> ExitCode {
    #[cfg(unix)]
    signals::install();
    let outcome = match Cli::try_parse_from(args::spread_points(env::args_os().collect())) {
        Ok(cli) => cli.run(),
        Err(error) if error.use_stderr() => {
            // It quotes the user's words, so it is escaped like any other message.
            messages::say(error.render().to_string().trim_end());
            return ExitCode::from(failure::USAGE);
        }
        Err(help) => help.print().map_err(Failure::writing),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
