//! Keys and the loss of the terminal, each watched by a thread of its own.

use std::io;
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use rustix::event::{PollFd, PollFlags, poll};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::key::Key;

/// The longest that a slow link is taken to delay the rest of an escape sequence.
const LONGEST_SPLIT: Duration = Duration::from_millis(1000);

/// How long an Esc is held back in case it starts a sequence. Much longer would make closing a dialog feel slow.
const ESC_DELAY: Duration = Duration::from_millis(150);

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Key(Key),
    Paste(String),
    Resized,
    HungUp,
}

pub fn listen() -> io::Result<UnboundedReceiver<Input>> {
    let (sender, receiver) = unbounded_channel();
    let hang_up = sender.clone();
    // crossterm's reader spins on a dead terminal instead of returning, so it cannot report this itself.
    thread::Builder::new().name("hang-up".into()).spawn(move || {
        while poll(&mut [PollFd::new(&io::stdin(), PollFlags::empty())], None) == Err(rustix::io::Errno::INTR) {}
        let _ = hang_up.send(Input::HungUp);
    })?;
    thread::Builder::new().name("keys".into()).spawn(move || {
        let mut mender = Mender::default();
        while let Ok(inputs) = mender.next() {
            if inputs.into_iter().any(|input| sender.send(input).is_err()) {
                return;
            }
        }
        let _ = sender.send(Input::HungUp);
    })?;
    Ok(receiver)
}

/// Puts together an escape sequence that arrived in pieces, so that its tail never runs as keys.
#[derive(Default)]
struct Mender {
    /// When the last Esc or piece came, and what has followed that Esc.
    pending: Option<(Instant, String)>,
    /// Within a paste whose opening mark was split. crossterm drops its closing mark, so it ends when the keys pause.
    in_paste: bool,
    holds_escape: bool,
}

impl Mender {
    fn next(&mut self) -> io::Result<Vec<Input>> {
        if self.holds_escape && !event::poll(ESC_DELAY)? {
            return Ok(Vec::from_iter(self.release_escape()));
        }
        Ok(self.inputs(event::read()?, Instant::now()))
    }

    fn release_escape(&mut self) -> Option<Input> {
        std::mem::take(&mut self.holds_escape).then_some(Input::Key(Key::plain(KeyCode::Esc)))
    }

    fn inputs(&mut self, event: Event, now: Instant) -> Vec<Input> {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => Vec::new(),
            // Esc and a quick next key arrive as Alt and that key.
            Event::Key(key) if key.modifiers.contains(KeyModifiers::ALT) => {
                [Key::plain(KeyCode::Esc), key.into()].into_iter().flat_map(|key| self.key(key, now)).collect()
            }
            Event::Key(key) => self.key(key.into(), now),
            Event::Paste(text) => self.release_escape().into_iter().chain([Input::Paste(text)]).collect(),
            Event::Resize(..) => vec![Input::Resized],
            _ => Vec::new(),
        }
    }

    fn key(&mut self, key: Key, now: Instant) -> Vec<Input> {
        let escape = self.release_escape().filter(|_| !matches!(key.code, KeyCode::Char('[' | 'O')));
        escape.into_iter().chain(self.follow(key, now)).collect()
    }

    fn follow(&mut self, key: Key, now: Instant) -> Option<Input> {
        let pending = self.pending.take().filter(|(since, _)| now - *since <= LONGEST_SPLIT);
        self.in_paste &= pending.is_some() && key != Key::INTERRUPT;
        match (key.code, pending) {
            _ if self.in_paste => {
                self.pending = Some((now, String::new()));
                None
            }
            (KeyCode::Esc, ..) => {
                (self.pending, self.holds_escape) = (Some((now, String::new())), true);
                None
            }
            (KeyCode::Char(c), Some((_, mut sequence)))
                if !key.control && (!sequence.is_empty() || matches!(c, '[' | 'O')) =>
            {
                sequence.push(c);
                self.in_paste = sequence == "[200~";
                if self.in_paste || (sequence.len() < 8 && (sequence.len() == 1 || c.is_ascii_digit() || c == ';')) {
                    self.pending = Some((now, sequence));
                    return None;
                }
                completed(&sequence).map(Input::Key)
            }
            _ => Some(Input::Key(key)),
        }
    }
}

fn completed(sequence: &str) -> Option<Key> {
    let code = match (sequence, sequence.chars().last()?) {
        (_, 'A') => KeyCode::Up,
        (_, 'B') => KeyCode::Down,
        (_, 'C') => KeyCode::Right,
        (_, 'D') => KeyCode::Left,
        ("[5~", _) => KeyCode::PageUp,
        ("[6~", _) => KeyCode::PageDown,
        _ => return None,
    };
    Some(Key { shift: sequence.contains(";2"), ..Key::plain(code) })
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyEvent;

    use super::*;

    fn keys(typed: &str, pause: Duration) -> Vec<KeyCode> {
        let (mut mender, start) = (Mender::default(), Instant::now());
        let event = |c| Event::Key(KeyEvent::from(if c == '\u{1b}' { KeyCode::Esc } else { KeyCode::Char(c) }));
        let inputs = typed.chars().zip(0..).flat_map(|(c, index)| mender.inputs(event(c), start + pause * index));
        inputs.filter_map(|input| if let Input::Key(key) = input { Some(key.code) } else { None }).collect()
    }

    #[test]
    fn a_split_sequence_is_mended_and_its_tail_never_runs() {
        let brief = Duration::from_millis(100);
        assert_eq!(keys("\u{1b}[Aq", brief), [KeyCode::Up, KeyCode::Char('q')]);
        assert_eq!(keys("\u{1b}[5~", brief), [KeyCode::PageUp]);
        assert_eq!(keys("\u{1b}[200~q3", brief), []);
        assert_eq!(keys("\u{1b}5", brief), [KeyCode::Esc, KeyCode::Char('5')]);
        assert_eq!(keys("\u{1b}[", 2 * LONGEST_SPLIT), [KeyCode::Char('[')]);
    }
}
