/*
 * Completion bounds, by dynamic programming over q-paths (Christofides, Mingozzi and Toth, 1981).
 * A route that has load q after site i either goes home, or visits some j and has load q + w_j:
 *
 *     onward(q, i) = max(-home_i, max over j of gain_j - cost_ij + onward(q + w_j, j)).
 *
 * That forgets what time it is and which sites were visited, so no real route gains more. Only
 * along near arcs does it refuse to go straight back to the row that it came from. Every weight is
 * at least 1, so the loads are settled from the full vehicle down.
 *
 * All pairs of sites are tried for every load. That is affordable because it runs on floats, in
 * loops that the compiler turns into vector instructions. Each conversion and each subtraction is
 * moved by two last bits to the side that raises the bound.
 */
#include "proof/columns/completion.h"

#include <assert.h>
#include <float.h>

/* A row is scanned in blocks, and a block in lanes that do not depend on each other. */
#define BLOCK 32
#define LANES 16

#define NO_ROW (-1)

static float rounded_up(double value)
{
    if (value < -FLT_MAX)
        return value == -INFINITY ? -INFINITY : -FLT_MAX;
    return (float)(value + 2 * FLT_EPSILON * fabs(value) + FLT_MIN);
}

static float most_gained(const float *entering, const float *cost, int count)
{
    float most[LANES];
    for (int lane = 0; lane < LANES; lane++)
        most[lane] = -INFINITY;
    for (int first = 0; first < count; first += LANES) {
#pragma GCC unroll 4
        for (int lane = 0; lane < LANES; lane++) {
            float gained = entering[first + lane] - cost[first + lane];
            most[lane] = gained > most[lane] ? gained : most[lane];
        }
    }
    for (int lane = 0; lane < LANES / 2; lane++)
        most[lane] = most[lane + LANES / 2] > most[lane] ? most[lane + LANES / 2] : most[lane];
    for (int lane = 1; lane < LANES / 2; lane++)
        most[0] = most[lane] > most[0] ? most[lane] : most[0];
    return most[0];
}

/* No gain is above one unit, so no float overflows upwards. */
static double choose_unit(const LabelStore *labels)
{
    double unit = fmax(fabs(labels->task.floor), sqrt(DBL_MIN));
    for (int site = 0; site < labels->site_count; site++)
        unit = fmax(unit, fmax(labels->task.gain[site], -labels->task.first_cost[site]));
    return unit;
}

static void fill_far_costs(Completion *completion, int from)
{
    const LabelStore *labels = completion->labels;
    const LabellingTask *task = &labels->task;
    const Timeline *timeline = task->timeline;
    size_t first = (size_t)from * (size_t)labels->site_count;
    const double *distances = fleet_graph_distances(labels->near->graph, from);
    int departure = timeline->hours[from].open + timeline->service[from];
    double scale = task->cost_scale / completion->unit;
    float *row = completion->far_cost + (size_t)from * (size_t)completion->width;
    for (int to = 0; to < completion->width; to++) {
        bool is_far =
            to < labels->site_count && !labels->near->is_near[first + to] &&
            departure + timeline_travel(timeline, distances[to]) <= timeline->hours[to].close;
        row[to] = is_far ? -rounded_up(-scale * task->costs[first + to]) : INFINITY;
    }
    host_work(labels->host, 3 * (uint64_t)completion->width);
}

static void fill_entering(Completion *completion, int load)
{
    const LabelStore *labels = completion->labels;
    const LoadScale *scale = &labels->task.vehicles->load;
    for (int to = 0; to < completion->width; to++) {
        double gained = -INFINITY;
        if (to < labels->site_count && load + scale->weight[to] <= scale->capacity) {
            assert(scale->weight[to] >= 1);
            gained = labels->task.gain[to] / completion->unit +
                     completion->onward[(load + scale->weight[to]) * completion->width + to].most;
        }
        completion->entering[load * completion->width + to] = rounded_up(gained);
    }
}

/* The state without a break to come has every near arc that the other has. */
static void fill_onward(Completion *completion, int load, int from)
{
    const LabelStore *labels = completion->labels;
    const int *row = labels->near->graph->row;
    int width = completion->width;
    int entry = load * width + from;
    Onward *onward = &completion->onward[entry];
    if (labels->task.timeline->hours[from].close < 0) {
        *onward = (Onward){-INFINITY, -INFINITY, NO_ROW};
        return;
    }
    completion->by_far[entry] =
        rounded_up(most_gained(completion->entering + (size_t)load * (size_t)width,
                               completion->far_cost + (size_t)from * (size_t)width, width));

    double most = fmax(-labels->task.last_cost[from], completion->unit * completion->by_far[entry]);
    double otherwise = most;
    int next_row = NO_ROW;
    const Step *first = labels->steps.steps + labels->steps.first[from];
    const Step *end = labels->steps.steps + labels->steps.first[from + 1];
    for (const Step *step = first; step < end; step++) {
        if (load + step->weight > labels->task.vehicles->load.capacity)
            continue;
        Onward next = completion->onward[(load + step->weight) * width + step->to];
        double gained = step->gain + completion->unit *
                                         (next.next_row == row[from] ? next.otherwise : next.most);
        if (!(gained > otherwise))
            continue;
        if (row[step->to] != next_row)
            otherwise = gained < most ? gained : most;
        if (gained > most) {
            most = gained;
            next_row = row[step->to];
        }
    }
    assert(otherwise <= most);
    *onward = (Onward){rounded_up(most / completion->unit),
                       rounded_up(otherwise / completion->unit), next_row};
    host_work(labels->host, 35 + (uint64_t)width / 8 + 3 * (uint64_t)(end - first));
}

bool completion_fill(Completion *completion, const LabelStore *labels)
{
    Host *host = labels->host;
    int capacity = labels->task.vehicles->load.capacity;
    int width = (labels->site_count + BLOCK - 1) / BLOCK * BLOCK;
    size_t entries = ((size_t)capacity + 1) * (size_t)width;
    *completion = (Completion){.labels = labels,
                               .width = width,
                               .unit = choose_unit(labels),
                               .far_cost = HOST_NEW(host, float, labels->site_count *width),
                               .entering = HOST_NEW(host, float, entries),
                               .onward = HOST_NEW(host, Onward, entries),
                               .by_far = HOST_NEW(host, float, entries)};
    for (int from = 0; from < labels->site_count; from++)
        fill_far_costs(completion, from);
    for (int load = capacity; load > 0; load--) {
        fill_entering(completion, load);
        for (int from = 0; from < labels->site_count; from++)
            fill_onward(completion, load, from);
        if (host_now(host) > labels->task.deadline)
            return false;
    }
    return true;
}

int completion_far_heads(const Completion *completion, int load, int site, double needed,
                         int *heads)
{
    int width = completion->width;
    needed /= completion->unit;
    if (completion->by_far[load * width + site] <= needed)
        return 0;
    float least = -rounded_up(-fmax(needed, -FLT_MAX / 2));
    const float *entering = completion->entering + (size_t)load * (size_t)width;
    const float *cost = completion->far_cost + (size_t)site * (size_t)width;
    int count = 0;
    uint64_t work = (uint64_t)width / 4;
    for (int first = 0; first < width; first += BLOCK) {
        if (most_gained(entering + first, cost + first, BLOCK) < least)
            continue;
        for (int to = first; to < first + BLOCK; to++) {
            heads[count] = to;
            count += entering[to] - cost[to] >= least;
        }
        work += BLOCK;
    }
    host_work(completion->labels->host, work);
    return count;
}
