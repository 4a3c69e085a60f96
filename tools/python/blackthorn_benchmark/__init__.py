"""Times Blackthorn beside its baselines."""
