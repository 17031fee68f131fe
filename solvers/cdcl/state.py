"""All that the kernel knows. Literals are codes, and a clause is its offset in the arena."""

from solvers.cdcl.structure import Floats, Int8s, Int32s, Int64s, Structure, UInt64s

# A clause in the arena: these fields, then its literals. The first two literals are the watched ones.
SIZE, ORIGIN, GLUE, USED, HEADER = range(5)
# An ORIGIN is an index into the formula or one of these; the first three equal those of `solvers.insight`.
LEARNED, BOUND, DERIVED, ADDED, GARBAGE = -2, -4, -6, -5, -7
# A reason is a clause, DERIVED, one of these, or FIXED less the origin of a clause that is gone.
DECIDED, OTHER_BRANCH, FIXED = -1, -3, -8
VIVIFIED = -(2**31)  # a bit of USED
NONE = -1
NEVER = 2**62

TRUE, FREE, FALSE, GONE = 1, 0, -1, 2  # both literals of a variable that simplification removed are GONE
# The kinds of step.
START, PROPAGATION, DECISION, CONFLICT, BACKJUMP, RESTART, REDUCTION, MODEL, WALK, REFUSAL = range(10)
SIMPLIFICATION, SIDE = 10, 11
# Who makes a decision: the five branching rules, then the others.
VSIDS, ORDERED, RANDOM, FREQUENT, DLIS, USER, ASSUMPTION, QUEUE = range(8)
BRANCHING = ("vsids", "ordered", "random", "frequent", "dlis")
OPEN, SATISFIED, EXHAUSTED, ASSUMPTIONS_FAIL = range(4)

CORE_GLUE = 2  # a clause of this glue is kept for good
TREE_NODES = 512
GLUES = 64  # the uses of clauses are counted by glue up to here
SAVED_POSITIONS = 1024
WALK_MEMORY = 2**18  # the flips that a walk can take back

# The stages of a round of simplification, in order.
OPENING, CLEANUP, LUCKY, CONGRUENCE, EQUIVALENCE, PARITY, PROBING = range(7)
VIVIFY_LEARNED, VIVIFY_FORMULA, LISTING, SUBSUMPTION, ELIMINATION, CLOSING, STAGES = range(7, 14)
# What each literal's list holds: the clauses that watch it, all the formula's with it, or nothing of use.
WATCHES, OCCURRENCES, STALE = range(3)
# Limits of a step of simplification: new words in the arena, of gates for each word there, and of a matrix.
STEP_WORDS, GATE_WORDS, MATRIX_WORDS = 2**19, 6, 2**18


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
    long_clause: int  # in a longer one, the search for a literal to watch goes on where it last stopped
    saved_positions: Int32s  # by a hash of the clause; one that another clause left is as good as any
    ignored: int  # a clause that propagation passes over, or NONE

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
    least_wait: int  # between two restarts of the focused mode
    target: Int8s  # the phases of the longest recent trail without a conflict, or NONE
    target_size: int
    reduce_at: int
    crowded_at: int  # an arena this large is reduced whatever the settings say
    kept: int  # learned clauses in the arena

    # The heuristics of a hard search: the settings, and what they keep.
    hard_at: int  # in conflicts; also the unit of the schedules that follow
    hard_ticks: int  # so much work makes it hard as well
    hard: int
    structured: int  # 0 while the formula looks random
    queueing: int
    tiering: int
    rephasing: int
    shrinking: int
    tuned: int  # have they begun?
    queued: int  # does the queue decide now, and not the heap?
    ahead: Int32s  # per variable, as are the next two
    behind: Int32s
    moved_at: Int32s
    queue_front: int
    queue_search: int
    queue_stamp: int
    switch_ticks: int  # when the stable mode ends
    switched_ticks: int
    other_glue: float  # what is usual in the other mode
    decision_rate: float  # for each conflict
    decisions_before: int
    places: Int32s  # per variable: where it is on the trail
    placed: int  # how far that is up to date
    glue_uses: Int64s
    tier_one: int  # its greatest glue
    tier_two: int
    best_phases: Int8s
    best_size: int
    rephase_at: int
    rephases: int
    rephased: int  # how the last restart set the phases, or NONE

    # Simplification: its schedule, and what it leaves.
    techniques: int  # a bit for each stage that is switched on
    following_phases: int  # does the branching rule?
    frozen: Int8s  # per variable: it must stay, for a weight or an assumption may name it
    simplify_at: int  # in conflicts
    rounds: int
    stage: int  # of the next step, or NONE between rounds
    lists: int
    round_ended: int  # in ticks, as are the next three
    searched_ticks: int
    stage_until: int
    step_until: int
    written: int  # words added in this step
    stage_found: int
    fruitless: Int64s  # per stage: the rounds in a row in which it found nothing
    resumes_in: Int64s
    closures: int
    merged: int  # by the last closure
    cursor: int  # the next clause to list or subsume with
    sweeps: int
    next_probe: int
    lucky_sweeps: int
    touched: Int8s  # per variable: its clauses have changed since elimination tried it
    elimination_bound: int
    fixed: int  # so much of the trail needs no reason in the arena
    gone: int  # variables
    irredundant: int  # the clauses of the formula as it now stands
    irredundant_literals: int  # after a cleanup
    extension: Int32s
    extension_end: int

    # The last step of simplification.
    technique: int  # its stage
    found: int
    shortened: int  # of those found
    tried: int
    variables_before: int
    clauses_before: int
    examples: Int32s
    unproved_parities: int  # the constraints in `work` whose sum the proof still has to derive

    # Room to work in, once the search is hard.
    keys: Int64s
    digits: Int64s
    present: Int8s  # per literal; all 0 between uses
    work: Int32s
    form: Int32s
    table: Int64s
    table_mask: int
    table_room: int
    twins: Int8s
    twins_mask: int
    gates: Int32s
    gates_end: int
    first_use: Int32s  # per variable, into `gates`
    last_use: Int32s
    representative: Int32s  # per literal, as are the next two
    visit_order: Int32s
    lowest_reached: Int32s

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
    walked_at: int
    walk_forgotten: int  # checkpoints leave out its lists
    walk_stale: int  # have the clauses changed since the last?
    walk_given: int  # are its phases a model that was found on the side?

    # The local searches on the side, which Python runs.
    siding: int
    side_at: int  # in ticks
    side_turns: int
    side_steps: int  # of the one whose turn it was last, as is the next
    side_false: int  # the fewest clauses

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
