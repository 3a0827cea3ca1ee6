"""Huge jobs and failing disks end cleanly."""

import os
import resource

from program import EXAMPLE, ProgramTest


def capped(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


GIGABYTE = capped(resource.RLIMIT_AS, 1 << 30)


class Limits(ProgramTest):
    def test_huge_sizes_under_a_memory_cap(self):
        for words in (["-N", 60], ["-N", 60, "--engine", "exact"], ["-N", 60, "--depth", "all"],
                      ["-N", 60, "--engine", "enumerate"], ["--depth", 1000000],
                      ["--depth", 100000], ["--depth", 100000, "--engine", "symbolic"]):
            done = self.slatm("check", EXAMPLE, *words, "--timeout", 3, status=(0, 2, 3),
                              preexec_fn=GIGABYTE)
            self.assertNotIn("FAILS", done.stdout)

    def test_a_machine_that_never_stops(self):
        machine = self.write("m.atm", "alphabet: a\nstart: q\nexistential: q\nq _ -> q a R\n")
        done = self.slatm("run", machine, "-N", 60, status=3, preexec_fn=GIGABYTE)
        self.assertIn("limit of 4,000,000 configurations", done.stderr)

    def test_ten_thousand_states(self):
        count = 10000
        lines = ["alphabet: a", "start: s0", f"universal: s{count}",
                 "existential: " + " ".join(f"s{i}" for i in range(count))]
        lines += [f"s{i} {'_a'[i > 1]} -> s{i + 1} a {'RL'[i % 2]}" for i in range(count)]
        machine = self.write("m.atm", "\n".join(lines))
        self.assertEqual(self.report("run", machine, preexec_fn=GIGABYTE)["machine"]["least_depth"],
                         count)
        self.assertIn('"s9999"', self.slatm("rules", machine, preexec_fn=GIGABYTE).stdout)
        report = self.report("check", machine, "--timeout", 5, status=(0, 3), preexec_fn=GIGABYTE)
        self.assertNotIn("fails", (report["lemma_violation"], report["lemma_entailment"]))

    def test_deep_brackets_in_every_reader(self):
        for text in ("(" * 100000, "[" * 100000, "table: " + "[" * 100000,
                     "table:\n" + "- " * 100000, "<structure>" + "<a>" * 100000,
                     "query {" + "(" * 100000, "p(x) <= x -> " + "(" * 100000):
            name = self.write("deep", text)
            for words in (["run"], ["entail"], ["merge"], ["check", EXAMPLE, "--rules"]):
                done = self.slatm(*words, name, status=2, preexec_fn=GIGABYTE)
                self.assertRegex(done.stderr, r"\Adeep:\d+:\d+: ")
                self.assertLess(len(done.stderr), 2000)

    def test_an_endless_file(self):
        self.assertIn("size limit", self.slatm("run", "/dev/zero", status=2).stderr)

    def test_a_full_disk_or_a_closed_pipe_is_an_error(self):
        with open("/dev/full", "w") as full:
            self.assertIn("No space", self.slatm("run", EXAMPLE, stdout=full, status=2).stderr)
        reading, writing = os.pipe()
        os.close(reading)
        self.assertIn("Broken pipe", self.slatm("rules", EXAMPLE, stdout=writing, status=2).stderr)
        os.close(writing)

    def test_a_failed_run_leaves_the_old_file(self):
        self.write("out", "old")
        for command in ("rules", "explain"):
            self.slatm(command, EXAMPLE, "-o", "out", status=2,
                       preexec_fn=capped(resource.RLIMIT_FSIZE, 1000))
        self.slatm("convert", self.write("bad", "start: q"), "-o", "out", status=2)
        self.assertEqual(self.read("out"), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["bad", "examples", "out"])
