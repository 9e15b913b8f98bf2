usage:
  mandatory-flags:
    desc: >-
      None. When the workflow is deployed as a module from a remote address, first install its
      library beside Snakemake, with `pip install git+<this repository>`.
  software-stack-deployment:
    conda: false  # every rule names an environment, but it has not been tested
    apptainer: false
    apptainer+conda: false
  report: false  # the target `report` writes results/report.html instead
