include: "workflow/Snakefile"


# Snakemake takes the default target from the file that it starts in.
rule default:
    default_target: True
    input:
        rules.all.input,


if invocation.is_imported:
    restore_default_target()
