//! What reading has to tell the user.

/// What was assumed and what was noticed, as sentences that are safe to print on a terminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Each guess, with the flag that overrides it: `the separator is ';' (--delimiter)`.
    pub assumed: Vec<String>,
    /// Counted notes: `3 rows have no weight and rank last`.
    pub notes: Vec<String>,
}
