"""Changes to a table's cells, rows and columns, which changes to single bytes seldom make."""

from collections.abc import Sequence
from random import Random


def rearranged(data: bytes, words: Sequence[str], rng: Random) -> bytes:
    """Change the CSV after the first byte in a few ways."""
    rows = [line.split(b",") for line in data[1:].split(b"\n")]
    for _ in range(rng.randint(1, 3)):
        at, row, other = rng.randrange(len(rows)), rng.choice(rows), rng.choice(rows)
        place = rng.randrange(len(row))
        cell = rng.choice([b"", rng.choice(words).encode(), rng.choice(other), rng.choice(other)])
        match rng.randrange(8):
            case 0:
                rows.insert(at, list(row))
            case 1:
                rows = rows[:at] + rows[at + 1 :] or rows
            case 2:
                rows = [each[:place] + each[place + 1 :] or [b""] for each in rows]
            case 3:
                rows = [[*each[:place], cell, *each[place:]] for each in rows]
            case 4:
                row.insert(place, cell)
            case 5:
                row[place] += cell
            case _:
                row[place] = cell
    return data[:1] + b"\n".join(map(b",".join, rows))
