/*
 * A move pushes one pass along a path or round a cycle, as in a minimum-cost flow. On each link the
 * push either adds a pass or cancels one that goes the other way.
 *
 *        +------->+                +--------+        A push against the passes on the north side
 *        ^        |                |        |        cancels them, and adds passes on the south.
 *        |        v                |        |        What enters each junction still leaves it.
 *     -->+--------+-->          -->+------->+-->
 *
 * The first link is chosen at random. A best-first search then grows a tree from each of its ends,
 * and wherever the two trees touch there is a cycle. Some steps gain, so that is no exact search
 * for the best cycle: it settles each vertex once, which keeps its paths simple.
 */
#include "search/cover/moves.h"

#include <assert.h>

/* A search settles between so many vertices, mostly nearer to the first. */
#define MIN_SETTLED 12
#define MAX_SETTLED 300

/* A search gives up after so many moves that looked good, but cut the walk in two. */
#define MAX_FAILURES 2

/* The most vertices to look at, to see whether the walk is still in one piece. */
#define MIN_PART_SEARCH 100
#define MAX_PART_SEARCH 20000

/* The noise on each step's key, as a share of its cost. */
#define NOISE 0.3

/* The range of Search.cancel_bias, as shares of the scale. */
#define LEAST_BIAS (-0.5)
#define BIAS_RANGE 2

/* A loop to reverse has to close within so many steps. */
#define MAX_REVERSED 60

/* What a search keeps for the time that it runs. */
typedef struct {
    Mover *mover;
    double slope;
    double energy_limit; /* a move is kept if the walk's energy stays below this */
    double allowance;    /* which is so much above the present energy */
    double cancel_bias;  /* a step cancels even where that loses this much more than adding does */
    double greed;        /* the share of a step's gain that counts towards its key */
    int settled_left, failures_left;
} Search;

Mover mover_new(Host *host, const Cover *cover, uint64_t seed)
{
    return (Mover){.trial = trial_new(host, cover),
                   .random = {seed},
                   .heap = heap_new(host),
                   .labels = HOST_NEW(host, MoveLabel, cover->vertex_count)};
}

static inline double slope_share(const Penalty *penalty, double cost)
{
    double share = 1 + penalty->stiffness * (cost - penalty->target);
    return share < penalty->least_slope  ? penalty->least_slope
           : share > penalty->most_slope ? penalty->most_slope
                                         : share;
}

double mover_slope(const Mover *mover)
{
    return mover->penalty.price * slope_share(&mover->penalty, mover->trial.passes.total.cost);
}

static inline double energy(const Penalty *penalty, Tally total)
{
    double share = slope_share(penalty, total.cost);
    double bend = share == 1 ? 0 : (share - 1) * (share - 1) / (2 * penalty->stiffness);
    return penalty->price * (share * (total.cost - penalty->target) - bend) - total.prize;
}

/* A number from `least` up, of which twice as much is half as likely to be exceeded. */
static int draw_limit(Random *random, double least, double most)
{
    return (int)(least / (least / most + (1 - least / most) * random_unit(random)));
}

static Search begin_search(Mover *mover)
{
    Random *random = &mover->random;
    Search search = {.mover = mover, .slope = mover_slope(mover), .failures_left = MAX_FAILURES};
    search.allowance = -mover->temperature * log(1 - random_unit(random));
    search.energy_limit = energy(&mover->penalty, mover->trial.passes.total) + search.allowance;
    search.cancel_bias = mover->scale * (LEAST_BIAS + BIAS_RANGE * random_unit(random));
    search.greed = random_unit(random);
    search.settled_left = draw_limit(random, MIN_SETTLED, MAX_SETTLED);
    mover->heap.count = 0;
    mover->stamp++;
    host_work(mover->trial.passes.host, 135);
    return search;
}

static inline double loss_of(const Search *search, Tally tally)
{
    return search->slope * tally.cost - tally.prize;
}

static inline bool is_acceptable(const Search *search, Tally tally)
{
    const Mover *mover = search->mover;
    return energy(&mover->penalty, tally_add(mover->trial.passes.total, tally)) <=
           search->energy_limit;
}

