//! Answers top-k interval stabbing queries from a mapped topstab index.
