"""Life tables and Kaplan-Meier curves, with the working for every number."""
