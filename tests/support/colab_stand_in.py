"""What can be imitated of Google Colab. Run as a script, it runs a lesson, with its worked answers, in it."""

import json
import re
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import quote

# From pip-freeze.txt in googlecolab/backend-info, at commit 003ff57 (Python 3.13).
PACKAGES = {
    "anywidget": "0.9.21",
    "ipykernel": "6.17.1",
    "ipython": "7.34.0",
    "ipywidgets": "7.7.1",
    "jupyter_client": "7.4.9",
    "numba": "0.61.2",
    "numpy": "2.1.3",
    "openpyxl": "3.1.5",
    "pandas": "2.2.3",
    "plotly": "5.24.1",
    "scipy": "1.16.3",
    "tqdm": "4.67.3",
    "traitlets": "5.7.1",
}
WIDGET = "application/vnd.jupyter.widget-view+json"
# anywidget asks Colab for its manager of custom widgets. Colab then marks each widget that is displayed.
MODULES = """
import sys, types
def _mark(message):
    message["content"]["metadata"]["custom manager"] = True
    return message
sys.modules["google.colab"] = types.SimpleNamespace()
sys.modules["google.colab.output"] = types.SimpleNamespace(
    enable_custom_widget_manager=lambda: get_ipython().display_pub.register_hook(_mark),
    _widgets=types.SimpleNamespace(_installed_url=None),
)
"""


@contextmanager
def session_server(file_id):
    """A server on loopback that names the open notebook as Colab's does. Gives the variables that find it."""

    class Sessions(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path == "/api/sessions" and file_id else 403)
            self.end_headers()
            self.wfile.write(json.dumps([{"path": f"fileId={quote(file_id, safe='')}"}]).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Sessions) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield {"COLAB_JUPYTER_IP": "127.0.0.1", "KMP_TARGET_PORT": str(server.server_port)}
        finally:
            server.shutdown()


def run_lesson_in_kernel(path):
    import nbformat
    from nbclient import NotebookClient

    notebook, cell = nbformat.read(path, 4), nbformat.v4.new_code_cell
    text = "\n".join(each.source for each in notebook.cells if each.cell_type == "markdown")
    folded = "".join(re.findall(r"answer</summary>(.*?)</details>", text, re.S))
    answers = [cell(code) for code in re.findall(r"```python\n(.*?)```", folded, re.S)]
    notebook.cells = [cell(MODULES), *notebook.cells, *answers]
    NotebookClient(notebook, timeout=900).execute()
    outputs = [output for each in notebook.cells for output in each.get("outputs", [])]
    widgets = [output for output in outputs if WIDGET in output.get("data", {})]
    assert widgets and all(output.metadata.get("custom manager") for output in widgets), path
    assert not (warned := [output.text for output in outputs if output.get("name") == "stderr"]), warned
    marks = [each.outputs[-1].data["text/plain"] for each in answers if "check(" in each.source]
    assert marks and all(mark[0] == "✓" for mark in marks), marks
    states = notebook.metadata.widgets["application/vnd.jupyter.widget-state+json"]["state"].values()
    assert all(s["state"]["titles"] for s in states if s["model_name"] in ("TabModel", "AccordionModel"))


if __name__ == "__main__":
    run_lesson_in_kernel(sys.argv[1])
