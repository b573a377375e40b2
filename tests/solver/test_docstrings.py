"""Each public function of the solver documents its parameters, and has an example that runs."""

import doctest
import inspect

import pytest

from problem_bank import solver

FUNCTIONS = [name for name in solver.__all__ if inspect.isfunction(getattr(solver, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_names_its_parameters_and_its_example_runs(name):
    function = getattr(solver, name)
    text = inspect.getdoc(function) or ""
    for parameter in inspect.signature(function).parameters:
        assert f"`{parameter}`" in (solver.__doc__ if parameter == "arithmetic" else text)
    public = {each: getattr(solver, each) for each in solver.__all__}
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, public, name, None, 0))
    assert result.attempted > 0
    assert result.failed == 0
