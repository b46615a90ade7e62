//! Mishaps that the tests can ask a debug build for, since they could not bring them about on cue.

#[derive(Clone, Copy)]
pub enum Fault {
    /// The dashboard panics, and must still restore the terminal.
    Panic,
    /// The map is never finished, and the keys must still work.
    EndlessMap,
    /// The saved state cannot be written while a file named `stall` lies beside it.
    StalledSave,
    /// The file system cannot make a file without a name, as NFS cannot.
    NoNamelessFiles,
    /// The disk fails as an output's folder is synced.
    FolderNotSynced,
}

/// Always false in a release build.
pub fn is_fault_planted(fault: Fault) -> bool {
    let name = match fault {
        Fault::Panic => "panic",
        Fault::EndlessMap => "endless-map",
        Fault::StalledSave => "stalled-save",
        Fault::NoNamelessFiles => "no-nameless-files",
        Fault::FolderNotSynced => "folder-not-synced",
    };
    cfg!(debug_assertions)
        && std::env::var_os("ISOSPHERE_TEST_FAULT").is_some_and(|planted| planted == name)
}
