"""The solver's tuning constants, each with its reason. docs/solver.md explains the terms.

Gaps, gains and prices are shares of the objective's *size*: |harm| + |effort|. An excess is a share of its ceiling.
*Work* counts arithmetic steps, not seconds, so that a busy machine gives the same answer.
"""

# --- What is reported

# The largest optimality gap that counts as converged. References from other solvers agree no more closely than this.
CONVERGED_GAP = 1e-4
# A limit counts as met within this share, which is far finer than any budget or bed count is known.
LIMIT_SLACK = 1e-3
# A limit of 0 has no size of its own to measure an excess against.
UNIT_OF_ZERO_LIMIT = 1e-3

# --- When a search stops

# The plan itself settles as the square root of the gap. Limits make the last digits dear, so there it stops sooner.
TARGET_GAP, TARGET_GAP_AT_A_LIMIT = 1e-8, 1e-6
# The excess that a search aims for, and the most that it accepts. The rest of LIMIT_SLACK is for its grid's error.
TARGET_EXCESS, ACCEPTED_EXCESS = 1e-4, LIMIT_SLACK / 2
# One descent may take about half a minute. A problem that affords fewer sweeps than the fewest is refused.
MAX_WORK, MAX_SWEEPS, FEWEST_SWEEPS = 3e10, 2000, 30
# With limits the descent only has to tell optima apart, and past this the finish is the quicker way on.
ROUGH_WORK, FEWEST_ROUGH_SWEEPS, MOST_ROUGH_SWEEPS = 1.5e8, 80, 600
# The papers' sweep settles in far fewer, or not at all.
MAX_RELAXED_SWEEPS = 1000
# A guess that has gained less than REAL_GAIN for this many steps is stuck. It gets longer while its gap is wide.
REAL_GAIN, PATIENCE, PATIENCE_WHILE_UNSETTLED = 1e-7, 20, 100

# --- L-BFGS and its line search

# Pairs remembered. Each costs four sums over the variables, so more would outweigh a small model's pass.
LBFGS_MEMORY = 8
# How much of a gradient's past size still scales the next step. Without it a gradient near 0 would fling its variable.
GRADIENT_FADING = 0.7
# A variable that this share of a step would carry over its bound is held there: projecting it would spoil the step.
NEAR_BOUND = 0.1
# Where the objective curves down the scaling has no estimate, and grows by this factor up to the most.
SCALING_GROWTH, MAX_SCALING = 4.0, 1e3
# A level is a mere trace when this share of its gradient is its own cost.
SURPLUS_SHARE = 0.9
# The share of its range that a level with a weight may move in a step. Further, guesses leap out of their own valleys,
# and the best one is missed. Under a limit the same cap loses optima.
LONGEST_MOVE, LONGEST_MOVE_AT_A_LIMIT = 0.25, 1.0
# Armijo's usual constant, and the rise that is only rounding.
SUFFICIENT_DECREASE, ROUNDING = 1e-4, 1e-14
# The usual safeguards on the parabola that shortens a rejected step.
LEAST_SHRINK, MOST_SHRINK = 0.1, 0.5
# After this many rejections the memory is the likely fault. After the most, the step is a millionth at best.
REJECTIONS_BEFORE_FORGETTING, MAX_REJECTIONS = 3, 20

# --- The augmented Lagrangian

# Gentle growth keeps each subproblem near the last, so that the L-BFGS memory stays of use.
PENALTY_GROWTH = 4.0
# Multipliers are updated after this share of the sweeps at the latest, so that a short descent too nears its limits.
ROUND_SHARE, SHORTEST_ROUND = 1 / 12, 8
# A subproblem is solved to this share of the limits' mismatch, since its multipliers are no better than that.
# A mismatch counts only up to the wide one, or a first subproblem would not be solved at all.
INNER_ACCURACY, WIDE_MISMATCH = 0.01, 0.1
# Past these a guess is left to the finish.
MAX_PENALTY, FEWEST_ROUNDS, MAX_ROUNDS = 1e7, 10, 60
# Penalties that keep a guess from jumping a limit: for no effort under a budget, for a hint, and as a last resort.
PENALTY_ON_NO_EFFORT, PENALTY_ON_HINT, STRICT_PENALTIES = 30.0, 1e3, (1e3, 1e7)

