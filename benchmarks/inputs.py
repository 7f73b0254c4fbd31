"""Texts to measure on: seeded ones, and real files where the machine has them."""

import gzip
import json
from importlib.util import find_spec
from pathlib import Path
from random import Random
from string import ascii_lowercase


def _words(random: Random, count: int) -> list[str]:
    words: dict[str, None] = {}
    while len(words) < count:
        words["".join(random.choices(ascii_lowercase, k=random.randint(5, 10)))] = None
    return list(words)


def json_text(size: int) -> str:
    """Records such as a web service returns, indented, with a few escapes."""
    random = Random(1)
    words = _words(random, 5000)

    def record(number: int) -> dict[str, object]:
        return {
            "id": number,
            "name": " ".join(random.choices(words, k=2)),
            "active": random.random() < 0.5,
            "parent": random.choice([None, random.randrange(10**6)]),
            "score": round(random.uniform(-100, 100), 3),
            "tags": random.choices(words, k=random.randint(0, 4)),
            "place": {"x": random.randrange(5000), "y": random.randrange(5000)},
            "note": random.choice(words) + random.choice(["", "", "", "\n", "é"]),
        }

    return json.dumps([record(n) for n in range(size // 180 + 1)], indent=1)


def statements_text(size: int) -> str:
    random = Random(2)
    names = _words(random, 2000)

    def atom(depth: int) -> str:
        pick = random.random()
        if depth and pick < 0.1:
            return f"({expression(depth - 1)})"
        if depth and pick < 0.2:
            arguments = [expression(depth - 1) for _ in range(random.randint(1, 3))]
            return f"{random.choice(names)}({', '.join(arguments)})"
        if pick < 0.25:
            return f'"{random.choice(names)}"'
        sign = random.choice(["-", "not "]) if pick > 0.95 else ""
        return sign + (
            random.choice(names) if pick < 0.7 else str(random.randrange(10**4))
        )

    def expression(depth: int) -> str:
        rest = [
            f" {random.choice('+-*/')} {atom(depth)}"
            for _ in range(random.randint(0, 2))
        ]
        return atom(depth) + "".join(rest)

    def condition() -> str:
        tests = [
            f"{expression(1)} {random.choice(['<', '<=', '=='])} {atom(0)}"
            for _ in range(random.randint(1, 2))
        ]
        return random.choice([" and ", " or "]).join(tests)

    def block(indent: str) -> str:
        body = "".join(statement(indent + "    ") for _ in range(random.randint(1, 3)))
        return f"{{\n{body}{indent}}}"

    def statement(indent: str) -> str:
        pick = random.random() if len(indent) < 12 else 1
        if pick < 0.15:
            otherwise = f" else {block(indent)}" if pick < 0.07 else ""
            return f"{indent}if ({condition()}) {block(indent)}{otherwise}\n"
        if pick < 0.22:
            return f"{indent}while ({condition()}) {block(indent)}\n"
        if pick < 0.3:
            return f"{indent}return {expression(2)};  # {random.choice(names)}\n"
        return f"{indent}{random.choice(names)} = {expression(2)};\n"

    pieces, length = [], 0
    while length < size:
        pieces.append(statement(""))
        length += len(pieces[-1])
    return "".join(pieces)


def keywords() -> list[str]:
    return _words(Random(3), 400)


def keywords_text(size: int) -> str:
    """Like SQL: keywords in any letter case among names, numbers and signs."""
    random = Random(4)
    reserved, names = keywords(), _words(random, 2000)
    cases = [str.upper, str.lower, str.title]

    def word() -> str:
        pick = random.random()
        if pick < 0.4:
            return random.choice(cases)(random.choice(reserved))
        if pick < 0.7:
            return random.choice(names)
        return str(random.randrange(10**4)) if pick < 0.8 else random.choice("(),;=*")

    return "".join(
        " ".join(word() for _ in range(10)) + "\n" for _ in range(size // 60)
    )


def real_json() -> dict[str, str]:
    """botocore's descriptions of two services, by title."""
    package = find_spec("botocore")
    texts = {}
    for name in ("ec2", "s3") if package else ():
        folder = Path(package.origin).with_name("data") / name
        data = max(folder.glob("*/service-2.json.gz")).read_bytes()
        texts[f"JSON, botocore's {name.upper()}"] = gzip.decompress(data).decode()
    return texts


def lua_text() -> str:
    """The library Penlight, each file a block; empty if it is not installed."""
    folders = sorted(Path("/usr/share/lua").glob("*/pl"))
    files = sorted(folders[-1].glob("*.lua")) if folders else []
    return "".join(f"do\n{file.read_text(encoding='utf-8')}\nend\n" for file in files)
