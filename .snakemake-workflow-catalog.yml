usage:
  mandatory-flags:
    desc: >-
      None. When the workflow is deployed as a module from a remote address, first install its
      library beside Snakemake, from the same commit: `pip install git+<this repository>@<tag>`.
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
