"""The best model so far, which all the searches share."""

from solvers.arrays import Array
from solvers.cdcl.state import State


class Incumbent:
    """It lives in the state of branch and bound, which thereby prunes by every model that is found."""

    def __init__(self, s: State, weights: Array) -> None:
        self._state, self._weights = s, weights
        self.losses = s.losses  # per literal: the weight that is lost when it is true

    @property
    def exists(self) -> bool:
        return self._state.models > 0

    @property
    def loss(self) -> int:
        """Without a model, more than any can lose."""
        return self._state.allowed + 1

    @property
    def model(self) -> Array:
        return self._state.best

    def loss_of(self, model: Array) -> int:
        return self._state.ideal - int(self._weights @ model)

    def offer(self, model: Array) -> bool:
        """Keep it if it is better."""
        s, loss = self._state, self.loss_of(model)
        if loss > s.allowed:
            return False
        s.best[:], s.allowed, s.models = model, loss - 1, s.models + 1
        s.longest = s.variables  # a longer trail is no improvement any more
        return True
