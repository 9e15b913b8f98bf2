"""The network at finite N. Knows nothing of Snakemake, tables or plots."""
