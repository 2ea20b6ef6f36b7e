name: salvo-linters
channels:
  - conda-forge
  - nodefaults
dependencies:
  - clang-format=22.1.0
  - clang-tools=22.1.0
  - clangxx=22.1.0
  - shellcheck=0.*
  - ruff=0.*
  - mypy
  - python=3.12  # mypy reads the stubs of NumPy, which need it.
