/*
 * Labelling over ng-routes, as in columns/time_labelling.c, but with no routes to recover. A label
 * is a profit and the sites that it remembers. A visit and the leg after it move a label on by
 * their time in buckets, rounded down. Each site keeps a front of the labels that have arrived so
 * far. So for every real route there is, at each of its visits, a label in the front that has no
 * less profit and remembers no more.
 *
 * A front is in order of falling profit, and its last label remembers nothing. When it is full, the
 * last but one forgets everything and so takes the last one's place.
 *
 * A leg that is no arc comes from the best label at any site, takes the head's `far` time and wipes
 * the memory. Profits are whole numbers, rounded up, so their sums are exact.
 */
#include "proof/sparse/best_route.h"

#include <assert.h>
#include <float.h>

#include "base/array.h"

/* A run that has used this share of its time and is behind goes on with small fronts. */
#define FRONT_SIZE 32
#define SMALL_FRONT_SIZE 3
#define LATE_SHARE 0.6

/* Steps that are shorter than a bucket are repeated. So many repeats point to an endless cycle. */
#define MAX_REPEATS 30

/* A site looks for far legs this many times in the time that one takes, and rounds that down. */
#define FAR_LOOKS 5

/* Any profit may be raised, so none is below the lowest and no sum overflows. */
#define LOWEST (-(1 << 28))
#define HIGHEST (1 << 30)

/* A route of this many visits, all of the highest gain, still has a profit in range. */
#define MAX_VISITS 20000

#define STEP_TICKS 6
#define ARRIVAL_TICKS 45

typedef struct {
    int profit;
    Recall recall; /* without the label's own site */
    bool is_extended;
} Label;

typedef struct {
    Label labels[FRONT_SIZE];
} Front;

/* A site, in the units of one run. */
typedef struct {
    Buckets buckets;
    int floor; /* the profit of the last label of its front */
    int gain, far_cost, far_steps, service_steps;
    bool is_listed; /* among those with labels to extend */
} Stop;

/* An arc as its tail sees it. */
typedef struct {
    int to, gain, steps;
    Recall kept, barring;
} Step;

typedef struct {
    int site, profit;
    Recall recall;
} Arrival;

typedef struct {
    Arrival *arrivals;
    int count, capacity;
} Queue;

typedef struct {
    Host *host;
    const SparseGraph *graph;
    double unit, rate, width;
    int bucket_count, bucket;
    int front_size;
    Stop *stops;
    Front *fronts;
    Step *steps;
    int *first_step; /* of each site, and one more */
    int *next_look;  /* for each site, the bucket in which it opens or next looks for far legs */
    Queue *queues;   /* of each bucket */
    int *leaving; /* for each bucket, the best profit of a route that is done at a site by then */
    int *listed, listed_count;
} Run;

static int cost_of(const Run *run, double time)
{
    return (int)fmin(run->rate * time / run->unit * (1 - 4 * DBL_EPSILON), -LOWEST);
}

static int steps_of(const Run *run, double time)
{
    double steps = (time - 2 * run->graph->margin) / run->width * (1 - 4 * DBL_EPSILON);
    return (int)fmax(0, fmin(steps, run->bucket_count));
}

/* Returns whether the label was of any use. */
static inline bool add_label(Run *run, int site, int profit, Recall recall)
{
    Label *labels = run->fronts[site].labels;
    if (profit <= run->stops[site].floor)
        return false;
    int rank = 0;
    for (; labels[rank].profit >= profit; rank++)
        if (!(labels[rank].recall & ~recall))
            return false;

    /* The poorer labels move down, but for those that the new one dominates. */
    Label carried = {profit, recall, false};
    int count = rank;
    for (int i = rank; carried.recall && count < run->front_size - 1; i++) {
        Label next = labels[i];
        assert(next.profit <= carried.profit);
        if (recall & ~next.recall) {
            labels[count++] = carried;
            carried = next;
        }
    }
    labels[count] = carried.recall ? (Label){carried.profit, 0, false} : carried;
    assert(carried.profit >= run->stops[site].floor);
    run->stops[site].floor = carried.profit;
    return true;
}

static void list(Run *run, int site)
{
    run->listed[run->listed_count] = site;
    run->listed_count += !run->stops[site].is_listed;
    run->stops[site].is_listed = true;
}

