//! Finds the group that the user means, or says which were nearly meant.

use topstab_reader::{IndexSet, SetAxis, SetError};

use crate::{
    failure::{Failure, Result},
    messages::{list, quote},
};

const SHOWN: usize = 5;
/// Names are compared over this many characters, as the comparison is quadratic.
const COMPARED: usize = 64;

/// The axis that `--group` names, or the only one.
pub fn axis<'a>(set: &'a IndexSet<'_>, group: Option<&str>) -> Result<SetAxis<'a>> {
    match group {
        Some(group) => set.group(group)?.ok_or_else(|| Failure::Usage(unknown(set, group))),
        None => set.axis().map_err(|error| match error {
            SetError::GroupNeeded => needed(set),
            _ => error.into(),
        }),
    }
}

/// The name of some group: the only one, if [`axis`] needs no name.
pub fn first<'a>(set: &'a IndexSet<'_>) -> Option<&'a str> {
    names(set).next()
}

fn names<'a>(set: &'a IndexSet<'_>) -> impl Iterator<Item = &'a str> {
    // Damage is reported by the query that meets it; here it only shortens a hint.
    set.indexes().iter().flat_map(|index| index.group_names().map_while(Result::ok))
}

pub fn needed(set: &IndexSet<'_>) -> Failure {
    let column = quote(set.schema().group_name.as_deref().unwrap_or_default());
    let some = least(names(set).take(1000).map(|name| (0, name)));
    Failure::Usage(format!(
        "the index is grouped by {column}; name a group with --group, such as {some}"
    ))
}

pub fn unknown(set: &IndexSet<'_>, group: &str) -> String {
    let said = format!("there is no group {}", quote(group));
    if set.schema().group_name.is_none() {
        return format!("{said}: the index was built without --group");
    }
    let fold = |name: &str| name.trim().chars().take(COMPARED).collect::<String>().to_lowercase();
    let wanted = fold(group);
    let distances = names(set).map(|name| {
        let folded = fold(name);
        let within = folded.contains(&wanted) || wanted.contains(&folded);
        let distance = strsim::osa_distance(&folded, &wanted);
        // "1" is nearer to "chr1" than to "X".
        (if within { distance } else { 4 * distance }, name)
    });
    match least(distances) {
        near if near.is_empty() => format!("{said}: the index is empty"),
        near => format!("{said}; the nearest names are {near}"),
    }
}

/// Lists the few different names with the least distances.
fn least<'a>(distances: impl Iterator<Item = (usize, &'a str)>) -> String {
    let mut best = Vec::new();
    for entry in distances {
        if let Err(place) = best.binary_search(&entry) {
            best.insert(place, entry);
            best.truncate(SHOWN);
        }
    }
    list(&best.iter().map(|&(_, name)| name).collect::<Vec<_>>())
}
