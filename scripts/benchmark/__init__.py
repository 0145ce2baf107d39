"""The parts of `scripts/bench`.

`pairs` finds the inputs and `making` makes them. `contestants` says what can run, `suites` what is
compared, `measure` runs it, `solving` follows a solver in it, `results` keeps the samples, and
`tables` and `chart` show them.
"""


class BenchError(Exception):
    """The benchmark cannot go on, for a reason that the user can fix."""
