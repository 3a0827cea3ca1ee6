"""scripts/sweep-shards resumes after a kill."""

import os
import signal
import subprocess
import time

from program import ROOT, SLATM, ProgramTest

SWEEP = "--all --states 2 --symbols 1 --transitions 2 -N 1 --without last-write".split()

# Stands in for slatm: notes each shard that starts, and holds shard 3 while the file `hold` exists.
WRAPPER = f"""#!/bin/bash
[[ $* =~ --shard\\ ([0-9]+) ]] && echo "${{BASH_REMATCH[1]}}" >>started
if [[ ${{BASH_REMATCH[1]}} == 3 && -e hold ]]; then
  while [[ -e hold ]]; do sleep 0.05; done
  exit 3
fi
exec {SLATM} "$@"
"""


class Shards(ProgramTest):
    def test_finished_shards_are_not_run_again(self):
        (self.folder / self.write("wrapper", WRAPPER)).chmod(0o755)
        self.write("hold", "")
        self.write("started", "")
        environment = {**os.environ, "SLATM": "./wrapper"}
        command = [ROOT / "scripts/sweep-shards", "out", "4", "-j1", "--", *SWEEP]
        with subprocess.Popen(command, cwd=self.folder, env=environment,
                              start_new_session=True) as job:
            while "3" not in self.read("started"):
                self.assertIsNone(job.poll())
                time.sleep(0.05)
            os.killpg(job.pid, signal.SIGKILL)
        (self.folder / "hold").unlink()

        resumed = self.shell(*command, env=environment, status=1)
        self.assertIn("2 of 4 shards to run", resumed.stderr)
        self.assertEqual(self.read("started").split(), ["1", "2", "3", "3", "4"])
        self.assertEqual(self.read("out/report.json"),
                         self.slatm("sweep", *SWEEP, "--json", status=1).stdout)
        self.assertIn("another sweep",
                      self.shell(*command, "--seed", "1", env=environment, status=2).stderr)
