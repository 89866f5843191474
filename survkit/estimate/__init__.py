"""Steps and estimators: NumPy and pandas, with no display and no files."""
