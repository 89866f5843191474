"""Tables, explanations, plots and widgets."""
