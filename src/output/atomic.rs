//! Writing a file so that it is either whole or untouched.
//!
//! The content grows in a file without a name, which the system removes however the process ends.
//! Only when it is complete does it get a hidden name, and at once the real one.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, BufWriter, Seek, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use super::destination::{Destination, folder_of};
use crate::system::faults::{Fault, is_fault_planted};
use crate::system::signals::Deferral;

const HIDDEN_PREFIX: &str = ".isosphere";
const ACCESS_LIST: &str = "system.posix_acl_access";
/// As for any new file: the user's umask decides.
const NEW_FILE_MODE: u32 = 0o666;
const PRIVATE_MODE: u32 = 0o600;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// On the disk before it takes the old file's place, so that it outlives a crash of the node.
    Synced,
    /// Left to the system to write out, since a busy file server can take many seconds.
    Cached,
}

impl Durability {
    fn sync(self, file: &File) -> io::Result<()> {
        match self {
            Self::Synced => file.sync_all(),
            Self::Cached => Ok(()),
        }
    }

    /// A new name is on the disk only once its folder is. A folder that the user may not read
    /// cannot be synced, and some file systems sync none.
    fn sync_folder(self, folder: &Path) -> io::Result<()> {
        use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
        let outcome = match is_fault_planted(Fault::FolderNotSynced) {
            true => Err(rustix::io::Errno::IO.into()),
            false => File::open(folder).and_then(|folder| self.sync(&folder)),
        };
        match outcome {
            Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
                Ok(())
            }
            outcome => outcome,
        }
    }
}

/// What is written appears in a plain file only on `commit`. A stream gets it as it comes.
pub struct AtomicFile {
    content: BufWriter<File>,
    /// `None` for a stream.
    target: Option<PathBuf>,
    /// Whether the content's own file can take the name, so that it need not be copied.
    can_be_named: bool,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        match Destination::of(path)? {
            Destination::Stream(stream) => Ok(Self {
                content: BufWriter::new(stream),
                target: None,
                can_be_named: false,
            }),
            Destination::File(target) => {
                if target.exists() {
                    // A rename would replace even a file that the user may not write to.
                    File::options().write(true).open(&target)?;
                }
                let folder = folder_of(&target);
                let nameless = nameless_file(folder);
                Ok(Self {
                    can_be_named: nameless.is_some(),
                    content: BufWriter::new(nameless.map_or_else(|| unlinked_file(folder), Ok)?),
                    target: Some(target),
                })
            }
        }
    }

    pub fn commit(self, durability: Durability) -> io::Result<()> {
        let mut content = self
            .content
            .into_inner()
            .map_err(io::IntoInnerError::into_error)?;
        let Some(target) = self.target else {
            return Ok(());
        };
        let folder = folder_of(&target);
        let old = fs::metadata(&target).ok();
        if let Some(old) = &old
            && !take_ownership(&content, old)
        {
            // Only the old file itself can keep a group that the user is not in.
            let _no_signal_while_half_written = Deferral::begin();
            return copy(&mut content, &mut File::create(&target)?, durability);
        }
        // A file gets its permissions before it has both a name and content, so that what replaces
        // a private file is never open to others.
        let keep_access = |new: &File| {
            old.iter()
                .try_for_each(|old| copy_access(&target, old, new))
        };
        if self.can_be_named {
            keep_access(&content)?;
            durability.sync(&content)?;
        }
        let no_signal_while_hidden = Deferral::begin();
        let linked = self.can_be_named.then(|| link(&content, folder).ok());
        let hidden = match linked.flatten() {
            Some(hidden) => hidden,
            None => {
                let mode = if old.is_some() {
                    PRIVATE_MODE
                } else {
                    NEW_FILE_MODE
                };
                let mut hidden = Builder::new()
                    .prefix(HIDDEN_PREFIX)
                    .permissions(Permissions::from_mode(mode))
                    .tempfile_in(folder)?;
                keep_access(hidden.as_file())?;
                copy(&mut content, hidden.as_file_mut(), durability)?;
                hidden.into_temp_path()
            }
        };
        hidden.persist(&target).map_err(|failure| failure.error)?;
        drop(no_signal_while_hidden);
        durability.sync_folder(folder)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.content.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.content.flush()
    }
}

pub fn write(path: &Path, bytes: &[u8], durability: Durability) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes)?;
    file.commit(durability)
}

/// One that can be given a name later, where the file system has such. NFS and Lustre have not.
#[cfg(target_os = "linux")]
fn nameless_file(folder: &Path) -> Option<File> {
    use rustix::fs::{Mode, OFlags, open};
    let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
    let file = open(folder, flags, Mode::from_raw_mode(NEW_FILE_MODE)).ok()?;
    (!is_fault_planted(Fault::NoNamelessFiles)).then(|| file.into())
}

#[cfg(not(target_os = "linux"))]
fn nameless_file(_: &Path) -> Option<File> {
    None
}

