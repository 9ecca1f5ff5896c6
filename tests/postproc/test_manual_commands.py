"""Every command of the manual runs as it is written, at a small size: the README and the tutorial
in the checkout, and each job with the package that `make test-install` has put in DRILLMC_PREFIX.
"""

import os
import re
import subprocess
from pathlib import Path

import h5py
import pytest

SMALL = ("--set time.duration=2s --set time.output_step=0.1s --set model.cell=200m "
         "--set drag.points=5")
# `make setup` needs root and `make test` is this, so they only have to exist.
SHELL = f"""
set -eu
mpirun() {{ "$@"; }}
drillmc() {{
    case $1 in
    init) command drillmc "$@" ;;
    solve | modes) command drillmc "$@" {SMALL} ;;
    risk) command drillmc "$@" {SMALL} --set risk.particles=64 --set risk.tolerance=90% ;;
    calibrate) command drillmc "$@" {SMALL} -n 4 --set calibrate.particles=16 ;;
    *) command drillmc "$@" {SMALL} -n 4 ;;
    esac
}}
make() {{
    local word words=()
    for word; do
        case $word in
        setup | test) grep -qE "^$word:.*##" src/*.mk tests/*.mk ;;
        *) words+=("$word") ;;
        esac
    done
    [ ${{#words[@]}} = 0 ] ||
        command make -o build/drillmc "${{words[@]}}" RANKS=1 FLAGS='{SMALL} -n 1'
}}
edit() {{ sed -i 's/^bit_depth = .*/bit_depth = 9000 ft/; s/^bottom = .*/bottom = 5000 ft/' "$1"; }}
EDITOR=edit
"""
SURVEY = """\
Directional Survey Report
Well: Example 1H      Job: 2231

     MD     Incl    Azim      TVD
   (ft)    (deg)   (deg)     (ft)
   0.00     0.00    0.00     0.00
3000.00     0.00    0.00  3000.00
5000.00    60.00   90.00  4653.99
9000.00    60.00   90.00  6653.99
"""
STRING = """\
BHA #3;;;;
Item;Description;OD (in);ID (in);Length (ft)
1;PDC Bit;8 1/2;;1
2;Drill Collar;6 3/4;2 13/16;180
3;HWDP;5;3;900
4;Drill Pipe;5;4.276;7000
"""


@pytest.fixture(scope="module")
def followed(module_drillmc):
    """The folder in which each page was followed, and what that printed. Both run at once."""
    root, running = module_drillmc.root, {}
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MFLAGS", "BUILD", "CASE", "RESULTS")}
    environment["PATH"] = f"{module_drillmc.build}:{root / 'postproc'}:{os.environ['PATH']}"
    for page in ("README.md", "input/manual/tutorial.md"):
        folder = module_drillmc.folder / os.path.basename(page)
        folder.mkdir()
        for name in ("Makefile", "include", "input", "jobs", "postproc", "src", "tests"):
            (folder / name).symlink_to(root / name)
        (folder / "build").symlink_to(module_drillmc.build)
        (folder / "my_survey.txt").write_text(SURVEY)
        (folder / "my_string.csv").write_text(STRING)
        blocks = re.findall("```sh\n(.*?)```", (root / page).read_text(), re.DOTALL)
        running[page] = folder, subprocess.Popen(
            ["bash", "-c", SHELL + "".join(blocks)], cwd=folder, env=environment, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    return {page: (folder, module_drillmc.finish(process, None))
            for page, (folder, process) in running.items()}


def test_the_readme_leads_from_a_survey_to_a_report(followed):
    folder, done = followed["README.md"]
    assert done.returncode == 0, done.stderr
    assert "Bit at 20000 ft MD" in (folder / "horizontal_report/report.html").read_text()
    assert "Bit at 9000 ft MD and 6654 ft TVD" in (folder / "well_report/report.html").read_text()


def test_the_tutorial_follows_a_well_through_four_commands(followed):
    folder, done = followed["input/manual/tutorial.md"]
    assert done.returncode == 0, done.stderr
    for name, figure in (("fitted", "drag"), ("map", "map"), ("risk", "path")):
        assert (folder / f"{name}_report/{figure}.png").exists()
    with h5py.File(folder / "fitted.h5") as file:
        assert file["points/pull/hook_load/depth"][()] / 0.3048 == pytest.approx(
            [12000, 15000, 18000, 20000])
        assert file["points/rotate/torque/measured"][()] / 1355.818 == pytest.approx([14.6, 22.6])
    calibration = done.stdout.partition("The model explains the record")[2]
    assert calibration.index("The random keys") < calibration.index("half_width")


@pytest.mark.skipif("DRILLMC_PREFIX" not in os.environ, reason="`make test-install` runs these")
@pytest.mark.parametrize("page", ["tutorial", "drag", "casing", "motor", "wells", "choosing",
                                  "beam", "convergence", "risk"])
def test_an_installed_package_does_the_job(drillmc, page):
    prefix = Path(os.environ["DRILLMC_PREFIX"])
    (drillmc.folder / "input").symlink_to(prefix / "share/drillmc/input")
    text = (drillmc.folder / f"input/manual/{page}.md").read_text()
    script = re.sub(r" -n \d+", "", "".join(re.findall("```sh\n(.*?)```", text, re.DOTALL)))
    drillmc.finish(subprocess.Popen(
        ["bash", "-c", SHELL + script], cwd=drillmc.folder, text=True, stdin=subprocess.DEVNULL,
        env={"PATH": f"{prefix}/bin:/usr/bin:/bin", "HOME": str(drillmc.folder)},
        stdout=subprocess.PIPE, stderr=subprocess.PIPE))
    assert list(drillmc.folder.glob("*.h5"))


def test_the_readme_links_every_page_of_the_manual(module_drillmc):
    root = module_drillmc.root
    links = set(re.findall(r"\]\(([^)#]+)", (root / "README.md").read_text()))
    assert all((root / link).exists() for link in links)
    assert {f"input/manual/{page.name}" for page in root.glob("input/manual/*.md")} <= links
