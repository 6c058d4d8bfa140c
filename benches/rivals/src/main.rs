//! Serves the benchmark's requests on standard input and output.

fn main() -> anyhow::Result<()> {
    topstab_rivals::worker::serve()
}
