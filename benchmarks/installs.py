"""Install the committed checkout in several ways, each in a new environment, and use it.

python benchmarks/installs.py [binder] [wheel] [git] [colab]

The environments have the Python that runs this script. Colab's is 3.13.
"""

import os
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests" / "support"))
from chromium import (  # noqa: E402
    FIRST_SCREEN,
    TOKEN,
    await_plots,
    chromium,
    leave,
    new_page,
    run_in_lab,
    serving,
    set_control,
)
from colab_stand_in import PACKAGES, session_server  # noqa: E402

LESSON = "00-the-whole-picture.ipynb"
FORK, BRANCH = "https://github.com/a-lecturer/our-course", "term/2"


def run(*command, **options):
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL, **options)


def dashboard_works(page, url):
    page.goto(url)
    page.wait_for_function(FIRST_SCREEN)
    set_control(page, "Gap (mm)", 200)
    page.get_by_text("Without dampers, the buildings never touch").wait_for()


def lesson_works(page, server, path):
    run_in_lab(page, server, path)
    page.locator(".pk-animation").first.scroll_into_view_if_needed()
    await_plots(page, 1)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def binder(clone, scripts, page):
    """The steps of repo2docker: requirements, postBuild, then Jupyter in the checkout under `start`."""
    run(scripts / "pip", "install", "-r", "binder/requirements.txt", cwd=clone)
    run("binder/postBuild", cwd=clone)
    cached = set(scripts.parent.rglob("*.nbc"))
    program = [clone / "binder/start", scripts / "jupyter-lab", "--allow-root", "--ip=127.0.0.1"]
    with serving(f"--ServerApp.root_dir={clone}", program=program) as server:
        dashboard_works(page, f"{server.url}/voila/render/notebooks/dashboards/pounding.ipynb?token={TOKEN}")
        page.get_by_role("button", name="Copy link").click()
        page.get_by_label("Link to this scenario").wait_for()
        page.goto(page.get_by_label("Link to this scenario").input_value())
        page.get_by_text("Without dampers, the buildings never touch").wait_for()
        lesson_works(page, server, f"notebooks/{LESSON}")
    assert cached and set(scripts.parent.rglob("*.nbc")) == cached, "Something was compiled after postBuild."


def installed(requirement, scripts, page):
    run(scripts / "pip", "install", requirement)
    with serving(program=[scripts / "pounding-kit"]) as server:
        dashboard_works(page, server.url)
    with serving("lab", program=[scripts / "pounding-kit"]) as server:
        lesson_works(page, server, LESSON)


def wheel(clone, scripts, page):
    run(scripts / "pip", "wheel", "--no-deps", "--wheel-dir", clone.parent, clone)
    installed(next(clone.parent.glob("*.whl")), scripts, page)


def git(clone, scripts, page):
    installed(f"git+{clone.as_uri()}", scripts, page)


def colab(clone, scripts, page):
    """Every lesson runs among Colab's packages, after its own first cell has installed a fork's branch."""
    run(scripts / "pip", "install", "nbclient", *(f"{name}=={number}" for name, number in PACKAGES.items()))
    run("git", "branch", BRANCH, cwd=clone)
    before = versions(scripts)
    # git takes the clone for the fork, and may use no network.
    git_settings = {"GIT_CONFIG_KEY_0": f"url.{clone.as_uri()}.insteadOf", "GIT_CONFIG_VALUE_0": FORK}
    env = os.environ | git_settings | {"GIT_CONFIG_COUNT": "1", "GIT_ALLOW_PROTOCOL": "file"}
    env.pop("PYTHONPATH", None)
    env["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # or the old kernel remarks on its debugger at each start
    for lesson in sorted(clone.glob("notebooks/[0-9]*.ipynb")):
        with session_server(f"{FORK}/blob/{BRANCH}/notebooks/{lesson.name}") as address:
            stand_in = ROOT / "tests" / "support" / "colab_stand_in.py"
            run(scripts / "python", stand_in, lesson, env=env | address, cwd=scripts.parent)
    assert versions(scripts).items() > before.items(), "The lesson changed one of Colab's packages."


def versions(scripts):
    listed = subprocess.check_output([scripts / "pip", "list", "--format=freeze"], text=True)
    return dict(line.split("==") for line in listed.split())


if __name__ == "__main__":
    ways, path = {way.__name__: way for way in (binder, wheel, git, colab)}, os.environ["PATH"]
    with chromium() as browser:
        for name in sys.argv[1:] or ways:
            with tempfile.TemporaryDirectory() as folder:
                start, clone, scripts = time.time(), Path(folder, "clone"), Path(folder, "env", "bin")
                run("git", "clone", "--quiet", ROOT, clone)
                venv.create(scripts.parent, with_pip=True)
                os.environ["PATH"] = f"{scripts}{os.pathsep}{path}"
                ways[name](clone, scripts, page := new_page(browser))
                leave(page)
                print(f"{name}: it works ({time.time() - start:.0f} s with the install)")
