"""Pictures of Blackthorn runs, read through kuibit."""
