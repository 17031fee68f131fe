"""The symbols of the views, as keys for their legends."""

from functools import partial

from satgui.engine.snapshot import Snapshot
from satgui.ui.legend import SWATCH, Key
from satgui.views import symbols
from satgui.views.wording import VALUES, is_partial
from solvers.arrays import ELIMINATED, FALSE, TRUE, UNASSIGNED
from solvers.states import State

VALUE_KEYS = {value: Key(text, partial(symbols.variable_tile, value=value)) for value, text in VALUES.items()}
_STATE_KEYS = {state: Key(state.name.lower(), partial(symbols.clause_tile, state=state)) for state in State}
STEP_KEY = Key(
    "this step", lambda painter, area: symbols.mark_step(painter, area.adjusted(2, 2, -2, -2), least=0)
)
SELECTED_KEY = Key(
    "selected", lambda painter, area: symbols.mark_selected(painter, area.adjusted(2, 2, -2, -2), 3)
)
HIDDEN_STATES_KEY = Key("states hidden")
BREAKPOINT_KEY = Key("breakpoint", lambda painter, area: symbols.mark_breakpoint(painter, area.center()))


def possible_values(snapshot: Snapshot) -> list[int]:
    values = [TRUE, FALSE, UNASSIGNED] if is_partial(snapshot) else [TRUE, FALSE]
    return values if snapshot.insight.eliminated is None else [*values, ELIMINATED]


def value_keys(snapshot: Snapshot, round_ends: bool = False) -> list[Key]:
    return [
        Key(
            VALUES[value],
            partial(symbols.variable_tile, value=value, round_ends=round_ends),
            width=SWATCH + 5 if round_ends else SWATCH,
        )
        for value in possible_values(snapshot)
    ]


def state_keys(snapshot: Snapshot) -> dict[State, Key]:
    last = State.OPEN if snapshot.insight.eliminated is None else State.REPLACED
    last = last if is_partial(snapshot) else State.FALSE
    return {state: key for state, key in _STATE_KEYS.items() if state <= last}
