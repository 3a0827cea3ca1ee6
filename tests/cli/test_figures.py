"""SVG, DOT and LaTeX keep the user's names as text."""

from xml.etree import ElementTree

from program import AWKWARD, EXAMPLE, ProgramTest


def texts_in(svg):
    return "\n".join(node.text or "" for node in
                     ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text"))


class Figures(ProgramTest):
    def test_names_stay_text_in_svg_and_dot(self):
        machine = self.write("m.atm", AWKWARD)
        for what, names in (("machine", ["</script>", "a_b%", '∀ "', "\\n", "&lt;", "{\\}", "猫"]),
                            ("tree", ["(</script>, 0)", "(<b>, $x^2~, →)"]),
                            ("heap", ["'<b>'", "'&'"])):
            svg = self.slatm("draw", machine, "--what", what).stdout
            dot = self.slatm("draw", machine, "--what", what, "--format", "dot").stdout
            for drawing in (svg, self.shell("dot", "-Tsvg", input=dot).stdout):
                for name in names:
                    self.assertIn(name, texts_in(drawing))
        self.assertIn("(34)", texts_in(self.slatm("draw", EXAMPLE, "--what", "rules").stdout))

    def test_the_latex_compiles(self):
        machine = self.write("m.atm", AWKWARD)
        for words in (["rules", machine], ["rules", EXAMPLE, "-N", 2, "--form", "pure"],
                      ["draw", machine, "--what", "machine"], ["draw", machine, "--tree", "head"],
                      ["draw", machine, "--what", "heap", "--form", "pure"]):
            self.slatm(*words, "--format", "latex", "-o", "f.tex")
            done = self.shell("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "f.tex",
                              errors="replace")
            self.assertIn("Output written on f.pdf", done.stdout)

    def test_rules_are_typeset_with_the_papers_numbers(self):
        latex = self.slatm("rules", EXAMPLE, "--format", "latex").stdout
        self.assertRegex(latex, r"\\inductiverule\{17\}\{f_\{1\}.*\\not\\approx \\overline")
