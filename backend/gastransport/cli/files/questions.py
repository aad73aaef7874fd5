"""What the user must settle before a table can be read. All that is open is asked at once."""

import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ..._errors import TransportError

_OPTION = re.compile(r"(--[A-Za-z][\w-]*)(?: '(.*?=COMPONENT)')?")
_OTHER_WAY = re.compile(r",? or |, such as|, --")
# By the last word of an option.
_BLANKS = {
    **{"column": "HEADING", "unit": "UNIT", "ambient": "PRESSURE", "row": "N"},
    **{"fluid": "FLUID", "basis": "BASIS"},
}


class Question(NamedTuple):
    """The options that `mend` names before any "or" are the ones to set, or to leave out if it says so."""

    problem: str
    mend: str
    likely: int | None = None  # the column that is likely to be the answer

    def __str__(self) -> str:
        return f"{self.problem}. {self.mend}."

    def options(self) -> list[tuple[str, str | None]]:
        """The options that would answer this, each with the blank that the user fills in, or None if it must go."""
        found = _OPTION.findall(_OTHER_WAY.split(self.mend)[0])
        if self.mend.startswith("Leave out"):
            return [(option, None) for option, _ in found]
        blanks = _BLANKS | ({"column": "HEADING=none"} if found and found[0][0] == "--column" else {})
        return [(option, given or blanks.get(option.rpartition("-")[2], "VALUE")) for option, given in found]


class OpenQuestions(TransportError):
    def __init__(self, questions: Sequence[Question], headings: str) -> None:
        super().__init__(" ".join((*map(str, questions), headings)))
        self.questions, self.headings = questions, headings

    def lines(self) -> list[str]:
        if len(self.questions) == 1:
            return [f"error: {self}"]
        numbered = (f"{number}. {question}" for number, question in enumerate(self.questions, 1))
        return [f"error: {len(self.questions)} things are open. {self.headings}", *numbered]

    def command(self, arguments: Sequence[str]) -> str | None:
        """The user's command with a blank for each answer; None if no option can answer."""
        words, changes = list(arguments), [change for question in self.questions for change in question.options()]
        for option in {option for option, _ in changes} - {"--column"}:
            words = [word for word in words if not word.startswith(f"{option}=")]
            while option in words:
                del words[words.index(option) : words.index(option) + 2]
        added = [word for option, blank in dict.fromkeys(changes) if blank for word in (option, blank)]
        return shlex.join(["gastransport", *words, *added]) if changes else None


class Questions:
    """Gathers the questions of several steps, so that they are asked together."""

    def __init__(self) -> None:
        self.open: list[Question] = []
        self._headings = ""

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except OpenQuestions as asked:
            self.open += asked.questions
            self._headings = asked.headings

    def ask(self) -> None:
        if self.open:
            raise OpenQuestions(self.open, self._headings)
