//! `isosphere verify`.

use clap::Args;

use super::exit::{Outcome, Status};
use super::output::OutputArguments;
use crate::literature::check::Verdict;
use crate::literature::published::verify;
use crate::output::reports::verification::VerificationReport;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let report = VerificationReport(verify()?);
    arguments.output.report(&report)?;
    Ok(if report.count(Verdict::Mismatch) == 0 {
        Status::Answered
    } else {
        Status::Failed
    })
}
