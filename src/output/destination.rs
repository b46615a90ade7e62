//! What a path given for output really names: a stream that is already open, a device, or a file.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// Linux's own limit on a chain of symbolic links.
const MOST_LINKS: usize = 40;

pub enum Destination {
    /// Written where it stands. It may be a job's log, so it is never replaced or emptied.
    Stream(File),
    /// A plain file, which need not exist yet, with all links followed.
    File(PathBuf),
}

impl Destination {
    /// `-` is standard output.
    pub fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return duplicate(io::stdout().as_fd()).map(Self::Stream);
        }
        let existing = match fs::metadata(path) {
            Ok(metadata) => Some(metadata),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        if let Some(stream) = existing.as_ref().and_then(standard_stream) {
            return Ok(Self::Stream(stream));
        }
        let mut target = path.to_path_buf();
        for _ in 0..MOST_LINKS {
            if let Some(descriptor) = descriptor_number(&target) {
                return inherited(descriptor, &target).map(Self::Stream);
            }
            match fs::read_link(&target) {
                Ok(next) => target = folder_of(&target).join(next),
                Err(_) if existing.is_some_and(|metadata| !metadata.is_file()) => {
                    return File::options().write(true).open(&target).map(Self::Stream);
                }
                Err(_) => return Ok(Self::File(target)),
            }
        }
        Err(rustix::io::Errno::LOOP.into())
    }

    /// The plain file that writing to this path makes or replaces, if it does.
    pub fn file_behind(path: &Path) -> Option<PathBuf> {
        match Self::unless_special(path)? {
            Self::File(target) => Some(target),
            Self::Stream(_) => None,
        }
    }

    /// Opening a named pipe just to look would end its reader.
    fn unless_special(path: &Path) -> Option<Self> {
        let is_special = fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
        if is_special {
            None
        } else {
            Self::of(path).ok()
        }
    }
}

/// The plain file that will hold what is written to this path and nothing else, if there is one.
pub fn plain_file(path: &Path) -> Option<PathBuf> {
    match Destination::unless_special(path)? {
        Destination::File(target) => Some(target),
        // The shell's `> part.csv`.
        Destination::Stream(stream) => {
            let own = stream
                .metadata()
                .ok()
                .filter(|own| own.is_file() && own.len() == 0)?;
            let gets_messages =
                duplicate(io::stderr().as_fd()).and_then(|errors| errors.metadata());
            let name = fs::read_link(format!("/proc/self/fd/{}", stream.as_raw_fd())).ok()?;
            let is_named = fs::metadata(&name).is_ok_and(|named| is_same_file(&named, &own));
            (is_named && !gets_messages.is_ok_and(|errors| is_same_file(&errors, &own)))
                .then_some(name)
        }
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

pub fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    a.dev() == b.dev() && a.ino() == b.ino()
}

/// A second handle that shares the first one's place in the file.
fn duplicate(descriptor: BorrowedFd) -> io::Result<File> {
    descriptor.try_clone_to_owned().map(File::from)
}

/// Standard output or standard error, if one of them already goes to this file.
fn standard_stream(file: &Metadata) -> Option<File> {
    [
        duplicate(io::stdout().as_fd()),
        duplicate(io::stderr().as_fd()),
    ]
    .into_iter()
    .flatten()
    .find(|stream| stream.metadata().is_ok_and(|own| is_same_file(&own, file)))
}

/// The 3 of `/dev/fd/3` or `/proc/self/fd/3`.
fn descriptor_number(path: &Path) -> Option<RawFd> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = folder_of(path).canonicalize().ok()?;
    let lists_descriptors =
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"));
    lists_descriptors.then_some(number)
}

/// The descriptor itself if the system hands it over, so that what the shell writes next comes
/// after ours. Otherwise the same file, opened to append.
fn inherited(descriptor: RawFd, path: &Path) -> io::Result<File> {
    let named = fs::metadata(path)?;
    own_descriptor(descriptor)
        .filter(|file| file.metadata().is_ok_and(|own| is_same_file(&own, &named)))
        .map_or_else(|| File::options().append(true).open(path), Ok)
}

#[cfg(target_os = "linux")]
fn own_descriptor(descriptor: RawFd) -> Option<File> {
    use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};
    let process = pidfd_open(getpid(), PidfdFlags::empty()).ok()?;
    pidfd_getfd(process, descriptor, PidfdGetfdFlags::empty())
        .ok()
        .map(File::from)
}

/// Elsewhere, opening `/dev/fd/3` already gives the descriptor itself.
#[cfg(not(target_os = "linux"))]
fn own_descriptor(_: RawFd) -> Option<File> {
    None
}
