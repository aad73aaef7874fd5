"""Fewer and larger steps, in an order that suits the processor.

For one state, the kernel spends more time on finding out what a step is than on its arithmetic.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator

from .operations import Operation
from .tracing import Step, Trace

CONTROL = (Operation.SKIP, Operation.ASSIGN, Operation.REPEAT)
# Steps change places only with this many neighbours, so that the results in use at one time still fit the cache.
_WINDOW = 1000
_GONE = Step(None)


def _uses(steps: list[Step], results: list[int]) -> Counter[int]:
    return Counter([*results, *(operand for step in steps for operand in step.operands)])


def _fuse_products(steps: list[Step], results: list[int]) -> None:
    """A product that only goes into a sum becomes one step with it."""
    uses = _uses(steps, results)
    for place, step in enumerate(steps):
        if step.operation is Operation.ADD:
            for product, other in (step.operands[::-1], step.operands):
                if steps[product].operation is Operation.MULTIPLY and uses[product] == 1:
                    steps[place], steps[product] = (
                        Step(Operation.MULTIPLY_ADD, (*steps[product].operands, other)),
                        _GONE,
                    )
                    break


def _fuse_polynomials(steps: list[Step], results: list[int]) -> None:
    """Turn each chain of Horner's scheme into one step. Its table has the coefficients, as the bits of floats."""
    uses = _uses(steps, results)
    for place, step in enumerate(steps):
        if step.operation is Operation.MULTIPLY_ADD and steps[step.operands[2]].is_constant:
            total, x, coefficient = step.operands
            inner = steps[total]
            if uses[total] > 1 or inner.operands[1:2] != (x,):
                continue
            if inner.operation is Operation.POLYNOMIAL:
                before = inner.detail
            elif inner.operation is Operation.MULTIPLY_ADD and steps[inner.operands[2]].is_constant:
                before = (steps[inner.operands[2]].detail[1],)
            else:
                continue
            steps[place] = Step(Operation.POLYNOMIAL, inner.operands[:2], (*before, steps[coefficient].detail[1]))
            steps[total] = _GONE


def _drop_unread(steps: list[Step], results: list[int]) -> None:
    read, fully_read = set(results), set[int]()
    for place in reversed(range(len(steps))):
        step = steps[place]
        if place in read or step.operation is None or step.operation in CONTROL:
            read.update(step.operands)
            if step.operation is Operation.PART and step.detail not in (1, 2):
                fully_read.update(step.operands)
            if step.operation is Operation.DERIVATIVES and place not in fully_read:
                steps[place] = step._replace(operation=Operation.SLOPES)
        else:
            steps[place] = _GONE


def needed_steps(steps: list[Step], results: list[int]) -> list[Step]:
    """A copy of the steps in which those that no result needs are blank."""
    _drop_unread(steps := list(steps), results)
    return steps


def _as_multiply_add(step: Step, one: int, minus_one: int, minus_zero: int) -> Step:
    """Most of a program is then a few long runs of one operation, which the kernel has a tight loop for."""
    if step.operation is Operation.MULTIPLY:
        return Step(Operation.MULTIPLY_ADD, (*step.operands, minus_zero))
    if step.operation is Operation.ADD:
        return Step(Operation.MULTIPLY_ADD, (step.operands[0], one, step.operands[1]))
    if step.operation is Operation.SUBTRACT:
        return Step(Operation.MULTIPLY_ADD, (step.operands[1], minus_one, step.operands[0]))
    return step


def _in_runs(steps: list[Step], places: list[int]) -> Iterator[int]:
    """Alike steps together, and each as long after its operands as can be, so that it does not wait for them."""
    waiting, readers = dict.fromkeys(places, 0), defaultdict(list)
    ready: dict[Operation | None, deque[int]] = defaultdict(deque)
    for place in places:
        for operand in steps[place].operands:
            if operand in waiting:
                waiting[place] += 1
                readers[operand].append(place)
        if not waiting[place]:
            ready[steps[place].operation].append(place)
    while runs := [run for run in ready.values() if run]:
        for run in runs:
            while run:
                yield (place := run.popleft())
                for reader in readers[place]:
                    waiting[reader] -= 1
                    if not waiting[reader]:
                        ready[steps[reader].operation].append(reader)


def _order(steps: list[Step]) -> Iterator[int]:
    """Nothing moves past a jump or its label. Inputs and constants come first."""
    yield from (place for place, step in enumerate(steps) if step.is_given)
    window: list[int] = []
    for place, step in enumerate(steps):
        if step is _GONE or step.is_given:
            continue
        if is_free := step.operation is not None and step.operation not in CONTROL:
            window.append(place)
        if not is_free or len(window) == _WINDOW:
            yield from _in_runs(steps, window)
            window = []
        if not is_free:
            yield place
    yield from _in_runs(steps, window)


def rewritten(trace: Trace, results: list[int]) -> tuple[list[Step], list[int]]:
    """The steps, and the new places of the results."""
    neutral = [trace.symbol(number).place for number in (1.0, -1.0, -0.0)]
    steps = list(trace.steps)
    _fuse_products(steps, results)
    _fuse_polynomials(steps, results)
    _drop_unread(steps, results)
    steps = [_as_multiply_add(step, *neutral) for step in steps]
    order = list(_order(steps))
    moved = {old: new for new, old in enumerate(order)}
    return [
        Step(operation, tuple([moved[operand] for operand in operands]), detail, rows)
        for operation, operands, detail, rows in (steps[place] for place in order)
    ], [moved[place] for place in results]