/* A label that must wait for its site to open goes straight into the front. */
static void extend(Run *run, int site, Label label)
{
    Recall recall = label.recall | run->graph->sites[site].own;
    const Step *first = run->steps + run->first_step[site];
    const Step *end = run->steps + run->first_step[site + 1];
    for (const Step *step = first; step < end; step++) {
        const Stop *head = &run->stops[step->to];
        int bucket = run->bucket + step->steps;
        int profit = label.profit + step->gain;
        if (((recall & step->barring) != 0) | (bucket > head->buckets.last) |
            (profit <= head->floor))
            continue;
        if (bucket < head->buckets.first) {
            add_label(run, step->to, profit, recall & step->kept);
            host_work(run->host, ARRIVAL_TICKS);
            continue;
        }
        Queue *queue = &run->queues[bucket];
        ARRAY_RESERVE(run->host, queue->arrivals, queue->capacity, queue->count + 1);
        queue->arrivals[queue->count++] = (Arrival){step->to, profit, recall & step->kept};
    }
    host_work(run->host, 10 + STEP_TICKS * (uint64_t)(end - first));
}

/* Returns false if a profit is out of range. */
static bool extend_listed(Run *run)
{
    for (int i = 0; i < run->listed_count; i++) {
        int site = run->listed[i];
        Label *label = run->fronts[site].labels;
        if (label->profit > HIGHEST)
            return false;
        int *leaving = &run->leaving[run->bucket + run->stops[site].service_steps];
        *leaving = *leaving > label->profit ? *leaving : label->profit;
        run->stops[site].is_listed = false;
        do {
            if (!label->is_extended)
                extend(run, site, *label);
            label->is_extended = true;
        } while (label++->recall);
        host_work(run->host, 30);
    }
    run->listed_count = 0;
    return true;
}

/* One look covers the far legs that arrive from now until the next. */
static void look_for_far_legs(Run *run, int site)
{
    const Stop *stop = &run->stops[site];
    int interval = stop->far_steps / FAR_LOOKS + 1;
    int left_by = run->bucket + interval - 1 - stop->far_steps;
    assert(left_by < run->bucket || stop->far_steps == 0);
    if (left_by >= 0 &&
        add_label(run, site, run->leaving[left_by] - stop->far_cost + stop->gain, 0))
        list(run, site);
    if (run->bucket == stop->buckets.first)
        list(run, site);
    int next = run->bucket + interval;
    run->next_look[site] = next <= stop->buckets.last ? next : -1;
    host_work(run->host, 15);
}

/* Returns false if routes keep gaining within the bucket, or their profit is out of range. */
static bool settle_bucket(Run *run)
{
    int *leaving = &run->leaving[run->bucket];
    Queue *queue = &run->queues[run->bucket];
    int *instant = HOST_NEW(run->host, int, 1); /* sites whose far legs take less than a bucket */
    int instant_count = 0;
    int instant_capacity = 1;
    if (run->bucket > 0 && *leaving < leaving[-1])
        *leaving = leaving[-1];
    for (int site = 0; site < run->graph->site_count; site++) {
        if (run->next_look[site] != run->bucket)
            continue;
        look_for_far_legs(run, site);
        ARRAY_RESERVE(run->host, instant, instant_capacity, instant_count + 1);
        instant[instant_count] = site;
        instant_count += run->stops[site].far_steps == 0;
    }
    host_work(run->host, (uint64_t)run->graph->site_count / 2);

    for (int repeats = 0; queue->count > 0 || run->listed_count > 0; repeats++) {
        for (const Arrival *next = queue->arrivals; queue->count > 0; next++, queue->count--) {
            if (add_label(run, next->site, next->profit, next->recall))
                list(run, next->site);
            host_work(run->host, ARRIVAL_TICKS);
        }
        int left_before = *leaving;
        if (repeats > MAX_REPEATS || !extend_listed(run))
            return false;
        for (int i = 0; i<instant_count && * leaving> left_before; i++)
            look_for_far_legs(run, instant[i]);
    }
    host_free(run->host, instant);
    host_free(run->host, queue->arrivals);
    return true;
}

