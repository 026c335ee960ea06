#include "search/fleet/set_packing.h"

#include <string.h>

/* Routes with more slack than the best so many are hardly ever reached in the time there is. */
#define MAX_COLUMNS 5000

/*
 * The lists of all depths together get this many times the room of the first. They shrink fast, and
 * a branch that would need more is skipped.
 */
#define STACK_COLUMNS 8

#define MAX_WORDS (MAX_PACKED_NODES / 64 + 1)

typedef struct {
    double slack;
    int route;
    const uint64_t *items; /* a bit for each, by falling multiplier */
} Column;

typedef struct {
    Host *host;
    const Pool *pool;
    PackingMultipliers multipliers;
    double deadline;

    int words;
    double *ranked_multiplier;
    Column *columns; /* by rising slack */
    int *stack_end;
    double allowance; /* the most that a better packing loses */
    double least_gain;
    int *chosen, *best;
    int best_count;
} Packing;

/* A node of the search. */
typedef struct {
    int depth;
    int *list, count; /* the columns that share no item with those chosen */
    double lost;
    double idle;              /* what the vehicles that are left would lose if they stayed unused */
    uint64_t open[MAX_WORDS]; /* items that are neither covered nor given up */
} Branch;

static int *rank_items(Packing *packing)
{
    const Fleet *fleet = packing->pool->fleet;
    Keyed *items = HOST_NEW(packing->host, Keyed, fleet->count);
    int *rank = HOST_NEW(packing->host, int, fleet->count);
    int count = 0;
    for (int site = fleet->first_site; site < fleet->count; site++)
        if (fleet->sites[site].item == site)
            items[count++] = (Keyed){-packing->multipliers.item[site], site};
    sort_keyed(packing->host, items, (size_t)count);
    packing->words = count / 64 + 1;
    packing->ranked_multiplier = HOST_NEW(packing->host, double, 64 * packing->words);
    for (int i = 0; i < count; i++) {
        rank[items[i].item] = i;
        packing->ranked_multiplier[i] = -items[i].key;
    }
    return rank;
}

static int make_columns(Packing *packing)
{
    const Pool *pool = packing->pool;
    const int *rank = rank_items(packing);
    Keyed *routes = packing->multipliers.routes;
    int count = 0;
    for (int i = 0; i < pool->count; i++) {
        int vehicle_type = pool->routes[routes[i].item].vehicle_type;
        double slack = routes[i].key + packing->multipliers.vehicle[vehicle_type];
        if (slack < packing->allowance)
            routes[count++] = (Keyed){slack, routes[i].item};
    }
    sort_keyed(packing->host, routes, (size_t)count);
    count = count < MAX_COLUMNS ? count : MAX_COLUMNS;
    packing->columns = HOST_NEW(packing->host, Column, count);
    uint64_t *bits = HOST_NEW(packing->host, uint64_t, count * packing->words);
    for (int i = 0; i < count; i++, bits += packing->words) {
        Span sites = pool->routes[routes[i].item].sites;
        for (int k = sites.first; k < sites.first + sites.count; k++) {
            int bit = rank[pool->fleet->sites[pool->sites[k]].item];
            bits[bit / 64] |= (uint64_t)1 << bit % 64;
        }
        packing->columns[i] = (Column){routes[i].key, routes[i].item, bits};
        host_work(packing->host, 10 + 3 * (uint64_t)sites.count);
    }
    return count;
}

static double multipliers_of(const Packing *packing, const uint64_t *bits)
{
    double sum = 0;
    uint64_t count = 0;
    for (int word = 0; word < packing->words; word++)
        for (uint64_t rest = bits[word]; rest; rest &= rest - 1, count++)
            sum += packing->ranked_multiplier[64 * word + __builtin_ctzll(rest)];
    host_work(packing->host, 10 + count);
    return sum;
}

/* Gives up the open items that no listed column holds. Returns the first of the others, or -1. */
static int choose_item(const Packing *packing, Branch *branch)
{
    uint64_t bits[MAX_WORDS];
    memset(bits, 0, (size_t)packing->words * sizeof *bits);
    for (int i = 0; i < branch->count; i++)
        for (int word = 0; word < packing->words; word++)
            bits[word] |= packing->columns[branch->list[i]].items[word];
    host_work(packing->host, 50 + (uint64_t)branch->count * (4 + (uint64_t)packing->words));
    int item = -1;
    for (int word = packing->words - 1; word >= 0; word--) {
        uint64_t held = bits[word] & branch->open[word];
        bits[word] = branch->open[word] & ~held;
        branch->open[word] = held;
        item = held ? 64 * word + __builtin_ctzll(held) : item;
    }
    branch->lost += multipliers_of(packing, bits);
    return item;
}

