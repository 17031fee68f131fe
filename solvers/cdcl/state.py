"""All that the kernel knows. Literals are codes, and a clause is its offset in the arena."""

from solvers.cdcl.structure import Floats, Int8s, Int32s, Int64s, Structure, UInt64s

# A clause in the arena: these fields, then its literals. The first two literals are the watched ones.
SIZE, ORIGIN, GLUE, USED, HEADER = range(5)
# An ORIGIN is an index into the formula or one of these; the first two equal those of `solvers.insight`.
LEARNED, BOUND, ADDED = -2, -4, -5
# A reason is a clause or one of these.
DECIDED, OTHER_BRANCH = -1, -3
NONE = -1

TRUE, FREE, FALSE = 1, 0, -1
# The kinds of step.
START, PROPAGATION, DECISION, CONFLICT, BACKJUMP, RESTART, REDUCTION, MODEL, WALK, REFUSAL = range(10)
# Who makes a decision: the five branching rules, then the others.
VSIDS, ORDERED, RANDOM, FREQUENT, DLIS, USER, ASSUMPTION = range(7)
BRANCHING = ("vsids", "ordered", "random", "frequent", "dlis")
OPEN, SATISFIED, EXHAUSTED, ASSUMPTIONS_FAIL = range(4)

CORE_GLUE = 2  # a clause of this glue is kept for good
TREE_NODES = 512


class State(Structure):
    # The formula as written, and the settings.
    variables: int
    clauses: int
    literals: Int32s
    starts: Int64s
    branching: int
    learning: int
    restarting: int
    deleting: int
    minimising: int
    saving_phases: int
    walking: int
    looking_ahead: int
    decay: float
    noise: float
    rng: UInt64s

    # The clauses. The list of those that watch a literal has room for all that contain it.
    arena: Int32s
    arena_start: int  # below it is the stack of the bound's reasons
    arena_end: int
    arena_room: int
    watches: Int64s
    watches_end: int
    watches_room: int
    watch_start: Int64s  # per literal, as are the next three
    watch_end: Int64s
    watch_room: Int32s
    occurrences: Int32s

    # The assignment. Propagation runs ahead to its fixed point, and steps then show it literal by literal.
    values: Int8s  # per literal
    levels: Int32s
    reasons: Int32s
    trail: Int32s
    assigned: int
    propagated: int
    shown: int
    level: int
    level_start: Int32s  # where each level's decision is on the trail
    conflict: int  # the false clause, or NONE
    ticks: int  # watches visited, or work worth as much: a clock that is the same on every machine

    # Conflict analysis.
    learned: Int32s  # the asserted literal comes first; also holds a core or a clause to add
    learned_size: int
    glue: int
    conflict_level: int
    backjump_level: int
    marks: Int8s
    marked: Int32s
    marked_size: int
    stack: Int32s
    level_stamps: Int64s
    stamp: int

    # Decisions.
    activity: Floats
    bump: float
    heap: Int32s
    heap_place: Int32s
    heap_size: int
    phases: Int8s  # per variable: 1 to try it false first
    tally: Int32s  # per literal: what the last DLIS decision counted
    imposed: int  # the user's next decision, or NONE
    assumptions: Int32s
    assumed: int

    # Restarts and deletion.
    recent_glue: float
    usual_glue: float
    restarted_at: int
    restart_wait: int  # the conflicts before the last restart
    switched: int  # did it change the mode?
    stable: int
    switch_at: int
    switches: int
    patience: int  # stretches the memory of activities and the waits between restarts
    luby_count: int
    luby: int
    target: Int8s  # the phases of the longest recent trail without a conflict, or NONE
    target_size: int
    reduce_at: int
    crowded_at: int  # an arena this large is reduced whatever the settings say
    kept: int  # learned clauses in the arena

    # Weights. A model's loss is the weight that it misses.
    weighted: int
    losses: Int64s  # per literal
    soft_literals: Int32s  # the literals whose falsity loses weight, heaviest first
    soft_count: int
    ideal: int  # the weight at no loss
    allowed: int  # the greatest loss that still beats the best model
    lost: Int64s  # lost[i] is the loss of the first i literals of the trail
    counted: int  # how far `lost` is up to date
    bound_end: int  # the top of the stack of reasons
    level_bound_end: Int32s
    soft_assigned: int  # the soft literals before this one are all assigned
    level_soft_assigned: Int32s
    best: Int8s  # the latest model
    charged: Int64s  # per variable: the part of its weight that the cores of a lookahead have used
    probe_rank: Int32s  # per place on the trail: which soft literal a lookahead assumed there
    futile: int  # lookaheads in a row that found no conflict
    rest: int  # chances to pass before the next lookahead
    certain: int  # what the last check of the bound found must still be lost

    # The local search that suggests phases. It goes on from where it last stopped.
    holder_start: Int64s  # per literal, into `holders`
    holders: Int32s  # the formula's clauses that hold each literal; filled by the first walk
    chances: Floats  # by the number of clauses that a flip would break
    running_chance: Floats
    walk_clauses: Int32s  # where each of the formula's clauses is in the arena
    walk_phases: Int8s
    true_counts: Int32s
    false_clauses: Int32s
    false_place: Int32s
    false_count: int
    fewest_false: int
    flips: int  # in the last walk
    walks: int
    walk_at: int  # in ticks

    # DPLL's tree: a ring of the latest nodes, and the node and parent of each variable on the path.
    nodes: int
    node: int
    ring_parent: Int64s
    ring_literal: Int32s
    node_of: Int64s
    parent_of: Int64s

    # The last step, and the run so far.
    kind: int
    decider: int
    undone: int  # literals unassigned, or clauses deleted
    status: int
    models: int
    wanted: int  # how many models to find
    distinct: int  # on how many variables they must differ
    decisions: int
    conflicts: int
    restarts: int
    reductions: int
    longest: int
    best_step: int
    plotting: int

    # DRAT text that is not written out yet.
    proving: int
    proof: Int8s
    proof_end: int
