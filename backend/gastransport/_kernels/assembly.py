"""The steps of a trace, packed into the array that the kernel carries out."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from . import operations as at
from .operations import Operation
from .rewriting import CONTROL, rewritten
from .tracing import Step, Trace


def _last_uses(steps: list[Step], results: list[int]) -> dict[int, int]:
    """Map each step that the results need to the index of the last step that reads it."""
    last = dict.fromkeys(results, len(steps))
    labels = {step.detail: place for place, step in enumerate(steps) if step.operation is None}
    loops = [(labels[step.detail], end) for end, step in enumerate(steps) if step.operation is Operation.REPEAT]
    for place in reversed(range(len(steps))):
        if place in last or steps[place].operation in CONTROL:
            around = [(top, end) for top, end in loops if top < place <= end]
            for operand in steps[place].operands:
                if operand not in last:
                    # What a loop takes from before it must last until the loop ends.
                    last[operand] = max([place, *(end for top, end in around if operand < top)])
    return last


def _words(table: bytes | tuple[float, ...]) -> list[int]:
    """A table is a tuple of integers and floats. One to interpolate in is the bytes of its floats."""
    if isinstance(table, bytes):
        return [len(table) // 8, *np.frombuffer(table, np.int64).tolist()]
    return [word if type(word) is int else int(np.float64(word).view(np.int64)) for word in table]


def assemble(trace: Trace, results: list[int], status: object = 0.0) -> NDArray[np.int64]:
    steps, results = rewritten(trace, [trace.symbol(status).place, *results])
    last = _last_uses(steps, results)
    ending = defaultdict(list)
    for operand, place in last.items():
        if steps[operand].operation:
            ending[place].append(operand)
    constants = [place for place in sorted(last) if steps[place].is_constant]
    row_of = {place: at.SCRATCH_ROWS + i for i, place in enumerate([*range(len(trace.inputs)), *constants])}
    next_row = at.SCRATCH_ROWS + len(row_of)
    free: dict[int, list[int]] = defaultdict(list)  # rows that can be used again, by the size of their block
    code: list[int] = []
    skips: dict[object, int] = {}
    tops, tables = {}, defaultdict(list)
    for place, (operation, sources, detail, rows) in enumerate(steps):
        if operation is None:
            tops[detail] = len(code)
            if detail in skips:
                code[skips[detail] - 2] = len(code) - skips[detail]
            continue
        operands = [row_of.get(operand, 0) for operand in sources]
        if operation is Operation.SKIP:
            code += [operation, 0, operands[0], 0, 0]
            skips[detail] = len(code)
        elif operation is Operation.REPEAT:
            code += [operation, 0, operands[0], tops[detail] - len(code) - at.STEP, 0]
        elif operation is Operation.ASSIGN:
            code += [Operation.PART, operands[1], operands[0], 0, 0]
        elif place in last:
            if not free[rows]:
                free[rows].append(next_row)
                next_row += rows
            row_of[place] = free[rows].pop()
            if operation is Operation.PART:
                operands.append(detail)
            elif operation is Operation.POLYNOMIAL:
                operands.append(len(detail))
            elif operation is Operation.INTERPOLATE:
                detail, offset = detail
                operands.append(offset)
            code += [operation, row_of[place], *operands, 0, 0][: at.STEP]
            if operation >= Operation.POLYNOMIAL:
                tables[detail].append(len(code))
                code.append(0)
        for operand in ending.get(place, ()):
            free[steps[operand].rows].append(row_of[operand])

    code.append(Operation.END)
    head = [len(constants), next_row, len(trace.inputs) - 3, len(results) - 1]
    head += [*(row_of[place] for place in results), *(steps[place].detail[1] for place in constants)]
    for table, places in tables.items():
        for place in places:
            code[place] = len(head) + len(code)
        code += _words(table)
    return np.array(head + code, np.int64)
