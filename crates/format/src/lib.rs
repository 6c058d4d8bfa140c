//! The bytes of a topstab index file.
