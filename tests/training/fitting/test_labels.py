"""Labelled trees against scikit-learn's own answers, and the budget against a search over all choices."""

from itertools import product

import numpy as np
import pytest
from sklearn.tree import DecisionTreeClassifier

from dijkfilter.datasets import Settings
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.decision.trees.judge import answers_for, placements
from dijkfilter.decision.trees.walk import walk
from dijkfilter.training.fitting.examples import examples_by_tree
from dijkfilter.training.fitting.labels import Labelling, labellings, within_budget


def test_a_written_rule_gives_the_verdict_of_its_classifiers_leaf(generated_cases):
    table, fv_count = parse_pipes(generated_cases.cases), 0
    placed = list(placements(table, {}, Settings()))
    for examples in examples_by_tree(table, Settings()):
        of_tree = [one for one in placed if one.medium == examples.medium and one.position in examples.positions]
        answers = [answers_for(table.values, one, {}, Settings()) for one in of_tree]
        for labelling in labellings(examples, trees=6, margin=1, min_dikes=3)[1:]:
            assert type(labelling.estimator) is DecisionTreeClassifier
            is_fv = np.concatenate([walk(labelling.as_rule(), found).reaches_fv for found in answers])
            assert is_fv.tolist() == labelling.clears(examples).tolist()
            fv_count += is_fv.sum()
    assert fv_count > 1000


@pytest.mark.parametrize("seed", range(10))
def test_the_budget_goes_where_it_clears_most(seed):
    random = np.random.default_rng(seed)
    options = [[Labelling(None, frozenset(), *pair) for pair in [(0, 0), *random.random((4, 2))]] for _ in range(4)]
    allowed = [chosen for chosen in product(*options) if sum(one.false_fv_bound for one in chosen) <= 1]
    assert within_budget(options, 1) == list(max(allowed, key=lambda chosen: sum(one.worth for one in chosen)))
