//! Runs requests on the solver threads, and cancels those that are no longer wanted.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::ThreadPool;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::model::state::State;
use crate::question::work::{Outcome, Request, Sink, Slot, Supplies, perform};

struct Job {
    slot: Slot,
    request: Request,
    cancelled: AtomicBool,
    /// The tasks that are still at work on it.
    tasks: AtomicUsize,
}

pub struct Report {
    job: Arc<Job>,
    pub outcome: Outcome,
}

impl Report {
    /// Whom it is for, or `None` if its request was cancelled, so that it must never show.
    pub fn address(&self) -> Option<(Slot, Request)> {
        (!self.job.cancelled.load(Ordering::Relaxed))
            .then(|| (self.job.slot, self.job.request.clone()))
    }
}

struct Channel {
    job: Arc<Job>,
    sender: UnboundedSender<Report>,
}

impl Sink for Channel {
    fn send(&self, outcome: Outcome) {
        // The receiver is gone only when the dashboard has ended.
        let _ = self.sender.send(Report {
            job: Arc::clone(&self.job),
            outcome,
        });
    }

    fn is_cancelled(&self) -> bool {
        self.job.cancelled.load(Ordering::Relaxed)
    }
}

pub struct Jobs {
    running: HashMap<Slot, Arc<Job>>,
    sender: UnboundedSender<Report>,
    pool: ThreadPool,
}

impl Jobs {
    pub fn new(pool: ThreadPool) -> (Self, UnboundedReceiver<Report>) {
        let (sender, receiver) = unbounded_channel();
        (
            Self {
                running: HashMap::new(),
                sender,
                pool,
            },
            receiver,
        )
    }

    /// Makes the running jobs those that the state is waiting for.
    pub fn follow(&mut self, state: &State) {
        for slot in Slot::ALL {
            let wanted = state.wanted(slot);
            if self.running.get(&slot).map(|job| &job.request) == wanted.as_ref() {
                continue;
            }
            if let Some(old) = self.running.remove(&slot) {
                old.cancelled.store(true, Ordering::Relaxed);
            }
            if let Some(request) = wanted {
                self.start(slot, request, state);
            }
        }
    }

    fn start(&mut self, slot: Slot, request: Request, state: &State) {
        let supplies = state.supplies(slot);
        let tasks = if slot == Slot::Map {
            self.pool.current_num_threads()
        } else {
            1
        };
        let job = Arc::new(Job {
            slot,
            request,
            cancelled: AtomicBool::new(false),
            tasks: AtomicUsize::new(tasks),
        });
        for task in 0..tasks {
            let channel = Channel {
                job: Arc::clone(&job),
                sender: self.sender.clone(),
            };
            let share = Supplies {
                cells: supplies
                    .cells
                    .iter()
                    .copied()
                    .skip(task)
                    .step_by(tasks)
                    .collect(),
                equilibrium: supplies.equilibrium.clone(),
            };
            self.pool.spawn(move || {
                perform(&channel.job.request, &share, &channel);
                if channel.job.tasks.fetch_sub(1, Ordering::AcqRel) == 1 {
                    channel.send(Outcome::Finished);
                }
            });
        }
        self.running.insert(slot, job);
    }

    pub fn is_running(&self, slot: Slot) -> bool {
        self.running.contains_key(&slot)
    }
}
