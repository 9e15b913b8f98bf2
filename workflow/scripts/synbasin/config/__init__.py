"""From YAML to checked experiments. The Snakefile imports this, so NumPy stays out."""
