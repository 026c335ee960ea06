/*
 * Checks moats against every leg. Each slot searches the k-d tree for the leg, to a slot no
 * shallower (see depths.h), that is overlapped most. So each poor site under a rich one's wide moat
 * gets its own link to it.
 */
#include "proof/moats/depths.h"

/* A cell needs a look at the range-minimum table. Most pairs do not. */
#define CELL_TICKS 20
#define PAIR_TICKS 8

static Ranks join(Ranks a, Ranks b)
{
    return (Ranks){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high,
                   a.deepest > b.deepest ? a.deepest : b.deepest};
}

static void index_cells(Depths *depths, const KdTree *tree)
{
    Ranks *cells = depths->cells = HOST_NEW(tree->host, Ranks, 2 * tree->first_leaf);
    for (int cell = 2 * tree->first_leaf - 1; cell >= tree->first_leaf; cell--) {
        cells[cell] = depths->slots[tree->cells[cell].begin];
        for (int slot = tree->cells[cell].begin; slot < tree->cells[cell].end; slot++)
            cells[cell] = join(cells[cell], depths->slots[slot]);
        host_work(tree->host, 2 * (uint64_t)CELL_TICKS);
    }
    for (size_t cell = (size_t)tree->first_leaf - 1; cell >= 1; cell--)
        cells[cell] = join(cells[2 * cell], cells[2 * cell + 1]);
}

/*
 * Raises `worst` to the largest overlap on a leg from the slot to the run of slots. Each of them
 * shares at least the depth `shared` with it.
 */
static void scan_run(const Depths *depths, int slot, KdCell run, double shared, Keyed *worst)
{
    Ranks own = depths->slots[slot];
    for (int other = run.begin; other < run.end; other++) {
        Ranks far = depths->slots[other];
        if (other == slot || far.deepest < own.deepest)
            continue;
        double overlap = own.deepest + far.deepest - legs_lower_bound(depths->legs, slot, other);
        if (overlap - 2 * shared <= worst->key)
            continue;
        overlap -= 2 * shared_depth(depths, own, far);
        if (overlap > worst->key)
            *worst = (Keyed){overlap, other};
    }
    host_work(depths->legs->host, (uint64_t)(run.end - run.begin) * PAIR_TICKS);
}

/* Returns an upper bound on the overlap of any leg from `own` to a cell that is this far away. */
static inline double most_overlap(const Depths *depths, Ranks own, int cell, double squared_gap,
                                  double *shared)
{
    *shared = shared_depth(depths, own, depths->cells[cell]);
    return own.deepest + depths->cells[cell].deepest -
           problem_leg_lower_bound(depths->legs->problem, sqrt(squared_gap)) - 2 * *shared;
}

static double squared_gap_between(const KdTree *tree, int a, int b)
{
    int dimensions = tree->dimensions;
    const double *first = tree->boxes + (size_t)a * 2 * (size_t)dimensions;
    const double *second = tree->boxes + (size_t)b * 2 * (size_t)dimensions;
    double sum = 0;
    for (int axis = 0; axis < dimensions; axis++) {
        double gap = least(0, least(first[dimensions + axis] - second[axis],
                                    second[dimensions + axis] - first[axis]));
        sum += gap * gap;
    }
    return sum;
}

/* The cells that the slots of one leaf must search: it and some siblings of its ancestors. */
typedef struct {
    int leaf, end;
    int count, cells[KDTREE_STACK / 2]; /* nearest first */
} Nearby;

static Nearby find_nearby(const Depths *depths, int leaf, double tolerance)
{
    const KdTree *tree = depths->legs->tree;
    Nearby nearby = {leaf, tree->cells[leaf].end, 1, {leaf}};
    for (int cell = leaf; cell > 1; cell /= 2) {
        double shared = 0;
        double gap = squared_gap_between(tree, leaf, cell ^ 1);
        if (most_overlap(depths, depths->cells[leaf], cell ^ 1, gap, &shared) > tolerance)
            nearby.cells[nearby.count++] = cell ^ 1;
        host_work(tree->host, CELL_TICKS + (uint64_t)tree->dimensions);
    }
    return nearby;
}

static void search_tree(const Depths *depths, const Nearby *nearby, int slot, Keyed *worst)
{
    const KdTree *tree = depths->legs->tree;
    int stack[KDTREE_STACK];
    int height = 0;
    for (int i = nearby->count - 1; i >= 0; i--)
        stack[height++] = nearby->cells[i];
    while (height > 0) {
        int cell = stack[--height];
        host_work(tree->host, CELL_TICKS + (uint64_t)tree->dimensions);
        if (depths->cells[cell].deepest < depths->slots[slot].deepest)
            continue;
        double shared = 0;
        double gap = kdtree_gap(tree, cell, legs_point(depths->legs, slot));
        if (most_overlap(depths, depths->slots[slot], cell, gap, &shared) <= worst->key)
            continue;
        if (cell >= tree->first_leaf) {
            scan_run(depths, slot, tree->cells[cell], shared, worst);
            continue;
        }
        int left = 2 * cell;
        bool right_first = slot >= tree->cells[left].end;
        stack[height++] = left + !right_first;
        stack[height++] = left + right_first;
    }
}

bool moats_fit(Moats *moats, Links *links, double tolerance, double deadline)
{
    const Legs *legs = moats->legs;
    if (legs->problem->space == SPACE_NETWORK)
        return moats_fit_labels(moats, links, tolerance, deadline);
    Depths depths = depths_measure(moats);
    if (legs->tree)
        index_cells(&depths, legs->tree);
    Nearby nearby = {.leaf = legs->tree ? legs->tree->first_leaf - 1 : 0};
    int slot = 0;
    for (; slot < legs->count && host_now(legs->host) < deadline; slot++) {
        Keyed worst = {tolerance, slot};
        if (legs->tree) {
            if (slot == nearby.end)
                nearby = find_nearby(&depths, nearby.leaf + 1, tolerance);
            search_tree(&depths, &nearby, slot, &worst);
        } else {
            scan_run(&depths, slot, (KdCell){0, legs->count}, 0, &worst);
        }
        if (worst.item == slot)
            continue;
        moats->sets[slot].width -= worst.key;
        if (worst.key > MIN_LINK_OVERLAP * tolerance)
            links_add(legs->host, links, slot, worst.item,
                      legs_lower_bound(legs, slot, worst.item));
    }
    host_free(legs->host, depths.runs);
    host_free(legs->host, depths.cells);
    return slot == legs->count;
}
