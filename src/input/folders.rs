//! Where the user's own files live.

use std::path::PathBuf;

use etcetera::base_strategy::{BaseStrategy, Xdg};

const NAME: &str = "isosphere";

/// `$XDG_CONFIG_HOME/isosphere`, for settings and themes.
pub fn config() -> Option<PathBuf> {
    Some(Xdg::new().ok()?.config_dir().join(NAME))
}

/// `$XDG_STATE_HOME/isosphere`, for the dashboard's saved state.
pub fn state() -> Option<PathBuf> {
    Some(Xdg::new().ok()?.state_dir()?.join(NAME))
}

/// A path typed where no shell expands `~`.
pub fn expand(typed: &str) -> PathBuf {
    match (typed.strip_prefix("~/"), etcetera::home_dir()) {
        (Some(rest), Ok(home)) => home.join(rest),
        _ => typed.into(),
    }
}