# --- Guesses

# One guess starts with effort this cheap, so that it suppresses. Its weight then grows every few steps (continuation).
FIRST_EFFORT_WEIGHT, EFFORT_WEIGHT_GROWTH, STEPS_PER_EFFORT_WEIGHT = 1 / 64, 8.0, 4
# A guess has settled enough for its next stage at this gap and this excess.
ROUGH_GAP, ROUGH_EXCESS = 1e-4, 1e-2
# Sweeps before a left-out control joins in anyway; and how many controls get such a guess, since each fills a lane.
LONGEST_LEFT_OUT, MOST_LEFT_OUT = 100, 12
# A guess that leaves out a control is dropped when it has nearly settled this far behind another.
NEARLY_SETTLED, FAR_BEHIND = 0.01, 0.15
# A guess is dropped when it comes this near a better one, both in plan and in merit.
SAME_PLAN, SAME_MERIT = 0.02, 0.01

# --- Choosing among optima

# Objectives are tied below the first, and a sign of several optima above the second.
SAME_OBJECTIVE, DIFFERENT_OBJECTIVE = 1e-7, 1e-5
# An alternative is worth listing when both its plan and its objective differ by this much.
DISTINCT_PLAN, DISTINCT_OBJECTIVE = 0.1, 1e-4
# With doing nothing, these fill whole passes of the accurate run.
MOST_OPTIMA = 7
# Rounds of trying the best plan's neighbours. They stop at the first that gains nothing.
MOST_HOPS = 3

# --- Smaller strategies. Checking them doubles the work with each measure.

# The most measures for which it is done on a sign of trouble, and for which it is always done under net benefit.
MOST_MEASURES_TO_CHECK, MOST_ON_OFF_TO_CHECK = 6, 4
# The work of one pass times the number of strategies. More would keep a slider waiting for several seconds.
SUBSETS_WORK = 4e7
# The signs that an optimum may have been missed: this many alternatives, or a measure used below this share.
MANY_ALTERNATIVES, SLIGHT_USE = 2, 0.02
# Each better plan among them becomes a guess, and fills a lane.
MOST_HINTS = 8

# --- Grids

# The objective is flat at an optimum, so an error e in the search grid costs it about e squared. A limit is not flat.
SEARCH_ERROR, SEARCH_ERROR_AT_A_LIMIT = 2e-3, 1e-4
# On a grid this wrong a search may have chosen the wrong optimum, so it starts afresh.
MISLEADING_ERROR = 0.05
# A plan that misses a limit by less than this may owe that to the grid, which is refined by at most this factor.
NEAR_MISS, MOST_REFINEMENT = 0.02, 8
# A stride has one discount factor, which over this many days is right to about 1e-5.
LONGEST_STRIDE = 14
# The steps that are tried for it. With fewer, RK4 is unstable on any usual disease. More would save nothing.
STEPS_IN_LONGEST_STRIDE = (6, 8, 10, 14)
# The error allowed on strides: in the objective and in spending; and in the curves, which shows instability first.
STRIDE_ERROR, STRIDE_CURVE_ERROR = 1e-4, 0.03
# With fewer days than this to a decision, on average, strides would save less than it costs to choose them.
SHORTEST_USEFUL_STRIDE = 4
# In discrete time each search lowers at least one ceiling, and a model has few.
MOST_LOWERINGS = 12

# --- The finish: which guesses get it