/* How a push goes along the dart. The cost in `tally` is infinite if it cannot. */
static inline Change choose_step(const Search *search, int dart, Tally *tally)
{
    const Passes *passes = &search->mover->trial.passes;
    Change adding = {dart, 1};
    Change cancelling = {passes_cancellable(passes, dart), -1};
    *tally = passes_predict(passes, adding);
    if (cancelling.dart == NO_DART)
        return adding;
    Tally cancelled = passes_predict(passes, cancelling);
    if (loss_of(search, cancelled) > loss_of(search, *tally) + search->cancel_bias)
        return adding;
    *tally = cancelled;
    return cancelling;
}

static void plant_root(Mover *mover, int vertex, char side)
{
    mover->labels[vertex] = (MoveLabel){.stamp = mover->stamp,
                                        .change = {NO_DART, 0},
                                        .parent = NO_VERTEX,
                                        .side = side,
                                        .is_settled = true};
}

static inline bool is_settled(const Mover *mover, int vertex)
{
    return mover->labels[vertex].stamp == mover->stamp && mover->labels[vertex].is_settled;
}

static inline void offer_step(Search *search, int from, int to, Change change, Tally step)
{
    Mover *mover = search->mover;
    const MoveLabel *parent = &mover->labels[from];
    MoveLabel *label = &mover->labels[to];
    double loss = loss_of(search, step);
    double key = parent->key + (loss > 0 ? loss : search->greed * loss) +
                 NOISE * search->slope * fabs(step.cost) * random_unit(&mover->random);
    if (label->stamp == mover->stamp && key >= label->key)
        return;
    *label = (MoveLabel){mover->stamp, key, tally_add(parent->tally, step), change, from,
                         parent->side, 0};
    heap_push(&mover->heap, key, to);
}

/* Returns NO_VERTEX when the search has gone far enough. */
static int settle_next(Search *search, double key_limit)
{
    Mover *mover = search->mover;
    while (mover->heap.count > 0 && search->settled_left > 0 && search->failures_left > 0) {
        Keyed top = heap_pop(&mover->heap);
        if (top.key > key_limit)
            break;
        if (!mover->labels[top.item].is_settled) {
            mover->labels[top.item].is_settled = true;
            search->settled_left--;
            return top.item;
        }
    }
    return NO_VERTEX;
}

static void push_along_tree(Mover *mover, int vertex, bool there_and_back)
{
    for (; mover->labels[vertex].parent != NO_VERTEX; vertex = mover->labels[vertex].parent) {
        Change change = mover->labels[vertex].change;
        trial_change(&mover->trial, change);
        if (there_and_back)
            trial_change(&mover->trial, (Change){change.dart ^ 1, 1});
    }
}

/* With rules on turns a move may take two links of one piece, whose prize is then miscounted. */
__attribute__((unused)) static bool went_as_predicted(const Trial *trial, Tally predicted)
{
    Tally before = trial->total_before;
    Tally after = trial->passes.total;
    return fabs(before.cost + predicted.cost - after.cost) <= 1e-6 * (before.cost + after.cost) &&
           (trial->passes.cover->graph->has_turns ||
            fabs(before.prize + predicted.prize - after.prize) <=
                1e-6 * (1 + before.prize + after.prize));
}

/* Ends a trial, and returns whether it kept the changes. */
static bool judge(Search *search)
{
    Mover *mover = search->mover;
    Trial *trial = &mover->trial;
    const Passes *passes = &trial->passes;
    int part_limit = draw_limit(&mover->random, MIN_PART_SEARCH, MAX_PART_SEARCH);

    /* Streets of no cost would otherwise collect useless passes. */
    bool is_idle = passes->pass_count > trial->pass_count_before &&
                   passes->total.cost == trial->total_before.cost &&
                   passes->total.prize <= trial->total_before.prize;
    if (!is_idle && trial_drop_loose_parts(trial, part_limit) &&
        is_acceptable(search, (Tally){0, 0}))
        return true;
    trial_undo(trial);
    search->failures_left--;
    return false;
}

