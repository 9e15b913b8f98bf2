"""What the rules ask while Snakemake builds its graph of jobs. It imports no NumPy."""
