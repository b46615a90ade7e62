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
use crate::system::signals::Deferral;

const HIDDEN_PREFIX: &str = ".isosphere";
/// As for any new file: the user's umask decides.
const NEW_FILE_MODE: u32 = 0o666;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// On the disk before it takes the old file's place, so that it outlives a crash of the node.
    Synced,
    /// Left to the system to write out, since a busy file server can take many seconds.
    Cached,
}

/// What is written appears in a plain file only on `commit`. A stream gets it as it comes.
pub struct AtomicFile {
    content: BufWriter<File>,
    /// `None` for a stream.
    target: Option<PathBuf>,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        match Destination::of(path)? {
            Destination::Stream(stream) => Ok(Self {
                content: BufWriter::new(stream),
                target: None,
            }),
            Destination::File(target) => {
                if target.exists() {
                    // A rename would replace even a file that the user may not write to.
                    File::options().write(true).open(&target)?;
                }
                let content = BufWriter::new(nameless_file(folder_of(&target))?);
                Ok(Self {
                    content,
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
        if durability == Durability::Synced {
            content.sync_data()?;
        }
        let _no_signal_while_hidden = Deferral::begin();
        let folder = folder_of(&target);
        let (mut file, hidden) = match link(&content, folder) {
            Ok(hidden) => (content, hidden),
            Err(_) => copy(&mut content, folder, durability)?,
        };
        if let Ok(old) = fs::metadata(&target) {
            if !take_ownership(&file, &old) {
                // Only the old file itself can keep a group that the user is not in.
                file.rewind()?;
                return io::copy(&mut file, &mut File::create(&target)?).map(drop);
            }
            file.set_permissions(old.permissions())?;
            copy_access_list(&target, &file);
        }
        hidden.persist(target).map_err(|failure| failure.error)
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
fn nameless_file(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        if let Ok(file) = open(folder, flags, Mode::from_raw_mode(NEW_FILE_MODE)) {
            return Ok(file.into());
        }
    }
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

/// Copies a nameless file to a hidden name.
fn copy(content: &mut File, folder: &Path, durability: Durability) -> io::Result<(File, TempPath)> {
    let mut hidden = Builder::new()
        .prefix(HIDDEN_PREFIX)
        .permissions(Permissions::from_mode(NEW_FILE_MODE))
        .tempfile_in(folder)?;
    content.rewind()?;
    io::copy(content, hidden.as_file_mut())?;
    if durability == Durability::Synced {
        hidden.as_file().sync_data()?;
    }
    Ok(hidden.into_parts())
}

/// Gives `new` the old file's group, and its owner too where that is allowed. False if the group
/// cannot be kept.
fn take_ownership(new: &File, old: &Metadata) -> bool {
    if fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
        let _ = fchown(new, None, Some(old.gid()));
    }
    new.metadata().is_ok_and(|new| new.gid() == old.gid())
}

/// Project folders often grant access by such lists. A file system without them has nothing to
/// copy.
fn copy_access_list(old: &Path, new: &File) {
    use rustix::fs::{XattrFlags, fsetxattr, getxattr};
    const NAME: &str = "system.posix_acl_access";
    /// Linux's limit on an extended attribute.
    const MOST_BYTES: usize = 65_536;
    let mut list = vec![0; MOST_BYTES];
    if let Ok(length) = getxattr(old, NAME, &mut list[..]) {
        let _ = fsetxattr(new, NAME, &list[..length], XattrFlags::empty());
    }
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
        };
        file.write_all(b"whole").unwrap();
        file.commit(Durability::Synced).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"whole");
        assert_eq!(names_in(folder.path()), 1);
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
