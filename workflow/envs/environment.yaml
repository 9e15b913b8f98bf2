# What the jobs import, for `--sdm conda`. A test keeps these pins equal to requirements.txt.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - jinja2=3.1.6
  - llvmlite=0.50.0
  - matplotlib-base=3.11.2
  - numba=0.68.1
  - numpy=2.4.6
  - pandas=3.1.2
  - pillow=13.0.0
  - platformdirs=4.15.1
  - pyarrow=26.0.1
  - pyyaml=6.0.5
  - scipy=1.17.1
