//! What a shared node can do to a process: send it signals, and refuse it threads.

pub mod faults;
pub mod signals;
pub mod threads;
