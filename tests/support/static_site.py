"""The built site on a plain host, and a way to run Python in its worker. The benchmark uses these too."""

import json
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from frame_references import FOLDER
from framed_rows import sections_struck

import pounding_kit as pk
from pounding_kit.model.scenario_file import scenario_text

SUB_PATH = "a course/2027"
READY = "document.body.dataset.site === 'ready'"


def build(root, *options):
    """Run `pounding-kit site` into a folder below `root`."""
    subprocess.run([sys.executable, "-m", "pounding_kit", "site", root / SUB_PATH, *options], check=True)
    return root / SUB_PATH


class PlainHost(SimpleHTTPRequestHandler):
    """It compresses nothing and sends no special headers.

    It answers 404 for the files in `server.lost`, and sends other bytes for those in `server.swapped`.
    """

    def do_GET(self):
        self.server.asked.append(self.path)
        name = self.path.rpartition("/")[2]
        if name in self.server.lost:
            self.send_error(404)
        elif name in self.server.swapped:
            self.send_response(200)
            self.end_headers()
            self.wfile.write(self.server.swapped[name])
        else:
            super().do_GET()

    def log_message(self, *_):
        pass


@contextmanager
def hosting(root):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(PlainHost, directory=root)) as server:
        server.url = f"http://127.0.0.1:{server.server_port}/{SUB_PATH.replace(' ', '%20')}/"
        server.asked, server.lost, server.swapped = [], set(), {}
        server.handle_error = lambda *_: None  # a page that closes leaves its downloads unfinished
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def references():
    """The scenarios that OpenSees has analysed, and frames of sections, by name."""
    files = sorted([*FOLDER.glob("*.toml"), *FOLDER.with_name("reference").glob("*.toml")])
    return {file.stem: pk.load_scenario(file) for file in files} | {"sections": sections_struck()}


def both_ways(page, code, scenario):
    """What `answer(scenario)` gives here, and what it gives in the page's Python. `code` defines it."""
    call = f"""{code}
import json
from pounding_kit.model.scenario_file import parse_scenario
said = json.dumps(answer(parse_scenario({scenario_text(scenario).encode()!r})))"""
    there = page.workers[0].evaluate("code => pyodide.runPython(code)", f"{call}\nsaid")
    exec(call, names := {})
    return json.loads(names["said"]), json.loads(there)
