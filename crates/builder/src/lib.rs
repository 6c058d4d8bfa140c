//! Writes topstab index files for top-k interval stabbing queries.
