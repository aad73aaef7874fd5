"""A gas analysis with a row for each component and a column for each sample, turned into a row for each sample."""

import numpy as np

from .delimited import OPENING, Row
from .headings import read_heading, unbracketed
from .layout import Layout, cell_at, is_unit_cell, listed, named_by_user, numbers_in, trimmed
from .numbers import is_number
from .request import QUANTITIES, Request
from .species import read_species

# A sample that is this far from the whole, or has a bad cell, is kept, so that its row says what is wrong.
_NEAR_THE_WHOLE = 0.2
_MOST_COLUMNS_SEARCHED = 8
_NAMES_COMPONENTS = ("", "component", "components", "species", "compound", "gas", "name", "composition", "sample")


def _is_state(text: str) -> bool:
    return any((reading := read_heading(role, text)).units or reading.is_plain for role in QUANTITIES)


def _has_states(titles: list[str], request: Request) -> bool:
    """Whether the titles name states. The table is then an ordinary one, in which a column happens to sum to 100."""
    is_chosen = any(named_by_user(titles, name) for name in request.headings.values())
    has_T = not request.has_temperature and any(read_heading("T", title).is_harmless for title in titles)
    return is_chosen or has_T or any(map(_is_state, titles))


def _names_first(table: list[list[str]]) -> tuple[list[list[str]], range]:
    """The table with the column that names the most fluids moved to the front, and the rows that those span."""

    def places(index: int) -> list[int]:
        cells = enumerate(cell_at(cells, index) for cells in table)
        return [place for place, cell in cells if cell and not is_number(cell) and read_species(cell).is_fluid]

    width = min(max(map(len, table), default=1), _MOST_COLUMNS_SEARCHED)
    index, found = max(((index, places(index)) for index in range(width)), key=lambda one: len(one[1]))
    if not len({cell_at(table[place], index) for place in found}) == len(found) > 1:
        return table, range(0)
    return [[cell_at(cells, index), *cells[:index], *cells[index + 1 :]] for cells in table], range(
        found[0], found[-1] + 1
    )


def _label(cells: list[str]) -> str:
    unit = next((cell.strip() for cell in cells[1:] if is_unit_cell(cell) and not is_number(cell)), None)
    return cells[0] + (f" [{unbracketed(unit)}]" if unit else "")


def _top(table: list[list[str]], start: int) -> int:
    """The first of the heading rows above the components. A second row has units, and no name."""
    top = start
    while top and start - top < 2 and len(trimmed(above := table[top - 1])) > 1:
        if (top < start and table[top][0]) or (
            any(map(is_number, above)) and above[0].lower() not in _NAMES_COMPONENTS
        ):
            break
        top -= 1
    return top


def _samples(part: str, block: list[list[str]], titles: list[str], request: Request) -> list[int]:
    """The columns that sum to about the whole. Of a report that has both mol % and mass %, one kind serves."""
    scales = np.array([read_species(_label(cells)).scale or 0.01 for cells in block])
    whole, holed = [], []
    for index in range(1, len(titles)):
        values = numbers_in(block, index, part)
        total, is_count = np.nansum(values * scales), len(values) > 2 and (np.diff(values) == 1).all()
        if min(abs(total - 1), abs(100 * total - 1)) < _NEAR_THE_WHOLE and not is_count:
            whole.append(index)
        elif 0 < np.isnan(values).sum() <= len(values) / 2:
            holed.append(index)
    found = sorted(whole + holed) if whole else []
    for basis in (request.basis or "mole", "mole", "mass"):
        if marked := [index for index in found if read_species(titles[index]).basis == basis]:
            return marked
    return found


def _turned(part: str, table: list[list[str]], block: range, request: Request) -> Layout | None:
    top, width = _top(table, block.start), max(len(trimmed(table[place])) for place in block)
    titles = [" ".join(cell_at(cells, i) for cells in table[top : block.start]).strip() for i in range(width)]
    samples = _samples(part, table[block.start : block.stop], titles, request)
    if not samples or _has_states(titles, request):
        return None
    said = read_species(titles[samples[0]])
    marks = said.marks if said.basis or said.scale else read_species(titles[0]).marks
    header, turned, preamble = ["sample"], [[titles[index] or str(index) for index in samples]], []
    for place, cells in enumerate(table):
        own, label = [cell_at(cells, index) for index in samples], _label(cells)
        # Above the headings, one number is for the whole report.
        if place < top and len(numbers := list(filter(is_number, cells[1:]))) == 1:
            own = numbers * len(samples)
        if top <= place < block.start:
            continue
        if cells[0] and (any(own) or place in block):
            is_bare = place in block and marks and not read_species(label).marks and not _is_state(label)
            header.append(f"{label} [{' '.join(marks).replace(' %', '%')}]" if is_bare else label)
            turned.append(own)
        else:
            preamble.append(cells)
    notes = ["the components are in rows, so each sample becomes a row."]
    if others := [title for index, title in enumerate(titles) if index and index not in samples]:
        notes.append(f"these columns are no samples, and are left out: {listed(others)}.")
    sample = [list(cells) for cells in zip(*turned, strict=True)]
    return Layout(part, 0, header, preamble, [], [], 1, sample, 1, is_transposed=True, notes=tuple(notes))


def transposed_layout(part: str, rows: list[Row], request: Request) -> Layout | None:
    table, known = _names_first([cells for _, cells in rows])
    # The first or the last component may be one that we do not know.
    for before, after in ((0, 0), (1, 0), (0, 1), (1, 1)) if known else ():
        block = range(max(known.start - before, 0), min(known.stop + after, len(table)))
        takes_in_headings = before and not any(map(is_number, table[block.start]))
        if not takes_in_headings and (layout := _turned(part, table, block, request)):
            if rows[-1][0] >= OPENING:
                layout.ask(f"A table with its components in rows may have up to {OPENING - 1} lines", "Split the file")
            return layout
    return None
