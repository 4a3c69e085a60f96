"""Parameter files for black hole binaries."""
