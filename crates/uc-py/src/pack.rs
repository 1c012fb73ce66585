//! The bytes of pickles, and of what passes between workers.

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn pack(value: &impl Serialize) -> Result<Vec<u8>> {
    Ok(postcard::to_stdvec(&(VERSION, value))?)
}

/// The encoding follows the fields of the model's types, so only the same version can read it.
pub(crate) fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let damaged = "the pickle is damaged";
    let (version, rest): (&str, _) = postcard::take_from_bytes(bytes).context(damaged)?;
    ensure!(
        version == VERSION,
        "this was pickled by unitcommit {}, and cannot be read by {VERSION}. Use one version on \
         every worker, and save() for what is to be kept",
        uc_report::sanitize(version)
    );
    postcard::from_bytes(rest).context(damaged)
}
