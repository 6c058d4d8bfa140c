//! An open file.

use std::{fmt, path::Path};

use topstab_format::{
    header::{self, VERSION},
    manifest::Manifest,
    records::{FIRST_DEPTH, Rank, Record, WINDOW_LEN},
    section,
};

use crate::{
    Axis, Error, Fingerprint, FormatError, Hit, Kernel, Layout, OpenOptions, Schema, Summary,
    error::Checked,
    kept::Kept,
    kernel::{Runner, prefetch},
    layout::Layouts,
    minima::Minima,
    open::Mappings,
    probe::Rules,
    rows::Rows,
    shared::{EndOrder, Groups},
    store::{Array, Store},
    verify,
};

/// An index file, mapped (`Index<'static>`) or borrowed. Queries go through an [`Axis`].
pub struct Index<'a> {
    pub(crate) store: Store<'a>,
    pub(crate) rules: Rules,
    pub(crate) runner: Runner,
    pub(crate) layout: Layout,
    pub(crate) layouts: Layouts<'a>,
    pub(crate) groups: Groups<'a>,
    pub(crate) records: Array<'a, Record>,
    pub(crate) by_left: EndOrder<'a>,
    pub(crate) by_right: EndOrder<'a>,
    pub(crate) minima: Minima<'a>,
    pub(crate) kept: Option<Kept<'a>>,
    pub(crate) manifest: Manifest,
    pub(crate) fingerprint: Fingerprint,
    pub(crate) file_len: u64,
    /// What the slices above may point into. No method lets one outlive a borrow of `self`.
    pub(crate) mappings: Mappings,
}

/// The size of one tier of the tiered layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tier {
    /// The largest k that the tier answers.
    pub depth: u64,
    /// Its windows.
    pub windows: u64,
    /// The entries that its windows have room for.
    pub entries: u64,
    /// Its size in the file.
    pub bytes: u64,
}

/// Whether a file that starts with `first_bytes` (give 16 or more) is meant as an index. It may
/// still be damaged.
pub fn is_index(first_bytes: &[u8]) -> bool {
    matches!(header::check_magic(first_bytes), Ok(()) | Err(FormatError::TextMode))
}

impl Index<'static> {
    /// Maps the file at `path`, with the default [`OpenOptions`].
    ///
    /// # Safety
    ///
    /// The file must not be changed or truncated while the index lives. Replacing it by a rename,
    /// as the builder does, and deleting it are fine.
    pub unsafe fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        // SAFETY: the caller makes the same promise.
        unsafe { OpenOptions::new().open(path) }
    }
}

impl<'a> Index<'a> {
    /// Reads an index in memory, with the default [`OpenOptions`]. The bytes must be aligned to 8.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, Error> {
        OpenOptions::new().from_bytes(bytes)
    }

    /// The only axis: that of an index without groups, or of its only group.
    #[inline]
    pub fn axis(&self) -> Result<Axis<'_>, Error> {
        match self.groups.len() {
            1 => Ok(Axis::new(self, 0)?),
            groups => Err(Error::GroupNeeded(groups as u64)),
        }
    }

    /// The axis of the group called `name`, if there is one, in O(log groups).
    pub fn group(&self, name: &str) -> Result<Option<Axis<'_>>, Error> {
        if self.schema().group_name.is_none() {
            return Ok(None);
        }
        let group = self.groups.find(&self.store, name)?;
        Ok(group.map(|group| Axis::new(self, group)).transpose()?)
    }

    /// The names of the groups, in byte order.
    pub fn group_names(&self) -> impl ExactSizeIterator<Item = Result<&str, Error>> {
        let groups = self.groups.len().min(self.summary().groups as usize);
        (0..groups).map(|group| Ok(self.groups.name(&self.store, group)?))
    }

    /// Every interval, in input order. It reads all records, and takes up to 64 MiB of heap.
    pub fn rows(&self) -> impl Iterator<Item = Result<Hit<'_>, Error>> {
        Rows::new(self)
    }

    /// Checks every byte, the fingerprint and the structure, and names the first damaged part.
    /// It uses two threads and at most 8 MiB of heap.
    pub fn verify(&self) -> Result<(), Error> {
        self.verify_with(|_, _| {})
    }

    /// [`verify`](Self::verify), which calls `progress` with the bytes done and their total.
    pub fn verify_with(&self, mut progress: impl FnMut(u64, u64)) -> Result<(), Error> {
        verify::all(self, &mut progress)
    }

    /// What the intervals mean.
    #[inline]
    pub fn schema(&self) -> &Schema {
        &self.manifest.schema
    }

    /// How much the index holds.
    pub fn summary(&self) -> &Summary {
        &self.manifest.summary
    }

    /// The names of the columns that [`Hit::fields`] gives.
    pub fn kept_columns(&self) -> &[String] {
        &self.manifest.kept_columns
    }

    /// The layouts in the file, the fastest first.
    pub fn layouts(&self) -> &[Layout] {
        &self.layouts.present
    }

    /// The layout that answers queries.
    #[inline]
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The bytes that `layout` adds to those that all layouts share, if the file has it.
    pub fn layout_len(&self, layout: Layout) -> Option<u64> {
        section::layout_len(&self.manifest.sections, layout)
    }

    /// The tiers, shallowest first; none without the tiered layout.
    pub fn tiers(&self) -> Vec<Tier> {
        let Some(tiered) = &self.layouts.tiered else { return Vec::new() };
        let first = (FIRST_DEPTH, tiered.windows.len(), tiered.windows.len() * WINDOW_LEN);
        let upper = tiered
            .upper
            .iter()
            .map(|tier| (tier.depth, tier.windows.directory.len(), tier.windows.ranks.len()));
        let sizes = (0..).zip(std::iter::once(first).chain(upper));
        sizes
            .map(|(tier, (depth, windows, entries))| {
                let own = self.manifest.sections.iter().filter(|section| {
                    section.kind.layout() == Some(Layout::Tiered) && section.part == tier
                });
                let bytes = own.map(|section| section.len).sum();
                Tier {
                    depth: depth as u64,
                    windows: windows as u64,
                    entries: entries as u64,
                    bytes,
                }
            })
            .collect()
    }

    /// The kernel that answers queries.
    pub fn kernel(&self) -> Kernel {
        self.runner.kernel()
    }

    /// The fingerprint that the file states. [`verify`](Self::verify) checks it.
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    /// The size of the file in bytes.
    pub fn file_len(&self) -> u64 {
        self.file_len
    }

    /// The version of the file's format.
    pub fn format_version(&self) -> u32 {
        VERSION
    }

    #[inline(always)]
    pub(crate) fn record(&self, rank: Rank) -> Checked<&Record> {
        self.records.get(&self.store, rank.index())
    }

    #[inline(always)]
    pub(crate) fn prefetch_records(&self, ranks: &[Rank]) {
        let records = self.records.unchecked();
        ranks.iter().filter_map(|rank| records.get(rank.index())).for_each(prefetch);
    }
}

impl fmt::Debug for Index<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Index");
        out.field("schema", self.schema()).field("summary", self.summary());
        out.field("layout", &self.layout).finish_non_exhaustive()
    }
}
