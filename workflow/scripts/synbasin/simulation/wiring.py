"""Where a network's weights come from."""

from dataclasses import dataclass, field
from functools import cached_property

from synbasin import sizing, synapse
from synbasin.learning_rules import DEFAULT_RULE, LearningRule
from synbasin.model import Model
from synbasin.simulation import learning
from synbasin.simulation.kernel.interface import Weights
from synbasin.simulation.kernel.native import Kernel
from synbasin.simulation.pair_counts import PairCounts
from synbasin.simulation.patterns import Patterns, Words, packed_rows


@dataclass
class Wiring:
    """Patterns and the rule that stores them, or weights that the user has given."""

    patterns: Patterns
    rule: LearningRule = DEFAULT_RULE
    given: Weights | None = None  # in place of the rule's
    runs: int = 1  # roughly how many will share it. It picks the method, and changes no state
    counts: PairCounts = field(default_factory=PairCounts)
    # The last weights that were asked for, and the values of the model that they depend on.
    _weights: Weights | None = field(default=None, init=False)
    _for_scans: Weights | None = field(default=None, init=False)
    _made_for: tuple[float, ...] = field(default=(), init=False)

    @cached_property
    def packed_rows(self) -> Words:
        return packed_rows(self.patterns)

    def weights(self, model: Model) -> Weights:
        """The weights under this model, in the form that is quickest to make."""
        depends_on: tuple[float, ...] = (model.f,)
        if self.rule.depends_on_baseline:
            depends_on += (model.baseline * synapse.attenuation(model),)
        if self._weights is None or self._made_for != depends_on:
            self._weights = self.given or learning.learn(self.rule, self.patterns, model)
            self._made_for, self._for_scans = depends_on, None
        if model.baseline and not len(self._weights.row_sums):
            self._weights = learning.with_row_sums(self._weights)
        return self._weights

    def weights_for_scans(self, model: Model, kernel: Kernel | None) -> Weights:
        """The same weights, in the form that is quickest for so many runs."""
        weights = self.weights(model)
        if kernel is None or self.given:
            return weights
        if self.rule.from_counts:
            return self.counts.stored(kernel, weights, self.patterns, self.runs)
        if self._for_scans is None:
            p, N = self.patterns.shape
            self._for_scans = learning.with_bound(weights)
            if sizing.is_worth_multiplying(N, p, self.runs):
                self._for_scans = learning.multiplied_out(self._for_scans)
        return self._for_scans
