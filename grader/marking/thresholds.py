"""Every threshold that decides a verdict. Errors are relative: 0.06 is 6%."""

# Text with an unlikely second meaning

UNLIKELY_READING_FIT = 0.05
"""An unlikely reading this close to the key may be right work, so a person is asked."""
LIKELY_READING_FIT = 0.01
"""Nobody is asked if a likely reading is this close."""

# Rounding: how far hand work may end from the exact result

ALLOWANCE_FACTOR = 1.3
"""The allowance is this many times the largest error of the runs, since a few runs do not find the worst case."""
SMALL_ALLOWANCE_FACTOR = 1.8
"""The same, for an allowance of up to LARGE_ERROR, where a wider margin lets few wrong answers in."""
LARGE_ERROR = 0.06
"""An error beyond this must also look like rounding error."""
MAX_FUNDAMENTAL_ERROR = 0.05
"""The largest allowance for the fundamental frequency."""
MAX_LONE_NUMBER_ERROR = 0.12
"""The largest for one number alone, which has no pattern of errors to check."""
SMALL_DIFFERENCE = 0.03
"""That limit is lifted for an error of no more than this share of the terms that the number is a difference of."""
MAX_ROUNDING_ERROR = 0.3
"""A result this far off, as a share of the whole answer, is not rounding error."""
FIRST_RUNS = 4
GIVE_UP_FACTOR = 12
"""After FIRST_RUNS runs, an answer this many times farther off than any of them gets no more."""
ELLIPSOID_RADIUS = 2.6
"""The Mahalanobis distance allowed, beyond one unit of its square for each entry that varies."""
MIN_DEVIATION = 0.004
"""The least standard deviation of an entry's error, for the orders of working that no run follows."""
EXACT_WORK = 0.006
"""Work with no error above this is exact: writing two numbers to three figures moves their ratio so far."""
FEWEST_FOR_BACKWARD_ERROR = 4
"""From this many coordinates on, a mode also passes if it solves the equations at the student's own root."""
MAX_BACKWARD_ERROR = 0.8
"""The residual allowed in each of them, as a share of the sum of its terms' sizes, in units of 10^(1 - digits)."""

# Too few figures

FEWEST_FIGURES = 2
"""An answer with fewer figures is never `rounded`."""
MAX_COARSE_ERROR = 0.06
"""Rounding 10.5 to 11 is 5% off, and nothing much beyond that is `rounded`."""
MAX_DECIMALS_ERROR = 0.04
"""The same for work to a fixed number of decimal places."""

# Modes of a repeated root

MIN_INDEPENDENCE = 0.03
"""Modes, each scaled to a largest entry of 1, are dependent if their least singular value is below this."""

# Follow-through

ATTEMPT_FACTOR = 5
"""An unexplained earlier answer counts as an attempt if it is within this factor of the right one."""
PARTLY_RIGHT = 1 / 3
"""So does a matrix with this share of its entries right, however far off the others are."""
MISSING_COUPLING = 0.5
"""A matrix that lacks this share of its coupling terms is no attempt."""
MAX_EMPTY_CELLS = 1 / 3
"""Nor is a table with more than this share of its cells left empty."""
CELL_UNITS = 0.99
"""A table's cell may be off by this many units in its last figure, so that it may be cut off and not rounded."""

# Naming a mistake

FALSE_NAME_RATE = 0.035
"""How often a wrong number with no known cause may come close enough to be given a name."""
NEARBY_FACTOR = 2
"""That rate is shared among the mistakes whose results are within this factor of the number."""
SLIP_FIT = 0.025
"""Slips are common and few, so one this close is named however many other mistakes lie near."""
STEP_FIT = 0.014
"""The same for the few mistakes in the steps of the task's own method."""
WORSE_FIT_FACTOR = 5
"""Of mistakes that explain as much, one this many times farther off than the nearest is dropped."""
CONFIRMED_FACTOR = 3.0
"""A mistake that explains one part is given this many times the tolerance in the others."""
NEAR_MISS_RATIO = 0.7
"""A mistake is not worked by hand unless it comes this much nearer than the right answer does."""
NEAR_MISSES_TRIED = 2
"""How many near misses of one part are worked by hand."""
MAX_NEAR_MISS = 0.08
"""A lone number farther than this from a mistake's result is not worked by hand."""
VISIBLE_CHANGE = 0.1
"""In tolerances, the least change by a mistake that counts as one."""
OBVIOUS_CHANGE = 3
"""In tolerances, a change that the student's answer could not fail to show."""
MAX_UNEXPLAINED = 1
"""Where more wrong answers than this have no cause, one of many may fit a mistake by chance, and is not named."""
LOOSE_FIT = 0.003
"""A known mistake that fits no better than this is compared with the discrete changes, as g = 9.81 is with 10."""

# The search for one change

NUMBERS_FOR_A_FIT = 3
"""How many different wrong numbers a fitted value must reproduce."""
MAX_CHANCE = 0.02
"""How often answers that are wrong for another reason may be expected to fit as well."""
NEIGHBOURHOOD = 0.7
"""In working out that chance, a wrong number is taken to be as likely anywhere within this share of the right one."""
MISSED_ANSWER_FACTOR = 10
"""What that chance is multiplied by for each wrong answer that the change leaves unexplained."""
MAX_CHANGE_MISS = 0.1
"""An answer farther than this from a change's result counts as missed, in choosing which changes to work by hand."""
CHANGES_TRIED = 4
"""How many of the nearest changes are worked by hand."""
AS_GOOD_A_FIT = 2
"""A simpler change, or a shorter value, is preferred unless it is this many times farther off."""

# Points and review, under scheme = "method"

MOSTLY_RIGHT = 0.5
"""A vector is mostly right if more than this share of its entries are, true zeros aside; a matrix, from this share."""
MOSTLY_RIGHT_LOSS = 0.5
"""The largest share of its points that it loses for a slip."""
MAX_WRONG_CELLS = 2
"""A table is mostly right if no more of its cells than this fail to follow from earlier ones."""
LOW_SCORE = 0.5
"""Real work that earns less than this share of a problem, with no cause found, goes on the review list."""
REAL_WORK = 0.5
"""Work looks real if more than this share of its parts are right, follow through or are attempts."""
NEAR_CALL = 1.5
"""A refused answer with no cause goes on the review list if it is within this many times its allowance."""
