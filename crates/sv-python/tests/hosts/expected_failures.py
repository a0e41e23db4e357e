"""The hosts' tests that sv is expected to fail. None is a wrong status, value or dual.

It is a pytest plug-in, so that it also reaches tests that run inside an installed host.
"""

from fnmatch import fnmatchcase

import pytest

_TIE = "The cheapest flow is not unique, and sv finds another."
_WORDING = "It wants HiGHS's name and status number in the message."
_PRESOLVE = "It wants no pivot, as after HiGHS's presolve. sv does not presolve so small a model."

REASONS = {
    "test_in_scipy.py::test_deprecation": "sv does not deprecate SciPy's old method names.",
    "test_in_scipy.py::test_highs_status_message": _WORDING,
    "test_in_scipy.py::test_result": _WORDING,
    "test_in_scipy.py::*::test_bounds_fixed": _PRESOLVE,
    "test_in_scipy.py::*::test_singleton_row_eq_1": _PRESOLVE,
    "test_in_scipy.py::*::test_singleton_row_ub_1": _PRESOLVE,
    "test_in_scipy.py::*::test_maxiter": "sv reaches the optimum within the limit of three pivots.",
    "test_in_scipy.py::*IPM::test_crossover": "sv has no interior point method, so no crossover.",
    "test_in_scipy.py::test_mip_rel_gap_passdown": (
        "It wants a smaller gap for each smaller limit. sv's first answer meets two of the limits."
    ),
    "test_in_cvxpy.py::*test_lp_7*": "It is for the solver SDPA alone, and imports that.",
    "flow/tests/test_mincost.py::*::test_digraph1": _TIE,
    "flow/tests/test_networksimplex.py::test_digraph1": _TIE,
}


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    for item in items:
        name = f"{item.path.as_posix()}::{item.nodeid.partition('::')[2]}"
        for pattern, reason in REASONS.items():
            if fnmatchcase(name, f"*{pattern}"):
                # Not strict, since a tie or a pivot count may go either way.
                item.add_marker(pytest.mark.xfail(reason=reason, strict=False))
