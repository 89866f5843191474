"""Checking, exercises, practice, assignments and marking."""
