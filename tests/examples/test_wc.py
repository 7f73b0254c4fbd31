"""examples/wc, beside what Python's own string methods count."""

from tests.support.tools import ROOT, run_python, run_tool


def test_the_counts_are_those_of_split(tmp_path):
    program = tmp_path / "wc.py"
    assert run_tool("pylex", ROOT / "examples/wc/wc.l", "-o", program).stderr == ""
    texts = ["", "no line end", "два\u00a0слова\r\n\n", "a  bc\td\n" * 20_000]
    paths = [tmp_path / f"{number}.txt" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text.encode())
    run = run_python(program, *paths, tmp_path / "missing")
    counts = [[*map(int, line.split()[:3])] for line in run.stdout.splitlines()]
    assert counts == [[t.count("\n"), len(t.split()), len(t)] for t in texts]
    assert run.returncode == 1 and "missing" in run.stderr
