"""All that is open about a file is asked at once, with a command to complete."""

import shlex

import pytest

CASES = {
    "units, gauge and fluid": (
        "Temp,Pressure gauge\n25,4\n",
        "",
        {"--T-unit": "degC", "--p-unit": "bar", "--ambient": "1bar", "--fluid": "air"},
    ),
    "two columns of each": (
        "T_in,T_out,P_in,P_out\n25,40,3,2\n",
        "--fluid air",
        {"--T-column": "T_in", "--T-unit": "degC", "--p-column": "P_in", "--p-unit": "bar"},
    ),
    "no name for the temperature": (
        "Station 12\nDB,SLP\n25,1013\n",
        "",
        {"--T-column": "DB", "--T-unit": "degC", "--p-column": "SLP", "--p-unit": "hPa", "--fluid": "air"},
    ),
    "humidity": ("T [K],p [psig],RH\n300,1,0.5\n", "--rh-column RH", {"--ambient": "1bar", "--rh-unit": "fraction"}),
    "basis": ("T [K],p [barg],y_N2,y_O2\n300,1,0.8,0.2\n", "", {"--ambient": "1bar", "--basis": "mole"}),
    "a gap": ("T [K],p [bar],x_N2,rest\n300,1,0.8,0.2\n", "", {"--column": "rest=O2"}),
    "an option too many": ("T [K],p [bar]\n300,1\n", "--T 5K --p=1bar", {"--fluid": "N2"}),
}


@pytest.mark.parametrize(("text", "given", "answers"), CASES.values(), ids=CASES)
def test_one_round_settles_it(run, tmp_path, text, given, answers):
    (tmp_path / "my file.csv").write_text(text)
    asked = run(f"batch {given}", "my file.csv")
    assert (asked.status, asked.out) == (2, "")
    program, *words = shlex.split(asked.err.splitlines()[-1])
    assert program == "gastransport"
    blanks = {words[i - 1]: i for i, word in enumerate(words) if word.rpartition("=")[2].isupper() and len(word) > 3}
    assert blanks.keys() == answers.keys()
    for option, place in blanks.items():
        words[place] = answers[option]
    done = run("", *words)
    assert done.status == 0, done.err
    assert ",ok," in done.out