/* Offers the vertex's neighbours, and tries each cycle that it closes with the other tree. */
static bool grow_trees(Search *search, int vertex, Change first, Tally first_tally)
{
    Mover *mover = search->mover;
    const Cover *cover = mover->trial.passes.cover;
    const MoveLabel *own = &mover->labels[vertex];
    for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++) {
        Exit exit = cover->exits[i];
        bool closes = is_settled(mover, exit.head);
        host_work(mover->trial.passes.host, 24);
        if (closes && (mover->labels[exit.head].side == own->side ||
                       exit.dart >> 1 == first.dart >> 1 || search->failures_left == 0))
            continue;
        Tally step;
        Change change = choose_step(search, exit.dart ^ own->side, &step);
        if (step.cost == INFINITY)
            continue;
        if (!closes) {
            offer_step(search, vertex, exit.head, change, step);
            continue;
        }
        Tally cycle = tally_add(tally_add(first_tally, step),
                                tally_add(own->tally, mover->labels[exit.head].tally));
        if (!is_acceptable(search, cycle))
            continue;
        trial_begin(&mover->trial);
        trial_change(&mover->trial, first);
        trial_change(&mover->trial, change);
        push_along_tree(mover, vertex, false);
        push_along_tree(mover, exit.head, false);
        assert(went_as_predicted(&mover->trial, cycle));
        if (judge(search))
            return true;
    }
    return false;
}

bool move_round_cycle(Mover *mover, int dart)
{
    const Cover *cover = mover->trial.passes.cover;
    Search search = begin_search(mover);
    Tally tally;
    dart ^= random_below(&mover->random, 2);
    Change first = choose_step(&search, dart, &tally);
    if (tally.cost == INFINITY)
        first = choose_step(&search, dart ^= 1, &tally);

    int ends[2] = {dart_head(cover, dart), dart_tail(cover, dart)};
    if (ends[0] == ends[1]) {
        trial_begin(&mover->trial);
        trial_change(&mover->trial, first);
        return judge(&search);
    }
    double key_limit = (search.allowance - loss_of(&search, tally) + mover->look_ahead) / 2;
    if (key_limit < -mover->look_ahead)
        return false;
    plant_root(mover, ends[0], 0);
    plant_root(mover, ends[1], 1);
    if (grow_trees(&search, ends[0], first, tally))
        return true;
    for (int vertex = ends[1]; vertex != NO_VERTEX; vertex = settle_next(&search, key_limit))
        if (grow_trees(&search, vertex, first, tally))
            return true;
    return false;
}

static bool is_passed_both_ways(const Passes *passes, int dart)
{
    return passes->cover->is_symmetric
               ? passes_through(passes, dart) >= 2
               : passes_along(passes, dart) > 0 && passes_along(passes, dart ^ 1) > 0;
}

static void cancel_both_ways(Trial *trial, int dart)
{
    for (int way = 0; way < 2; way++)
        trial_change(trial, (Change){passes_cancellable(&trial->passes, dart ^ way), -1});
}

/* The dart out of a vertex at which the walk only turns round, or NO_DART. */
static int find_dead_end(const Passes *passes, int vertex)
{
    const Cover *cover = passes->cover;
    for (int i = cover->first[vertex]; passes->degree[vertex] == 2 && i < cover->first[vertex + 1];
         i++, host_work(passes->host, 8))
        if (is_passed_both_ways(passes, cover->exits[i].dart))
            return cover->exits[i].dart;
    return NO_DART;
}

/* Shortens the dead end that a dropped trip has left, for as long as that gains. */
static void trim_dead_end(Search *search, int vertex)
{
    Trial *trial = &search->mover->trial;
    const Passes *passes = &trial->passes;
    for (int dart = 0; (dart = find_dead_end(passes, vertex)) != NO_DART;) {
        const LinkPasses *link = &passes->links[dart >> 1];
        if (passes->pieces[link->piece].prize > search->slope * (link->cost[0] + link->cost[1]))
            return;
        cancel_both_ways(trial, dart);
        vertex = dart_head(passes->cover, dart);
    }
}

static bool drop_trip(Search *search, int dart)
{
    Trial *trial = &search->mover->trial;
    trial_begin(trial);
    cancel_both_ways(trial, dart);
    trim_dead_end(search, dart_tail(trial->passes.cover, dart));
    trim_dead_end(search, dart_head(trial->passes.cover, dart));
    return judge(search);
}