/* Moves the affordable columns that hold the item from the branch's list to `holders`. */
static int take_holders(const Packing *packing, Branch *branch, int item, int *holders)
{
    int count = 0;
    int rest = 0;
    for (int i = 0; i < branch->count; i++) {
        const Column *column = &packing->columns[branch->list[i]];
        if (branch->lost + column->slack >= packing->allowance)
            break;
        if (column->items[item / 64] >> item % 64 & 1)
            holders[count++] = branch->list[i];
        else
            branch->list[rest++] = branch->list[i];
    }
    branch->count = rest;
    return count;
}

static void make_child(const Packing *packing, const Branch *branch, const Column *column,
                       Branch *child)
{
    int vehicle_type = packing->pool->routes[column->route].vehicle_type;
    child->depth = branch->depth + 1;
    child->count = 0;
    child->lost = branch->lost + column->slack;
    child->idle = branch->idle - packing->multipliers.vehicle[vehicle_type];
    for (int word = 0; word < packing->words; word++)
        child->open[word] = branch->open[word] & ~column->items[word];

    int listed = child->depth < packing->pool->fleet->problem->vehicle_count ? branch->count : 0;
    int i = 0;
    for (; i < listed; i++) {
        const Column *other = &packing->columns[branch->list[i]];
        if (child->lost + other->slack >= packing->allowance)
            break;
        uint64_t shared = 0;
        for (int word = 0; word < packing->words; word++)
            shared |= other->items[word] & column->items[word];
        child->list[child->count] = branch->list[i];
        child->count += !shared;
    }
    host_work(packing->host, 30 + (uint64_t)i * (1 + (uint64_t)packing->words));
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_VEHICLES deep */
static void explore(Packing *packing, Branch *branch)
{
    double total = branch->lost + branch->idle + multipliers_of(packing, branch->open);
    if (total < packing->allowance) {
        packing->allowance = total - packing->least_gain;
        packing->best_count = branch->depth;
        memcpy(packing->best, packing->chosen, (size_t)branch->depth * sizeof(int));
    }
    while (branch->count > 0 && host_now(packing->host) < packing->deadline) {
        int item = choose_item(packing, branch);
        int *holders = branch->list + branch->count;
        if (item < 0 || packing->stack_end - holders < 2 * (ptrdiff_t)branch->count)
            return;
        int count = take_holders(packing, branch, item, holders);
        for (int i = 0; i < count && host_now(packing->host) < packing->deadline; i++) {
            const Column *column = &packing->columns[holders[i]];
            int *vehicles_left =
                &packing->multipliers.type_size[packing->pool->routes[column->route].vehicle_type];
            if (*vehicles_left == 0 || branch->lost + column->slack >= packing->allowance)
                continue;
            Branch child;
            child.list = holders + count;
            make_child(packing, branch, column, &child);
            packing->chosen[branch->depth] = column->route;
            --*vehicles_left;
            explore(packing, &child);
            ++*vehicles_left;
        }
    }
}

static void write_solution(Packing *packing, Solution *solution)
{
    const Pool *pool = packing->pool;
    solution->count = 0;
    for (int vehicle = 0; vehicle < pool->fleet->problem->vehicle_count; vehicle++) {
        solution->nodes[solution->count++] = 2 * vehicle;
        for (int i = 0; i < packing->best_count; i++) {
            const PooledRoute *route = &pool->routes[packing->best[i]];
            if (route->vehicle_type != pool->fleet->type_of[vehicle])
                continue;
            memcpy(solution->nodes + solution->count, pool->sites + route->sites.first,
                   (size_t)route->sites.count * sizeof(int));
            solution->count += route->sites.count;
            packing->best[i] = packing->best[--packing->best_count];
            break;
        }
        solution->nodes[solution->count++] = 2 * vehicle + 1;
    }
}
bool set_packing_solve(const Pool *pool, double prize, double deadline, Solution *solution)
{
    Host *host = pool->fleet->host;
    int vehicles = pool->fleet->problem->vehicle_count;
    HostMark mark = host_mark(host);
    Packing packing = {.host = host,
                       .pool = pool,
                       .multipliers = set_packing_relax(pool, prize),
                       .deadline = deadline,
                       .least_gain = DRIFT * prize,
                       .chosen = HOST_NEW(host, int, vehicles),
                       .best = HOST_NEW(host, int, vehicles)};
    packing.allowance = packing.multipliers.bound - prize - packing.least_gain;

    Branch root = {.count = make_columns(&packing)};
    root.list = HOST_NEW(host, int, STACK_COLUMNS *root.count);
    packing.stack_end = root.list + STACK_COLUMNS * root.count;
    for (int i = 0; i < root.count; i++)
        root.list[i] = i;
    memset(root.open, 0xff, sizeof root.open);
    for (int vehicle = 0; vehicle < vehicles; vehicle++)
        root.idle += packing.multipliers.type_size[vehicle] * packing.multipliers.vehicle[vehicle];
    explore(&packing, &root);

    bool found = packing.best_count > 0;
    if (found)
        write_solution(&packing, solution);
    host_release(host, mark);
    return found;
}