# A guess whose likely objective is further than this above the best optimum is neither the best nor a close rival.
PROMISING = 0.1
# Rivals of the first guess are finished until there have been this many runs, or a fifth of a second's work.
MOST_FINISHED, RIVALS_WORK = 4, 3e9
# One that is still behind after this many times that work is given up.
RIVALS_PATIENCE = 3

# --- The finish: sequential quadratic programming

# It takes under 20 iterations as a rule. The work is under a minute's.
MAX_SQP_ITERATIONS, MAX_SQP_WORK = 200, 6e11
# It stops when this many iterations have together gained less than this, unless the gap is still too wide to report.
SQP_PATIENCE, SQP_REAL_GAIN = 5, 1e-6
# Where a limit is beyond reach, they must remove this share of its excess; or the finer one, for a value to offer.
ROUGH_EXCESS_GAIN, FINE_EXCESS_GAIN = 0.02, 1e-3
# Constraints with more room than this are left out of the subproblem, whose cost is the cube of their number.
WORKING_ROOM = 0.2
# A smaller multiplier is what an interior-point method leaves on a constraint that does not bind.
NEGLIGIBLE_MULTIPLIER = 1e-8
# Pairs remembered. They are cheap beside the constraints.
SQP_MEMORY = 20
# Powell's value for the least curvature that a BFGS update keeps along its step.
POWELL_DAMPING = 0.2
# The proximal weight, as a share of the gradient: at first, at least, at most, and its factor after each step.
FIRST_PROXIMITY, LEAST_PROXIMITY, MOST_PROXIMITY, PROXIMITY_FACTOR = 0.1, 1e-6, 1e4, 3.0
# A variable that moves nothing is held by this share of the mean proximal weight.
PROXIMITY_FLOOR = 0.1
# The price on a limit's excess starts at this multiple of its multipliers, and grows by it while the limit is broken.
PRICE_GROWTH = 10.0
# At this price, a thousandth of a limit is worth a hundred times the objective: it is then only the limits that count.
MAX_PRICE = 1e5
# The merit function is exact when its price is above the multipliers. A higher one only shortens the steps.
MERIT_MARGIN = 1.5
# Shares of the predicted gain: for a step to be accepted, to loosen the proximal weight, and to need no correction.
ACCEPTABLE_GAIN, GOOD_GAIN, FULL_GAIN = 0.05, 0.5, 0.9
# Second-order corrections of one trial step, each a forward pass; and halvings before the step is given up.
MOST_CORRECTIONS, MOST_HALVINGS = 3, 12
# An adjoint pass costs about this many forward ones.
ADJOINT_COST = 3
# Near the square root of the rounding in a pass, which balances the two errors of a forward difference.
DIFFERENCE_STEP = 1e-7

# --- The finish: its quadratic subproblem

# Solved to this share of the last gap, between these bounds.
QP_ACCURACY, QP_FINEST, QP_ROUGHEST = 1e-4, 1e-9, 1e-6
# It starts this far inside its bounds, takes the usual share of each step to them, and needs about 15 iterations.
QP_START_MARGIN, TO_THE_BOUNDARY, MAX_QP_ITERATIONS = 0.1, 0.995, 50
# A variable that is pressed this near a bound is put on it.
QP_SNAP = 1e-6

# --- Limits that conflict

# The lowest peak is also sought from these steady shares of full effort, with at most so many changes of level.
STEADY_SHARES, COARSE_DECISIONS = (0.0, 0.5), 16
# Such a plan is refined if its peak is within this share of the best, which finer timing may make up.
LOST_BY_COARSENESS = 0.03
# Limits that cannot be met exactly are still solved for, if the least excess leaves this room within LIMIT_SLACK.
ROOM_TO_SOLVE = 5e-5
# What is added to the least value of a limit before it is rounded up and offered. The first that converges is taken.
OFFER_MARGINS, OFFER_DIGITS = (1e-3, 0.01, 0.03, 0.1, 0.3, 1.0), 3
