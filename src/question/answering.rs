//! Does all of a question's work at once, as a command does.

use std::cell::RefCell;

use super::description::{Comparing, Question, Topic};
use super::showing::Showing;
use super::work::{Answer, Outcome, Request, Sink, Supplies, attempt};
use crate::error::Error;

impl Question {
    /// Does all its work, and waits for it.
    pub fn answer(&self) -> Result<Answer, Error> {
        self.answer_unless(&|| false)
    }

    /// The same, but it gives up once `is_cancelled`, which it asks often.
    pub fn answer_unless(&self, is_cancelled: &dyn Fn() -> bool) -> Result<Answer, Error> {
        let collector = Collector {
            answer: RefCell::default(),
            is_cancelled,
        };
        for request in self.requests() {
            attempt(&request, &Supplies::default(), &collector)?;
        }
        let following = self.study_request(&collector.answer.borrow());
        if let Some(request) = following {
            attempt(&request, &Supplies::default(), &collector)?;
        }
        let answer = collector.answer.into_inner();
        if let Some(solution) = &answer.solution {
            solution.check_against(&self.scenario)?;
        }
        Ok(answer)
    }

    /// It is of one equilibrium, so it follows the comparison that finds them.
    pub fn study_request(&self, answer: &Answer) -> Option<Request> {
        let Topic::Comparison {
            chart: Some(Comparing::Convergence(_)),
            ..
        } = self.topic
        else {
            return None;
        };
        let showing = Showing::new(self, answer);
        (showing.has_work()).then(|| Request::Convergence(self.scenario.case, showing.selected()))
    }
}

struct Collector<'a> {
    answer: RefCell<Answer>,
    is_cancelled: &'a dyn Fn() -> bool,
}

impl Sink for Collector<'_> {
    fn send(&self, outcome: Outcome) {
        self.answer.borrow_mut().take(outcome);
    }

    fn is_cancelled(&self) -> bool {
        (self.is_cancelled)()
    }
}
