//! Every layout and kernel against a plain scan.

mod building;
mod interface;
mod large_offsets;
mod shapes;
mod types;
