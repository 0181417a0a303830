import operator

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.decision.trees.spans import Span
from dijkfilter.decision.trees.walk import possible_answers
from dijkfilter.rules import Condition

COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def spans(numbers, bit=1):
    """A span and a value within it."""
    triples = st.lists(numbers, min_size=3, max_size=3).map(sorted)
    return triples.map(lambda three: (Span(np.array(three[0]), np.array(three[2]), np.array(bit)), three[1]))


@given(spans(st.floats(-100, 100)), spans(st.floats(-100, 100), 2), spans(st.floats(0.01, 100), 4))
def test_a_result_holds_that_of_plain_arithmetic(first, second, positive):
    (one, a), (two, b), (three, c) = first, second, positive
    pairs = [(one + two, a + b), (one - two, a - b), (one * two, a * b), (one / three, a / c), (-one, -a)]
    pairs += [
        (one.at_most(two), min(a, b)),
        (one.at_least(two), max(a, b)),
        (one.or_else(two), a),
        (one.or_else(two), b),
    ]
    for span, value in pairs:
        assert span.low - 1e-9 <= value <= span.high + 1e-9
        assert span.blanks or span.low == span.high


@given(spans(st.integers(-3, 3).map(float)), st.sampled_from(list(COMPARISONS)), st.integers(-3, 3))
def test_the_answers_are_those_of_the_two_ends(drawn, sign, threshold):
    span, _ = drawn
    ends = {bool(COMPARISONS[sign](end, threshold)) for end in (span.low, span.high)}
    assert possible_answers(Condition.model_validate(f"pdd {sign} {threshold}"), span) == (True in ends, False in ends)


@pytest.mark.parametrize("sign", COMPARISONS)
def test_nan_takes_both_branches_and_rounding_takes_the_threshold(sign):
    condition = Condition.model_validate(f"pdd {sign} 0.3")
    assert possible_answers(condition, Span.exact(np.nan)) == (True, True)
    assert possible_answers(condition, Span.exact(0.1 + 0.2)) == ("=" in sign, "=" not in sign)
