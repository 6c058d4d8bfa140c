//! Finds the k heaviest intervals that contain a point.
