"""The reference of the headers that thorns include."""
