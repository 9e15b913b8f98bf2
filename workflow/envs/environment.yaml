# What the jobs import, for `--sdm conda`. Each range runs from the oldest release that is tested to
# the one that requirements.txt pins, which conda-forge may not have yet. A test keeps them so.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - jinja2>=3.1,<=3.1.6
  - llvmlite>=0.45,<=0.50.0
  - matplotlib-base>=3.10,<=3.11.2
  - numba>=0.62,<=0.68.1
  - numpy>=2.2,<=2.4.6
  - pandas>=2.3,<=3.1.2
  - pillow>=11.3,<=13.0.0
  - platformdirs>=4,<=4.15.1
  - pyarrow>=20,<=26.0.1
  - pyyaml>=6,<=6.0.5
  - scipy>=1.15,<=1.17.1
