//! Drives the binary and reads its screen.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::num::NonZero;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Action, LocalModes, Winsize, tcflow, tcgetattr, tcsetwinsize};

pub const BINARY: &str = env!("CARGO_BIN_EXE_isosphere");
#[cfg(debug_assertions)]
pub const ENDLESS_MAP: (&str, &str) = ("ISOSPHERE_TEST_FAULT", "endless-map");
/// Only a bound on a failing test: no test measures time.
const PATIENCE: Duration = Duration::from_secs(120);
/// Longer than any timer that stands between a key and its frame.
const QUIET_MILLISECONDS: i64 = 300;

/// A home and working directory of a test's own.
pub struct Home(tempfile::TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// At 80×24, once the first solve has ended.
    pub fn open(&self, arguments: &[&str]) -> Session {
        let mut session = self.launch(arguments, &[], (80, 24));
        session.expect("converged");
        session
    }

    pub fn launch(
        &self,
        arguments: &[&str],
        variables: &[(&str, &str)],
        size: (u16, u16),
    ) -> Session {
        self.spawn(&[&["--ctty", BINARY], arguments].concat(), variables, size)
    }

    /// `arguments` go to `setsid`. Without `--ctty` the terminal is not the process's own, and
    /// sends it no SIGHUP.
    pub fn spawn(
        &self,
        arguments: &[&str],
        variables: &[(&str, &str)],
        (columns, rows): (u16, u16),
    ) -> Session {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let name = ptsname(&master, Vec::new()).unwrap();
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let slave: OwnedFd = rustix::fs::open(&*name, flags, rustix::fs::Mode::empty()).unwrap();
        tcsetwinsize(&master, window(columns, rows)).unwrap();
        let end = || Stdio::from(slave.try_clone().unwrap());
        let mut command = Command::new("setsid");
        command
            .args(arguments)
            .stdin(end())
            .stdout(end())
            .stderr(end())
            .current_dir(self.0.path())
            .env_clear();
        command
            .env("HOME", self.0.path())
            .env("PATH", std::env::var_os("PATH").unwrap())
            .env("TERM", "xterm-256color");
        let child = command
            .env("LANG", "C.UTF-8")
            .envs(variables.iter().copied())
            .spawn()
            .unwrap();
        Session {
            child,
            master: Some(master.into()),
            slave,
            parser: vt100::Parser::new(cells(rows), cells(columns), 0),
            received: Vec::new(),
        }
    }
}

/// The parser needs some room even when the terminal has none.
fn cells(count: u16) -> NonZero<u16> {
    NonZero::new(count.max(2)).unwrap()
}

fn window(columns: u16, rows: u16) -> Winsize {
    Winsize {
        ws_row: rows,
        ws_col: columns,
        ws_xpixel: 0,
        ws_ypixel: 0,
    }
}

/// Runs each case on a thread of its own, since a session mostly waits for its screen to settle.
pub fn side_by_side<T: Send>(cases: impl IntoIterator<Item = T>, check: impl Fn(T) + Sync) {
    std::thread::scope(|scope| {
        for case in cases {
            scope.spawn(|| check(case));
        }
    });
}

/// Waits for something that no output announces.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "never: {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub struct Session {
    child: Child,
    master: Option<File>,
    slave: OwnedFd,
    pub parser: vt100::Parser,
    pub received: Vec<u8>,
}

impl Session {
    fn master(&self) -> &File {
        self.master.as_ref().unwrap()
    }

    pub fn send(&mut self, keys: &str) {
        self.master().write_all(keys.as_bytes()).unwrap();
    }

    /// Takes in what arrives within this time, and says whether anything did.
    fn read(&mut self, milliseconds: i64) -> bool {
        let Some(mut master) = self.master.as_ref() else {
            return false;
        };
        let mut bytes = [0; 65536];
        let is_ready = poll(
            &mut [PollFd::new(master, PollFlags::IN)],
            Some(&Timespec {
                tv_sec: 0,
                tv_nsec: milliseconds * 1_000_000,
            }),
        ) == Ok(1);
        let count = if is_ready {
            master.read(&mut bytes).unwrap_or(0)
        } else {
            0
        };
        self.parser.process(&bytes[..count]);
        self.received.extend(&bytes[..count]);
        count > 0
    }

    /// Reads until the dashboard has nothing left to do, and gives how many bytes came.
    ///
    /// A thread that waits for a busy processor counts as running, so load can only make this take
    /// longer.
    pub fn settle(&mut self) -> usize {
        let before = self.received.len();
        eventually("it comes to rest", || {
            let resting = self.wake_ups_if_resting();
            let wrote = self.read(QUIET_MILLISECONDS);
            resting.is_some() && !wrote && self.wake_ups_if_resting() == resting && !self.read(0)
        });
        self.received.len() - before
    }

    /// How often each thread has gone to sleep, or `None` if any is at work.
    fn wake_ups_if_resting(&self) -> Option<Vec<String>> {
        let of_thread = |status: String| {
            let field = |name: &str| {
                status
                    .lines()
                    .find_map(|line| line.strip_prefix(name))
                    .map(str::trim)
            };
            let is_resting = field("State:")?.starts_with(['S', 'T']);
            field("voluntary_ctxt_switches:")
                .filter(|_| is_resting)
                .map(String::from)
        };
        self.thread_files("status")
            .into_iter()
            .map(of_thread)
            .collect()
    }

    /// The file of this name in each thread's folder under `/proc`.
    pub fn thread_files(&self, name: &str) -> Vec<String> {
        let threads = fs::read_dir(self.process_folder().join("task")).unwrap();
        threads
            .map(|thread| fs::read_to_string(thread.unwrap().path().join(name)).unwrap_or_default())
            .collect()
    }

    /// Makes every write to the terminal wait, as on a link that has stalled.
    pub fn stall(&self) {
        tcflow(&self.slave, Action::OOff).unwrap();
    }

    pub fn screen(&self) -> String {
        self.parser
            .screen()
            .rows(0, u16::MAX)
            .collect::<Vec<_>>()
            .join("\n")
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(
                started.elapsed() < PATIENCE,
                "never {what} in\n{}",
                self.screen()
            );
            self.read(10);
        }
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        self.until(text, |session| session.screen().contains(text));
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.received).into_owned()
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.parser
            .screen_mut()
            .set_size(cells(rows), cells(columns));
        tcsetwinsize(self.master(), window(columns, rows)).unwrap();
    }

    pub fn hang_up(&mut self) {
        self.master = None;
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    fn process_folder(&self) -> PathBuf {
        Path::new("/proc").join(self.child.id().to_string())
    }

    /// A field of `/proc/PID/stat`, counted from the process's state.
    pub fn status_field(&self, index: usize) -> String {
        let status = fs::read_to_string(self.process_folder().join("stat")).unwrap();
        status
            .rsplit_once(") ")
            .unwrap()
            .1
            .split(' ')
            .nth(index)
            .unwrap()
            .into()
    }

    pub fn exit_code(&mut self) -> i32 {
        eventually("it exits", || {
            self.read(5);
            self.child.try_wait().unwrap().is_some()
        });
        while self.read(20) {}
        self.child.wait().unwrap().code().unwrap_or(-1)
    }

    pub fn is_restored(&self) -> bool {
        let screen = self.parser.screen();
        let modes = tcgetattr(self.master()).unwrap().local_modes;
        modes.contains(LocalModes::ICANON | LocalModes::ECHO)
            && !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