/* Tries the trip that ends with this link, and else offers to go on beyond it. */
static bool extend_trip(Search *search, int vertex, Exit exit)
{
    Mover *mover = search->mover;
    const Passes *passes = &mover->trial.passes;
    Change change = {exit.dart, 1};
    Tally step = passes_predict(passes, change);
    step.cost += passes_predict(passes, (Change){exit.dart ^ 1, 1}).cost;
    host_work(passes->host, 21);
    if (step.cost == INFINITY || is_settled(mover, exit.head))
        return false;
    Tally trip = tally_add(mover->labels[vertex].tally, step);
    if (step.prize > 0 && is_acceptable(search, trip)) {
        trial_begin(&mover->trial);
        trial_change(&mover->trial, change);
        trial_change(&mover->trial, (Change){exit.dart ^ 1, 1});
        push_along_tree(mover, vertex, true);
        assert(went_as_predicted(&mover->trial, trip));
        return judge(search);
    }
    if (passes->degree[exit.head] == 0)
        offer_step(search, vertex, exit.head, change, step);
    return false;
}

bool move_there_and_back(Mover *mover, int dart)
{
    const Passes *passes = &mover->trial.passes;
    const Cover *cover = passes->cover;
    if (passes_through(passes, dart) > 0 && !is_passed_both_ways(passes, dart))
        return false;
    Search search = begin_search(mover);
    if (passes_through(passes, dart) > 0)
        return drop_trip(&search, dart);

    plant_root(mover, dart_tail(cover, dart), 0);
    if (extend_trip(&search, dart_tail(cover, dart), (Exit){dart, dart_head(cover, dart)}))
        return true;
    double key_limit = search.allowance + mover->look_ahead;
    for (int vertex = 0; (vertex = settle_next(&search, key_limit)) != NO_VERTEX;)
        for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++)
            if (extend_trip(&search, vertex, cover->exits[i]))
                return true;
    return false;
}

static bool is_reversible(const Passes *passes, int dart)
{
    return passes_along(passes, dart) > passes_along(passes, dart ^ 1) &&
           dart_cost(passes->cover, dart ^ 1) < INFINITY;
}

static int draw_reversible_exit(Mover *mover, int vertex)
{
    const Passes *passes = &mover->trial.passes;
    const Cover *cover = passes->cover;
    int dart = NO_DART;
    int seen = 0;
    for (int i = cover->first[vertex]; i < cover->first[vertex + 1];
         i++, host_work(passes->host, 10))
        if (is_reversible(passes, cover->exits[i].dart) &&
            random_below(&mover->random, ++seen) == 0)
            dart = cover->exits[i].dart;
    return dart;
}

/* Which way round a loop is driven mostly costs the same, but decides what a push can cancel. */
bool move_reverse_loop(Mover *mover, int dart)
{
    const Cover *cover = mover->trial.passes.cover;
    if (!is_reversible(&mover->trial.passes, dart))
        return false;
    Search search = begin_search(mover);
    int vertex = dart_tail(cover, dart);
    for (int steps = 0; !is_settled(mover, vertex); steps++) {
        if (dart == NO_DART || steps == MAX_REVERSED)
            return false;
        plant_root(mover, vertex, 0);
        mover->labels[vertex].change.dart = dart;
        vertex = dart_head(cover, dart);
        dart = draw_reversible_exit(mover, vertex);
    }
    trial_begin(&mover->trial);
    int here = vertex;
    do {
        dart = mover->labels[here].change.dart;
        trial_change(&mover->trial, (Change){dart ^ 1, 1});
        trial_change(&mover->trial, (Change){dart, -1});
        here = dart_head(cover, dart);
    } while (here != vertex);
    return judge(&search);
}

bool move_end(Mover *mover)
{
    Passes *passes = &mover->trial.passes;
    const Cover *cover = passes->cover;
    Search search = begin_search(mover);
    int best = NO_VERTEX;
    double least = search.energy_limit;
    plant_root(mover, passes->end, 0);
    for (int vertex = passes->end; vertex != NO_VERTEX; vertex = settle_next(&search, INFINITY)) {
        double own = energy(&mover->penalty, tally_add(passes->total, mover->labels[vertex].tally));
        if (vertex != passes->end && own <= least) {
            least = own;
            best = vertex;
        }
        for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++) {
            Tally step;
            Change change = choose_step(&search, cover->exits[i].dart, &step);
            if (step.cost < INFINITY && !is_settled(mover, cover->exits[i].head))
                offer_step(&search, vertex, cover->exits[i].head, change, step);
            host_work(passes->host, 27);
        }
    }
    if (best == NO_VERTEX)
        return false;
    trial_begin(&mover->trial);
    push_along_tree(mover, best, false);
    passes_set_end(passes, best);
    assert(went_as_predicted(&mover->trial, mover->labels[best].tally));
    return judge(&search);
}
