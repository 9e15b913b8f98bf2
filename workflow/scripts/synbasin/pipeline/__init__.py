"""Between the science and Snakemake: the jobs, their files, and when they run again."""