/// It has a name for a moment, so it is private. That is why it never becomes the output itself.
fn unlinked_file(folder: &Path) -> io::Result<File> {
    let _no_signal_until_unlinked = Deferral::begin();
    tempfile::tempfile_in(folder)
}

/// Gives a nameless file a hidden name.
fn link(content: &File, folder: &Path) -> io::Result<TempPath> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;
    let source = format!("/proc/self/fd/{}", content.as_raw_fd());
    let name = |hidden: &Path| Ok(linkat(CWD, &source, CWD, hidden, AtFlags::SYMLINK_FOLLOW)?);
    Ok(Builder::new()
        .prefix(HIDDEN_PREFIX)
        .make_in(folder, name)?
        .into_temp_path())
}

fn copy(content: &mut File, to: &mut File, durability: Durability) -> io::Result<()> {
    content.rewind()?;
    io::copy(content, to)?;
    durability.sync(to)
}

/// Gives `new` the old file's group, and its owner too where that is allowed. False if the group
/// cannot be kept.
fn take_ownership(new: &File, old: &Metadata) -> bool {
    if fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
        let _ = fchown(new, None, Some(old.gid()));
    }
    new.metadata().is_ok_and(|new| new.gid() == old.gid())
}

/// Gives `new` the owner, the access list and the permissions of the old file at `path`. Project
/// folders often grant access by such lists, and give one to each new file.
fn copy_access(path: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    /// Linux's limit on an extended attribute.
    const MOST_BYTES: usize = 65_536;
    take_ownership(new, old);
    let mut list = vec![0; MOST_BYTES];
    // A file system without such lists refuses both.
    let _ = match getxattr(path, ACCESS_LIST, &mut list[..]) {
        Ok(length) => fsetxattr(new, ACCESS_LIST, &list[..length], XattrFlags::empty()),
        Err(_) => fremovexattr(new, ACCESS_LIST),
    };
    new.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::{chown, symlink};

    use super::*;

    fn names_in(folder: &Path) -> usize {
        fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn an_unfinished_write_has_no_name_and_leaves_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        write(&path, b"old", Durability::Synced).unwrap();
        let mut file = AtomicFile::create(&path).unwrap();
        file.write_all(b"half").unwrap();
        file.flush().unwrap();
        assert_eq!(names_in(folder.path()), 1);
        drop(file);
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }

    #[test]
    fn a_file_that_cannot_be_given_a_name_is_copied() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        // Made and then unlinked, as on NFS.
        let unlinked = tempfile::NamedTempFile::new_in(folder.path())
            .unwrap()
            .into_file();
        assert!(link(&unlinked, folder.path()).is_err());
        let mut file = AtomicFile {
            content: BufWriter::new(unlinked),
            target: Some(path.clone()),
            can_be_named: true,
        };
        file.write_all(b"whole").unwrap();
        file.commit(Durability::Synced).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"whole");
        assert_eq!(names_in(folder.path()), 1);
    }

    #[test]
    fn a_file_without_an_access_list_gains_none_from_its_folder() {
        use rustix::fs::{XattrFlags, getxattr, setxattr};
        let folder = tempfile::tempdir().unwrap();
        let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
        fs::write(&old, "old").unwrap();
        // Linux's format: a version, then a tag, the rights and an id for the owner, user 4321, the
        // group, the mask and others.
        let entries = [
            (1, u32::MAX),
            (2, 4321),
            (4, u32::MAX),
            (16, u32::MAX),
            (32, u32::MAX),
        ];
        let entries = entries.map(|(tag, id)| [[tag, 0, 6, 0], id.to_le_bytes()].concat());
        let list = [vec![2, 0, 0, 0], entries.concat()].concat();
        let name = "system.posix_acl_default";
        // A file system without such lists has none to pass on.
        let has_lists = setxattr(folder.path(), name, &list, XattrFlags::empty()).is_ok();
        let has_list = |path: &Path| getxattr(path, ACCESS_LIST, &mut [0; 99][..]).is_ok();
        for _ in 0..2 {
            write(&old, b"replaced", Durability::Synced).unwrap();
            write(&new, b"made", Durability::Synced).unwrap();
            assert_eq!([has_list(&old), has_list(&new)], [false, has_lists]);
        }
    }

    #[test]
    fn a_link_the_permissions_and_the_group_survive() {
        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().join("real");
        let link = folder.path().join("link");
        symlink("real", &link).unwrap();
        write(&link, b"through a dangling link", Durability::Cached).unwrap();
        fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
        // Root may give a file to any group, and others to any of their own.
        let own_groups = rustix::process::getgroups()
            .unwrap()
            .into_iter()
            .map(|group| group.as_raw());
        for group in own_groups.chain([4321]) {
            let _ = chown(&real, None, Some(group));
        }
        let before = fs::metadata(&real).unwrap();
        write(&link, b"new", Durability::Synced).unwrap();
        let after = fs::metadata(&real).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(after.permissions().mode() & 0o777, 0o640);
        assert_eq!(after.gid(), before.gid());
    }
}
