//! What `batch` and `map` share: threads, shards, progress, and results in the order of the input.

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::ThreadPool;
use rayon::prelude::*;

use super::exit::say;
use crate::output::shards::shard::Shard;
use crate::system::threads::{self, allowed_cores, parse_threads};

#[derive(Args)]
#[command(next_help_heading = "Cluster")]
pub struct ParallelArguments {
    /// [default: SLURM_CPUS_PER_TASK, or else the cores allowed]
    #[arg(long, value_parser = parse_threads, allow_hyphen_values = true)]
    threads: Option<usize>,
    /// Do only every M-th row, starting with row K; join the outputs with 'isosphere merge'
    #[arg(long, value_name = "K/M", allow_hyphen_values = true)]
    pub shard: Option<Shard>,
}

pub struct Workers {
    /// `None` works on the calling thread.
    pool: Option<ThreadPool>,
    /// It draws only when standard error is a terminal.
    pub progress: ProgressBar,
}

impl Workers {
    /// `total` is the progress bar's length, in whatever unit the caller advances it.
    pub fn new(arguments: &ParallelArguments, total: Option<u64>) -> Self {
        let wanted = arguments.threads.unwrap_or_else(allowed_cores);
        let pool = if wanted > 1 {
            threads::solver_pool(wanted)
        } else {
            None
        };
        let started = pool.as_ref().map_or(1, ThreadPool::current_num_threads);
        if started < wanted {
            say(&format!(
                "working with {started} of {wanted} threads: {}",
                threads::limit()
            ));
        }
        let template = if total.is_some() {
            "[{bar:30}] {percent}% {msg}, {eta} left"
        } else {
            "{msg} in {elapsed}"
        };
        let style = ProgressStyle::with_template(template)
            .unwrap_or_else(|_| ProgressStyle::default_bar())
            .progress_chars("=> ");
        Self {
            pool,
            progress: total
                .map_or_else(ProgressBar::no_length, ProgressBar::new)
                .with_style(style),
        }
    }

    pub fn are_several(&self) -> bool {
        self.pool.is_some()
    }

    /// How many items to take at a time: enough that the slowest idles the other threads only
    /// briefly.
    pub fn chunk(&self) -> usize {
        (128 * self
            .pool
            .as_ref()
            .map_or(1, ThreadPool::current_num_threads))
        .min(16_384)
    }

    /// The results are in the order of the items.
    pub fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> R + Sync + Send,
    ) -> Vec<R> {
        match &self.pool {
            Some(pool) => pool.install(|| items.par_iter().map(work).collect()),
            None => items.iter().map(work).collect(),
        }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}
