"""The waves of a black hole binary at infinity, and its final hole."""
