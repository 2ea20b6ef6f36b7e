"""The Python that the documents show runs."""

import inspect
import re

import nbformat
import pytest
from nbclient import NotebookClient
from support import INSTANCES, ROOT

import salvo


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_a_page_runs(page, tmp_path, monkeypatch):
    (tmp_path / "instances").symlink_to(INSTANCES)
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.S))
    names = {}
    exec(re.sub(r"time_limit=\d+", "time_limit=0.3", code), names)
    assert names["result"].feasible


def test_the_notebook_runs_and_draws(tmp_path):
    notebook = nbformat.read(ROOT / "examples/notebook/deliveries.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert any("data:image/svg+xml" in page for page in pages)
    assert any("dataframe" in page for page in pages)


def test_everything_public_has_a_docstring():
    public = [getattr(salvo, name) for name in salvo.__all__ if name != "__version__"]
    public += [member for name, member in vars(salvo.Result).items() if name[0] != "_"]
    assert [member for member in public if not inspect.getdoc(member)] == []