/* Each front begins with the route that goes straight to its site. */
static void set_stops(Run *run, const Crew *crew, const double *gains)
{
    const SparseGraph *graph = run->graph;
    for (int slot = 0; slot < graph->site_count; slot++) {
        const SparseSite *site = &graph->sites[slot];
        int gain = (int)fmax(ceil(gains[slot] / run->unit) + 1, LOWEST);
        int profit = gain - cost_of(run, site->before);
        Buckets buckets = sparse_graph_buckets(graph, site, crew, run->width);
        run->stops[slot] = (Stop){.buckets = buckets,
                                  .floor = profit > LOWEST ? profit : LOWEST,
                                  .gain = gain,
                                  .far_cost = cost_of(run, site->far),
                                  .far_steps = steps_of(run, site->far),
                                  .service_steps = steps_of(run, site->service)};
        run->fronts[slot].labels->profit = run->stops[slot].floor;
        run->next_look[slot] = buckets.first <= buckets.last ? buckets.first : -1;
        host_work(run->host, 100);
    }
}

/* Turns the arcs that enter each site into steps that leave their tails. */
static void list_steps(Run *run)
{
    const SparseGraph *graph = run->graph;
    for (int i = 0; i < graph->arc_count; i++)
        run->first_step[graph->arcs[i].from]++;
    for (int slot = 1; slot <= graph->site_count; slot++)
        run->first_step[slot] += run->first_step[slot - 1];
    for (int slot = 0; slot < graph->site_count; slot++) {
        const SparseSite *site = &graph->sites[slot];
        for (int i = site->first_arc; i < site->first_arc + site->arc_count; i++) {
            const SparseArc *arc = &graph->arcs[i];
            run->steps[--run->first_step[arc->from]] =
                (Step){slot, run->stops[slot].gain - cost_of(run, arc->travel),
                       steps_of(run, graph->sites[arc->from].service + arc->travel), arc->kept,
                       arc->kept & site->own};
        }
        host_work(run->host, 10 + 20 * (uint64_t)site->arc_count);
    }
}

static double run_to_end(Run *run, double deadline)
{
    for (int bucket = 0; bucket < 2 * run->bucket_count; bucket++)
        run->leaving[bucket] = LOWEST;
    double began = host_now(run->host);
    for (; run->bucket < run->bucket_count; run->bucket++) {
        double spent = (host_now(run->host) - began) / fmax(deadline - began, DBL_MIN);
        bool is_late = spent > LATE_SHARE && spent > (double)run->bucket / run->bucket_count;
        run->front_size = is_late ? SMALL_FRONT_SIZE : FRONT_SIZE;
        if (host_now(run->host) > deadline || !settle_bucket(run))
            return INFINITY;
    }
    int best = 0;
    for (int slot = 0; slot < run->graph->site_count; slot++) {
        Buckets own = run->stops[slot].buckets;
        int profit = run->fronts[slot].labels->profit - cost_of(run, run->graph->sites[slot].after);
        best = own.first <= own.last && profit > best ? profit : best;
    }
    host_work(run->host, 20 * (uint64_t)run->graph->site_count);
    return best * run->unit;
}

double best_route_profit(const SparseGraph *graph, const Crew *crew, RoutePrices prices,
                         double width, double deadline)
{
    Host *host = graph->fleet->host;
    int buckets = sparse_graph_bucket_count(graph, width);
    double highest_gain = 0;
    for (int slot = 0; slot < graph->site_count; slot++)
        highest_gain = fmax(highest_gain, prices.gain[slot]);
    if (highest_gain == 0)
        return 0;

    HostMark mark = host_mark(host);
    Run run = {.host = host,
               .graph = graph,
               .unit = highest_gain / HIGHEST * MAX_VISITS,
               .rate = prices.rate,
               .width = width,
               .bucket_count = buckets,
               .stops = HOST_NEW(host, Stop, graph->site_count),
               .fronts = HOST_NEW(host, Front, graph->site_count),
               .steps = HOST_NEW(host, Step, graph->arc_count),
               .first_step = HOST_NEW(host, int, graph->site_count + 1),
               .next_look = HOST_NEW(host, int, graph->site_count),
               .queues = HOST_NEW(host, Queue, buckets),
               .leaving = HOST_NEW(host, int, 2 * buckets),
               .listed = HOST_NEW(host, int, graph->site_count + 1)};
    double profit = INFINITY;
    if (isnormal(run.unit)) {
        set_stops(&run, crew, prices.gain);
        list_steps(&run);
        profit = run_to_end(&run, deadline);
    }
    host_release(host, mark);
    return profit;
}
