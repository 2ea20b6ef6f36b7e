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
