//! Reads CSV, Parquet, JSON Lines and BED files for the topstab builder.
